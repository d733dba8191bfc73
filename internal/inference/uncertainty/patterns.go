package uncertainty

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/kernels"
)

// Patterns gives the speed and the lifetime of a term's patterns by their size. Sizes are evenly
// spaced in their logarithm, over the middle 98% of the term's variance.
type Patterns struct {
	Size  []float64 `json:"size"`  // the distance over which a pattern's correlation falls to 1/e
	Below []float64 `json:"below"` // the share of the term's variance in smaller patterns
	Speed []float64 `json:"speed"`
	// Lifetime is the time over which a pattern's correlation halves, for one who travels with it. It is null if that never happens.
	Lifetime  []*float64 `json:"lifetime"`
	SizeUnit  string     `json:"sizeUnit"`  // empty if unknown
	SpeedUnit string     `json:"speedUnit"` // such as "km/day"
	TimeUnit  string     `json:"timeUnit"`  // empty if unknown
	Text      string     `json:"text"`      // the small and the large patterns, in words
}

// NewPatterns describes a valid term, on the ground where north is known. It returns nil unless motion depends on size in its family.
func NewPatterns(term kernels.Term, dim int, units dataset.Units) *Patterns {
	const count, tail = 25, 0.1 // the words compare the sizes that leave this share of the variance beyond them
	all := term.Patterns(dim, count)
	if all == nil {
		return nil
	}
	lengths, speedUnit := onGround(dim, units)
	p := &Patterns{SizeUnit: units.Length, SpeedUnit: speedUnit, TimeUnit: units.Time}
	if isOnGround(dim, units) {
		p.SizeUnit = "km"
	}
	var small, large report.Pattern
	for i, x := range all {
		facts := report.Pattern{
			Size:  x.Size * math.Pow(floats.Prod(lengths), 1/float64(dim)),
			Speed: floats.Norm(floats.MulTo(make([]float64, dim), x.Velocity, lengths), 2), Lifetime: x.Lifetime,
		}
		p.Size, p.Below, p.Speed, p.Lifetime = append(p.Size, facts.Size), append(p.Below, x.Below), append(p.Speed, facts.Speed), append(p.Lifetime, nil)
		if !math.IsInf(x.Lifetime, 1) {
			p.Lifetime[i] = &x.Lifetime
		}
		if i == 0 || x.Below <= tail {
			small = facts
		}
		if i == 0 || all[i-1].Below < 1-tail {
			large = facts
		}
	}
	p.Text = report.PatternsText(small, large, p.SizeUnit, p.SpeedUnit, p.TimeUnit)
	return p
}
