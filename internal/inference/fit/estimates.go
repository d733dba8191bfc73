package fit

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/kernels"
)

const z95 = 1.959963984540054

// entries lists the numbers of a slot, each with its place in the flattened model.
func (x slot) entries(dim int) (entries []uncertainty.Entry, places []int) {
	for k := range x.Size(dim) {
		e := uncertainty.Entry{Parameter: x.Name}
		if x.term >= 0 {
			e.Term = new(x.term)
		}
		switch x.Kind {
		case kernels.Vector:
			e.Index = []int{k}
		case kernels.Matrix:
			if e.Index = []int{k / dim, k % dim}; k/dim > k%dim {
				continue
			}
		}
		entries, places = append(entries, e), append(places, x.flat+k)
	}
	return entries, places
}

// column returns the gradient of one number of the flattened model.
func column(jacobian [][]float64, place int) []float64 {
	gradient := make([]float64, len(jacobian))
	for k, row := range jacobian {
		gradient[k] = row[place]
	}
	return gradient
}

// addEstimates lists every number with its uncertainty, from the observed information.
func (o *objective) addEstimates(r *Result, c candidate, edges map[key]edge) {
	values, jacobian := covariance.Flatten(r.Model), o.space.jacobian(c.w)
	between := func(a, b int) float64 { return c.curvature.covariance(column(jacobian, a), column(jacobian, b)) }
	r.Terms = make([]Term, len(r.Model.Terms))
	var unidentified []string
	for _, x := range o.space.slots {
		entries, places := x.entries(o.Dim)
		code, note, fixed := report.NoteCode(""), "", o.isFixed(x.term, x.Name)
		if e, onEdge := edges[key{x.term, x.Name}]; onEdge || x.Kind == kernels.Vector && c.pinned[x.term] {
			facts := boundaryFacts(x, e, values[x.flat:][:x.Size(o.Dim)], r.Model)
			code, note = report.NoteBoundary, report.BoundaryText(facts)
			r.Boundaries = append(r.Boundaries, uncertainty.Boundary{Entry: uncertainty.Entry{Term: entries[0].Term, Parameter: x.Name}, Code: facts.Code, Text: note})
		} else if x.transform == nil && !fixed {
			code = report.NoteUnseen
		} else if !fixed && (c.curvature == nil || !c.converged) {
			code = report.NoteNotConverged
		}
		var spread []float64 // the sampling covariance of the slot's numbers
		for _, a := range places {
			for _, b := range places {
				if code == "" && !fixed {
					spread = append(spread, between(a, b))
				}
			}
		}
		turnsFreely := x.Kind == kernels.Matrix && o.Dim > 1 && len(o.data.Sites) == 1
		if spread != nil && (turnsFreely || !identified(x, c, spread[0]/(values[x.flat]*values[x.flat]))) {
			code, spread, unidentified = report.NoteUnidentified, nil, append(unidentified, x.Name)
		}
		for k, entry := range entries {
			estimate := uncertainty.Estimate{Entry: entry, Value: values[places[k]], Fixed: fixed, Note: cmp.Or(note, report.EstimateNote(code)), NoteCode: code}
			if spread != nil {
				estimate.StandardError = math.Sqrt(spread[k*len(entries)+k])
				estimate.Interval = waldInterval(x, estimate, o.Dim)
			}
			r.Estimates = append(r.Estimates, estimate)
		}
		if x.Kind == kernels.Vector {
			r.Terms[x.term].Drift = uncertainty.NewDrift(r.Estimates[len(r.Estimates)-o.Dim:], spread, o.Units)
		}
	}
	for i, term := range r.Model.Terms {
		r.Terms[i].Paper = paperParameters(term, r.Model.Nugget, o.Dim)
	}
	if slices.Sort(unidentified); len(unidentified) > 0 {
		o.remarks.Add(report.UnidentifiedParameters(slices.Compact(unidentified)))
	}
}

// identified reports whether a parameter's uncertainty is small enough to be worth a
// number: under a factor of 10 for a scale, and a few typical sizes for the others.
func identified(x slot, c candidate, relativeVariance float64) bool {
	if t, ok := x.transform.(interval); ok && t.log {
		return relativeVariance < math.Ln10*math.Ln10
	}
	for k, w := range x.coordinates(c.w) {
		along := axis(len(c.w), x.first+k)
		if math.Sqrt(c.curvature.covariance(along, along)) > 10+math.Abs(w) {
			return false
		}
	}
	return true
}

// waldInterval is a 95% interval, on the log scale for a number that must be positive.
func waldInterval(x slot, e uncertainty.Estimate, dim int) []float64 {
	margin, low := z95*e.StandardError, x.Domain.Min
	if x.Domain.AtLeastDimension {
		low = float64(dim)
	}
	if x.Kind == kernels.Matrix && e.Index[0] == e.Index[1] {
		low = 0
	}
	if low == 0 && math.IsInf(x.Domain.Max, 1) && (x.Domain.Open || margin < e.Value) {
		return []float64{e.Value * math.Exp(-margin/e.Value), e.Value * math.Exp(margin/e.Value)}
	}
	return []float64{max(low, e.Value-margin), min(x.Domain.Max, e.Value+margin)}
}

func boundaryCode(p kernels.Parameter, values []float64) report.BoundaryCode {
	switch {
	case p.Kind == kernels.Vector && isZero(values):
		return report.ZeroVelocity
	case p.Kind == kernels.Vector:
		return report.LinkedSites
	case p.Kind == kernels.Matrix && isZero(values):
		return report.ZeroMatrix
	case p.Kind == kernels.Matrix:
		return report.LowRank
	case p.Name == "nugget":
		return report.ZeroNugget
	}
	return report.AtLimit
}

func boundaryFacts(x slot, e edge, values []float64, model kernels.Model) report.BoundaryFacts {
	b := report.BoundaryFacts{Code: boundaryCode(x.Parameter, values), Name: x.Name, Role: strings.Replace(x.Name, "timeRange", "time-range", 1), Rank: e.rank, Upper: e.side == upper, Value: values[0]}
	if x.Name == "tail" && b.Upper && model.Terms[x.term].Params["smoothness"] != nil {
		b.MaternRange = model.Terms[x.term].Params["range"][0] / (2 * math.Sqrt(values[0]))
	}
	return b
}
