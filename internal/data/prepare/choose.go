package prepare

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

// choose keeps the sites and the period that are asked for. Earlier is what the set was last prepared with.
func (s *preparer) choose(o, earlier dataset.Preparation) error {
	p, names := s.Data.Places(), s.Sites.NamesByPlace()
	labels := make([]string, len(p.First))
	for place, row := range p.First {
		labels[place] = names[s.Data.PlaceOnMap(int(row))]
	}
	omit := slices.DeleteFunc(slices.Clone(o.Omit), func(site any) bool {
		name, isName := site.(string)
		return isName && !slices.Contains(labels, name) && slices.Contains(earlier.Omit, site)
	})
	only, onlyErr := findSites("only", o.Only, labels)
	omitted, omitErr := findSites("omit", omit, labels)
	from, _, fromErr := Moment(s.Units, "from", o.From, math.Inf(-1))
	_, to, toErr := Moment(s.Units, "to", o.To, math.Inf(1))
	if err := cmp.Or(onlyErr, omitErr, fromErr, toErr); err != nil {
		return err
	}
	if first, dated := s.Units.Date(slices.Min(s.Data.T)); dated {
		last, _ := s.Units.Date(slices.Max(s.Data.T))
		s.Add(o.NumbersLikeDates(first.Year(), last.Year())...)
	}
	wanted := func(place int32) bool { return !omitted[place] && (len(o.Only) == 0 || only[place]) }
	rows := s.Data.RowsWhere(func(i int) bool { return wanted(p.Of[i]) && s.Data.T[i] >= from && s.Data.T[i] <= to })
	if len(rows) == 0 {
		return fault.TooFewData.Errorf("no observation is left at the chosen sites and times: the data run %s", s.Units.PeriodText(s.Data.T))
	}
	dropped := s.Data.Len() - len(rows)
	if dropped > 0 || s.Summary.Observations != len(rows) {
		s.Keep(rows)
	}
	if dropped > 0 {
		s.Recipe.Steps = append(s.Recipe.Steps, dataset.Step{Kind: selection, Text: s.selectionText(labels, wanted, dropped)})
	}
	return nil
}

func (s *preparer) selectionText(labels []string, wanted func(int32) bool, dropped int) string {
	var out []string
	for place, label := range labels {
		if !wanted(int32(place)) {
			out = append(out, cmp.Or(label, "site "+strconv.Itoa(place+1)))
		}
	}
	return report.SelectionStep(s.Summary.Locations, out, s.Units.PeriodText(s.Data.T), dropped)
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
				known = "one of " + fault.Quoted(labels) + ", or "
			}
			return nil, fault.BadOption.Optionf(option, "has %.60q, which is not a site: give %sa number from 1 to %d", fmt.Sprint(site), known, len(labels))
		}
		marked[number-1] = true
	}
	return marked, nil
}

// trainingRows returns nil for all rows.
func (s *preparer) trainingRows(trainTo any) (rows []int32, err error) {
	if trainTo == nil {
		return nil, nil
	}
	_, last, err := Moment(s.Units, "trainTo", trainTo, 0)
	if err != nil {
		return nil, err
	}
	if rows = s.Data.RowsWhere(func(i int) bool { return s.Data.T[i] <= last }); len(rows) == 0 {
		return nil, fault.BadOption.Optionf("trainTo", "is %v, but the data run %s", trainTo, s.Units.PeriodText(s.Data.T))
	}
	return rows, nil
}
