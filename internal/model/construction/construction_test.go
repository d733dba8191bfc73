package construction

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

func gamma(shape, rate, weight float64) kernels.Law {
	return kernels.Law{Name: "gamma", Weight: weight, Params: kernels.Params{"shape": {shape}, "rate": {rate}}}
}

func point(value, weight float64) kernels.Law {
	return kernels.Law{Name: "point", Weight: weight, Params: kernels.Params{"value": {value}}}
}

func TestScaleMatchesTheGammaLaw(t *testing.T) {
	for _, shape := range []float64{0.05, 0.5, 3, 400} {
		scale, _ := NewScale(gamma(shape, 2, 0))
		law := distuv.Gamma{Alpha: shape, Beta: 2}
		if got := law.CDF(scale.Quantile(0.5)); !(math.Abs(got-0.5) <= 1e-3) {
			t.Errorf("shape %v: the median has the probability %v", shape, got)
		}
		x, y := scale.Density()
		if len(x) < 100 || !slices.IsSorted(x) || len(scale.Atoms) > 0 {
			t.Fatalf("shape %v: the density is given at %v", shape, x)
		}
		for i := range x {
			if want := x[i] * law.Prob(x[i]); !(math.Abs(y[i]-want) <= 1e-3*slices.Max(y)) {
				t.Fatalf("shape %v: the density at %v is %v, want %v", shape, x[i], y[i], want)
			}
		}
	}
}

func TestScaleSeparatesAtomsFromDensities(t *testing.T) {
	scale, _ := NewScale(kernels.Law{Name: "finite", Components: []kernels.Law{gamma(2, 10, 1), point(4, 6), gamma(5, 0.1, 1)}})
	x, y := scale.Density()
	mass := 0.0
	for i := range len(x) - 1 {
		mass += (y[i] + y[i+1]) / 2 * math.Log(x[i+1]/x[i])
	}
	if !slices.Equal(scale.Atoms, []Atom{{4, 0.75}}) || scale.Quantile(0.5) != 4 || !(math.Abs(mass-0.25) <= 0.002) {
		t.Errorf("atoms %v, median %v, smooth mass %v", scale.Atoms, scale.Quantile(0.5), mass)
	}
}

func TestVelocitiesHaveTheirMeansAndCovariances(t *testing.T) {
	const n = 12000
	matrix := []float64{2, -0.8, -0.8, 0.5}
	scale, _ := NewScale(gamma(6, 1, 0))
	draws := Velocities([]kernels.Velocity{
		{Weight: 1, Params: kernels.Params{"velocity": {1, 2}, "spread": matrix}},
		{Weight: 1, Params: kernels.Params{"velocity": {1, 2}, "velocityCovariance": matrix}},
		{Weight: 1, Params: kernels.Params{"velocity": {1, 2}}},
	}, scale, 2, n, 1)
	for i, factor := range []float64{6.0 / 2, 1, 0} {
		part := mat.NewDense(n/3, 2, draws[i*2*n/3:][:2*n/3])
		var got mat.SymDense
		stat.CovarianceMatrix(&got, part, nil)
		want := mat.NewDense(2, 2, floats.ScaleTo(make([]float64, 4), factor, matrix))
		if mean := stat.Mean(mat.Col(nil, 1, part), nil); !mat.EqualApprox(&got, want, 0.08) || !(math.Abs(mean-2) <= 0.08) {
			t.Errorf("component %d has the mean %v and the covariance %v", i, mean, mat.Formatted(&got))
		}
	}
}

func TestEveryNamedMixtureGetsItsNameBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, family := range kernels.Families() {
		term := synthetic.Term(rng, family.ID, 2)
		if m, ok := term.AsMixture(2); ok {
			got, _ := Equivalent(m, term.Params["variance"][0], 2)
			for name, want := range term.Params {
				if got.Family != family.ID || !floats.EqualApprox(got.Params[name], want, 1e-12) {
					t.Errorf("%v came back as %v", term, got)
				}
			}
		}
	}
}

func TestAnEquivalentHasTheSameCovariance(t *testing.T) {
	logNormal := kernels.Law{Name: "log-normal", Params: kernels.Params{"logMean": {0}, "logSD": {1}}}
	fixed := kernels.Velocity{Weight: 1, Params: kernels.Params{"velocity": {0.5}}}
	gusty := kernels.Velocity{Weight: 1, Params: kernels.Params{"velocity": {0.5}, "velocityCovariance": {0.7}}}
	for _, c := range []struct {
		law        kernels.Law
		velocities []kernels.Velocity
		want       string
	}{
		{point(3, 0), []kernels.Velocity{fixed}, "l-gauss"},
		{point(3, 0), []kernels.Velocity{gusty}, "l-gauss"},
		{kernels.Law{Name: "finite", Components: []kernels.Law{gamma(2, 3, 5)}}, []kernels.Velocity{fixed}, "frozen-matern"},
		{gamma(2, 3, 0), []kernels.Velocity{fixed, gusty}, ""},
		{logNormal, []kernels.Velocity{fixed}, ""},
	} {
		m := kernels.Mixture{Scale: c.law, Velocities: c.velocities}
		term, ok := Equivalent(m, 2, 1)
		if term.Family != c.want || ok != (c.want != "") {
			t.Errorf("%v is %q, want %q", m, term.Family, c.want)
		} else if ok {
			named, _ := kernels.New(kernels.Model{Terms: []kernels.Term{term}}, 1)
			general, _ := kernels.New(kernels.Model{Terms: []kernels.Term{m.Term(2)}}, 1)
			if got, want := named.At([]float64{-0.3}, 1.2), general.At([]float64{-0.3}, 1.2); !(math.Abs(got-want) <= 1e-9) {
				t.Errorf("%v gives %v, but its mixture %v", term, got, want)
			}
		}
	}
}
