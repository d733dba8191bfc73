package covariance

import (
	"github.com/driftfield/driftfield/internal/base/fault"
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

// SiteLags is the covariance of every two of P sites, at each of some time lags. Entry (k·P + i)·P + j
// is that of site i with site j, k steps earlier. Only a time-invariant kernel has one, and it is all
// that windows, the Toeplitz recursion and tables of stations know of the model.
type SiteLags struct {
	kernel *Kernel
	sites  int
	points []form.Point // the sites at each step in turn
}

// SiteLags returns those from 0 to last steps. Using them moves the kernel away from its own points.
func (k *Kernel) SiteLags(sites []form.Point, step float64, last int) (*SiteLags, error) {
	if !k.IsTimeInvariant() {
		return nil, fault.Unsupported.Errorf("this method needs a covariance that is the same at all times, but the model changes with time: use the method vecchia")
	}
	s := &SiteLags{kernel: k, sites: len(sites), points: make([]form.Point, 0, (last+1)*len(sites))}
	for lag := range last + 1 {
		for _, site := range sites {
			site.T = float64(lag) * step
			s.points = append(s.points, site)
		}
	}
	return s, k.Locate(s.points)
}

// over calls Block or Pull on the first lags, as many as entries covers.
func (s *SiteLags) over(entries []float64, do func(rows, cols []int32, m *linalg.Matrix)) {
	rows := node.Rows(len(entries) / s.sites)
	_ = s.kernel.Locate(s.points) // which has passed before
	do(rows, rows[:s.sites], &linalg.Matrix{Rows: len(rows), Cols: s.sites, Stride: s.sites, Data: entries})
}

// Add adds the covariances to out, which holds a whole number of lags.
func (s *SiteLags) Add(out []float64) { s.over(out, s.kernel.Block) }

// Pull accumulates in the kernel the gradient of the covariances, each times its weight.
func (s *SiteLags) Pull(weights []float64) { s.over(weights, s.kernel.Pull) }
