package covariance

import (
	"slices"

	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/kernels"
)

// SiteEffect is the covariance Variance·exp(−|u|/TimeRange) within a site, and 0 between sites.
// It is what a term with a time range and no range stands for.
type SiteEffect struct{ Variance, TimeRange float64 }

// SplitSiteEffects returns a model whose site effects last no longer than memory, and the effects that
// make up the difference. Each shortened effect changes as fast as before from one moment to the next,
// so the difference is a valid covariance, although half of its effects have a negative variance.
func (m *Model) SplitSiteEffects(memory float64) (rest kernels.Model, slow []SiteEffect) {
	theta := slices.Clone(m.Theta)
	for _, p := range m.Params {
		if _, reaches := m.Find(p.Path.Term, param.Range); p.Role == param.TimeRange && !reaches && theta[p.Offset] > memory {
			v, _ := m.Find(p.Path.Term, param.Variance)
			whole := SiteEffect{theta[v.Offset], theta[p.Offset]}
			// A trace of the variance keeps the rest positive definite when the effect is constant.
			theta[v.Offset], theta[p.Offset] = whole.Variance*max(memory/whole.TimeRange, 1e-9), memory
			slow = append(slow, whole, SiteEffect{-theta[v.Offset], memory})
		}
	}
	return m.With(theta), slow
}
