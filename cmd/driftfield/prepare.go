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
		flags.Func(name, usage, func(text string) (err error) {
			if *target, err = strconv.ParseFloat(text, 64); err != nil {
				return fault.BadOption.Errorf("it must be a number")
			}
			return nil
		})
	}
	choice := func(name string, target **bool, usage string) {
		switchFlag(flags, name, usage, func(on bool) { *target = &on })
	}
	flags.StringVar(&o.Preset, "preset", "", "a ready-made `RECIPE`: "+strings.Join(prepare.Presets(), ", "))
	listFlag(flags, "only", &o.Only, "keep only these `SITES`, by name or by number")
	listFlag(flags, "omit", &o.Omit, "leave out these `SITES`")
	moment("from", &o.From, "the first `DATE` to keep, or value of t")
	moment("to", &o.To, "the last `DATE` to keep, or value of t")
	flags.StringVar(&o.Transform, "transform", "", "the `FUNCTION` to take of the values: sqrt, log or none")
	amount("offset", &o.Offset, "a `NUMBER` to add before the root or logarithm")
	flags.Func("harmonics", "subtract a seasonal cycle with `N` harmonics", func(text string) error {
		n, err := strconv.Atoi(text)
		if o.Harmonics = &n; err != nil {
			return fault.BadOption.Errorf("it must be a whole number")
		}
		return nil
	})
	amount("period", &o.Period, "the `LENGTH` of that cycle in units of t; a year by default")
	choice("calendar-days", &o.CalendarDays, "subtract the mean of each day of the year")
	listFlag(flags, "regress", &o.Regress, "subtract a least-squares fit on these `COLUMNS`, or on x, y, z or t")
	choice("site-means", &o.SiteMeans, "subtract each site's mean")
	flags.StringVar(&o.Scale, "scale", "", "divide by the standard deviation of each `GROUP`: site, time or none")
	moment("train-to", &o.TrainTo, "estimate these steps from the data up to this `DATE` only")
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
	for _, name := range slices.Sorted(maps.Keys(data.Covariates)) {
		columns = append(columns, column{name, data.Covariates[name]})
	}
	printCSV(w, data.Data(), data, columns...)
}
