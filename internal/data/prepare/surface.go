package prepare

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// newSurface takes its stations from the given rows.
func newSurface(d dataset.Data, rows []int32, values []float64) *dataset.Surface {
	s := &dataset.Surface{X: dataset.Pick(d.X, rows), Y: dataset.Pick(d.Y, rows), Z: dataset.Pick(d.Z, rows), Values: values}
	if len(rows) < 2 {
		return s
	}
	const mostLeftOut = 500
	stations, trials := stationsOf(s), min(len(rows), mostLeftOut)
	for k := range trials {
		i := k * len(rows) / trials
		value, distance := interpolate(s, stations, stations[i], i)
		s.Variance += (value - values[i]) * (value - values[i]) / float64(trials)
		s.Spacing += distance / float64(trials)
	}
	return s
}

// isWhole guards against a recipe that was cut short or edited.
func isWhole(s *dataset.Surface) bool {
	if s == nil {
		return false
	}
	n := len(s.Values)
	return n > 0 && len(s.X) == n && (len(s.Y) == 0 || len(s.Y) == n) && (len(s.Z) == 0 || len(s.Z) == n)
}

func stationsOf(s *dataset.Surface) []form.Point {
	d, stations := dataset.Data{X: s.X, Y: s.Y, Z: s.Z}, make([]form.Point, len(s.X))
	for i := range stations {
		stations[i] = d.Place(i)
	}
	return stations
}

// interpolate averages the stations, weighted by the inverse fourth power of distance, and also returns
// the distance to the nearest. It does not use the one that is left out.
func interpolate(s *dataset.Surface, stations []form.Point, at form.Point, leftOut int) (value, distance float64) {
	var sum, weights float64
	nearest := math.Inf(1)
	for i, station := range stations {
		dx, dy, dz := at.X-station.X, at.Y-station.Y, at.Z-station.Z
		square := dx*dx + dy*dy + dz*dz
		if i == leftOut {
			continue
		}
		weight := 1 / (square * square)
		if weight > 1e200 {
			return s.Values[i], 0
		}
		sum, weights, nearest = sum+weight*s.Values[i], weights+weight, min(nearest, square)
	}
	return sum / weights, math.Sqrt(nearest)
}

// surfaceAt gives the notice if any point is not a station. The variance of the error grows
// linearly from 0 at a station to Variance at the distance Spacing.
func surfaceAt(s *dataset.Surface, at dataset.Data, notice report.Notice) (e effect) {
	stations, known := stationsOf(s), map[form.Point]float64{}
	for i, station := range stations {
		known[station] = s.Values[i]
	}
	p := at.Places()
	values, doubts := make([]float64, len(p.First)), make([]float64, len(p.First))
	for place, row := range p.First {
		var isStation bool
		if values[place], isStation = known[at.Place(int(row))]; isStation {
			continue
		}
		var distance float64
		if values[place], distance = interpolate(s, stations, at.Place(int(row)), none); distance > 1e-9*s.Spacing {
			e.notices = []report.Notice{notice}
			doubts[place] = s.Variance * min(1, distance/s.Spacing)
		}
	}
	e.amounts, e.doubts = dataset.Pick(values, p.Of), dataset.Pick(doubts, p.Of)
	return e
}

// StationCovariate returns a covariate at other points, if it is a property of the stations,
// such as their height. Away from them it is interpolated, with a notice.
func StationCovariate(d dataset.Data, name string, at dataset.Data) (values []float64, notices []report.Notice, ok bool) {
	column, p := d.Covariates[name], d.Places()
	atSites := dataset.Pick(column, p.First)
	if column == nil || len(atSites) > min(d.Len()/2, dataset.MostSites) || !slices.Equal(dataset.Pick(atSites, p.Of), column) {
		return nil, nil, false
	}
	e := surfaceAt(newSurface(d, p.First, atSites), at, report.CovariateInterpolated(name))
	return e.amounts, e.notices, true
}
