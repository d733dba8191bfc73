package fit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/censor"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// Ladder tries ever richer models on one data set, on cheap likelihoods, so that only the chosen one need be
// finished. Each starts from the simpler ones, and all share one pilot fit and one scan for drifts.
type Ladder struct {
	// Report hears the progress of each call, from 0 to 1. It may be changed between calls.
	Report func(Progress)

	ctx     context.Context
	request Request
	rungs   []*Rung
	scores  []float64 // nil after a rung is added
}

// Rung is a model at the optimum of a cheap likelihood.
type Rung struct {
	Terms      []TermRequest
	Model      kernels.Model
	Parameters int // free ones, the nugget included
	// Gridded may hold a point of a regular grid that is very near to each of the data's. A sample uses those, since their lags repeat.
	Gridded []form.Point

	f    *fitter
	list shortlist
}

// NewLadder returns the ladder of a request's data. It ignores the request's terms.
func NewLadder(ctx context.Context, request Request) *Ladder {
	return &Ladder{ctx: ctx, request: request, Report: request.Report}
}

// Try adds a rung. After an error, such as too few data for these terms, the ladder is as it was.
func (l *Ladder) Try(terms []TermRequest) (*Rung, error) { return l.add(terms, (*fitter).explore) }

// Step is [Ladder.Try] from one start only, which is the best simpler rung if there is one. That is enough where the data are dense.
func (l *Ladder) Step(terms []TermRequest) (*Rung, error) {
	return l.add(terms, func(f *fitter) shortlist {
		s, candidates := f.starts()
		f.begin(racing, "Trying several starts", 0, 1)
		f.race(s, &candidates[0], nil)
		return shortlist{s, f.semifinal(s, candidates[:1]), standings(candidates[:1])}
	})
}

func (l *Ladder) add(terms []TermRequest, explore func(*fitter) shortlist) (*Rung, error) {
	request := l.request
	request.Terms, request.Report = terms, l.Report
	f, err := newFitter(l.ctx, request)
	if err != nil {
		return nil, err
	}
	if len(l.rungs) > 0 {
		f.shareWith(l.rungs[0].f)
	}
	f.preferWindow(request.Method)
	f.simpler = l.simpler(terms)
	f.plan(looking, comparing)
	list := explore(f)
	if f.sharedQuick == nil && len(f.Points) < 2*f.SemifinalSize && f.Err == nil { // a race's sample is too small to choose by
		list.candidates = f.refine(list.space, list.candidates)
	}
	if f.Err == nil && math.IsInf(list.candidates[0].F, 1) {
		f.Err = errNoStart
	}
	if f.Err != nil {
		return nil, f.Err
	}
	r := &Rung{Terms: terms, Model: list.space.Model(list.candidates[0].W), Parameters: list.space.Size, f: f, list: list}
	l.rungs, l.scores = append(l.rungs, r), nil
	return r, nil
}

// simpler returns the best drifting rung so far that has no more terms than some, or nil.
func (l *Ladder) simpler(terms []TermRequest) (best *Rung) {
	top := math.Inf(-1)
	for i, score := range l.Scores() {
		if r := l.rungs[i]; Drifts(r.Terms) && Drifts(terms) && len(r.Terms) <= len(terms) {
			if slices.EqualFunc(r.Terms, terms, func(a, b TermRequest) bool { return a.Family == b.Family }) {
				return r
			}
			if score > top {
				best, top = r, score
			}
		}
	}
	return best
}

// Observations is the number of readings that the scores cover, and 0 before the first rung.
func (l *Ladder) Observations() int {
	if len(l.rungs) == 0 {
		return 0
	}
	return l.rungs[0].list.candidates[0].on.Size
}

// Scores returns the log-likelihood of each rung so far, under one conditioning. A rung that cannot be evaluated has −Inf.
func (l *Ladder) Scores() []float64 {
	if l.scores != nil || len(l.rungs) == 0 {
		return l.scores
	}
	first := l.rungs[0].f
	common := first.sharedQuick
	if common == nil {
		var entrants []entrant
		for _, r := range l.rungs {
			entrants = append(entrants, entrant{r.f, r.list})
		}
		var o *objective.Objective
		if first.racesOnTiles() {
			o, _ = first.tiles(nil, blend(entrants), nil)
		} else {
			o, _ = first.sample(nil, blend(entrants), first.SemifinalNeighbors, first.SemifinalSize, nil)
		}
		if common = o.Likelihood; common == nil { // cancelled
			return nil
		}
	}
	// A sample counts 2π for the readings that it leaves out too.
	unseen := float64(len(first.Points)-l.Observations()) * math.Log(2*math.Pi) / 2
	for _, r := range l.rungs {
		score := math.Inf(-1)
		if v, err := first.Data.At(l.ctx, common, r.Model, first.Problem.REML); err == nil {
			score = v.LogLikelihood + unseen
		}
		l.scores = append(l.scores, score)
	}
	return l.scores
}

// Sketch returns a rung as it stands, as a result. Its errors are those of the cheap likelihood, and so tend to
// be wider than a finished fit's. Its log-likelihood is that of all the data, under a cheap method that it names.
func (l *Ladder) Sketch(r *Rung) (Result, error) {
	f, c := r.resume(l.Report)
	f.plan(checking, checking)
	if c[0].on.MeasureCurvature(&c[0].Iterate); f.Err != nil {
		return Result{}, f.Err
	}
	if c[0].Stop = report.Converged; f.racesOnTiles() {
		defer func(before objective.Settings) { f.Settings = before }(f.Settings) // which the rung shares
		f.trustCurvature(&c[0])
	}
	return f.concludeCheaply(c[0], r.list.starts, false)
}

// concludeCheaply is conclude for a candidate on a cheap likelihood.
func (f *fitter) concludeCheaply(c candidate, starts []Start, isFinal bool) (Result, error) {
	method := f.quickMethod
	if f.Data.IsCensored() || isFinal && f.Method.Ordering == neighbors.Tiles { // which is as cheap as any
		method = f.Method
	} else if f.sharedQuick == nil {
		method = likelihood.Method{Kind: likelihood.Vecchia, Neighbors: new(f.SketchNeighbors), Grouped: new(false), Ordering: neighbors.Time}
	}
	result := f.conclude(c, likelihood.Method{Kind: likelihood.Exact}) // which needs no checks of an approximation
	value, method, err := f.Data.Compute(f.Ctx, method, result.Model, f.Problem.REML, f.Pool)
	if err == nil && isFinal { // which can take longer than the rest of a sketch
		value, err = f.Data.AllowForSiteEffects(f.Ctx, value, result.Model, method)
	}
	change := value.LogLikelihood - result.LogLikelihood
	result.LogLikelihood, result.AIC, result.BIC, result.Mean = value.LogLikelihood, result.AIC-2*change, result.BIC-2*change, value.Mean
	if result.Starts = starts; err == nil {
		result.Method, result.MethodText = method, f.Data.Describe(method)
	}
	return result, cmp.Or(f.Err, err)
}

// Finish takes a rung to the optimum of the requested likelihood, as [Fit] does. Where that would take
// minutes it stops at the optimum of a large sample, with the errors of that sample, and says so.
func (l *Ladder) Finish(r *Rung) (Result, error) {
	f, candidates := r.resume(l.Report)
	size, isDear := f.finalSample()
	if size == 0 {
		f.plan(approaching, doubling)
		return f.finish(shortlist{r.list.space, candidates, r.list.starts})
	}
	s, c, data := r.list.space, candidates[0], f.Data
	f.schedule = schedule{maximising: 0.85, checking: 0.15}
	f.begin(maximising, "Maximising the likelihood", 0, 1)
	if len(r.Gridded) == len(f.Points) {
		f.Data = new(*data)
		f.Data.Layout = likelihood.NewLayout(r.Gridded, f.Dim)
		f.Data.Censor(f.Censored)
	}
	o, _ := f.sample(s, s.Model(c.W), f.SemifinalNeighbors, size, nil)
	f.Data, f.sharedQuick = data, nil
	if c.moveTo(o); isDear {
		f.followSlope(&c)
	} else {
		polish(o, &c.Iterate)
	}
	if f.Err != nil || math.IsInf(c.F, 1) {
		return Result{}, cmp.Or(f.Err, errNoStart)
	}
	f.remarks.Add(report.FittedToSample(o.Size, len(f.Points)))
	return f.concludeCheaply(c, r.list.starts, true)
}

// finalSample returns the size of the sample on which a rung is finished, or 0 for all the data. It also says whether
// a reading is dear, as it is if some are censored, or if a cascade is summed over its sizes for each pair.
func (f *fitter) finalSample() (size int, isDear bool) {
	const heavy = 0.25 // seconds for one evaluation, of which a fit needs a hundred or two
	const large, censored, cascade = 8000, 2500, 1500
	n := len(f.Points)
	_, bySize := f.defaults.Find(0, param.StillSize)
	switch {
	case f.Data.IsCensored() && (n >= 2*large || n-censor.Count(f.Censored) >= 2*censored): // the size counts those above their limits
		return censored, true
	case bySize && f.Method.Kind == likelihood.Vecchia && !f.racesOnTiles() && n >= large:
		return cascade, true
	case n >= 2*large && f.Data.Seconds(f.Method) >= heavy:
		return large, false
	}
	return 0, false
}

// followSlope is polish for a likelihood that is dear, where a quick search has found the basin already.
func (f *fitter) followSlope(c *candidate) {
	c.on.Tolerance, f.Cycles, f.EscapeSteps = 0.1, 2, nil
	f.NearLoss, f.NearDistance = math.Inf(1), 2
	c.on.Converge(&c.Iterate)
	f.trustCurvature(c)
}

// trustCurvature lets every error come from the curvature. That leaves out the probes of edges and of level directions,
// which can take longer than the search.
func (f *fitter) trustCurvature(c *candidate) {
	if f.EdgeLoss = -1; c.Curvature != nil {
		for k := range c.Curvature.Values {
			c.Curvature.Values[k] = max(c.Curvature.Stiffness(k), 1.01*f.Flat)
		}
	}
}

// Widen returns a rung that can be finished on more data, of which the ladder's are a part.
func (l *Ladder) Widen(r *Rung, whole Request) (*Rung, error) {
	whole.Terms = r.Terms
	f, err := newFitter(l.ctx, whole)
	if err != nil {
		return nil, err
	}
	wide := *r
	wide.f, wide.list.candidates = f, r.list.candidates[:1]
	f.holds, f.extent, f.Progress.Evaluations = r.f.holds, r.f.extent, r.f.Progress.Evaluations
	return &wide, nil
}

// resume returns copies of the rung's search, so that it can be concluded more than once.
func (r *Rung) resume(listener func(Progress)) (*fitter, []candidate) {
	f, candidates := *r.f, slices.Clone(r.list.candidates)
	f.Progress.Report, f.Progress.Fraction = listener, 0
	f.remarks = report.Remarks{}
	f.remarks.Add(r.f.remarks.Notices...)
	for i, c := range candidates {
		candidates[i].on = new(*c.on)
	}
	return &f, candidates
}

// takeOver overwrites a start with the values of a simpler model, term by term, where the roles agree. A value on
// an edge has no gradient, so each keeps a trace of the fresh start.
func (f *fitter) takeOver(model *covariance.Model, simpler *Rung) {
	old, _ := covariance.Compile(simpler.Model, f.Dim)
	fresh := slices.Clone(model.Theta)
	source, taken := map[int]int{-1: -1}, map[int]bool{}
	for i := range f.Terms {
		for k := range simpler.Terms {
			if _, matched := source[i]; !matched && !taken[k] && model.Reaches(i) == old.Reaches(k) {
				source[i], taken[k] = k, true
			}
		}
	}
	for _, x := range model.Params {
		k, matched := source[x.Path.Term]
		values, earlier := x.In(model.Theta), old.Values(k, x.Role)
		switch {
		case !matched || earlier == nil || x.Role == param.Shape || len(model.All(x.Path.Term, x.Role)) > 1 || f.holds[x.Path] != objective.Free:
		case x.Role == param.Velocity && isZero(earlier): // which a richer model may well leave
		case objective.IsSpread(x.Role) || x.Role == param.Nugget || x.Role == param.LifetimePower || x.Role == param.StillSize:
			floats.Scale(f.FreshShare, values)
			floats.AddScaled(values, 1-f.FreshShare, earlier)
		default:
			copy(values, earlier)
		}
	}
	for i := 1; i < len(f.Terms); i++ {
		_, matched := source[i]
		memory, fades := model.Find(i, param.TimeRange)
		switch {
		case matched || !model.Reaches(i):
		case fades && f.holds[memory.Path] == objective.Fixed: // a fleeting term, which is a kind of noise
			const share = 0.01
			model.Values(i, param.Variance)[0] = share * model.Values(0, param.Variance)[0]
		default:
			f.split(model, i, fresh)
		}
	}
}

// split shares out the first term between itself and an added one. One term that has to serve for patterns of all
// sizes follows the small ones. So the added term takes those, and the first becomes smooth, lasting and no slower than a fresh start.
func (f *fitter) split(model *covariance.Model, added int, fresh []float64) {
	const addedVariance, addedReach, smoothness, spread = 0.2, 0.25, 2, 0.3
	before, _ := f.reach(model, 0)
	setReach := func(term int, length float64) {
		if reach, _ := f.reach(model, term); reach > 0 && before > 0 {
			floats.Scale(length/reach, model.Values(term, param.Range))
		}
	}
	for _, x := range model.Params {
		switch values := x.In(model.Theta); {
		case x.Path.Term == added && x.Role == param.Variance:
			values[0] = addedVariance * model.Values(0, param.Variance)[0] / (1 - addedVariance)
		case x.Path.Term == added && x.Role == param.Spread:
			copy(values, model.Values(0, param.Spread))
		case x.Path.Term != 0 || f.holds[x.Path] != objective.Free:
		case x.Role == param.Variance:
			values[0] *= 1 - addedVariance
		case x.Role == param.Smoothness:
			values[0] = max(values[0], smoothness)
		case x.Role == param.Velocity && floats.Norm(x.In(fresh), 2) > floats.Norm(values, 2):
			copy(values, x.In(fresh))
		}
	}
	floats.Scale(spread, model.Values(0, param.Spread))
	setReach(0, before)
	setReach(added, addedReach*before)
}
