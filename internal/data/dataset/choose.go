package dataset

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/data/table"
)

// choose keeps the sites and the period that are asked for. Earlier is what the set was last prepared with.
func (s *Set) choose(o, earlier Preparation) error {
	p, names := findPlaces(s.Data), s.Sites.NamesByPlace()
	labels := make([]string, len(p.first))
	for place, row := range p.first {
		labels[place] = names[s.Data.PlaceOnMap(int(row))]
	}
	omit := slices.DeleteFunc(slices.Clone(o.Omit), func(site any) bool {
		name, isName := site.(string)
		return isName && !slices.Contains(labels, name) && slices.Contains(earlier.Omit, site)
	})
	only, onlyErr := findSites("only", o.Only, labels)
	omitted, omitErr := findSites("omit", omit, labels)
	from, _, fromErr := s.Units.Moment("from", o.From, math.Inf(-1))
	_, to, toErr := s.Units.Moment("to", o.To, math.Inf(1))
	if err := cmp.Or(onlyErr, omitErr, fromErr, toErr); err != nil {
		return err
	}
	s.warnOfYears(o)
	wanted := func(place int32) bool { return !omitted[place] && (len(o.Only) == 0 || only[place]) }
	rows := s.Data.rowsWhere(func(i int) bool { return wanted(p.of[i]) && s.Data.T[i] >= from && s.Data.T[i] <= to })
	if len(rows) == 0 {
		return fmt.Errorf("no observation is left at the chosen sites and times: the data run %s", s.Units.span(s.Data.T))
	}
	dropped := s.Data.Len() - len(rows)
	if dropped > 0 || s.Summary.Observations != len(rows) {
		s.keepRows(rows, names)
	}
	if dropped > 0 {
		s.Recipe.Steps = append(s.Recipe.Steps, Step{Kind: selection, Text: s.selectionText(labels, wanted, dropped)})
	}
	return nil
}

// warnOfYears notices a moment such as 1970 or 19700131, which is a value of t but may be meant as a date of the record.
func (s *Set) warnOfYears(o Preparation) {
	first, dated := s.Units.Date(slices.Min(s.Data.T))
	last, _ := s.Units.Date(slices.Max(s.Data.T))
	for _, given := range []any{o.From, o.To, o.TrainTo} {
		t, err := strconv.ParseFloat(fmt.Sprint(given), 64)
		year := int(t)
		if _, isPacked := packedDate(0)(t); isPacked {
			year /= 10000
		}
		if !dated || err != nil || t != math.Trunc(t) || year < first.Year() || year > last.Year() {
			continue
		}
		warning := fmt.Sprintf("%.0f was taken as a value of t, not as a date. Write a date like %d-01-31, or a whole month like %[2]d-01.", t, year)
		if !slices.Contains(s.Warnings, warning) {
			s.Warnings = append(s.Warnings, warning)
		}
	}
}

func (s *Set) selectionText(labels []string, wanted func(int32) bool, dropped int) string {
	var out []string
	for place, label := range labels {
		if !wanted(int32(place)) {
			out = append(out, cmp.Or(label, "site "+strconv.Itoa(place+1)))
		}
	}
	text := "Kept " + plural(s.Summary.Locations, "site")
	if len(out) > 0 && len(out) <= 4 {
		text += ", without " + listed(out) + ","
	}
	return fmt.Sprintf("%s %s, which leaves out %s.", text, s.Units.span(s.Data.T), plural(dropped, "observation"))
}

// findSites marks the places that are given by name or by number.
func findSites(option string, sites []any, labels []string) ([]bool, error) {
	marked := make([]bool, len(labels))
	for _, site := range sites {
		text, isText := site.(string)
		found := false
		for place, label := range labels {
			if isText && label != "" && strings.EqualFold(label, strings.TrimSpace(text)) {
				marked[place], found = true, true
			}
		}
		if found {
			continue
		}
		number, err := strconv.Atoi(fmt.Sprint(site))
		if err != nil || number < 1 || number > len(labels) {
			known := ""
			if labels[0] != "" {
				known = "one of " + table.Quoted(labels) + ", or "
			}
			return nil, fmt.Errorf("%s has %.60q, which is not a site: give %sa number from 1 to %d", option, fmt.Sprint(site), known, len(labels))
		}
		marked[number-1] = true
	}
	return marked, nil
}

// keepRows also brings the summary, the sites and their warnings up to date.
func (s *Set) keepRows(rows []int32, names map[[2]float64]string) {
	stale := s.Summary.warnings()
	s.Warnings = slices.DeleteFunc(s.Warnings, func(warning string) bool { return slices.Contains(stale, warning) })
	s.Data, s.Sites = s.Data.rows(rows), Sites{}
	s.describe(findPlaces(s.Data), len(distinct(slices.Clone(s.Data.T))), nil)
	sites := Data{X: s.Sites.X, Y: s.Sites.Y}
	for i := range sites.X {
		place := sites.PlaceOnMap(i)
		if len(names) > 0 {
			s.Sites.Names = append(s.Sites.Names, names[place])
		}
		if longitude, latitude, ok := s.Units.LonLat(place[0], place[1]); ok {
			s.Sites.Longitude, s.Sites.Latitude = append(s.Sites.Longitude, longitude), append(s.Sites.Latitude, latitude)
		}
	}
}

// trainingRows returns nil for all rows, and otherwise also a sentence that says which.
func (s *Set) trainingRows(trainTo any) (rows []int32, note string, err error) {
	if trainTo == nil {
		return nil, "", nil
	}
	_, last, err := s.Units.Moment("trainTo", trainTo, 0)
	if err != nil {
		return nil, "", err
	}
	if rows = s.Data.rowsWhere(func(i int) bool { return s.Data.T[i] <= last }); len(rows) == 0 {
		return nil, "", fmt.Errorf("trainTo is %v, but the data run %s", trainTo, s.Units.span(s.Data.T))
	}
	return rows, " Estimated from the data up to " + s.Units.timeText(slices.Max(pick(s.Data.T, rows))) + ".", nil
}
