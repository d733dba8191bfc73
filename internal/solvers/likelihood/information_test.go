package likelihood

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

// denseInformation is ½·tr(K⁻¹·D_a·K⁻¹·D_b), for the changes D that some steps make in the covariance K.
func denseInformation(shape *covariance.Model, steps [][]float64, points []form.Point) (information []float64) {
	matrix := func(theta []float64) *mat.SymDense {
		var k mat.SymDense
		synthetic.Factor(shape.With(theta), 2, points).ToSym(&k)
		return &k
	}
	ratios := make([]mat.Dense, len(steps))
	for a, step := range steps {
		var change mat.Dense
		change.Sub(matrix(step), matrix(shape.Theta))
		_ = ratios[a].Solve(matrix(shape.Theta), &change)
	}
	for i := range len(steps) * len(steps) {
		var product mat.Dense
		product.Mul(&ratios[i/len(steps)], &ratios[i%len(steps)])
		information = append(information, mat.Trace(&product)/2)
	}
	return information
}

func TestInformationIsThatOfTheDenseMatrix(t *testing.T) {
	var model kernels.Model
	for _, id := range []string{"l-matern", "station"} {
		family, _ := kernels.Lookup(id)
		model.Terms, model.Nugget = append(model.Terms, family.Default(2)), 0.1
	}
	shape, _ := covariance.Compile(model, 2)
	var steps [][]float64
	for _, p := range shape.Params {
		steps = append(steps, slices.Clone(shape.Theta))
		steps[len(steps)-1][p.Offset] += 1e-3
	}
	points := synthetic.Panel(rand.New(rand.NewPCG(1, 2)), 2, 4, 4, 2)
	slices.SortStableFunc(points, func(p, q form.Point) int { return int(math.Round(100 * (p.T - q.T))) })
	data, _ := NewData(NewLayout(points, 2), make([]float64, len(points)), Trend{})
	exact, _, err := New(t.Context(), data, Method{Kind: Exact}, model, nil)
	if err != nil {
		t.Fatal(err)
	}
	whole, three, two := denseInformation(shape, steps, points), denseInformation(shape, steps, points[:12]), denseInformation(shape, steps, points[:8])
	byBlock, byWindow := NewInformer(exact, 16).Information(shape, shape.Theta, steps), NewInformer(NewShortWindow(data, 2), 1).Information(shape, shape.Theta, steps)
	for i := range whole {
		// A window's step of four readings has what three steps have beyond two.
		if math.Abs(16*byBlock[i]-whole[i]) > 1e-11 || math.Abs(4*byWindow[i]-three[i]+two[i]) > 1e-11 {
			t.Errorf("entry %d is %v for %v, and in a window %v for %v", i, 16*byBlock[i], whole[i], 4*byWindow[i], three[i]-two[i])
		}
	}
}
