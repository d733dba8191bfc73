package analyse

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/design"
)

// fewestForLevel is how many readings a site must usually have for its own mean to be taken out. With fewer, the
// mean holds so much of the passing patterns that their covariance would be distorted.
const fewestForLevel = 24

// hasLongStations reports whether several sites have records long enough for a mean and a scale of their own.
func hasLongStations(d *design.Design) bool {
	return len(d.Sites) > 1 && len(d.Times) >= fewestForLevel && len(d.Points) >= fewestForLevel*len(d.Sites)
}

// levels is the evidence that sites have lasting levels of their own.
type levels struct {
	ratio  float64 // of the variance between the sites' means to what their slow swings would leave by chance
	differ bool
}

// compareLevels takes the cosine transform of each site's series. Its first coefficient is the site's mean, and the
// next few are its slowest swings. Unless the sites have levels of their own, they differ as much in the one as in
// the others, whatever the correlation in time. Correlation in space only lowers the degrees of freedom of that F test.
func compareLevels(d *design.Design, values []float64) levels {
	const swings = 6
	series := make([][]int32, len(d.Sites))
	for row, site := range d.SiteOf {
		series[site] = append(series[site], int32(row))
	}
	mean := floats.Sum(values) / float64(len(values))
	var coefficients [swings + 1][]float64
	var weights []float64
	for _, rows := range series {
		if len(rows) <= 2*swings {
			continue
		}
		slices.SortStableFunc(rows, func(i, j int32) int { return cmp.Compare(d.Points[i].T, d.Points[j].T) })
		n := float64(len(rows))
		var sums [swings + 1]float64
		for rank, row := range rows {
			first := math.Cos(math.Pi * (float64(rank) + 0.5) / n)
			wave, before := 1.0, first
			for k := range sums {
				sums[k] += wave * (values[row] - mean)
				wave, before = 2*first*wave-before, wave
			}
		}
		for k, sum := range sums {
			coefficients[k] = append(coefficients[k], sum*math.Sqrt(min(float64(k+1), 2)/n))
		}
		weights = append(weights, math.Sqrt(n))
	}
	if len(weights) < 2 {
		return levels{}
	}
	var chance, overlap float64
	for k, c := range coefficients {
		floats.AddScaled(c, -floats.Dot(c, weights)/floats.Dot(weights, weights), weights) // what all sites share
		if k > 0 {
			chance += floats.Dot(c, c) / swings
		}
	}
	for k := 2; k <= swings; k++ {
		for _, other := range coefficients[1:k] {
			overlap += math.Pow(floats.Dot(coefficients[k], other)/chance, 2) / (swings * (swings - 1) / 2)
		}
	}
	ratio := floats.Dot(coefficients[0], coefficients[0]) / chance
	if !(chance > 0) {
		return levels{}
	}
	// Satterthwaite's degrees of freedom, and Paulson's normal approximation to F. A ratio below 2 is one that
	// a long memory gives as readily, and a model of the covariance can hold it.
	freedom := max(1, min(1/overlap, float64(len(weights)-1)))
	a, b, root := 2/(9*freedom), 2/(9*swings*freedom), math.Cbrt(ratio)
	const z99 = 2.326
	return levels{ratio, ratio > 2 && ((1-b)*root-(1-a))/math.Sqrt(a+b*root*root) > z99}
}
