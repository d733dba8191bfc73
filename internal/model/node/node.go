// Package node defines a covariance model as a tree of nodes over one parameter vector θ.
//
// Every node binds to a two-point [Kernel]. A fast path that needs more asks for it: [TimeInvariant]
// for windows, the Toeplitz recursion and reused factors, and [Stationary] for lags and waves.
package node

import (
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// Node is the structure of a covariance, without the values of its parameters.
type Node interface {
	// Params lists the parameters, with offsets in the node's own θ.
	Params() []param.Param
	// Bind returns the kernel at a valid θ.
	Bind(theta []float64, mode form.Mode) Kernel
}

// TimeInvariant is a node whose covariances stay the same when all times move together.
type TimeInvariant interface {
	Node
	TimeInvariant()
}

// Kernel is a covariance between the points of a list, which it knows by their rows.
// It is not safe for concurrent use.
type Kernel interface {
	// Locate gives the kernel its points, and does the work that each needs once. It may be
	// called again; what Pull has accumulated stays.
	Locate(points []form.Point) error
	// Diag adds the variance at rows[i] to out[i].
	Diag(rows []int32, out []float64)
	// Block adds the covariance of rows[i] and cols[j] to entry (i, j) of out. If cols is nil
	// it stands for rows, and only the entries with i ≤ j are touched.
	Block(rows, cols []int32, out *linalg.Matrix)
	// Pull accumulates the gradient of the sum of Block's entries, each times its weight.
	// It needs the mode form.Differentiable.
	Pull(rows, cols []int32, weight *linalg.Matrix)
	// Drain adds what Pull accumulated to a vector laid out like θ, and starts again from 0.
	// Each entry of a matrix counts as a parameter of its own.
	Drain(gradient []float64)
}

// PointError says that a parameter is not valid at one of a kernel's points.
type PointError struct {
	Row int
	error
}

// AtPoint returns the error of the point in a row.
func AtPoint(row int, cause error) error { return PointError{row, cause} }

func (e PointError) Unwrap() error { return e.error }

// Rows returns 0, 1, …, n − 1.
func Rows(n int) []int32 {
	rows := make([]int32, n)
	for i := range rows {
		rows[i] = int32(i)
	}
	return rows
}
