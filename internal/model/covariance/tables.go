package covariance

import (
	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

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

// LagList is the covariance at each of a list of lags, which only a stationary kernel has.
type LagList struct {
	kernel *Kernel
	points []form.Point // the origin, and then the lags
}

// LagList returns that of some lags, and false unless the model is stationary. Using it moves the kernel away from its own points.
func (k *Kernel) LagList(lags []form.Point) (*LagList, bool) {
	_, err := k.stationary()
	return &LagList{k, append([]form.Point{{}}, lags...)}, err == nil
}

func (l *LagList) over(entries []float64, do func(rows, cols []int32, m *linalg.Matrix)) {
	rows := node.Rows(len(l.points))
	_ = l.kernel.Locate(l.points) // which a stationary kernel never refuses
	do(rows[:1], rows[1:], &linalg.Matrix{Rows: 1, Cols: len(entries), Stride: len(entries), Data: entries})
}

// Add adds the covariances to out.
func (l *LagList) Add(out []float64) { l.over(out, l.kernel.Block) }

// Pull accumulates in the kernel the gradient of the covariances, each times its weight.
func (l *LagList) Pull(weights []float64) { l.over(weights, l.kernel.Pull) }
