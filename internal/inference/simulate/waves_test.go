package simulate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// modelOf returns a family's default term, with some parameters changed.
func modelOf(id string, dim int, changes kernels.Params) kernels.Model {
	family, _ := kernels.Lookup(id)
	term := family.Default(dim)
	for name, values := range changes {
		term.Params[name] = values
	}
	return kernels.Model{Terms: []kernels.Term{term}}
}

// twoWinds is a general mixture with a law that has no closed form.
func twoWinds(rng *rand.Rand, dim int) kernels.Term {
	return kernels.Mixture{
		Scale: kernels.Law{Name: "finite", Components: []kernels.Law{
			{Name: "log-normal", Weight: 2, Params: kernels.Params{"logMean": {0}, "logSD": {1.5}}},
			{Name: "point", Weight: 1, Params: kernels.Params{"value": {0.3}}},
		}},
		Velocities: []kernels.Velocity{
			{Weight: 3, Params: kernels.Params{"velocity": synthetic.Normals(rng, dim), "spread": synthetic.Gram(rng, dim)}},
			{Weight: 1, Params: kernels.Params{"velocity": synthetic.Normals(rng, dim), "velocityCovariance": synthetic.Gram(rng, dim)}},
		},
	}.Term(1)
}

func covarianceOf(t *testing.T, model kernels.Model, dim int) func(lag form.Point) float64 {
	t.Helper()
	kernel, err := kernels.New(model, dim)
	if err != nil {
		t.Fatal(err)
	}
	return func(lag form.Point) float64 { return kernel.At(lag.Space(dim), lag.T) }
}

// checkMean fails unless independent estimates are sharp enough to mean something, and
// their mean is within five standard errors, plus a known bias, of what is wanted.
func checkMean(t *testing.T, what string, estimates []float64, want, sharpness, bias float64) {
	t.Helper()
	mean, sd := stat.MeanStdDev(estimates, nil)
	if se := stat.StdErr(sd, float64(len(estimates))); !(se <= sharpness && math.Abs(mean-want) <= 5*se+bias+1e-9) {
		t.Errorf("%s: got %.4f ± %.4f, want %.4f", what, mean, se, want)
	}
}

// impliedBy returns the covariance at a lag that the waves have over their random phases.
func impliedBy(waves []wave, c spectrum.Component, dim int, lag form.Point) (k float64) {
	for _, w := range waves {
		k += w.amplitude * w.amplitude / 2 * math.Cos(2*math.Pi*w.advance(driftedBy(&c, dim, lag)))
	}
	return k
}

func TestWavesHaveTheCovarianceOfEveryFamily(t *testing.T) {
	const repeats = 30
	rng := rand.New(rand.NewPCG(1, 1))
	for dim := 1; dim <= 3; dim++ {
		models := []kernels.Model{
			{Terms: []kernels.Term{twoWinds(rng, dim)}},
			modelOf("l-ch", dim, kernels.Params{"smoothness": {0.05}, "tail": {0.02}}),
			modelOf("gneiting", dim, kernels.Params{"interaction": {0}, "timePower": {2}}),
			modelOf("gneiting", dim, kernels.Params{"interaction": {0.99}, "timePower": {0.1}, "timeTail": {0}}),
			modelOf("fonseca-steel", dim, kernels.Params{"spacePower": {2}, "jointTail": {0}, "timeTail": {0}}),
		}
		extremes := len(models)
		for _, family := range kernels.Families() {
			models = append(models, kernels.Model{Terms: []kernels.Term{synthetic.Term(rng, family.ID, dim)}})
		}
		for _, term := range []kernels.Term{synthetic.Term(rng, "l-matern", dim), synthetic.Term(rng, "gneiting", dim), twoWinds(rng, dim)} {
			models = append(models, kernels.Model{Terms: []kernels.Term{synthetic.Stretched(rng, term, dim)}})
		}
		for i, model := range models {
			if stretched := model.Terms[0].Params["anisotropy"] != nil; (i+dim)%3 != 0 && !(stretched && dim == 2) { // each model takes one dimension
				continue
			}
			k := covarianceOf(t, model, dim)
			compiled, _ := covariance.Compile(model, dim)
			spectra := compiled.Waves()
			lags := append(synthetic.Scattered(rng, dim, 2, 0.8), form.Point{}, form.Point{X: 0.2}, form.Point{T: 3})
			variance := k(form.Point{})
			for name, design := range map[string]struct {
				waves  func(c spectrum.Component, dim, n int, key uint64) []wave
				strata int
				bias   float64
			}{"plain": {plainWaves, 2048, 0}, "ladder": {ladderWaves, 512, 1e-3}} {
				if name == "ladder" && i >= extremes { // the test of Field has the plain families
					continue
				}
				estimates := make([][repeats]float64, len(lags))
				for repeat := range repeats {
					for j, c := range spectra[0] {
						waves := design.waves(c, dim, design.strata, spectrum.Hash(uint64(repeat), uint64(j)))
						for i, lag := range lags {
							estimates[i][repeat] += impliedBy(waves, c, dim, lag) / variance
						}
					}
				}
				for i, lag := range lags {
					what := fmt.Sprintf("%s waves of %v at %v", name, model.Terms[0], lag)
					checkMean(t, what, estimates[i][:], k(lag)/variance, 0.006, design.bias)
				}
			}
		}
	}
}
