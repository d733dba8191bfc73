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
	variance, spacing := crossValidate(values, stationsOf(s))
	s.Variance, s.Spacing = variance[0], spacing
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

// interpolate averages the stations' values, weighted by the inverse fourth power of distance, and returns the distance
// to the nearest. Each station has as many values in turn as out has room for. It does not use the one that is left out.
func interpolate(out, values []float64, stations []form.Point, at form.Point, leftOut int) (distance float64) {
	clear(out)
	weights, nearest := 0.0, math.Inf(1)
	for i, station := range stations {
		dx, dy, dz := at.X-station.X, at.Y-station.Y, at.Z-station.Z
		square, own := dx*dx+dy*dy+dz*dz, values[i*len(out):][:len(out)]
		if i == leftOut {
			continue
		}
		weight := 1 / (square * square)
		if weight > 1e200 {
			copy(out, own)
			return 0
		}
		for j, v := range own {
			out[j] += weight * v
		}
		weights, nearest = weights+weight, min(nearest, square)
	}
	for j := range out {
		out[j] /= weights
	}
	return math.Sqrt(nearest)
}

// crossValidate predicts each station's values from the others. It returns the mean products of the errors,
// row by row, and the mean distance from a station to the nearest other.
func crossValidate(values []float64, stations []form.Point) (products []float64, spacing float64) {
	const mostLeftOut = 500
	n, trials := len(values)/len(stations), min(len(stations), mostLeftOut)
	products, miss := make([]float64, n*n), make([]float64, n)
	for k := 0; k < trials && trials > 1; k++ {
		i := k * len(stations) / trials
		spacing += interpolate(miss, values, stations, stations[i], i) / float64(trials)
		for j := range miss {
			miss[j] -= values[i*n+j]
		}
		for j := range products {
			products[j] += miss[j/n] * miss[j%n] / float64(trials)
		}
	}
	return products, spacing
}

// atPlaces gives each of some places as many values as a station of the surface has. It also gives its remoteness,
// which grows linearly from 0 at a station to 1 at the distance Spacing, and scales the variance of the error.
func atPlaces(s *dataset.Surface, values []float64, at dataset.Data, rows []int32) (found, remoteness []float64) {
	stations, known, n := stationsOf(s), map[form.Point]int{}, len(values)/len(s.X)
	for i, station := range stations {
		known[station] = i
	}
	found, remoteness = make([]float64, n*len(rows)), make([]float64, len(rows))
	for place, row := range rows {
		out := found[n*place:][:n]
		if i, isStation := known[at.Place(int(row))]; isStation {
			copy(out, values[n*i:])
		} else if distance := interpolate(out, values, stations, at.Place(int(row)), none); distance > 1e-9*s.Spacing {
			remoteness[place] = min(1, distance/s.Spacing)
		}
	}
	return found, remoteness
}

// surfaceAt gives the notice if any point is not a station.
func surfaceAt(s *dataset.Surface, at dataset.Data, notice report.Notice) (e effect) {
	p := at.Places()
	values, doubts := atPlaces(s, s.Values, at, p.First)
	krigeBetween(s, at, p.First, values, doubts)
	for place, remoteness := range doubts {
		if doubts[place] *= s.Variance; remoteness > 0 {
			e.notices = []report.Notice{notice}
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
	if len(column) == 0 || len(atSites) > min(d.Len()/2, dataset.MostSites) || !slices.Equal(dataset.Pick(atSites, p.Of), column) {
		return nil, nil, false
	}
	e := surfaceAt(newSurface(d, p.First, atSites), at, report.CovariateInterpolated(name))
	return e.amounts, e.notices, true
}
