package analyse

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
)

// modes follow the largest patterns through time: the level of the whole region, and its tilt along each axis.
// A trend or a cycle shows in the level, and a cycle that travels shows in the tilt too.
//
// Screening warns only of what is beyond doubt. An analysis must be keener, since a cycle that is taken out for
// nothing costs little, while one that is left in can pass for a drift.
type modes struct {
	step    float64
	series  [][]float64 // the level first. Each sums the readings of a step, by weights whose squares add up to 1 over the record
	squares float64     // of the readings about their sites' means
	// removed lists the frequencies of the cycles that are gone already, in turns over the record. Nothing is left there to compare with.
	removed []float64
}

// newModes returns nil for a record that is too short, or too ragged, to have a spectrum.
func newModes(d *design.Design, values []float64, removed []dataset.Cycle) *modes {
	const fewestSteps, mostSteps = 20, 1 << 17
	m := &modes{step: d.Frame()}
	steps := math.Round(d.Size.T/m.step) + 1
	if len(d.Times) < fewestSteps || !(steps >= fewestSteps && steps <= min(mostSteps, 10*float64(len(d.Times)))) {
		return nil
	}
	for _, c := range removed {
		for k := range c.Harmonics {
			m.removed = append(m.removed, float64(k+1)*steps*m.step/c.Period)
		}
	}
	groups, groupOf := len(d.Sites), func(row int) int32 { return d.SiteOf[row] }
	if !d.HasStations() {
		groups, groupOf = 1, func(int) int32 { return 0 }
	}
	means, counts := make([]float64, groups), make([]float64, groups)
	for row, v := range values {
		g := groupOf(row)
		counts[g]++
		means[g] += (v - means[g]) / counts[g]
	}
	weights := modeWeights(d)
	for range weights {
		m.series = append(m.series, make([]float64, int(steps)))
	}
	for row, v := range values {
		v -= means[groupOf(row)]
		m.squares += v * v
		tick := int((d.Points[row].T-d.Times[0])/m.step + 0.5)
		for k, w := range weights {
			m.series[k][tick] += w[d.SiteOf[row]] * v
		}
	}
	if !(m.squares > 0) {
		return nil
	}
	return m
}

// modeWeights returns a constant and the coordinates of the sites, made orthonormal over the readings.
// It leaves out an axis along which the sites do not spread.
func modeWeights(d *design.Design) (weights [][]float64) {
	counts := make([]float64, len(d.Sites))
	for _, site := range d.SiteOf {
		counts[site]++
	}
	dot := func(a, b []float64) (sum float64) {
		for site, count := range counts {
			sum += count * a[site] * b[site]
		}
		return sum
	}
	for axis := -1; axis < d.Dim; axis++ {
		w := slices.Repeat([]float64{1}, len(d.Sites))
		for site := 0; site < len(w) && axis >= 0; site++ {
			w[site] = d.Sites[site].Sub(d.Sites[0]).Space(3)[axis]
		}
		before := dot(w, w)
		for _, earlier := range weights {
			floats.AddScaled(w, -dot(w, earlier), earlier)
		}
		if size := dot(w, w); size > 1e-8*before {
			floats.Scale(1/math.Sqrt(size), w)
			weights = append(weights, w)
		}
	}
	return weights
}

// rise returns the share of the variance that a straight line in time holds, or 0 unless that line stands out
// from the next slowest swings of the level. Their size is that of chance, whatever the correlation in space and time.
func (m *modes) rise() (share float64) {
	const swings, leastShare = 8, 0.01
	const limit = 8.39 // of F on 1 and 8 degrees of freedom, at 2%
	level := m.series[0]
	n := float64(len(level))
	var basis [][]float64
	// power adds a curve to an orthonormal basis, and returns what it explains beyond the earlier ones.
	power := func(curve func(share float64) float64) float64 {
		c := make([]float64, len(level))
		for t := range c {
			c[t] = curve((float64(t) + 0.5) / n)
		}
		for _, earlier := range basis {
			floats.AddScaled(c, -floats.Dot(c, earlier), earlier)
		}
		floats.Scale(1/max(floats.Norm(c, 2), 1e-9), c)
		basis = append(basis, c)
		return math.Pow(floats.Dot(c, level), 2)
	}
	power(func(float64) float64 { return 1 })
	for _, turns := range m.removed {
		if turns < swings {
			power(func(t float64) float64 { return math.Cos(2 * math.Pi * turns * t) })
			power(func(t float64) float64 { return math.Sin(2 * math.Pi * turns * t) })
		}
	}
	line, chance := power(func(t float64) float64 { return t }), 0.0
	for k := 2.0; k < 2+swings; k++ {
		chance += power(func(t float64) float64 { return math.Cos(math.Pi * k * t) }) / swings
	}
	if share = n * line / m.squares; share < leastShare || line < limit*chance {
		return 0
	}
	return min(share, 1)
}
