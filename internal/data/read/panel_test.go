package read

// One small panel, which the tests write out in the ways that archives do, and then expect back.

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/table"
)

var panelSites = []struct {
	name, id, zone string
	lon, lat       float64
}{
	{"Low Moor", "07110", "America/New_York", -74.25, 40.75},
	{"Évora", "07255", "America/Chicago", -87.5, 41.625},
	{"Top of the Pass", "07480", "America/Denver", -105.125, 39.5},
}

// panel is the times of the readings.
type panel struct {
	start time.Time
	step  time.Duration // or a month, if 0
	count int
}

var (
	newYear = time.Date(2021, 12, 30, 0, 0, 0, 0, time.UTC)
	daily   = panel{newYear, 24 * time.Hour, 8}
	hourly  = panel{newYear, 3 * time.Hour, 24}
	rapid   = panel{newYear.Add(23 * time.Hour), 10 * time.Minute, 18}
	weekly  = panel{time.Date(2021, 12, 6, 0, 0, 0, 0, time.UTC), 7 * 24 * time.Hour, 9}
	monthly = panel{time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC), 0, 24}
	spring  = panel{time.Date(2022, 3, 13, 3, 0, 0, 0, time.UTC), time.Hour, 12} // as summer time begins in America
)

func (p panel) time(k int) time.Time {
	if p.step == 0 {
		return p.start.AddDate(0, k, 0)
	}
	return p.start.Add(time.Duration(k) * p.step)
}

func valueAt(site, k int) float64 { return float64(100+(37*k+53*site)%89) / 8 }

var placeholder = regexp.MustCompile(`<[^<>]+>`)

// fill replaces <name>, <lon>, <v> and the like, and any layout of package time, which follows an L if it is for the local clock.
func (p panel) fill(template string, site, k int) string {
	s, moment := panelSites[site], p.time(k)
	zone, _ := time.LoadLocation(s.zone)
	year, week := moment.ISOWeek()
	_, offset := moment.In(zone).Zone()
	fields := map[string]any{
		"name": s.name, "id": s.id, "zone": s.zone, "lon": s.lon, "-lon": -s.lon, "lat": s.lat, "v": valueAt(site, k), "k": k, "site": site,
		"isoyear": year, "week": fmt.Sprintf("%02d", week), "offset": offset / 3600, "hhmm": 100*moment.Hour() + moment.Minute(), "lead": 3 * k,
	}
	return placeholder.ReplaceAllStringFunc(template, func(mark string) string {
		key := mark[1 : len(mark)-1]
		if layout, isLocal := strings.CutPrefix(key, "L"); isLocal {
			return moment.In(zone).Format(layout)
		} else if fields[key] == nil {
			return moment.Format(key)
		}
		return fmt.Sprint(fields[key])
	})
}

// rows has a line for each time and site.
func (p panel) rows(header, template string, sites ...int) string {
	if sites == nil {
		sites = []int{0, 1, 2}
	}
	text := header + "\n"
	for k := range p.count {
		for _, site := range sites {
			text += p.fill(template, site, k) + "\n"
		}
	}
	return text
}

// eachSite fills a template once for each site.
func eachSite(write func(site int) string) (texts []string) {
	for site := range panelSites {
		texts = append(texts, daily.fill(write(site), site, 0))
	}
	return texts
}

func siteFile(header, template string) []byte {
	return []byte(header + "\n" + strings.Join(eachSite(func(int) string { return template }), "\n"))
}

func sourcesOf(texts ...string) (sources []Source) {
	for i, text := range texts {
		sources = append(sources, Source{fmt.Sprintf("obs_%s_2021.csv", panelSites[i].id), []byte(text)})
	}
	return sources
}

// check wants every reading of the panel, at its place and its time, and no other.
func (p panel) check(t *testing.T, s dataset.Set, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	var got, want []string
	line := func(lon, lat float64, moment time.Time, value float64) string {
		return fmt.Sprint(math.Round(1e4*lon), math.Round(1e4*lat), moment.Unix(), value)
	}
	for i, value := range s.Data.Value {
		lon, lat, _ := s.Units.LonLat(s.Data.X[i], s.Data.Y[i])
		moment, _ := s.Units.Date(s.Data.T[i])
		got = append(got, line(lon, lat, moment, value))
	}
	for k := range p.count {
		for site, at := range panelSites {
			want = append(want, line(at.lon, at.lat, p.time(k), valueAt(site, k)))
		}
	}
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) || s.Units.Centre == nil {
		t.Errorf("read %+v as %+v: %.90q, want %.90q; warnings %q", s.Columns, s.Summary, fmt.Sprint(got), fmt.Sprint(want), s.Warnings)
	}
}

func questionOf(t *testing.T, text string, o Options) *table.Question {
	t.Helper()
	s, err := Table([]byte(text), o)
	question, asks := errors.AsType[*table.Question](err)
	if !asks {
		t.Fatalf("got %+v, %q and %v, and no question", s.Summary, s.Warnings, err)
	}
	if p, err := LookAt([]Source{{Text: []byte(text)}}, o, true); err != nil || p.Question == nil || p.Question.Text != question.Text {
		t.Errorf("the preview asks %v (%v), and reading asks %v", p.Question, err, question)
	}
	return question
}
