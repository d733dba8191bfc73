package main

import (
	"flag"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
)

func (d *dataFlags) definePreparing(flags *flag.FlagSet) {
	o := &d.recipe
	moment := func(name string, target *any, usage string) {
		flags.Func(name, usage, func(text string) error { *target = numberOrText(text); return nil })
	}
	amount := func(name string, target *float64, usage string) {
		flags.Func(name, usage, func(text string) error { return parseAmount(text, target) })
	}
	choice := func(name string, target **bool, usage string) {
		switchFlag(flags, name, usage, func(on bool) { *target = &on })
	}
	flags.StringVar(&o.Preset, "preset", "", "a ready-made `RECIPE`: "+strings.Join(prepare.Presets(), ", "))
	listFlag(flags, "only", &o.Only, "keep only these `SITES`, by name or by number")
	listFlag(flags, "omit", &o.Omit, "leave out these `SITES`")
	moment("from", &o.From, "the first `DATE` to keep, or value of t")
	moment("to", &o.To, "the last `DATE` to keep, or value of t")
	entriesFlag(flags, "without", &o.Without, parseReading, "leave out single `READINGS`, each as SITE@DATE, or with X:Y for the site or t for the date")
	flags.Func("censor-at", "censor the readings at or below this `LIMIT`, such as dry days or a limit of detection", func(text string) error {
		o.CensorAt = new(float64)
		return parseAmount(text, o.CensorAt)
	})
	flags.StringVar(&o.Transform, "transform", "", "the `FUNCTION` to take of the values: sqrt, cbrt, log, power, normal-scores or none")
	amount("power", &o.Power, "the `EXPONENT` of the transform power; it is fitted by default")
	amount("offset", &o.Offset, "a `NUMBER` to add before a root, power or logarithm")
	flags.Func("harmonics", "subtract a seasonal cycle with `N` harmonics", func(text string) error {
		n, err := strconv.Atoi(text)
		if o.Harmonics = &n; err != nil {
			return fault.BadOption.Errorf("it must be a whole number")
		}
		return nil
	})
	amount("period", &o.Period, "the `LENGTH` of that cycle in units of t; a year by default")
	entriesFlag(flags, "cycles", &o.Cycles, parseCycle, "subtract these `CYCLES` together, each as PERIOD:HARMONICS, as in 24:2,year:3")
	choice("trend", &o.Trend, "subtract a straight line in time")
	choice("cycles-by-site", &o.CyclesBySite, "give each site its own level, cycles and trend")
	choice("calendar-days", &o.CalendarDays, "subtract the mean of each day of the year")
	listFlag(flags, "regress", &o.Regress, "subtract a least-squares fit on these `COLUMNS`, or on x, y, z or t")
	choice("site-means", &o.SiteMeans, "subtract each site's mean")
	choice("krige-sites", &o.KrigeSites, "krige the sites' means and scales at other places, where that beats inverse distances")
	choice("seasonal-variance", &o.SeasonalVariance, "divide by a standard deviation that follows the cycles, or else the year")
	flags.StringVar(&o.Scale, "scale", "", "divide by the standard deviation of each `GROUP`: site, time or none")
	moment("train-to", &o.TrainTo, "estimate these steps from the data up to this `DATE` only")
	moment("hold-out-after", &o.HoldOutAfter, "keep the rows after this `DATE` from the recipe and the fit, and score forecasts on them")
	flags.StringVar(&o.ValueUnit, "value-unit", "", "the `UNIT` of the values, such as mm; it converts nothing")
}

func parseAmount(text string, target *float64) (err error) {
	if *target, err = strconv.ParseFloat(text, 64); err != nil {
		return fault.BadOption.Errorf("it must be a number")
	}
	return nil
}

// entriesFlag is listFlag for entries that have parts.
func entriesFlag[T any](flags *flag.FlagSet, name string, target *[]T, parse func(string) (T, error), usage string) {
	flags.Func(name, usage, func(text string) error {
		*target = append([]T{}, *target...) // given, even if empty
		for _, entry := range parseList(text) {
			item, err := parse(entry)
			if err != nil {
				return err
			}
			*target = append(*target, item)
		}
		return nil
	})
}

func parseCycle(text string) (c dataset.Cycle, err error) {
	period, harmonics, _ := strings.Cut(text, ":")
	if c.Harmonics, err = strconv.Atoi(harmonics); err == nil && period != "year" {
		c.Period, err = strconv.ParseFloat(period, 64)
	}
	if err != nil {
		return c, fault.BadOption.Errorf("each cycle must be a period in units of t and a number of harmonics, as in 24:2 or year:3")
	}
	return c, nil
}

func parseReading(text string) (r dataset.Reading, err error) {
	at := strings.LastIndex(text, "@")
	if at < 1 || at == len(text)-1 {
		return r, fault.BadOption.Errorf("each reading must be a site and a date, as in Malin@1961-03-04")
	}
	if place, err := parseNumbers(text[:at], ":"); err == nil && len(place) >= 2 && len(place) <= 3 {
		r.X, r.Y, r.Z = place[0], place[1], append(place, 0)[2]
	} else {
		r.Site = text[:at]
	}
	var isNumber bool
	if r.T, isNumber = numberOrText(text[at+1:]).(float64); !isNumber {
		r.Date = text[at+1:]
	}
	return r, nil
}

func definePrepare(flags *flag.FlagSet) func(*session) error {
	source := defineData(flags)
	return func(s *session) error {
		data, err := source.load(s)
		if err != nil {
			return err
		}
		s.status.note(recipeWords(data)...)
		return show(s, data, printPrepared)
	}
}

func recipeWords(data dataset.Exchange) (sentences []string) {
	if data.Recipe != nil {
		for _, step := range data.Recipe.Steps {
			sentences = append(sentences, step.Text)
		}
	}
	return sentences
}

func printPrepared(w io.Writer, data dataset.Exchange) {
	columns := []column{{"value", data.Value}}
	if data.Censored != nil {
		columns = append(columns, column{"censored", data.Censored})
	}
	for _, name := range slices.Sorted(maps.Keys(data.Covariates)) {
		columns = append(columns, column{name, data.Covariates[name]})
	}
	printCSV(w, data.Data(), data, columns...)
}
