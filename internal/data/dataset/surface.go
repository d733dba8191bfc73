package dataset

import (
	"fmt"
	"math"
	"slices"
)

// Surface is a quantity that is known at stations. Between them it is their average, weighted by the
// inverse fourth power of distance.
type Surface struct {
	X      []float64 `json:"x"`
	Y      []float64 `json:"y,omitempty"`
	Z      []float64 `json:"z,omitempty"`
	Values []float64 `json:"values"`

	// Variance is the mean squared error with which the other stations predict each one,
	// and Spacing the mean distance to the nearest of them.
	Variance float64 `json:"variance"`
	Spacing  float64 `json:"spacing"`
}

// newSurface takes its stations from the given rows.
func newSurface(d Data, rows []int32, values []float64) *Surface {
	s := &Surface{X: pick(d.X, rows), Y: pick(d.Y, rows), Z: pick(d.Z, rows), Values: values}
	if len(rows) < 2 {
		return s
	}
	const mostLeftOut = 500
	stations, trials := s.stations(), min(len(rows), mostLeftOut)
	for k := range trials {
		i := k * len(rows) / trials
		value, distance := s.interpolate(stations, stations[i], i)
		s.Variance += (value - values[i]) * (value - values[i]) / float64(trials)
		s.Spacing += distance / float64(trials)
	}
	return s
}

func (s *Surface) isWhole() bool {
	if s == nil {
		return false
	}
	n := len(s.Values)
	return n > 0 && len(s.X) == n && (len(s.Y) == 0 || len(s.Y) == n) && (len(s.Z) == 0 || len(s.Z) == n)
}

func (s *Surface) stations() [][3]float64 {
	stations := make([][3]float64, len(s.X))
	for i := range stations {
		stations[i] = Data{X: s.X, Y: s.Y, Z: s.Z}.place(i)
	}
	return stations
}

// interpolate also returns the distance to the nearest station. It does not use the one that is left out.
func (s *Surface) interpolate(stations [][3]float64, at [3]float64, leftOut int) (value, distance float64) {
	var sum, weights float64
	nearest := math.Inf(1)
	for i, station := range stations {
		dx, dy, dz := at[0]-station[0], at[1]-station[1], at[2]-station[2]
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

// effectAt gives the warning if any point is not a station. The variance of the error grows
// linearly from 0 at a station to Variance at the distance Spacing.
func (s *Surface) effectAt(at Data, warning string) (e effect) {
	stations, known := s.stations(), map[[3]float64]float64{}
	for i, station := range stations {
		known[station] = s.Values[i]
	}
	p := findPlaces(at)
	values, doubts := make([]float64, len(p.first)), make([]float64, len(p.first))
	for place, row := range p.first {
		var isStation bool
		if values[place], isStation = known[at.place(int(row))]; isStation {
			continue
		}
		var distance float64
		if values[place], distance = s.interpolate(stations, at.place(int(row)), none); distance > 1e-9*s.Spacing {
			e.warnings = []string{warning}
			doubts[place] = s.Variance * min(1, distance/s.Spacing)
		}
	}
	e.amounts, e.doubts = pick(values, p.of), pick(doubts, p.of)
	return e
}

// StationCovariate returns a covariate at other points, if it is a property of the stations,
// such as their height. Away from them it is interpolated, with a warning.
func (d Data) StationCovariate(name string, at Data) (values []float64, warnings []string, ok bool) {
	column, p := d.Covariates[name], findPlaces(d)
	atSites := pick(column, p.first)
	if column == nil || len(atSites) > min(d.Len()/2, mostSites) || !slices.Equal(pick(atSites, p.of), column) {
		return nil, nil, false
	}
	e := newSurface(d, p.first, atSites).effectAt(at,
		fmt.Sprintf("Away from the stations, the covariate %q is interpolated, and the intervals do not allow for that.", name))
	return e.amounts, e.warnings, true
}
