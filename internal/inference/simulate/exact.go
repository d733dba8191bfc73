package simulate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/kernels"
)

// addExact adds Uᵀz, for standard normal z and the covariance matrix UᵀU.
func (d *drawing) addExact(terms []kernels.Term) error {
	kernel, err := d.kernelOf(terms...)
	if err != nil {
		return err
	}
	var u linalg.Matrix
	if err := factor(kernel, node.Rows(len(d.points)), &u); err != nil {
		return err
	}
	r := spectrum.NewRandom(d.Seed, exactStream)
	for k := 0; k < len(d.fields) && d.ctx.Err() == nil; k++ {
		for i := range d.points {
			floats.AddScaled(d.fields[k][i:], r.NormFloat64(), u.Row(i)[i:])
		}
	}
	return d.ctx.Err()
}

// kernelOf returns the kernel of some valid terms at the drawing's points.
func (d *drawing) kernelOf(terms ...kernels.Term) (*covariance.Kernel, error) {
	model, _ := covariance.Compile(kernels.Model{Terms: terms}, d.dim)
	mode := form.Tabulated
	if d.Method.Kind == Vecchia && model.Waves() == nil { // for which this is the only way to a large draw
		mode |= form.Coarse
	}
	kernel := model.Kernel(mode)
	return kernel, kernel.Locate(d.points)
}

// factor sets u to the Cholesky factor of the covariance matrix of some rows. Smooth and
// frozen fields have singular matrices, so it adds a trace of the variance to the diagonal:
// 1e-10 of it, and more only if rounding demands it.
func factor(kernel *covariance.Kernel, rows []int32, u *linalg.Matrix) error {
	for _, share := range [...]float64{1e-10, 1e-8, 1e-6} {
		u.Reset(len(rows), len(rows))
		kernel.Block(rows, nil, u)
		least := math.Inf(1)
		for i := range rows {
			jitter := share * u.At(i, i)
			u.Set(i, i, u.At(i, i)+jitter)
			least = min(least, jitter)
		}
		if linalg.Cholesky(u, least/4) {
			return nil
		}
	}
	return errOverflow
}
