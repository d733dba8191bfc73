package covariance

import (
	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// Table is a fixed list of covariances, which a solver reads in place of the kernel. Using it moves the kernel away from its own points.
type Table struct {
	kernel *Kernel
	points []form.Point
	// The entries are a matrix whose rows are the first of the points, and whose columns are these.
	columns []int32
}

// SiteLags returns the covariance of every two of P sites, from 0 to last steps apart. Entry (k·P + i)·P + j
// is that of site i with site j, k steps earlier. Only a time-invariant kernel has one, and it is all
// that windows, the Toeplitz recursion and tables of stations know of the model.
func (k *Kernel) SiteLags(sites []form.Point, step float64, last int) (*Table, error) {
	if !k.IsTimeInvariant() {
		return nil, fault.Unsupported.Errorf("this method needs a covariance that is the same at all times, but the model changes with time: use the method vecchia")
	}
	t := &Table{kernel: k, points: make([]form.Point, 0, (last+1)*len(sites)), columns: node.Rows(len(sites))}
	for lag := range last + 1 {
		for _, site := range sites {
			site.T = float64(lag) * step
			t.points = append(t.points, site)
		}
	}
	return t, k.Locate(t.points)
}

// LagList returns the covariance at each of some lags, and false unless the model is stationary.
func (k *Kernel) LagList(lags []form.Point) (*Table, bool) {
	_, err := k.stationary()
	return &Table{k, append([]form.Point{{}}, lags...), node.Rows(len(lags) + 1)[1:]}, err == nil
}

// over calls Block or Pull on as many rows as entries covers.
func (t *Table) over(entries []float64, do func(rows, cols []int32, m *linalg.Matrix)) {
	width := len(t.columns)
	rows := node.Rows(len(entries) / width)
	_ = t.kernel.Locate(t.points) // which has passed before, or is that of a stationary kernel
	do(rows, t.columns, &linalg.Matrix{Rows: len(rows), Cols: width, Stride: width, Data: entries})
}

// Add adds the covariances to out. For sites it may end after any whole number of lags.
func (t *Table) Add(out []float64) { t.over(out, t.kernel.Block) }

// Pull accumulates in the kernel the gradient of the covariances, each times its weight.
func (t *Table) Pull(weights []float64) { t.over(weights, t.kernel.Pull) }
