package analyse

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/inference/screen"
)

// chooser settles a recipe, and keeps the evidence for each step.
type chooser struct {
	Overrides
	whole  *bench // all the rows up to the hold-out date
	*bench        // those less the wild readings
	// leastHeldOut is the least of the later values, which must have a transform too. It is +Inf if there are none.
	leastHeldOut float64

	options dataset.Preparation // without the wild readings, which the bench has lost already
	findings
	heap      heap
	transform transformEvidence
	scale     scaleEvidence
}

// findings are what screening has found under one transform.
type findings struct {
	outliers []screen.Outlier
	cycles   []screen.Cycle
	trends   []screen.Trend
	levels   levels
	left     []report.Notice // about whatever is still in the prepared data
}

// choose takes the steps in turn. The best transform depends on the mean and on which readings are wild, and
// those depend on the transform, so it is chosen twice.
func (c *chooser) choose(a *analysis) error {
	if hasLongStations(c.design) {
		c.options.SiteMeans = new(true)
	}
	c.chooseTransform()
	for round := range 2 {
		a.advance(0.35 + 0.3*float64(round))
		if err := c.chooseMean(); err != nil || a.ctx.Err() != nil {
			return cmp.Or(err, a.ctx.Err())
		}
		before := c.options.Transform
		if round == 0 && (c.bench != c.whole || len(c.cycles)+len(c.trends) > 0) {
			c.chooseTransform()
		}
		if c.options.Transform == before {
			break
		}
	}
	c.chooseScale()
	return a.ctx.Err()
}

// chooseMean screens the transformed values and takes out what it finds, until nothing more turns up.
// A large cycle can hide a smaller one, or a wild reading.
func (c *chooser) chooseMean() error {
	const mostRounds = 7
	// A transform can tame a high reading, so that is judged afresh. A low one only gets wilder, and may have no logarithm.
	least := slices.Min(c.set.Data.Value)
	low := slices.DeleteFunc(c.outliers, func(o screen.Outlier) bool { return o.Reading.Value >= least })
	if c.bench, c.findings = c.whole, (findings{outliers: low}); slices.Min(c.set.Data.Value) < least {
		c.keepRows(func(i int) bool { return c.set.Data.Value[i] >= least })
	}
	for round := 0; ; round++ {
		prepared, err := c.applyMean()
		if err != nil {
			return err
		}
		found := screen.Data(prepared, screen.Options{Design: c.design})
		if c.isOneStorm() {
			found.Trends = nil
		}
		if c.left = found.Notices(); round == mostRounds {
			return nil
		}
		values := tamed(prepare.Filled(prepared.Data), found.Outliers)
		changed := c.adoptCycles(found.Cycles)
		changed = c.adoptTrends(found.Trends) || changed || c.lookCloser(values)
		if !c.levels.differ && hasLongStations(c.design) && !dataset.IsOn(c.options.SiteMeans) && !dataset.IsOn(c.options.CyclesBySite) {
			c.levels = compareLevels(c.design, values)
			changed = changed || c.levels.differ
		}
		// A reading is called wild only once the mean is settled.
		if !changed && !c.adoptOutliers(found.Outliers) {
			return nil
		}
		c.setMean()
	}
}

// lookCloser adopts a trend or some cycles that are too faint for screening to warn of.
func (c *chooser) lookCloser(values []float64) (changed bool) {
	m := newModes(c.design, values, c.options.Cycles)
	if m == nil {
		return false
	}
	if share := m.rise(); share > 0 && !c.isOneStorm() && c.adoptTrends([]screen.Trend{{Names: []string{"t"}, Share: share}}) {
		return true
	}
	s := m.spectra()
	var periods []float64
	var found []screen.Cycle
	for _, known := range c.cycles {
		for k := 1; k <= min(known.Harmonics+2, mostHarmonics); k++ {
			if period := known.Period / float64(k); k > known.Harmonics {
				periods = append(periods, period)
			} else if !known.BySite && s.differs(period) {
				found = append(found, screen.Cycle{Period: period, Harmonics: 1, BySite: true})
			}
		}
	}
	for _, period := range append(periods, c.calendarPeriods()...) {
		if cycle, there := s.expected(period); there {
			found = append(found, cycle)
		}
	}
	if c.adoptCycles(found) {
		return true
	}
	cycle, there := s.strongest()
	return there && c.adoptCycles([]screen.Cycle{cycle})
}

// calendarPeriods returns a year, a day and a week in units of t, if those are known.
func (c *chooser) calendarPeriods() []float64 {
	if unit, known := dataset.TimeUnitCalled(c.set.Units.Time); known {
		return []float64{dataset.Year / unit.Seconds, dataset.Day / unit.Seconds, 7 * dataset.Day / unit.Seconds}
	}
	return nil
}

// followsCalendar reports whether a period is one of the calendar's, or a harmonic of a cycle that is known.
func (c *chooser) followsCalendar(period float64) bool {
	return slices.Contains(c.calendarPeriods(), period) ||
		slices.ContainsFunc(c.cycles, func(known screen.Cycle) bool { return c.harmonicOf(period, known.Period) > 0 })
}

// tamed returns the values with the wild ones put at the mean of the rest.
func tamed(values []float64, outliers []screen.Outlier) []float64 {
	values = slices.Clone(values)
	for _, o := range outliers {
		values[o.Row] = 0
	}
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	for _, o := range outliers {
		values[o.Row] = sum / float64(len(values)-len(outliers))
	}
	return values
}

// applyMean prepares the bench's rows. Where they are too few for some step that was not asked for, it does without.
func (c *chooser) applyMean() (prepared dataset.Set, err error) {
	for _, retreat := range []func(){
		func() {},
		func() {
			for i := range c.cycles {
				c.cycles[i].BySite = false
			}
		},
		func() { c.cycles = nil },
		func() { c.trends = nil },
	} {
		retreat()
		c.setMean()
		if prepared, err = prepare.Apply(c.set, c.options); err == nil {
			break
		}
	}
	return prepared, err
}

const mostCycles, mostHarmonics = 3, 6

// adoptCycles adds some cycles to those that are known. One that is a harmonic of another extends it.
func (c *chooser) adoptCycles(found []screen.Cycle) (changed bool) {
	for _, cycle := range found {
		if c.isCensored() && !c.followsCalendar(cycle.Period) {
			continue // a few storms at even intervals make a line in the spectrum
		}
		cycle.BySite = cycle.BySite && hasLongStations(c.design)
		i := slices.IndexFunc(c.cycles, func(known screen.Cycle) bool { return c.harmonicOf(cycle.Period, known.Period) > 0 })
		if i < 0 && len(c.cycles) < mostCycles {
			c.cycles, changed = append(c.cycles, cycle), true
		} else if i >= 0 {
			known := c.cycles[i]
			known.Harmonics = max(known.Harmonics, min(mostHarmonics, cycle.Harmonics*c.harmonicOf(cycle.Period, known.Period)))
			known.BySite, known.PhaseDiffers = known.BySite || cycle.BySite, known.PhaseDiffers || cycle.PhaseDiffers
			c.cycles[i], changed = known, changed || known != c.cycles[i]
		}
	}
	return changed
}

// harmonicOf returns how many times a period goes into a longer one. That is 0 unless
// it is a small whole number, to within half a turn over the record.
func (c *chooser) harmonicOf(period, longer float64) int {
	count, span := math.Round(longer/period), c.design.Size.T
	if math.Abs(span/period-count*span/longer) > 0.5 || count > mostHarmonics {
		return 0
	}
	return int(count)
}

func (c *chooser) adoptTrends(found []screen.Trend) (changed bool) {
	for _, trend := range found {
		if !slices.ContainsFunc(c.trends, func(known screen.Trend) bool { return isInTime(known) == isInTime(trend) }) {
			c.trends, changed = append(c.trends, trend), true
		}
	}
	return changed
}

func isInTime(trend screen.Trend) bool { return slices.Contains(trend.Names, "t") }

// adoptOutliers takes wild readings off the bench, unless they are to be kept.
func (c *chooser) adoptOutliers(found []screen.Outlier) (changed bool) {
	if c.outliers = append(c.outliers, found...); len(found) == 0 || c.Outliers == keep {
		return false
	}
	wild := make([]bool, c.set.Data.Len())
	for _, o := range found {
		wild[o.Row] = true
	}
	c.keepRows(func(i int) bool { return !wild[i] })
	return true
}

func (c *chooser) keepRows(wanted func(i int) bool) {
	set := c.set
	set.Keep(set.Data.RowsWhere(wanted))
	c.bench = newBench(set)
}

// without names the wild readings for a recipe.
func (c *chooser) without() (readings []dataset.Reading) {
	if c.Outliers == keep {
		return nil
	}
	for _, o := range c.outliers {
		var place [3]float64
		copy(place[:], o.Reading.Place)
		readings = append(readings, dataset.Reading{X: place[0], Y: place[1], Z: place[2], T: o.Reading.T, Value: new(o.Reading.Value)})
	}
	return readings
}

// setMean turns the findings and the overrides into options.
func (c *chooser) setMean() {
	o := &c.options
	*o = dataset.Preparation{CensorAt: o.CensorAt, Transform: o.Transform, Offset: o.Offset}
	for _, cycle := range c.cycles {
		if c.Cycles != none {
			o.Cycles = append(o.Cycles, dataset.Cycle{Period: cycle.Period, Harmonics: cycle.Harmonics})
		}
		if c.Cycles == bySite || c.Cycles == "" && cycle.BySite && c.SiteMeans != keep {
			o.CyclesBySite = new(true)
		}
	}
	if c.SiteMeans == remove || c.SiteMeans == "" && c.levels.differ && o.CyclesBySite == nil {
		o.SiteMeans = new(true)
	}
	if c.Trend == inTime || c.Trend == inBoth || c.Trend == "" && slices.ContainsFunc(c.trends, isInTime) {
		o.Trend = new(true)
	}
	if c.Trend == inSpace || c.Trend == inBoth {
		o.Regress = []string{"x", "y", "z"}[:c.design.Dim]
	}
	for _, trend := range c.trends {
		if c.Trend == "" && !isInTime(trend) && o.CyclesBySite == nil {
			o.Regress = trend.Names
		}
	}
	o.Regress = slices.Concat(slices.DeleteFunc(slices.Clone(o.Regress), dataset.IsIndicator), c.set.Indicators()) // categories are read only when they are asked for
}
