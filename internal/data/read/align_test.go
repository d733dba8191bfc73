package read_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/read"
	"github.com/driftfield/driftfield/internal/design"
)

// logged reads a table with a row for each of 6 sites at each of some rounds. A row that is "" is left out.
func logged(t *testing.T, header string, rounds int, o read.Options, row func(site, round int) string) dataset.Set {
	t.Helper()
	var text strings.Builder
	text.WriteString(header + ",value\n")
	for k := range rounds {
		for site := range 6 {
			if cells := row(site, k); cells != "" {
				fmt.Fprintf(&text, "%s,%d\n", cells, (7*k+site)%11)
			}
		}
	}
	s, err := read.Table([]byte(text.String()), o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// stamp writes the moment that is some seconds into 2023.
func stamp(seconds float64) string {
	return time.UnixMilli(1672531200000 + int64(math.Round(1000*seconds))).UTC().Format("2006-01-02T15:04:05.000")
}

func TestStampsThatJustMissTheBeatAreAligned(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 7))
	for _, c := range []struct {
		name         string
		step, origin float64
		late         func(site, round int) float64
	}{
		{"up to a minute late", 3600, 0, func(_, _ int) float64 { return float64(random.IntN(60)) }},
		{"up to five minutes late", 3600, 0, func(_, _ int) float64 { return 300 * random.Float64() }},
		{"early or late", 600, 0, func(_, _ int) float64 { return 6 * random.NormFloat64() }},
		{"polled in turn", 900, 0, func(site, _ int) float64 { return 2 + 3*float64(site) }},
		{"each round late", 300, 0, func(_, k int) float64 { return float64(k * k % 13) }},
		{"a steady creep", 3600, 0, func(_, k int) float64 { return 0.002 * float64(k) }},
		{"an uneven creep", 3600, 0, func(_, k int) float64 { return -0.00037 * float64(k) }},
		{"now and then late", 3600, 53 * 60, func(site, k int) float64 { return 60 * float64((site+k)%9/8) }},
		{"once late", 3600, 0, func(site, k int) float64 { return 20 * float64(site/5*(k/199)) }},
		{"mornings", 86400, 7 * 3600, func(_, _ int) float64 { return 60 * float64(random.IntN(30)) }},
	} {
		for _, gap := range []int{0, 50} {
			due := func(k int) float64 { return c.origin + c.step*float64(k+k/120*gap) }
			row := func(when func(site, k int) float64) func(site, k int) string {
				return func(site, k int) string { return fmt.Sprintf("%d,%d,%s", site, site*site, stamp(when(site, k))) }
			}
			want := logged(t, "x,y,date", 200, read.Options{}, row(func(_, k int) float64 { return due(k) }))
			got := logged(t, "x,y,date", 200, read.Options{}, row(func(site, k int) float64 { return due(k) + c.late(site, k) }))
			if !slices.Equal(got.Data.T, want.Data.T) || got.Units.TimeOrigin != want.Units.TimeOrigin || !got.Has("times-aligned") || len(want.Notices) > 0 {
				t.Errorf("%s, with a gap of %d: %d times from %s, and %v", c.name, gap, got.Summary.Times, got.Units.TimeOrigin, got.Notices)
			}
		}
	}
}

func TestRoundedNumbersAreAligned(t *testing.T) {
	for _, perUnit := range []float64{12, 24} {
		s := logged(t, "x,y,t", 100, read.Options{}, func(site, k int) string { return fmt.Sprintf("%d,0,%.3f", site, 2010+float64(k)/perUnit) })
		if d := design.New(s.Data.Points(), 2); !d.IsPanel() || !(math.Abs(d.Step()*perUnit-1) < 1e-9) || s.Data.T[0] != 2010 {
			t.Errorf("%vths step by %v from %v", perUnit, d.Step(), s.Data.T[0])
		}
	}
}

func TestMonthsKeepTheirLengths(t *testing.T) {
	monthly := func(late int) dataset.Set {
		return logged(t, "x,y,date", 40, read.Options{}, func(site, k int) string {
			return fmt.Sprintf("%d,0,%s", site, time.Date(2020, time.Month(k+1), 1+site/5*late, 0, 0, 0, 0, time.UTC).Format(time.DateOnly))
		})
	}
	exact, late := monthly(0), monthly(1)
	if times := design.DistinctTimes(exact.Data.T); !slices.Equal(times[:3], []float64{0, 31, 60}) || len(exact.Notices) > 0 {
		t.Errorf("months fall on %v, with %v", times[:3], exact.Notices)
	}
	counted := logged(t, "x,y,t", 8, read.Options{}, func(site, k int) string { return fmt.Sprintf("%d,0,%v", site, exact.Data.T[6*k]) })
	if !slices.Equal(counted.Data.T, exact.Data.T[:48]) {
		t.Errorf("months that are counted in days became %v", design.DistinctTimes(counted.Data.T))
	}
	if !slices.Equal(late.Data.T, exact.Data.T) || !late.Has("times-aligned") {
		t.Errorf("a station that reports a day late leaves %d times", late.Summary.Times)
	}
}

func TestDistinctTimesStay(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 7))
	for name, when := range map[string]func(site, round int) float64{
		"irregular":            func(_, k int) float64 { return 3600 * (float64(k) + 0.5*random.Float64()) },
		"staggered":            func(site, k int) float64 { return float64(3600*k + 600*site) },
		"one station at :20":   func(site, k int) float64 { return float64(3600*k + site/5*1200) },
		"twice in a minute":    func(_, k int) float64 { return float64(k/3*7200 + []int{0, 40, 3600}[k%3]) },
		"an extra report":      func(_, k int) float64 { return float64(3600*min(k, 98) + k/99*90) },
		"yearly surveys":       func(site, k int) float64 { return float64(86400 * (365*k + (5*k+site)%20)) },
		"the 1st and the 16th": func(_, k int) float64 { return 86400 * math.Floor(15.25*float64(k)) },
		"an odd, regular step": func(_, k int) float64 { return 3601 * float64(k) },
	} {
		var seconds []float64
		s := logged(t, "x,y,date", 100, read.Options{TimeUnit: "second"}, func(site, k int) string {
			seconds = append(seconds, math.Round(when(site, k)))
			return fmt.Sprintf("%d,0,%s", site, stamp(seconds[len(seconds)-1]))
		})
		if floats.AddConst(-slices.Min(seconds), seconds); !slices.Equal(s.Data.T, seconds) || s.Has("times-aligned") {
			t.Errorf("%s: %v", name, s.Notices)
		}
	}
	late := func(site, k int) string { return fmt.Sprintf("%d,0,%s", site, stamp(float64(3600*k+site))) }
	if s := logged(t, "x,y,date", 20, read.Options{AsWritten: true}, late); s.Summary.Times != 120 {
		t.Errorf("as written, there are %d times", s.Summary.Times)
	}
}

func TestOnlyAStationAtRestIsSteadied(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 7))
	wobble := func() float64 { return 1e-4 * random.NormFloat64() }
	own, pairs := func(site int) int { return site }, func(site int) int { return site / 2 }
	for _, c := range []struct {
		name   string
		places int
		nameOf func(site int) int
		at     func(site, round int) float64
	}{
		{"wobbling", 6, own, func(site, _ int) float64 { return float64(site) + wobble() }},
		{"across the date line", 6, own, func(site, _ int) float64 { return 178 + float64(site) + wobble() }},
		{"surveyed again", 6, own, func(site, k int) float64 { return float64(site) + 0.001*float64(k/20) }},
		{"distant namesakes that wobble", 6, pairs, func(site, _ int) float64 { return float64(site) + wobble() }},
		{"close namesakes", 6, pairs, func(site, _ int) float64 { return float64(site/2) + 0.001*float64(site%2) }},
		{"moved to another town", 12, own, func(site, k int) float64 { return float64(site) + 0.3*float64(k/20) }},
		{"drifting", 240, own, func(site, k int) float64 { return float64(site) + 0.011*float64(k) }},
		{"creeping", 240, own, func(site, k int) float64 { return float64(site) + 1e-4*float64(k) }},
	} {
		for _, header := range []string{"station,lon,lat,date", "station,x,y,date"} {
			if c.name == "across the date line" && header == "station,x,y,date" {
				continue
			}
			s := logged(t, header, 40, read.Options{}, func(site, k int) string {
				return fmt.Sprintf("%c%d,%.7f,40,%s", "Ss"[k/39], c.nameOf(site), c.at(site, k), stamp(float64(3600*k+random.IntN(30))))
			})
			panel := design.New(s.Data.Points(), 2).IsPanel()
			if merged := c.places == 6 && c.name != "close namesakes"; s.Summary.Locations != c.places || s.Has("sites-merged") != merged || panel != (c.places == 6) {
				t.Errorf("%s, as %s: %d places, and %v", c.name, header, s.Summary.Locations, s.Notices)
			}
		}
	}
}
