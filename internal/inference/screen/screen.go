// Package screen looks for what would mislead a fit: wild readings, a trend or a cycle that is still
// in the data, and a heap of readings at one value. It needs no model, and its cost is about linear.
package screen

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/design"
)

// Options may all be left out.
type Options struct {
	Design     *design.Design // of the data, if the caller has it already
	Covariates []string       // those of the mean, which takes care of a trend in them
}

// Findings are what a screening found. Trends and cycles are judged without the wild readings.
type Findings struct {
	Outliers []Outlier // the wildest first
	Trends   []Trend
	Cycles   []Cycle
	Heap     *Heap

	units  dataset.Units
	recipe dataset.Preparation
}

// Data screens a valid data set, as it is prepared.
func Data(set dataset.Set, o Options) Findings {
	f := Findings{units: set.Units}
	if set.Recipe != nil {
		f.recipe = set.Recipe.Options
	}
	if o.Design == nil {
		o.Design = design.New(set.Data.Points(), set.Data.Dim())
	}
	original := originalValues(set)
	r := newRecord(o.Design, prepare.Filled(set.Data))
	if set.Data.CountCensored() > 0 {
		f.Outliers = censoredOutliers(set.Data, original)
	} else {
		f.Heap, f.Outliers = findHeap(original), r.outliers()
	}
	f.describeOutliers(set, original)
	if !r.standardise(f.Outliers) {
		return f
	}
	if trend, found := r.trendInSpace(); found {
		f.Trends = append(f.Trends, trend)
	}
	series := r.series()
	f.Cycles = series.takeCycles(set.Units)
	if trend, found := series.trend(); found {
		f.Trends = append(f.Trends, trend)
	}
	f.Trends = slices.DeleteFunc(f.Trends, func(t Trend) bool {
		return !slices.ContainsFunc(t.Names, func(name string) bool { return !slices.Contains(o.Covariates, name) })
	})
	return f
}

// originalValues undoes the recipe. One that cannot be undone is for a prediction to refuse.
func originalValues(set dataset.Set) []float64 {
	if set.Recipe == nil {
		return set.Data.Value
	}
	back, err := prepare.Restore(set.Recipe, set.Data)
	if err != nil {
		return set.Data.Value
	}
	values := make([]float64, set.Data.Len())
	for i, z := range set.Data.Value {
		values[i] = back.Value(i, z)
	}
	return values
}

func (f Findings) describeOutliers(set dataset.Set, original []float64) {
	if len(f.Outliers) == 0 {
		return
	}
	d, names := set.Data, set.Sites.NamesByPlace()
	for i := range f.Outliers {
		o := &f.Outliers[i]
		place := d.Place(o.Row)
		o.Reading = report.Reading{
			Place: slices.Clone(place.Space(d.Dim())), T: d.T[o.Row], Value: original[o.Row],
			Site: names[d.PlaceOnMap(o.Row)], Date: set.Units.TimeText(d.T[o.Row]),
		}
		if longitude, latitude, ok := set.Units.LonLat(place.X, place.Y); ok {
			o.Reading.Degrees = []float64{longitude, latitude}
		}
	}
}

// Notices says what was found that is strong enough to matter, and what to do about it given the recipe.
func (f Findings) Notices() (notices []report.Notice) {
	if len(f.Outliers) > 0 {
		readings, share := make([]report.Reading, len(f.Outliers)), 0.0
		for i, o := range f.Outliers {
			readings[i], share = o.Reading, share+o.Share
		}
		notices = append(notices, report.WildReadings(readings, math.Min(share, 1), share >= harmfulShare))
	}
	for _, t := range f.Trends {
		switch {
		case t.Strong && t.Names[0] == "t":
			notices = append(notices, report.TrendInTime(t.Share, t.Rising))
		case t.Strong:
			notices = append(notices, report.TrendInSpace(t.Names, t.Share, t.atStations))
		}
	}
	for _, c := range f.Cycles {
		if c.Strong {
			notices = append(notices, report.CycleLeft(f.cycleFacts(c)))
		}
	}
	if f.Heap != nil {
		notices = append(notices, report.HeapOfReadings(f.Heap.Value, f.Heap.Share, f.recipe.Transform))
	}
	return notices
}

func (f Findings) cycleFacts(c Cycle) report.CycleFacts {
	facts := report.CycleFacts{
		Period: report.Duration{Length: c.Period, Unit: f.units.Time}, Harmonics: c.Harmonics, Share: c.Share,
		BySite: c.BySite, PhaseDiffers: c.PhaseDiffers,
	}
	unit, _ := dataset.TimeUnitCalled(f.units.Time)
	year := dataset.Year / unit.Seconds
	facts.Yearly = c.Period == year
	facts.Removed = slices.ContainsFunc(f.recipe.AllCycles(), func(removed dataset.Cycle) bool {
		ratio := cmp.Or(removed.Period, year) / c.Period
		return ratio > 0.5 && math.Abs(ratio-math.Round(ratio)) < 0.01
	}) || facts.Yearly && *cmp.Or(f.recipe.CalendarDays, new(false))
	facts.RemovedBySite = *cmp.Or(f.recipe.CyclesBySite, new(false))
	return facts
}
