package covariance

import (
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// Kernel is a model's two-point kernel with the nugget beside it. It is not safe for concurrent use.
type Kernel struct {
	node.Kernel
	*Model
	byNugget float64 // what has been pulled
}

// Kernel returns the model's kernel, as yet without points.
func (m *Model) Kernel(mode form.Mode) *Kernel {
	return &Kernel{Kernel: m.root.Bind(m.Theta, mode), Model: m}
}

// Bind returns the kernel of some points, from tables.
func (m *Model) Bind(points []form.Point) (*Kernel, error) {
	k := m.Kernel(form.Tabulated)
	return k, k.Locate(points)
}

// Observations adds the covariance matrix of the readings at some rows, with the nugget on its
// diagonal, to the upper triangle of a.
func (k *Kernel) Observations(rows []int32, a *linalg.Matrix) {
	k.Block(rows, nil, a)
	k.AddNugget(a)
}

// AddNugget adds the nugget to the diagonal of a.
func (k *Kernel) AddNugget(a *linalg.Matrix) {
	for i, nugget := 0, k.Nugget(); i < a.Rows; i++ {
		a.Data[i*a.Stride+i] += nugget
	}
}

// Matrix locates the kernel at a few points, and returns the upper triangle of their covariance
// matrix without the nugget.
func (k *Kernel) Matrix(points []form.Point) (*linalg.Matrix, error) {
	if err := k.Locate(points); err != nil {
		return nil, err
	}
	a := linalg.New(len(points), len(points))
	k.Block(node.Rows(len(points)), nil, a)
	return a, nil
}

// PullNugget accumulates the gradient of what [Kernel.AddNugget] adds, each entry times its weight.
func (k *Kernel) PullNugget(weight *linalg.Matrix) {
	for i := range weight.Rows {
		k.byNugget += weight.At(i, i)
	}
}

// Gradient returns all that was pulled, laid out like Theta, and starts again from 0.
func (k *Kernel) Gradient() []float64 {
	gradient := make([]float64, len(k.Theta))
	k.Drain(gradient)
	gradient[len(gradient)-1], k.byNugget = k.byNugget, 0
	return gradient
}
