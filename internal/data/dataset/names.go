package dataset

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
)

// ValueName says what was measured, or is "" for bare numbers. A unit in brackets is no part of the name.
func (s Set) ValueName() string {
	name := s.Columns.Value
	if i := strings.LastIndexAny(name, "(["); i > 0 && strings.ContainsAny(name[len(name)-1:], ")]") {
		name = strings.TrimRight(name[:i], " _")
	}
	return cmp.Or(s.Variable, name)
}

// stepNames has a word or two for each kind of step, other than the choice of rows and the cycles.
var stepNames = [][2]string{
	{"censor", "censored"}, {"sqrt", "square root"}, {"cbrt", "cube root"}, {"log", "logarithm"}, {"power", "power"}, {"normal-scores", "normal scores"},
	{"calendarDays", "days of the year"}, {"regression", "regression"},
	{"siteMeans", "site means"}, {"seasonalScale", "seasonal scale"}, {"siteScale", "scaled by site"}, {"timeScale", "scaled by time"},
	{"without", "some readings left out"},
}

// Label names the set by its value and its recipe, so that several made from one file can be told apart.
func (s Set) Label() string {
	if s.Recipe == nil {
		return s.ValueName()
	}
	var parts []string
	o := s.Recipe.Options
	for _, step := range s.Recipe.Steps {
		part := ""
		switch last, held := s.Recipe.HoldOut(); {
		case step.Kind == "select":
			part = s.selectionName()
		case step.Kind == "holdOut" && held:
			part = "held out after " + s.Units.shortTime(last)
		case step.Kind == "season" && !IsOn(o.CyclesBySite):
			part = seasonName(o)
		case step.Kind == "siteSeason":
			part = seasonName(o) + " by site"
		}
		if i := slices.IndexFunc(stepNames, func(n [2]string) bool { return n[0] == step.Kind }); i >= 0 {
			part = stepNames[i][1]
		}
		if part != "" && !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	if len(parts) == 0 {
		return s.ValueName()
	}
	return cmp.Or(s.ValueName(), "value") + ": " + strings.Join(parts, ", ")
}

func seasonName(o Preparation) string {
	name := []string{"", "cycle", "cycles"}[min(len(o.AllCycles()), 2)]
	if IsOn(o.Trend) {
		name = strings.TrimPrefix(name+" and trend", " and ")
	}
	return name
}

func (s Set) selectionName() string {
	o, parts := s.Recipe.Options, []string{}
	if (o.From != nil || o.To != nil) && len(s.Data.T) > 0 {
		parts = append(parts, s.Units.shortTime(slices.Min(s.Data.T))+" to "+s.Units.shortTime(slices.Max(s.Data.T)))
	}
	if len(o.Only)+len(o.Omit) > 0 || len(parts) == 0 {
		parts = append(parts, report.SitesKept(s.Summary.Locations))
	}
	return strings.Join(parts, ", ")
}

func (u Units) shortTime(t float64) string {
	if date, dated := u.Date(t); dated {
		return date.Format(time.DateOnly)
	}
	return strconv.FormatFloat(t, 'g', 8, 64)
}

// OriginalUnit returns the unit that the values had before any recipe, or "".
func (s Set) OriginalUnit() string {
	if s.Recipe != nil {
		return s.Recipe.Unit
	}
	return s.Units.Value
}

// CheckValueUnit refuses a unit that would not fit beside a number.
func CheckValueUnit(unit string) error {
	const longest = 40
	if utf8.RuneCountInString(unit) > longest || strings.ContainsFunc(unit, unicode.IsControl) {
		return fault.BadOption.Optionf("valueUnit", "must be one line of at most %d characters, such as mm or °C", longest)
	}
	return nil
}
