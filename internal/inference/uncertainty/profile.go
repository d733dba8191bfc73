package uncertainty

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/objective"
)

// Profile is the log-likelihood maximised over all but one number.
type Profile struct {
	Entry
	Values         []float64 `json:"values"` // increasing
	LogLikelihoods []float64 `json:"logLikelihoods"`
	// Lower and Upper bound the 95% likelihood interval. An end that was not reached is absent.
	Lower  *float64 `json:"lower,omitempty"`
	Upper  *float64 `json:"upper,omitempty"`
	Cutoff float64  `json:"cutoff"` // the fall in log-likelihood that marks those ends
	report.Remarks
}

// spring is a stiff penalty that pulls one number of the model toward a target. The
// optimum with the spring maximises the likelihood over all models that share its value
// of that number, so it lies exactly on the profile, whatever the parameterisation.
type spring struct {
	offset            int  // in θ
	log               bool // the spring acts on the number's logarithm
	target, stiffness float64
}

func (s *spring) position(theta []float64) float64 {
	if s.log {
		return math.Log(theta[s.offset])
	}
	return theta[s.offset]
}

// energy is an objective's penalty.
func (s *spring) energy(theta, gradient []float64) float64 {
	stretch := s.position(theta) - s.target
	if len(gradient) > 0 && s.log {
		gradient[s.offset] += s.stiffness * stretch / theta[s.offset]
	} else if len(gradient) > 0 {
		gradient[s.offset] += s.stiffness * stretch
	}
	return s.stiffness * stretch * stretch / 2
}

// NewProfile follows the likelihood from its top, to either side of one estimate of a free slot.
func NewProfile(o *objective.Objective, top objective.Iterate, x objective.Slot, e Estimate) (Profile, error) {
	indices, offsets := numbersOf(x.Param, o.Data.Dim)
	k := slices.IndexFunc(indices, func(index []int) bool { return slices.Equal(index, e.Index) })
	if k < 0 {
		return Profile{}, fault.BadOption.Errorf("%s has no entry %v", e.Parameter, e.Index)
	}
	s := &spring{offset: offsets[k], log: x.IsLogarithmic()}
	step := s.firstStep(o, top, x, e)
	left, right := s.walk(o, top, -step), s.walk(o, top, step)
	slices.Reverse(left)
	p := newCurve(e.Entry, slices.Concat(left, right[1:]), s.log)
	if p.Lower == nil || p.Upper == nil {
		p.Add(report.ProfileUnbounded(p.Lower == nil, p.Upper == nil))
	}
	return p, o.Err
}

// firstStep is about half a standard error. Without one, it is a distance over which the
// likelihood falls a little while the other parameters stand still.
func (s *spring) firstStep(o *objective.Objective, top objective.Iterate, x objective.Slot, e Estimate) float64 {
	switch {
	case e.StandardError > 0 && s.log:
		return 0.6 * e.StandardError / e.Value
	case e.StandardError > 0:
		return 0.6 * e.StandardError
	case s.log:
		return 1
	}
	here, step := s.position(o.Space.Theta(top.W)), 0.0
	for size := 4.0; size > 1e-7 && o.Err == nil; size /= 3 {
		w := slices.Clone(top.W)
		floats.AddConst(size, x.Coordinates(w))
		if step = math.Abs(s.position(o.Space.Theta(w)) - here); o.At(w).F < top.F+1 {
			break
		}
	}
	return step
}

// sample is a point of a profile.
type sample struct{ position, logLikelihood float64 }

// walk follows the profile from the top in one direction, until it has fallen well past
// the 95% level or met an edge. The first sample is the top itself.
func (s *spring) walk(o *objective.Objective, c objective.Iterate, step float64) []sample {
	const maxSteps, farEnough, maxRetries = 14, 3.5, 3
	samples := []sample{{s.position(o.Space.Theta(c.W)), -c.F}}
	o.Penalty = s.energy
	defer func() { o.Penalty = nil }()
	c.W = slices.Clone(c.W)
	for _, k := range o.Space.Moving(c.Pinned) { // off any edge, where the spring would have no grip
		c.W[k] += 1e-3
	}
	for last, retries := samples[0], 0; len(samples) <= maxSteps && samples[0].logLikelihood-last.logLikelihood < farEnough && o.Err == nil && step != 0; {
		s.target, s.stiffness = last.position+step, 20/(step*step)
		before := c
		c.Gradient = nil
		o.Converge(&c)
		theta := o.Space.Theta(c.W)
		next := sample{s.position(theta), s.energy(theta, nil) - c.F}
		moved := (next.position - last.position) / step
		// The likelihood is far steeper than the spring, or else the top is on an edge. Shorter steps have stiffer springs.
		if len(samples) == 1 && retries < maxRetries && (math.IsInf(c.F, 1) || moved < 0.5) {
			c, step, retries = before, step/8, retries+1
			continue
		}
		if math.IsInf(c.F, 1) || moved < 0.05 {
			break
		}
		if last.logLikelihood-next.logLikelihood < 0.1 {
			step *= 1.8
		}
		samples, last = append(samples, next), next
	}
	return samples
}

// newCurve finds where the profile crosses the 95% level, interpolating the root of the
// deviance, which is close to linear.
func newCurve(entry Entry, samples []sample, log bool) Profile {
	value := func(position float64) float64 {
		if log {
			return math.Exp(position)
		}
		return position
	}
	p := Profile{Entry: entry, Cutoff: cutoff}
	for _, s := range samples {
		p.Values, p.LogLikelihoods = append(p.Values, value(s.position)), append(p.LogLikelihoods, s.logLikelihood)
	}
	top := slices.Max(p.LogLikelihoods)
	for i, b := range samples[1:] {
		a := samples[i]
		from, to := math.Sqrt(2*(top-a.logLikelihood)), math.Sqrt(2*(top-b.logLikelihood))
		crossing := value(a.position + (b.position-a.position)*(Z95-from)/(to-from))
		if from > Z95 && to <= Z95 && p.Lower == nil {
			p.Lower = &crossing
		} else if from <= Z95 && to > Z95 {
			p.Upper = &crossing
		}
	}
	return p
}
