package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

const maxCandidates = 24

// mostKeptNeighbors is the size, in readings × neighbours, up to which a comparison keeps its plans for the next model.
const mostKeptNeighbors = 4e6

// Batch is several fits to the same data, under one conditioning.
type Batch struct {
	Fits       []Result
	Terms      [][]TermRequest // as requested, for each of the fits
	Method     likelihood.Method
	MethodText string
	report.Remarks
}

// entrant is one model of a comparison.
type entrant struct {
	*fitter
	shortlist
}

// Compare fits each list of terms to the request's data. Without
// candidates it chooses its own. All end on the same conditioning sets, since only then
// do approximate log-likelihoods compare.
func Compare(ctx context.Context, request Request, candidates [][]TermRequest) (Batch, error) {
	return CompareInTurn(ctx, request, candidates, func(Batch) {})
}

// CompareInTurn is [Compare], and tells of the fits so far each time that one is finished.
func CompareInTurn(ctx context.Context, request Request, candidates [][]TermRequest, soFar func(Batch)) (Batch, error) {
	entrants, remarks, err := newEntrants(ctx, request, candidates)
	if err != nil {
		return Batch{}, err
	}
	method := largestMethod(entrants)
	simplest := entrants[0]
	simplest.Method = method
	if !slices.ContainsFunc(entrants, func(e entrant) bool { return hasFlow(e.Terms) }) { // which a window may not suit
		simplest.preferWindow(request.Method)
	}
	method = simplest.Method
	var plans *[]objective.Plan
	if len(simplest.Points)*method.Count() < mostKeptNeighbors {
		plans = new([]objective.Plan)
	}
	for _, e := range entrants {
		e.Method, e.Plans, e.Pool = method, plans, simplest.Pool
		e.plan(looking, doubling)
	}
	finishing := track(entrants, request.Report)
	explored := 0
	var last *fitter
	// exploreUpTo explores those of the first n entrants that have not been.
	exploreUpTo := func(n int) error {
		for ; explored < n; explored++ {
			e := &entrants[explored]
			e.shareWith(cmp.Or(last, e.fitter))
			e.Pool.Progress = e.Progress.Within
			if e.shortlist = e.explore(); e.Err != nil {
				return e.Err
			}
			last = e.fitter
		}
		return nil
	}
	// Neighbours that follow the models can be chosen only when all are explored. Any other method lets each finish in its turn.
	if data := entrants[0].Data; method.Adapts() && !data.IsExact(method) {
		if err := exploreUpTo(len(entrants)); err != nil {
			return Batch{}, err
		}
		method.Measures = data.ChooseMeasures(blend(entrants), method.Ordering, method.Count(), nil)
	}
	c := Batch{Method: method, MethodText: entrants[0].Data.Describe(method), Remarks: remarks}
	for i := range entrants {
		*finishing = true
		if err := exploreUpTo(i + 1); err != nil {
			return Batch{}, err
		}
		e := entrants[i]
		e.Method, e.Pool.Progress = method, e.Progress.Within
		result, err := e.finishWithFlow(e.shortlist, method, nil)
		entrants[i] = entrant{} // with its plan
		if ctx.Err() != nil || err != nil && len(c.Fits) == 0 && i == len(entrants)-1 {
			return Batch{}, cmp.Or(ctx.Err(), err)
		}
		if err != nil {
			c.Add(report.CandidateLeftOut(Name(e.Terms), err))
		} else {
			c.Fits, c.Terms = append(c.Fits, result), append(c.Terms, e.Terms)
			soFar(c)
		}
	}
	return c, nil
}

// track passes on the progress of all the entrants as one, each by its share of the work. They are counted off only
// once the returned flag is set, so that the count runs through them once.
func track(entrants []entrant, listener func(Progress)) (counting *bool) {
	counting = new(bool)
	if listener == nil {
		return counting
	}
	weights, fractions, evaluations := make([]float64, len(entrants)), make([]float64, len(entrants)), make([]float64, len(entrants))
	for i, e := range entrants {
		name := Name(e.Terms)
		weights[i] = e.schedule.seconds()
		e.Progress.Report = func(p Progress) {
			fractions[i], evaluations[i] = p.Fraction, float64(p.Evaluations)
			stage := "Finding neighbours that suit all the models"
			if *counting {
				stage = fmt.Sprintf("%s (%d of %d): %s", name, i+1, len(weights), p.Stage)
			}
			listener(Progress{Stage: stage, Fraction: min(floats.Dot(weights, fractions)/floats.Sum(weights), 1), Evaluations: int(floats.Sum(evaluations))})
		}
	}
	return counting
}

// newEntrants checks the candidates. One of its own choosing that the data cannot bear
// becomes a warning, unless it is the simplest.
func newEntrants(ctx context.Context, request Request, candidates [][]TermRequest) (entrants []entrant, remarks report.Remarks, err error) {
	if len(candidates) > maxCandidates {
		return nil, remarks, fault.TooLarge.Errorf("candidates lists %d models and the limit is %d: compare them in rounds", len(candidates), maxCandidates)
	}
	given := candidates != nil
	if request.Report = nil; !given {
		candidates = usualCandidates(design.New(request.Points, request.Dim))
	}
	for _, request.Terms = range candidates {
		f, err := newFitter(ctx, request)
		if err == nil {
			err = f.settleForFlows(request.Method)
		}
		switch {
		case err != nil && (given || len(entrants) == 0):
			return nil, remarks, err
		case err != nil:
			remarks.Add(report.CandidateLeftOut(Name(request.Terms), err))
			continue
		case len(entrants) == 0:
			remarks.Add(f.remarks.Notices...)
		}
		entrants = append(entrants, entrant{fitter: f})
	}
	return entrants, remarks, nil
}

func usualCandidates(d *design.Design) [][]TermRequest {
	sums := [][]string{{"metric"}, {"gneiting"}, {"frozen-matern"}, {"l-matern"}, {"l-ch"}, {"l-matern", "l-matern"}}
	if hasStations(d) {
		sums = append(sums, []string{"metric", "station"}, []string{"l-matern", "station"}, []string{"l-matern", "l-matern", "station"})
	}
	candidates := make([][]TermRequest, len(sums))
	for i, sum := range sums {
		for _, family := range sum {
			candidates[i] = append(candidates[i], TermRequest{Family: family})
		}
	}
	return candidates
}

// largestMethod returns the method with as many neighbours or lags as any entrant would have had.
func largestMethod(entrants []entrant) likelihood.Method {
	method := entrants[0].Method
	for _, e := range entrants {
		if e.Method.Count() > method.Count() {
			method = e.Method
		}
	}
	return method
}

// blend returns the likeliest entrant's model, plus half of the likeliest symmetric one.
// With neighbours that suit it, a drift does not win merely because they follow it.
func blend(entrants []entrant) kernels.Model {
	var best, symmetric *entrant
	loss := func(e *entrant) float64 {
		if e == nil {
			return math.Inf(1)
		}
		return e.candidates[0].F
	}
	for i := range entrants {
		e := &entrants[i]
		if best == nil || loss(e) < loss(best) {
			best = e
		}
		if !Drifts(e.Terms) && loss(e) < loss(symmetric) {
			symmetric = e
		}
	}
	model := best.space.Model(best.candidates[0].W)
	if symmetric != nil && symmetric != best {
		theta := symmetric.space.Theta(symmetric.candidates[0].W)
		for _, x := range symmetric.space.Slots {
			if x.Role == param.Variance || x.Role == param.Nugget {
				theta[x.Offset] /= 2
			}
		}
		rival := symmetric.space.Shape.With(theta)
		model = kernels.Model{Terms: slices.Concat(model.Terms, rival.Terms), Nugget: model.Nugget + rival.Nugget}
	}
	return model
}
