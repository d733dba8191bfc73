package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/kernels"
)

// penalty is a stiff spring that pulls one number of the model toward a target. The
// optimum with the spring maximises the likelihood over all models that share its value
// of that number, so it lies exactly on the profile, whatever the parameterisation.
type penalty struct {
	place             int
	log               bool // the spring acts on the number's logarithm
	target, stiffness float64
}

func (p *penalty) position(model kernels.Model) float64 {
	v := covariance.Flatten(model)[p.place]
	if p.log {
		return math.Log(v)
	}
	return v
}

// add returns the spring's energy, and adds its gradient if one is given.
func (p *penalty) add(model kernels.Model, gradient []float64) float64 {
	if p == nil {
		return 0
	}
	position := p.position(model)
	force := p.stiffness * (position - p.target)
	if gradient != nil && p.log {
		gradient[p.place] += force / math.Exp(position)
	} else if gradient != nil {
		gradient[p.place] += force
	}
	return force * (position - p.target) / 2
}

// NewProfile returns the profile likelihood of one number of a fit. The request supplies
// the data, the trend and the listeners; the rest is taken from the fit.
func NewProfile(ctx context.Context, request Request, fitted Result, entry uncertainty.Entry) (uncertainty.Profile, error) {
	if _, err := kernels.New(fitted.Model, request.Dim); err != nil {
		return uncertainty.Profile{}, err
	}
	at := slices.IndexFunc(fitted.Estimates, func(e uncertainty.Estimate) bool { return names(entry, e) })
	if at < 0 {
		return uncertainty.Profile{}, fmt.Errorf("the fit has no estimate of %q with that term and index: take them from an entry of its estimates", entry.Parameter)
	}
	f, err := newFitter(ctx, request.continuing(fitted))
	if err != nil {
		return uncertainty.Profile{}, err
	}
	if len(f.Points) != fitted.Observations {
		return uncertainty.Profile{}, fmt.Errorf("the fit was made on %d observations and these data have %d: pass the same data", fitted.Observations, len(f.Points))
	}
	if f.hidesParameters() {
		f.starts() // which finds them
	}
	s := newSpace(fitted.Model, f.Dim, f.isHeld, f.extent, f.typicalScales(fitted.Model, fitted.LogLikelihood/float64(len(f.Points))))
	x := s.find(*cmp.Or(entry.Term, new(-1)), entry.Parameter)
	if x == nil || x.transform == nil {
		return uncertainty.Profile{}, fmt.Errorf("%s was not fitted, so it has no profile: fit again with it free", entry.Parameter)
	}
	entries, places := x.entries(f.Dim)
	k := slices.IndexFunc(entries, func(e uncertainty.Entry) bool { return slices.Equal(e.Index, entry.Index) })
	if k < 0 {
		return uncertainty.Profile{}, fmt.Errorf("%s has no entry %v", entry.Parameter, entry.Index)
	}

	f.progress.begin("Profiling the likelihood", 0, 1, 100+15*s.size)
	o, _ := f.main(s, f.Method, fitted.Model)
	o.tolerance = max(o.tolerance, 1e-3)
	top := candidate{point: o.slopeAt(s.locate(fitted.Model)), pinned: map[int]bool{}}
	if top.gradient == nil {
		return uncertainty.Profile{}, cmp.Or(f.err, errors.New("the fitted model cannot be evaluated on these data: pass the data that it was fitted to"))
	}
	for _, b := range fitted.Boundaries {
		if b.Parameter == "velocity" && b.Term != nil && (x.Name != "velocity" || x.term != *b.Term) {
			top.pinned[*b.Term] = true
		}
	}
	t, isInterval := x.transform.(interval)
	spring := penalty{place: places[k], log: isInterval && t.log}
	step := o.firstStep(*x, fitted.Estimates[at], spring, top)
	left, right := o.walk(top, spring, -step), o.walk(top, spring, step)
	slices.Reverse(left)
	p := newCurve(entry, slices.Concat(left, right[1:]), spring.log)
	if math.Abs(top.f+fitted.LogLikelihood) > 0.5 {
		p.Add(report.ProfileOfOtherData(fitted.LogLikelihood, -top.f))
	}
	if p.Lower == nil || p.Upper == nil {
		p.Add(report.ProfileUnbounded(p.Lower == nil, p.Upper == nil))
	}
	return p, f.err
}

func names(e uncertainty.Entry, other uncertainty.Estimate) bool {
	none := new(-1)
	return e.Parameter == other.Parameter && slices.Equal(e.Index, other.Index) && *cmp.Or(e.Term, none) == *cmp.Or(other.Term, none)
}

// continuing returns the request that would have produced a fit.
func (r Request) continuing(fitted Result) Request {
	r.Method, r.REML, r.Terms = fitted.Method, fitted.REML, fitted.Requested()
	if slices.ContainsFunc(fitted.Estimates, func(e uncertainty.Estimate) bool { return e.Fixed && e.Term == nil }) {
		r.FixedNugget = &fitted.Model.Nugget
	}
	return r
}

// firstStep is about half a standard error. Without one, it is a distance over which the
// likelihood falls a little while the other parameters stand still.
func (o *objective) firstStep(x slot, e uncertainty.Estimate, spring penalty, top candidate) float64 {
	switch {
	case e.StandardError > 0 && spring.log:
		return 0.6 * e.StandardError / e.Value
	case e.StandardError > 0:
		return 0.6 * e.StandardError
	case spring.log:
		return 1
	}
	here, step := spring.position(o.space.model(top.w)), 0.0
	for size := 4.0; size > 1e-7 && o.err == nil; size /= 3 {
		w := slices.Clone(top.w)
		for k := range x.coordinates(w) {
			x.coordinates(w)[k] += size
		}
		if step = math.Abs(spring.position(o.space.model(w)) - here); o.at(w).f < top.f+1 {
			break
		}
	}
	return step
}

// sample is a point of a profile.
type sample struct{ position, logLikelihood float64 }

// walk follows the profile from the top in one direction, until it has fallen well past
// the 95% level or met an edge. The first sample is the top itself.
func (o *objective) walk(c candidate, spring penalty, step float64) []sample {
	const maxSteps, farEnough = 14, 3.5
	samples := []sample{{spring.position(o.space.model(c.w)), -c.f}}
	o.penalty = &spring
	defer func() { o.penalty = nil }()
	c.w = slices.Clone(c.w)
	for _, k := range o.space.moving(c.pinned) { // off any edge, where the spring would have no grip
		c.w[k] += 1e-3
	}
	for last := samples[0]; len(samples) <= maxSteps && samples[0].logLikelihood-last.logLikelihood < farEnough && o.err == nil && step != 0; {
		spring.target, spring.stiffness = last.position+step, 20/(step*step)
		c.gradient = nil
		o.converge(&c)
		model := o.space.model(c.w)
		next := sample{spring.position(model), spring.add(model, nil) - c.f}
		if math.IsInf(c.f, 1) || (next.position-last.position)/step < 0.05 {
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
func newCurve(entry uncertainty.Entry, samples []sample, log bool) uncertainty.Profile {
	value := func(position float64) float64 {
		if log {
			return math.Exp(position)
		}
		return position
	}
	p := uncertainty.Profile{Entry: entry, Cutoff: z95 * z95 / 2}
	for _, s := range samples {
		p.Values, p.LogLikelihoods = append(p.Values, value(s.position)), append(p.LogLikelihoods, s.logLikelihood)
	}
	top := slices.Max(p.LogLikelihoods)
	for i, b := range samples[1:] {
		a := samples[i]
		from, to := math.Sqrt(2*(top-a.logLikelihood)), math.Sqrt(2*(top-b.logLikelihood))
		crossing := value(a.position + (b.position-a.position)*(z95-from)/(to-from))
		if from > z95 && to <= z95 && p.Lower == nil {
			p.Lower = &crossing
		} else if from <= z95 && to > z95 {
			p.Upper = &crossing
		}
	}
	return p
}
