package prepare

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/locale"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
)

// choose keeps the sites and the period that are asked for. Earlier is what the set was last prepared with.
func (s *preparer) choose(o, earlier dataset.Preparation) error {
	p := s.Data.Places()
	labels := s.siteNames(p)
	omit := slices.DeleteFunc(slices.Clone(o.Omit), func(site any) bool {
		name, isName := site.(string)
		return isName && !slices.Contains(labels, name) && slices.Contains(earlier.Omit, site)
	})
	only, onlyErr := findSites("only", o.Only, labels)
	omitted, omitErr := findSites("omit", omit, labels)
	from, _, fromErr := Moment(s.Units, "from", o.From, math.Inf(-1))
	_, to, toErr := Moment(s.Units, "to", o.To, math.Inf(1))
	named, namedErr := s.findReadings(o.Without, earlier.Without, p, labels)
	if err := cmp.Or(onlyErr, omitErr, fromErr, toErr, namedErr); err != nil {
		return err
	}
	if first, dated := s.Units.Date(slices.Min(s.Data.T)); dated {
		last, _ := s.Units.Date(slices.Max(s.Data.T))
		s.Add(o.NumbersLikeDates(first.Year(), last.Year())...)
	}
	wanted := func(place int32) bool { return !omitted[place] && (len(o.Only) == 0 || only[place]) }
	rows := s.Data.RowsWhere(func(i int) bool { return wanted(p.Of[i]) && s.Data.T[i] >= from && s.Data.T[i] <= to })
	dropped := s.Data.Len() - len(rows)
	var excluded []string
	rows = slices.DeleteFunc(rows, func(row int32) bool {
		if named[row] {
			excluded = append(excluded, report.ReadingText(s.Data.Value[row], siteLabel(labels, int(p.Of[row])), s.Units.TimeText(s.Data.T[row])))
		}
		return named[row]
	})
	if len(rows) == 0 {
		return fault.TooFewData.Errorf("no observation is left at the chosen sites and times: the data run %s", s.Units.PeriodText(s.Data.T))
	}
	if len(rows) < s.Data.Len() || s.Summary.Observations != len(rows) {
		s.Keep(rows)
	}
	if dropped > 0 {
		s.Recipe.Steps = append(s.Recipe.Steps, dataset.Step{Kind: selection, Text: s.selectionText(labels, wanted, dropped)})
	}
	if len(excluded) > 0 {
		s.Recipe.Steps = append(s.Recipe.Steps, dataset.Step{Kind: exclusion, Text: report.ExclusionStep(excluded)})
	}
	return nil
}

// siteNames returns the name of each place, or "".
func (s *preparer) siteNames(p design.Places) []string {
	names, labels := s.Sites.NamesByPlace(), make([]string, len(p.First))
	for place := 0; place < len(labels) && len(names) > 0; place++ {
		labels[place] = names[s.Data.PlaceOnMap(int(p.First[place]))]
	}
	return labels
}

func siteLabel(labels []string, place int) string {
	return cmp.Or(labels[place], "site "+strconv.Itoa(place+1))
}

func (s *preparer) selectionText(labels []string, wanted func(int32) bool, dropped int) string {
	var out []string
	for place := range labels {
		if !wanted(int32(place)) {
			out = append(out, siteLabel(labels, place))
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
			if isText && label != "" && locale.Same(label, strings.TrimSpace(text)) {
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

// withEarlierChoices returns the options that repeat a recipe on the data as they were read. The rows that an
// earlier recipe left out are gone, so its choices still hold, and the sites that remain have other numbers.
func withEarlierChoices(o, earlier dataset.Preparation, labels []string) dataset.Preparation {
	if len(earlier.Only)+len(earlier.Omit) > 0 {
		o.Only, o.Omit = asFirstNumbered(o.Only, earlier, labels), asFirstNumbered(o.Omit, earlier, labels)
	}
	if len(o.Only) == 0 {
		o.Only = earlier.Only
	}
	o.Omit, o.Without = union(earlier.Omit, o.Omit), union(earlier.Without, o.Without)
	return o.Over(dataset.Preparation{From: earlier.From, To: earlier.To, ValueUnit: earlier.ValueUnit})
}

// asFirstNumbered turns the number of a remaining site into its name, or else into the number that it had at first.
func asFirstNumbered(sites []any, earlier dataset.Preparation, labels []string) []any {
	sites = slices.Clone(sites)
	lists := func(list []any, number int) bool {
		return slices.ContainsFunc(list, func(site any) bool { return fmt.Sprint(site) == strconv.Itoa(number) })
	}
	for i, site := range sites {
		number, err := strconv.Atoi(fmt.Sprint(site))
		if name, isText := site.(string); err != nil || number < 1 || number > len(labels) || isText && slices.Contains(labels, name) {
			continue
		}
		if sites[i] = labels[number-1]; labels[number-1] != "" {
			continue
		}
		first := 0
		for number > 0 && first < dataset.MaxObservations {
			if first++; !lists(earlier.Omit, first) && (len(earlier.Only) == 0 || lists(earlier.Only, first)) {
				number--
			}
		}
		sites[i] = float64(first)
	}
	return sites
}

func union[T any](list, more []T) []T {
	all := slices.Clone(list)
	for _, item := range more {
		if !holds(list, item) {
			all = append(all, item)
		}
	}
	return all
}

func holds[T any](list []T, item T) bool {
	return slices.ContainsFunc(list, func(other T) bool { return reflect.DeepEqual(other, item) })
}

// trainingRows returns the rows from which the steps are estimated, or nil for all. It records what is held out.
func (s *preparer) trainingRows(o dataset.Preparation) ([]int32, error) {
	trainTo, trainErr := s.lastTimeUpTo("trainTo", o.TrainTo)
	lastUsed, holdErr := s.lastTimeUpTo("holdOutAfter", o.HoldOutAfter)
	if err := cmp.Or(trainErr, holdErr); err != nil || o.TrainTo == nil && o.HoldOutAfter == nil {
		return nil, err
	}
	if o.HoldOutAfter != nil {
		held := len(s.Data.RowsWhere(func(i int) bool { return s.Data.T[i] > lastUsed }))
		s.Recipe.Steps = append(s.Recipe.Steps, dataset.Step{Kind: holdOut, Text: report.HoldOutStep(held, s.Units.TimeText(lastUsed))})
		if held > 0 {
			s.Recipe.HoldOutAfter = &lastUsed
		}
	}
	return s.Data.RowsWhere(func(i int) bool { return s.Data.T[i] <= min(trainTo, lastUsed) }), nil
}

// lastTimeUpTo returns the time of the last observation up to a moment, or of the very last without one.
func (s *preparer) lastTimeUpTo(option string, moment any) (float64, error) {
	_, limit, err := Moment(s.Units, option, moment, math.Inf(1))
	last := math.Inf(-1)
	for _, t := range s.Data.T {
		if t <= limit {
			last = max(last, t)
		}
	}
	if err == nil && math.IsInf(last, -1) {
		err = fault.BadOption.Optionf(option, "is %v, but the data run %s", moment, s.Units.PeriodText(s.Data.T))
	}
	return last, err
}
