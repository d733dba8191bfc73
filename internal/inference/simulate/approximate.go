package simulate

import (
	"math"

	"github.com/driftfield/driftfield/internal/numerics/radial"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/kernels"
)

// approximateSpectrum stands in for the waves of a family that describes none. It matches
// the correlation in space and the correlation along the drift, and takes their product.
func approximateSpectrum(term kernels.Term, dim int) spectrum.Component {
	p := profileOf(term, dim)
	inSpace := spectrum.Quantile(gaussianMixture(p.inSpace, p.length))
	inTime := spectrum.Quantile(gaussianMixture(p.inTime, p.duration))
	pace := func(_ spectrum.Vector, r *spectrum.Random) float64 {
		return math.Sqrt2 * r.NormFloat64() * spectrum.Exp(-inTime(r.Uniform())/2)
	}
	scale := func(probability float64, _ *spectrum.Random) (float64, spectrum.Pace) {
		return inSpace(probability), pace
	}
	return spectrum.Component{Variance: p.variance, Drift: p.drift, Scale: scale}
}

// gaussianMixture fits E exp(−lag²/ρ²) to a correlation, by least squares with weights that
// are not negative, one weight at a time. The lags and the scales surround a typical lag.
func gaussianMixture(correlation func(lag float64) float64, typical float64) []radial.Atom {
	const nodes, sweeps = 41, 300
	var residual [nodes]float64
	var basis [nodes][nodes]float64
	atoms := make([]radial.Atom, nodes)
	for i := range nodes {
		octaves := 4 * math.Sinh(float64(i-nodes/2)/10)
		atoms[i].Log2 = 2 * (math.Log2(typical) + octaves)
	}
	for i, at := range atoms {
		residual[i] = correlation(math.Exp2(at.Log2/2 - 1))
		for j, a := range atoms {
			basis[j][i] = math.Exp(-math.Exp2(at.Log2 - 2 - a.Log2))
		}
	}
	for range sweeps {
		for j := range atoms {
			along, norm := 0.0, 0.0
			for i, b := range &basis[j] {
				along, norm = along+b*residual[i], norm+b*b
			}
			step := max(along/norm, -atoms[j].Weight)
			atoms[j].Weight += step
			for i, b := range &basis[j] {
				residual[i] -= step * b
			}
		}
	}
	missing := 1.0 // what falls away at lags too short to see
	for _, a := range atoms {
		missing -= a.Weight
	}
	atoms[0].Weight += max(missing, 0)
	return atoms
}
