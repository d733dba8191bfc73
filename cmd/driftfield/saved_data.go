package main

// A saved fit suits only data that are read and prepared as its own were, so it says how they were.

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/operations/intake"
	"github.com/driftfield/driftfield/internal/operations/store"
)

// describe says what the session's data are, for a fit that is to be saved.
func (d *dataFlags) describe(s *session, data dataset.Exchange) *store.FittedData {
	about := &store.FittedData{
		Name: filepath.Base(s.operand), Units: data.Units, Summary: data.Summary, Columns: data.Columns, Reading: readingOf(d.options),
	}
	if data.Recipe != nil {
		about.Preparation = &data.Recipe.Options
	}
	return about
}

// readingOf lists the options that are given, but for the columns and the file of sites.
func readingOf(o intake.Options) (reading map[string]any) {
	o.Sites = nil
	if text, err := json.Marshal(o); err != nil || json.Unmarshal(text, &reading) != nil {
		return nil
	}
	maps.DeleteFunc(reading, func(name string, value any) bool {
		return value == nil || value == "" || slices.Contains([]string{"x", "y", "z", "time", "value", "site"}, name)
	})
	return reading
}

// follows reports whether the data are to be treated as those of a saved fit were.
func (d *dataFlags) follows() bool {
	return d.given.data != nil && d.preparation == "" && !d.options.PointsOnly
}

// followRecipe completes the flags for preparing from the recipe of a saved fit. The date at which
// that fit's data ended becomes a hold-out date, so that the later rows stay and the recipe is still the fit's.
func (d *dataFlags) followRecipe(s *session, set dataset.Set) {
	if !d.follows() || d.given.data.Preparation == nil {
		return
	}
	saved := carriedOver(*d.given.data.Preparation, d.given.data.Units, set.Units)
	if d.recipe.Preset != "" {
		saved = dataset.Preparation{
			Only: saved.Only, Omit: saved.Omit, From: saved.From, To: saved.To, Without: saved.Without, HoldOutAfter: saved.HoldOutAfter,
		}
	}
	s.status.note(report.PreparingAsSaved(d.given.name))
	from, _, _ := prepare.Moment(set.Units, "from", d.recipe.Over(saved).From, math.Inf(-1))
	_, to, _ := prepare.Moment(set.Units, "to", d.recipe.To, math.Inf(1))
	lastOf := func(moment any) float64 {
		_, last, _ := prepare.Moment(set.Units, "to", moment, math.Inf(1))
		return last
	}
	hasRows := func(low, high float64) bool {
		return slices.ContainsFunc(set.Data.T, func(t float64) bool { return t > low && t >= from && t <= min(high, to) })
	}
	if lastOf(saved.To) < lastOf(saved.HoldOutAfter) {
		saved.HoldOutAfter = saved.To
	}
	if saved.To = nil; !hasRows(lastOf(saved.HoldOutAfter), to) {
		saved.HoldOutAfter = nil
	}
	for _, moment := range []*any{&saved.TrainTo, &saved.HoldOutAfter} {
		if *moment != nil && !hasRows(math.Inf(-1), lastOf(*moment)) {
			*moment = nil
			s.status.note(report.RecipeEstimatedAfresh(d.given.name))
		}
	}
	if len(d.recipe.Only) > 0 {
		saved.Omit = nil
	}
	if len(d.recipe.Omit) > 0 {
		d.recipe.Omit = slices.Concat(saved.Omit, d.recipe.Omit)
	}
	if len(d.recipe.Without) > 0 {
		d.recipe.Without = slices.Concat(saved.Without, d.recipe.Without)
	}
	d.recipe = d.recipe.Over(saved)
}

// carriedOver restates the times and places of a recipe for data that have another origin or centre.
func carriedOver(o dataset.Preparation, from, to dataset.Units) dataset.Preparation {
	old, wasDated := from.Calendar()
	now, isDated := to.Calendar()
	time := func(t float64) float64 {
		if wasDated && isDated && old != now {
			return (old.Origin - now.Origin + t*old.Unit) / now.Unit
		}
		return t
	}
	for _, moment := range []*any{&o.From, &o.To, &o.TrainTo, &o.HoldOutAfter} {
		if t, isNumber := (*moment).(float64); isNumber {
			*moment = time(t)
		}
	}
	o.Without = slices.Clone(o.Without)
	for i := range o.Without {
		r := &o.Without[i]
		if r.T = time(r.T); from.Centre != nil && to.Centre != nil && !slices.Equal(from.Centre, to.Centre) {
			longitude, latitude, _ := from.LonLat(r.X, r.Y)
			r.X, r.Y, _ = to.FromLonLat(longitude, latitude)
		}
	}
	return o
}

// checkAgainstFit refuses values on another scale than those of a saved fit, and says where else the data differ from its own.
func (d *dataFlags) checkAgainstFit(s *session, set dataset.Set) error {
	saved, name := d.given.data, d.given.name
	if saved == nil {
		return nil
	}
	var remarks report.Remarks
	for _, u := range []struct{ what, fitted, read, flag string }{
		{"length", saved.Units.Length, set.Units.Length, "--coordinates"}, {"time", saved.Units.Time, set.Units.Time, "--time-unit"},
	} {
		if u.fitted != "" && u.fitted != u.read {
			remarks.Add(report.UnitOfSavedFit(u.what, u.fitted, u.read, name, u.flag))
		}
	}
	if !d.options.PointsOnly {
		fitted, given := prepare.WithPreset(*cmp.Or(saved.Preparation, new(dataset.Preparation)), set.Data), cmp.Or(set.Recipe, new(dataset.Recipe))
		switch was, is := saved.Units.Value, set.Units.Value; {
		case !fitted.SameScale(given.Options):
			return fault.BadOption.Errorf("%s was fitted to %s, but these data are %s, so its variances do not apply: "+
				"leave out the flags that change the scale, or fit again with them", name, scaleWords(fitted), scaleWords(given.Options))
		case was != "" && is != "" && was != is:
			return fault.BadData.Errorf("%s was fitted to values in %s, but these are in %s: fit again, "+
				"or give --value-unit if the two are the same", name, was, is)
		case trendOf(fitted) != trendOf(given.Options):
			remarks.Add(report.RecipeOfSavedFit(name))
		}
		if was, is := saved.Columns.Value, set.Columns.Value; was != "" && is != "" && was != is {
			remarks.Add(report.ColumnOfSavedFit(was, is, name))
		}
		for _, step := range given.Steps {
			if !prepare.ChangesValues(step) {
				s.status.note(step.Text)
			}
		}
	}
	s.status.warn(remarks.Warnings)
	return nil
}

// scaleWords describes the scale on which a recipe leaves the values.
func scaleWords(o dataset.Preparation) string {
	words := "the values themselves"
	if o.Transform != "" && o.Transform != "none" {
		words = "the " + o.Transform + " of the values"
	}
	if o.Power != 0 {
		words = fmt.Sprintf("the power %g of the values", o.Power)
	}
	if o.Offset != 0 {
		words += fmt.Sprintf(" plus %g", o.Offset)
	}
	if o.CensorAt != nil {
		words += fmt.Sprintf(", censored at %g", *o.CensorAt)
	}
	if dataset.IsOn(o.SeasonalVariance) {
		words += ", scaled by season"
	}
	if o.Scale != "" && o.Scale != "none" {
		words += ", scaled by " + o.Scale
	}
	return words
}

// trendOf spells out what a recipe subtracts, so that two can be compared.
func trendOf(o dataset.Preparation) string {
	on := dataset.IsOn
	return fmt.Sprint(o.AllCycles(), o.Regress, on(o.Trend), on(o.CyclesBySite), on(o.CalendarDays), on(o.SiteMeans))
}
