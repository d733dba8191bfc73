package fit

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

const maxTerms = 6

// newFitter checks a request, refusing what cannot be fitted and noting what limits a fit.
func newFitter(ctx context.Context, request Request) (*fitter, error) {
	f := &fitter{Request: request, ctx: ctx, progress: &tracker{report: request.Report}, unseen: map[key]bool{}}
	f.pool = &likelihood.Pool{Peers: request.Peers, Progress: f.progress.within}
	f.progress.begin("Looking at the data", 0, 0.08, 40)
	shape, err := f.checkTerms()
	if err != nil {
		return nil, err
	}
	layout := likelihood.NewLayout(f.Points, f.Dim)
	if !layout.IsPanel() && layout.Revisits() && f.dropCopies() {
		layout = likelihood.NewLayout(f.Points, f.Dim)
	}
	if f.data, err = likelihood.NewData(layout, f.Values, f.Trend); err != nil {
		return nil, err
	}
	n, one := len(f.Values), scales{variance: 1, length: 1, duration: 1}
	f.extent = scales{
		variance: floats.Dot(f.data.Columns[0], f.data.Columns[0]) / float64(n),
		length:   cmp.Or(layout.Extent(), 1), duration: cmp.Or(layout.Size.T, 1),
	}
	switch least := max(8, 2*newSpace(shape, f.Dim, f.isHeld, one, one).size); {
	case n < least:
		return nil, fault.TooFewData.Errorf("%d distinct observations are too few for this model, which needs at least %d: add data, or fix some parameters", n, least)
	case floats.Max(f.Values)-floats.Min(f.Values) <= 1e-14*math.Abs(f.Values[0]):
		return nil, fault.TooFewData.Errorf("the values are constant (all %v), so there is no covariance to fit: check which column holds the value", f.Values[0])
	case len(layout.Sites) == 1 && len(layout.Times) == 1:
		return nil, fault.TooFewData.Errorf("every observation is at one place and one time: check which columns hold the coordinates and the time")
	case math.Abs(math.Log10(f.extent.variance)) > 48 || math.Abs(math.Log10(f.extent.length)) > 20 || math.Abs(math.Log10(f.extent.duration)) > 20:
		return nil, fault.Overflow.Errorf("the values, coordinates or times span an extreme range: rescale them to between 1e-20 and 1e20, and look for a code that marks missing values")
	}
	f.warnOfLayout()
	f.Method, err = layout.Settle(f.Method, shape)
	return f, err
}

// checkTerms returns a model of the requested shape.
func (f *fitter) checkTerms() (shape kernels.Model, err error) {
	if len(f.Terms) == 0 || len(f.Terms) > maxTerms {
		return shape, fault.BadOption.Errorf(`terms lists %d families, but must list 1 to %d, such as ["l-matern"]`, len(f.Terms), maxTerms)
	}
	for _, t := range f.Terms {
		if t.Family == "mixture" {
			return shape, fault.Unsupported.Errorf("a general mixture cannot be fitted: use a named family, or two of them for two winds")
		}
		family, err := kernels.Lookup(t.Family)
		if err != nil {
			return shape, err
		}
		for name := range t.Fixed {
			if t.Start[name] != nil {
				return shape, fault.BadOption.Errorf("%s: %s is both fixed and given a start: keep one", t.Family, name)
			}
		}
		shape.Terms = append(shape.Terms, family.Default(f.Dim))
	}
	if f.FixedNugget != nil && f.StartNugget != nil {
		return shape, fault.BadOption.Errorf("the nugget is both fixed and given a start: keep one")
	}
	shape = f.withGiven(shape, true)
	_, err = kernels.New(shape, f.Dim)
	return shape, err
}

// withGiven returns a model with the request's fixed values, and optionally its starts.
func (f *fitter) withGiven(model kernels.Model, starts bool) kernels.Model {
	model = model.Clone()
	for i, t := range f.Terms {
		if maps.Copy(model.Terms[i].Params, t.Fixed); starts {
			maps.Copy(model.Terms[i].Params, t.Start)
		}
	}
	if starts {
		model.Nugget = *cmp.Or(f.StartNugget, &model.Nugget)
	}
	model.Nugget = *cmp.Or(f.FixedNugget, &model.Nugget)
	return model
}

// dropCopies handles readings at one place and time. If they always agree they are
// copies, which would drive the nugget to 0 and the likelihood to infinity.
func (f *fitter) dropCopies() (dropped bool) {
	rows := make([]int32, len(f.Points))
	for i := range rows {
		rows[i] = int32(i)
	}
	slices.SortFunc(rows, func(i, j int32) int {
		if p, q := &f.Points[i], &f.Points[j]; p.T != q.T {
			return cmp.Compare(p.T, q.T)
		} else if *p != *q {
			return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y), cmp.Compare(p.Z, q.Z))
		}
		return cmp.Compare(i, j)
	})
	repeated, repeats, agree := make([]bool, len(rows)), 0, true
	for k, row := range rows[1:] {
		if f.Points[row] == f.Points[rows[k]] {
			repeated[row], repeats, agree = true, repeats+1, agree && f.Values[row] == f.Values[rows[k]]
		}
	}
	switch {
	case repeats == 0:
		return false
	case !agree:
		f.remarks.Add(report.RepeatedReadings(repeats))
		return false
	}
	f.remarks.Add(report.CopiedRows(repeats))
	f.Points, f.Values, f.Trend.Covariates = without(f.Points, repeated), without(f.Values, repeated), slices.Clone(f.Trend.Covariates)
	for i, c := range f.Trend.Covariates {
		f.Trend.Covariates[i].Values = without(c.Values, repeated)
	}
	return true
}

func without[T any](items []T, dropped []bool) (kept []T) {
	for i, item := range items {
		if !dropped[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

func (f *fitter) warnOfLayout() {
	sites := f.data.Sites
	switch {
	case len(f.data.Times) == 1:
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
	if !f.data.Revisits() && f.hasStationTerm() {
		f.remarks.Add(report.StationAsNugget())
	}
}

func (f *fitter) hasStationTerm() bool {
	return slices.ContainsFunc(f.Terms, func(t TermRequest) bool { return t.Family == "station" })
}
