package fit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/kernels"
)

const (
	z95     = 1.959963984540054
	chi2Of2 = 5.991464547107979 // the 95% points of χ²
	chi2Of3 = 7.814727903251179

	unseenNote       = "These data say nothing about it, so it was not fitted."
	unidentifiedNote = "The data cannot identify it: very different values fit almost as well."
	noCurvatureNote  = "The fit did not converge, so it has no standard error."
)

// entries lists the numbers of a slot, each with its place in the flattened model.
func (x slot) entries(dim int) (entries []Entry, places []int) {
	for k := range x.Size(dim) {
		e := Entry{Parameter: x.Name}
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
		note, fixed := "", o.isFixed(x.term, x.Name)
		if e, onEdge := edges[key{x.term, x.Name}]; onEdge || x.Kind == kernels.Vector && c.pinned[x.term] {
			note = boundaryText(x, e, values[x.flat:][:x.Size(o.Dim)], r.Model)
			r.Boundaries = append(r.Boundaries, Boundary{Entry: Entry{Term: entries[0].Term, Parameter: x.Name}, Text: note})
		} else if x.transform == nil && !fixed {
			note = unseenNote
		} else if !fixed && (c.curvature == nil || !c.converged) {
			note = noCurvatureNote
		}
		var spread []float64 // the sampling covariance of the slot's numbers
		for _, a := range places {
			for _, b := range places {
				if note == "" && !fixed {
					spread = append(spread, between(a, b))
				}
			}
		}
		turnsFreely := x.Kind == kernels.Matrix && o.Dim > 1 && len(o.data.Sites) == 1
		if spread != nil && (turnsFreely || !identified(x, c, spread[0]/(values[x.flat]*values[x.flat]))) {
			note, spread, unidentified = unidentifiedNote, nil, append(unidentified, x.Name)
		}
		for k, entry := range entries {
			estimate := Estimate{Entry: entry, Value: values[places[k]], Fixed: fixed, Note: note}
			if spread != nil {
				estimate.StandardError = math.Sqrt(spread[k*len(entries)+k])
				estimate.Interval = waldInterval(x, estimate, o.Dim)
			}
			r.Estimates = append(r.Estimates, estimate)
		}
		if x.Kind == kernels.Vector {
			r.Terms[x.term].Drift = describeDrift(values[x.flat:][:o.Dim], spread, note, o.Units)
		}
	}
	for i, term := range r.Model.Terms {
		r.Terms[i].Paper = paperParameters(term, r.Model.Nugget, o.Dim)
	}
	if slices.Sort(unidentified); len(unidentified) > 0 {
		o.warn("The data cannot identify the %s. A simpler model would fit about as well.", listed(slices.Compact(unidentified)))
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
func waldInterval(x slot, e Estimate, dim int) []float64 {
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

// boundaryText says what it means for a parameter to lie on an edge or a cusp.
func boundaryText(x slot, e edge, values []float64, model kernels.Model) string {
	switch {
	case x.Kind == kernels.Vector && isZero(values):
		return "The velocity is exactly 0, where the likelihood of a rough field at fixed sites has a sharp peak."
	case x.Kind == kernels.Vector:
		return "The velocity sits on a sharp peak of the likelihood, where the drift carries one site exactly onto another."
	case e.side == lowRank && e.rank == 0:
		return fmt.Sprintf("The %s is 0: patterns keep their shape, as in a frozen field.", x.Name)
	case e.side == lowRank:
		return fmt.Sprintf("The %s has rank %d: the velocity varies %s only, which gives a long memory.", x.Name, e.rank,
			[]string{"along one axis", "within one plane"}[e.rank-1])
	case x.Name == "nugget":
		return "The nugget is at 0: the data show no noise beyond the field's own roughness."
	}
	meanings := map[string][2]string{
		"variance":   {"this term adds nothing", "the field wanders more than the data can show"},
		"range":      {"no two sites are correlated", "the field is nearly the same everywhere"},
		"timeRange":  {"no two times are correlated", "this term does not change over the record"},
		"smoothness": {"the field is close to white noise", "the field is as smooth as a Gaussian covariance"},
		"tail":       {"correlation hardly falls with distance", "the data show no heavy tail, and the model equals its light-tailed limit"},
	}
	text := fmt.Sprintf("The %s is at its %s limit, %.3g", x.Name, []string{"lower", "upper"}[e.side], values[0])
	if meaning := meanings[x.Name][e.side]; meaning != "" {
		text += ": " + meaning
	}
	if x.Name == "tail" && e.side == upper && model.Terms[x.term].Params["smoothness"] != nil {
		p := model.Terms[x.term].Params
		text += fmt.Sprintf(", a Matérn of range %.3g", p["range"][0]/(2*math.Sqrt(values[0])))
	}
	return text + "."
}

func listed(words []string) string {
	if len(words) == 1 {
		return words[0]
	}
	return strings.Join(words[:len(words)-1], ", ") + " or " + words[len(words)-1]
}
