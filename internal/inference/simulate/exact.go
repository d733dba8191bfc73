package simulate

import (
	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/kernels"
)

// addExact adds Uᵀz, for standard normal z and the covariance matrix UᵀU.
func (d *drawing) addExact(model kernels.Model) error {
	evaluator, err := covariance.New(kernels.Model{Terms: model.Terms}, d.dim)
	if err != nil {
		return err
	}
	var u linalg.Matrix
	if err := factor(evaluator, d.points, &u); err != nil {
		return err
	}
	r := spectrum.NewRandom(d.Seed, exactStream)
	for i := range d.points {
		floats.AddScaled(d.field[i:], r.NormFloat64(), u.Row(i)[i:])
	}
	return d.ctx.Err()
}

// factor sets u to the Cholesky factor of the covariance matrix at the points. Smooth and
// frozen fields have singular matrices, so it adds a trace of the variance to the diagonal:
// 1e-10 of it, and more only if rounding demands it.
func factor(evaluator *covariance.Evaluator, points []form.Point, u *linalg.Matrix) error {
	for _, share := range [...]float64{1e-10, 1e-8, 1e-6} {
		jitter := share * evaluator.Variance()
		u.Reset(len(points), len(points))
		evaluator.Matrix(points, u)
		for i := range points {
			u.Set(i, i, u.At(i, i)+jitter)
		}
		if linalg.Cholesky(u, jitter/4) {
			return nil
		}
	}
	return errOverflow
}
