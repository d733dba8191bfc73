package kernels

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// Pairwise is a covariance between any two points, stationary or not. It is safe for concurrent use.
type Pairwise interface {
	// Covariance returns the matrix, in row order, of the covariances between each point of rows
	// and each of columns, without the nugget. A point is its one to three coordinates and then
	// its time. An error names the point, the parameter, its value and the rule that it breaks.
	Covariance(rows, columns [][]float64) ([]float64, error)
}

// NewPairwise is [New] for a model that may have a term from [Nonstationary.Term].
func NewPairwise(model Model, dim int) (Pairwise, error) {
	t, err := compile(model, dim)
	if err != nil {
		return nil, err
	}
	return t, nil
}

var errNoPoints = fault.BadOption.Errorf("rows and columns must each hold at least one point")

func (t *tree) Covariance(rows, columns [][]float64) ([]float64, error) {
	if len(rows) == 0 || len(columns) == 0 {
		return nil, errNoPoints
	}
	all, kernel := slices.Concat(rows, columns), t.root.Bind(t.theta, form.Exact)
	if bad, ok := errors.AsType[node.PointError](t.locate(kernel, all)); ok {
		name, i := "rows", bad.Row
		if i >= len(rows) {
			name, i = "columns", i-len(rows)
		}
		return nil, fmt.Errorf("at %s[%d] = %v: %w", name, i, all[bad.Row], bad)
	}
	matrix := &linalg.Matrix{Rows: len(rows), Cols: len(columns), Stride: len(columns), Data: make([]float64, len(rows)*len(columns))}
	index := node.Rows(len(all))
	kernel.Block(index[:len(rows)], index[len(rows):], matrix)
	if k := slices.IndexFunc(matrix.Data, isNotFinite); k >= 0 {
		return nil, fault.Overflow.Errorf("the covariance of %v and %v is beyond floating point: "+
			"rescale the coordinates or moderate the parameters", rows[k/len(columns)], columns[k%len(columns)])
	}
	return matrix.Data, nil
}

func (t *tree) locate(kernel node.Kernel, coordinates [][]float64) error {
	points := make([]form.Point, len(coordinates))
	for i, point := range coordinates {
		if len(point) != t.dim+1 {
			return node.AtPoint(i, fault.BadOption.Errorf("the point has %d numbers, but all must be equally long, with %d", len(point), t.dim+1))
		}
		if slices.ContainsFunc(point, isNotFinite) {
			return node.AtPoint(i, fault.BadOption.Errorf("every coordinate must be finite"))
		}
		points[i] = form.Lag(point[:t.dim], point[t.dim])
	}
	return kernel.Locate(points)
}

func isNotFinite(x float64) bool { return math.IsNaN(0 * x) }
