package prepare

import (
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// seasons is a basis with the words for it.
type seasons struct {
	basis
	names   []string // of the cycles
	partial bool     // whether the data cover only part of one
}

// seasonsFor gives each cycle its period in units of t.
func (s *preparer) seasonsFor(d dataset.Data, cycles []dataset.Cycle, trend bool) (b seasons, err error) {
	unit, known := dataset.TimeUnitCalled(s.Units.Time)
	first, last := slices.Min(d.T), slices.Max(d.T)
	for _, c := range cycles {
		name := report.CycleName(c.Period, unit.Name)
		if c.Period == 0 && !known {
			return b, fault.BadOption.Errorf("the unit of time is unknown, so a year is too: set period to the length of the cycle in units of t")
		} else if c.Period == 0 {
			c.Period = dataset.Year / unit.Seconds
		}
		for j, other := range b.cycles {
			if shareHarmonic(c, other) {
				return b, fault.BadOption.Optionf("cycles", "has a %s and a %s that share a harmonic: give the longer one fewer, or leave one out", b.names[j], name)
			}
		}
		b.cycles, b.names, b.partial = append(b.cycles, c), append(b.names, name), b.partial || last-first < 0.9*c.Period
	}
	if trend {
		b.trendFrom = new(first/2 + last/2)
	}
	return b, nil
}

func shareHarmonic(a, b dataset.Cycle) bool {
	for j := 1; j <= a.Harmonics; j++ {
		k := float64(j) * b.Period / a.Period
		if math.Abs(k-math.Round(k)) < 1e-9*k && math.Round(k) <= float64(b.Harmonics) {
			return true
		}
	}
	return false
}

// parts describes the cycles and the trend.
func (b seasons) parts(trend string) (parts []string) {
	for j, c := range b.cycles {
		parts = append(parts, report.CycleText(b.names[j], c.Harmonics))
	}
	if b.trendFrom != nil {
		parts = append(parts, trend)
	}
	return parts
}

// fitShared fits the basis to all places together. On a complete panel that is the fit to the average of the stations.
func (s *preparer) fitShared(b seasons, d dataset.Data) (fittedLine, error) {
	line, dependent := b.regress(d.Value, d.T)
	if dependent == none {
		return line, nil
	}
	for j, c := range b.cycles {
		if dependent -= 2 * c.Harmonics; dependent < 0 {
			return line, fault.TooFewData.Errorf("the times, %s, are too few or cover too little of the %s to fit %s: take fewer, or set another period",
				s.Units.PeriodText(d.T), b.names[j], report.Harmonics(c.Harmonics))
		}
	}
	return line, fault.TooFewData.Optionf("trend", "cannot be told from %s with the times %s: leave it out",
		strings.Join(append([]string{"a constant"}, b.names...), " and a "), s.Units.PeriodText(d.T))
}

func (s *preparer) fitSeason(d dataset.Data, o dataset.Preparation) (dataset.Step, error) {
	b, err := s.seasonsFor(d, o.AllCycles(), orZero(o.Trend))
	if err != nil {
		return dataset.Step{}, err
	}
	line, err := s.fitShared(b, d)
	if err != nil {
		return dataset.Step{}, err
	}
	parts := b.parts(report.TrendText(line.coefficients[b.size()-1], s.Units.Time, false))
	step := dataset.Step{Kind: season, Text: report.CycleStep(parts, line.explained, b.partial), Coefficients: line.coefficients}
	if len(b.cycles) == 1 && b.trendFrom == nil {
		step.Period = b.cycles[0].Period
	} else {
		step.Cycles, step.TrendFrom = b.cycles, b.trendFrom
	}
	return step, nil
}

// fitSiteSeasons fits the basis to each site whose record covers the seasons. The other sites take
// the curves of their neighbours, at their own level if they have the readings for one.
func (s *preparer) fitSiteSeasons(d dataset.Data, o dataset.Preparation) (dataset.Step, error) {
	b, err := s.seasonsFor(d, o.AllCycles(), orZero(o.Trend))
	if err != nil {
		return dataset.Step{}, err
	}
	p, n, everyTime := d.Places(), b.size(), b.meanProducts(design.DistinctTimes(d.T))
	var own []int32
	var short [][]int32
	var coefficients []float64
	var stations []form.Point
	var unexplained float64
	for _, rows := range p.Rows() {
		if line, ok := b.fitSite(dataset.Pick(d.Value, rows), dataset.Pick(d.T, rows), everyTime); ok {
			own, stations = append(own, rows[0]), append(stations, d.Place(int(rows[0])))
			coefficients = append(coefficients, line.coefficients...)
			unexplained += line.unexplained
		} else if len(rows) >= fewest {
			short = append(short, rows)
		}
	}
	if len(own) == 0 || len(p.First) > 2*(len(own)+len(short)) {
		if _, err := s.fitShared(b, d); err != nil {
			return dataset.Step{}, err
		}
		return dataset.Step{}, fault.TooFewData.Optionf("cyclesBySite", "needs stations with %d readings or more, spread over the whole record: "+
			"take fewer harmonics, or fit the cycles to all sites together", 2*n)
	}
	doubt, spacing := crossValidate(coefficients, stations)
	for _, rows := range short {
		borrowed := make([]float64, n)
		interpolate(borrowed, coefficients, stations, d.Place(int(rows[0])), none)
		left := b.curve(borrowed, dataset.Pick(d.T, rows))
		for i, row := range rows {
			left[i] = d.Value[row] - left[i]
		}
		m := momentsOf(left)
		borrowed[0], unexplained = borrowed[0]+m.mean, unexplained+m.squares
		own, coefficients = append(own, rows[0]), append(coefficients, borrowed...)
	}
	sites := &dataset.Surface{X: dataset.Pick(d.X, own), Y: dataset.Pick(d.Y, own), Z: dataset.Pick(d.Z, own), Variance: doubt[0], Spacing: spacing}
	for i := range own {
		sites.Values = append(sites.Values, coefficients[n*i])
	}
	explained := 0.0
	if total := momentsOf(d.Value).squares; total > 0 {
		explained = 1 - unexplained/total
	}
	text := report.SiteCycleStep(b.parts(report.TrendText(0, "", true)), explained, b.partial, len(p.First)-len(stations))
	return dataset.Step{Kind: siteSeason, Text: text, Cycles: b.cycles, TrendFrom: b.trendFrom, Coefficients: coefficients, Sites: sites, Doubt: doubt}, nil
}

// fitSite refuses a record that would leave the curve free to swing at the times that it lacks. The trace below is
// the mean variance of the fitted curve over every time, relative to that from as many readings spread evenly.
func (b basis) fitSite(values, times []float64, everyTime *linalg.Matrix) (fittedLine, bool) {
	const mostInflation = 5
	n := b.size()
	if len(values) < 2*n {
		return fittedLine{}, false
	}
	line, dependent := b.regress(values, times)
	ratio := linalg.New(n, n)
	ratio.Copy(everyTime)
	if dependent != none || !solve(line.meanProducts(), ratio) {
		return line, false
	}
	trace := 0.0
	for j := range n {
		trace += ratio.At(j, j)
	}
	return line, trace <= mostInflation*float64(n)
}

func siteSeasonAt(s dataset.Step, b basis, at dataset.Data) effect {
	p, n := at.Places(), b.size()
	coefficients, remoteness := atPlaces(s.Sites, s.Coefficients, at, p.First)
	e := effect{amounts: make([]float64, at.Len()), doubts: make([]float64, at.Len())}
	b.each(at.T, func(i int, row []float64) {
		place := int(p.Of[i])
		e.amounts[i] = dot(row, coefficients[n*place:])
		for j := 0; j < n && remoteness[place] > 0; j++ {
			e.doubts[i] += remoteness[place] * row[j] * dot(row, s.Doubt[n*j:])
		}
		e.doubts[i] = max(e.doubts[i], 0)
	})
	if slices.ContainsFunc(remoteness, func(r float64) bool { return r > 0 }) {
		e.notices = []report.Notice{report.SiteCyclesInterpolated()}
	}
	return e
}
