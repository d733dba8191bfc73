package fit

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

const maxTerms = 6

// newFitter checks a request, refusing what cannot be fitted and noting what limits a fit.
func newFitter(ctx context.Context, request Request) (*fitter, error) {
	progress := &objective.Tracker{Report: request.Report}
	f := &fitter{Request: request, holds: map[param.Path]objective.Hold{}, Problem: &objective.Problem{
		Settings: objective.DefaultSettings(), Ctx: ctx, REML: request.REML,
		Pool: &likelihood.Pool{Peers: request.Peers, Progress: progress.Within}, Progress: progress,
	}}
	progress.Begin("Looking at the data", 0, 0, 1)
	shape, err := f.checkTerms()
	if err != nil {
		return nil, err
	}
	layout := likelihood.NewLayout(f.Points, f.Dim)
	if !layout.IsPanel() && layout.Revisits() && f.dropCopies() {
		layout = likelihood.NewLayout(f.Points, f.Dim)
	}
	layout.Censor(f.Censored)
	if err := layout.Allows(request.REML); err != nil {
		return nil, err
	}
	if f.Data, err = likelihood.NewData(layout, f.Values, f.Trend); err != nil {
		return nil, err
	}
	n := len(f.Values)
	f.extent = objective.Scales{
		Variance: floats.Dot(f.Data.Columns[0], f.Data.Columns[0]) / float64(n),
		Length:   cmp.Or(layout.Extent(), 1), Duration: cmp.Or(layout.Size.T, 1),
	}
	switch least := max(8, 2*objective.NewSpace(f.defaults, f.holds, f.extent, f.extent).Size); {
	case n < least:
		return nil, fault.TooFewData.Errorf("%d distinct observations are too few for this model, which needs at least %d: add data, or fix some parameters", n, least)
	case floats.Max(f.Values)-floats.Min(f.Values) <= 1e-14*math.Abs(f.Values[0]):
		return nil, fault.TooFewData.Errorf("the values are constant (all %v), so there is no covariance to fit: check which column holds the value", f.Values[0])
	case len(layout.Sites) == 1 && len(layout.Times) == 1:
		return nil, fault.TooFewData.Errorf("every observation is at one place and one time: check which columns hold the coordinates and the time")
	case math.Abs(math.Log10(f.extent.Variance)) > 48 || math.Abs(math.Log10(f.extent.Length)) > 20 || math.Abs(math.Log10(f.extent.Duration)) > 20:
		return nil, fault.Overflow.Errorf("the values, coordinates or times span an extreme range: rescale them to between 1e-20 and 1e20, and look for a code that marks missing values")
	}
	f.noteDesign()
	f.witness = sync.OnceValue(f.newWitness)
	if f.Method, err = layout.Settle(f.Method, shape); err == nil {
		f.plan(looking, doubling)
	}
	return f, err
}

// preferWindow gives a window to a small panel with gaps. A single fit is as well served by Vecchia's likelihood
// there, but a ladder or a comparison makes many, and one window serves them all with no search for neighbours.
func (f *fitter) preferWindow(requested likelihood.Method) {
	if !requested.IsAuto() || f.Method.Kind != likelihood.Vecchia || len(f.Data.Sites) > f.RaceSites {
		return
	}
	window, err := f.Data.Settle(likelihood.Method{Kind: likelihood.Window}, f.defaults.With(f.defaults.Theta))
	if err == nil && len(f.Data.Times) > 2**window.Lags && f.Data.Seconds(window) <= f.Data.Seconds(f.Method) {
		window.WithoutCopies = f.Method.WithoutCopies
		f.Method = window
	}
}

// checkTerms compiles the requested families and holds their fixed parameters. It returns a model with the request's values.
func (f *fitter) checkTerms() (given kernels.Model, err error) {
	if len(f.Terms) == 0 || len(f.Terms) > maxTerms {
		return given, fault.BadOption.Errorf(`terms lists %d families, but must list 1 to %d, such as ["l-matern"]`, len(f.Terms), maxTerms)
	}
	var defaults kernels.Model
	for _, t := range f.Terms {
		term, err := t.defaults(f.Dim)
		if err != nil {
			return given, err
		}
		defaults.Terms = append(defaults.Terms, term)
	}
	if f.defaults, err = covariance.Compile(defaults, f.Dim); err != nil {
		return given, err
	}
	// A value that fits no parameter goes into its term, which then refuses it by name.
	theta, misfits := slices.Clone(f.defaults.Theta), make([]kernels.Params, len(f.Terms))
	theta[len(theta)-1] = *cmp.Or(f.FixedNugget, f.StartNugget, new(0.0))
	for i, t := range f.Terms {
		misfits[i] = kernels.Params{}
		maps.Copy(misfits[i], t.Start)
		maps.Copy(misfits[i], t.Fixed)
	}
	for _, p := range f.defaults.Params[:len(f.defaults.Params)-1] {
		if values := misfits[p.Path.Term][p.Path.Name]; len(values) == p.Size {
			copy(p.In(theta), values)
			delete(misfits[p.Path.Term], p.Path.Name)
		}
	}
	given = f.defaults.With(theta)
	for i, values := range misfits {
		if names := slices.Sorted(maps.Keys(values)); len(names) > 0 && f.defaults.Winds(i) != nil {
			return given, f.errNoPath(i, names[0])
		}
		maps.Copy(given.Terms[i].Params, values)
	}
	if _, err = covariance.Compile(given, f.Dim); err != nil {
		return given, err
	}
	for _, p := range f.defaults.Params {
		if fixed, start := f.given(p); fixed != nil && start != nil {
			return given, fault.BadOption.Errorf("the %s is both fixed and given a start: keep one", p.Path.Name)
		} else if fixed != nil || p.Role == param.Anisotropy && f.Dim == 1 { // where it can only be 1
			f.holds[p.Path] = objective.Fixed
		}
	}
	f.holdFirstWeights()
	return given, nil
}

// errNoPath refuses a value for a mixture, and lists the paths that it could have had.
func (f *fitter) errNoPath(term int, name string) error {
	var paths []string
	for _, p := range f.defaults.Params {
		if p.Path.Term == term {
			paths = append(paths, p.Path.Name)
		}
	}
	return fault.BadOption.Errorf("the mixture has no parameter %q of that size: it has %s", name, strings.Join(paths, ", "))
}

// given returns the request's values for a parameter. Either may be nil.
func (r Request) given(p param.Param) (fixed, start []float64) {
	if p.Role != param.Nugget {
		return r.Terms[p.Path.Term].Fixed[p.Path.Name], r.Terms[p.Path.Term].Start[p.Path.Name]
	}
	if r.FixedNugget != nil {
		fixed = []float64{*r.FixedNugget}
	}
	if r.StartNugget != nil {
		start = []float64{*r.StartNugget}
	}
	return fixed, start
}

// Repeats marks the rows whose place and time an earlier row has, and counts them. They are
// copies if there are some, and each has the earlier row's value too.
func Repeats(points []form.Point, values []float64) (repeated []bool, count int, areCopies bool) {
	rows := node.Rows(len(points))
	slices.SortFunc(rows, func(i, j int32) int {
		if p, q := &points[i], &points[j]; p.T != q.T {
			return cmp.Compare(p.T, q.T)
		} else if *p != *q {
			return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y), cmp.Compare(p.Z, q.Z))
		}
		return cmp.Compare(i, j)
	})
	repeated, areCopies = make([]bool, len(rows)), true
	for k, row := range rows[1:] {
		if points[row] == points[rows[k]] {
			repeated[row], count, areCopies = true, count+1, areCopies && values[row] == values[rows[k]]
		}
	}
	return repeated, count, areCopies && count > 0
}

// dropCopies leaves out copied rows, which would drive the nugget to 0 and the likelihood to infinity.
func (f *fitter) dropCopies() (dropped bool) {
	repeated, count, areCopies := Repeats(f.Points, f.Values)
	if areCopies {
		f.remarks.Add(report.CopiedRows(count))
		f.leaveOut(repeated)
		f.Method.WithoutCopies = true
	} else if count > 0 {
		f.remarks.Add(report.RepeatedReadings(count))
	}
	return areCopies
}

// leaveOut replaces the request's data by a copy without some rows.
func (r *Request) leaveOut(dropped []bool) {
	r.Points, r.Values, r.Trend.Covariates = without(r.Points, dropped), without(r.Values, dropped), slices.Clone(r.Trend.Covariates)
	r.Censored = without(r.Censored, dropped)
	for i, c := range r.Trend.Covariates {
		r.Trend.Covariates[i].Values = without(c.Values, dropped)
	}
	r.Covariates = maps.Clone(r.Covariates)
	for name, column := range r.Covariates {
		r.Covariates[name] = without(column, dropped)
	}
}

func without[T any](items []T, dropped []bool) (kept []T) {
	for i, item := range items {
		if !dropped[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

func (f *fitter) noteDesign() {
	if f.Dim == 1 && slices.ContainsFunc(f.Terms, TermRequest.isAnisotropic) {
		f.remarks.Add(report.AnisotropyOnALine())
	}
	sites := f.Data.Sites
	switch {
	case len(f.Data.Times) == 1:
		f.remarks.Add(report.FitAtOneTime())
	case len(sites) == 1:
		f.remarks.Add(report.FitAtOneSite())
	case f.Dim > 1:
		scatter := make([]float64, f.Dim*f.Dim)
		for _, p := range sites {
			e := p.Sub(sites[0])
			v := [3]float64{e.X, e.Y, e.Z}
			for i := range scatter {
				scatter[i] += v[i/f.Dim] * v[i%f.Dim]
			}
		}
		if values, _ := linalg.Eigen(scatter, f.Dim); values[f.Dim-1] < 1e-6*values[0] {
			span := slices.IndexFunc(values, func(v float64) bool { return v < 1e-6*values[0] })
			f.remarks.Add(report.FlatSites(span))
		}
	}
	if !f.Data.Revisits() && f.hasSiteEffect() {
		f.remarks.Add(report.StationAsNugget())
	}
}

// hasSiteEffect reports whether any term links no two sites.
func (f *fitter) hasSiteEffect() bool {
	for i := range f.Terms {
		if !f.defaults.Reaches(i) {
			return true
		}
	}
	return false
}
