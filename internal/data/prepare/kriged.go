package prepare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// krigeIfBetter makes a surface use ordinary kriging for the places between stations. Inverse distances
// nearly copy the nearest station, which is poor where much of a station's mean is its own. The covariance is
// exponential, with the range of the region and the nugget that best predicts each station from the others.
func krigeIfBetter(s *dataset.Surface) {
	const fewestStations, mostStations = 8, 300 // too few to choose a nugget, and too many to solve for at each refit
	if len(s.X) < fewestStations || len(s.X) > mostStations {
		return
	}
	stations := stationsOf(s)
	low, high := design.Bounds(stations)
	for _, nugget := range []float64{0.003, 0.03, 0.1, 0.3, 1, 10} {
		if k, variance := krige(stations, s.Values, distance(low, high), nugget); variance < s.Variance {
			s.Kriged, s.Variance = k, variance
		}
	}
}

func distance(p, q form.Point) float64 {
	return math.Hypot(math.Hypot(p.X-q.X, p.Y-q.Y), p.Z-q.Z)
}

// krige returns the surface in its dual form, and the mean squared error with which the other stations predict each one (Dubrule, 1983).
func krige(stations []form.Point, values []float64, reach, nugget float64) (k *dataset.Kriged, variance float64) {
	n := len(stations)
	covariance, inverse := linalg.New(n, n), linalg.New(n, n)
	for i, p := range stations {
		for j, q := range stations {
			covariance.Row(i)[j] = math.Exp(-distance(p, q) / reach)
		}
		covariance.Row(i)[i], inverse.Row(i)[i] = 1+nugget, 1
	}
	if !solve(covariance, inverse) {
		return nil, math.Inf(1)
	}
	sums := make([]float64, n)
	for i := range sums {
		sums[i] = floats.Sum(inverse.Row(i)[:n])
	}
	total := floats.Sum(sums)
	k = &dataset.Kriged{Range: reach, Mean: floats.Dot(sums, values) / total, Weights: make([]float64, n)}
	for i := range stations {
		row := inverse.Row(i)[:n]
		k.Weights[i] = floats.Dot(row, values) - sums[i]*k.Mean
		variance += math.Pow(k.Weights[i]/(row[i]-sums[i]*sums[i]/total), 2) / float64(n)
	}
	return k, variance
}

// krigeBetween replaces the values at those places that are not stations, if the surface is kriged.
func krigeBetween(s *dataset.Surface, at dataset.Data, rows []int32, values, remoteness []float64) {
	k := s.Kriged
	if k == nil || len(k.Weights) != len(s.X) || !(k.Range > 0) {
		return
	}
	stations, least, greatest := stationsOf(s), slices.Min(s.Values), slices.Max(s.Values)
	for place, row := range rows {
		if remoteness[place] == 0 {
			continue
		}
		// What is a station's own does not reach even a near place, so the doubt is whole at once.
		values[place], remoteness[place] = k.Mean, 1
		for i, station := range stations {
			values[place] += k.Weights[i] * math.Exp(-distance(station, at.Place(int(row)))/k.Range)
		}
		values[place] = max(least, min(values[place], greatest)) // which keeps a scale positive
	}
}
