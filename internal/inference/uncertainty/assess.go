package uncertainty

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/param"
)

// Optimum is where a search ended.
type Optimum struct {
	objective.Iterate
	Objective *objective.Objective
	Theta     []float64                     // as reported: the nugget may be 0, which no coordinates reach
	Edges     map[param.Path]objective.Edge // on which it lies
	Order     []int                         // the terms, in the order in which they are reported
	Support   map[param.Path]Support        // for each drift that is not 0: a term's by its number alone, and a wind's by the path of its velocity

	region *region // nil unless it has converged
}

// Assessment is every number of an optimum with its uncertainty. Its terms are numbered as they are reported.
type Assessment struct {
	Estimates    []Estimate
	Boundaries   []Boundary
	Drifts       []*Drift      // for each term; nil where it has no velocity
	Anisotropies []*Anisotropy // likewise
	Winds        [][]Wind      // for each term; nil unless it has several
	Notices      []report.Notice
}

// Assess finds standard errors from the observed information, and from the likelihood itself where that is no guide.
func Assess(best Optimum, units dataset.Units) Assessment {
	space, rose := best.Objective.Space, units.Rose(best.Objective.Data.Sites)
	if best.Converged() {
		// A descent that starts beside an optimum needs few steps, unless it is lost among ripples.
		problem := best.Objective.Problem
		defer func(before objective.Settings) { problem.Settings = before }(problem.Settings)
		problem.Iterations, problem.MaxTrials = [2]float64{6, 0}, 3
		best.region = newRegion(best)
	}
	a := Assessment{Drifts: make([]*Drift, len(best.Order)), Anisotropies: make([]*Anisotropy, len(best.Order)), Winds: make([][]Wind, len(best.Order))}
	winds := map[int][]*Drift{}
	place := func(x objective.Slot) int { return slices.Index(append(slices.Clip(best.Order), -1), x.Path.Term) }
	var unidentified []string
	for _, x := range slices.SortedStableFunc(slices.Values(space.Slots), func(x, y objective.Slot) int { return place(x) - place(y) }) {
		entry := Entry{Parameter: x.Path.Name}
		if x.Role != param.Nugget {
			entry.Term = new(place(x))
		}
		indices, offsets := numbersOf(x.Param, space.Shape.Dim)
		code, m := best.errors(x, offsets)
		switch {
		case x.Role == param.Velocity:
			e := best.driftEvidence(x, code, m)
			if d, all := newDrift(e, units, rose), space.Shape.Winds(x.Path.Term); len(all) < 2 {
				a.Drifts[*entry.Term] = d
			} else if winds[x.Path.Term] = append(winds[x.Path.Term], d); len(winds[x.Path.Term]) == len(all) {
				a.Drifts[*entry.Term] = newDrift(best.meanEvidence(x.Path.Term), units, rose)
				a.Winds[*entry.Term] = withShares(winds[x.Path.Term], all, best.Theta)
			}
			if code == "" && e.note == report.NoteChancePeak {
				code, m = e.note, nil
			}
		case x.Role == param.Anisotropy && space.Shape.Dim > 1:
			a.Anisotropies[*entry.Term] = best.anisotropy(x, code, units, rose)
		}
		note := report.EstimateNote(code)
		if code == report.NoteBoundary {
			facts := best.boundary(x)
			note = report.BoundaryText(facts)
			a.Boundaries = append(a.Boundaries, Boundary{entry, facts.Code, note})
		} else if code == report.NoteUnidentified {
			unidentified = append(unidentified, x.Path.Name)
		}
		for k, offset := range offsets {
			e := Estimate{Entry: entry, Value: best.Theta[offset], Fixed: x.Hold == objective.Fixed, Note: note, NoteCode: code}
			if e.Index = indices[k]; m != nil {
				e.setErrors(x, m.below[k], m.above[k], space.Shape.Dim)
			}
			if isShare := x.Role == param.Weight && best.weightsAreShares(x.Path.Term); isShare && m != nil {
				e.setShareInterval()
			}
			a.Estimates = append(a.Estimates, e)
		}
	}
	if slices.ContainsFunc(a.Drifts, func(d *Drift) bool { return d != nil && d.Words != "" }) ||
		slices.ContainsFunc(a.Anisotropies, func(s *Anisotropy) bool { return s != nil && s.Words != "" }) {
		a.Notices = rose.Notices()
	}
	if slices.Sort(unidentified); len(unidentified) > 0 {
		a.Notices = append(a.Notices, report.UnidentifiedParameters(slices.Compact(unidentified)))
	}
	return a
}

// numbersOf lists the distinct numbers of a parameter: the index of each, and its offset in θ.
func numbersOf(p param.Param, dim int) (indices [][]int, offsets []int) {
	for k := range p.Size {
		var index []int
		switch p.Kind {
		case param.Vector:
			index = []int{k}
		case param.Matrix:
			if index = []int{k / dim, k % dim}; k/dim > k%dim {
				continue
			}
		}
		indices, offsets = append(indices, index), append(offsets, p.Offset+k)
	}
	return indices, offsets
}

// errors is the one place that decides whether a parameter has standard errors. It returns the margins of its numbers
// at some offsets in θ, or of their logarithms for a scale, or else why there are none. A fixed one has neither.
func (best Optimum) errors(x objective.Slot, offsets []int) (report.NoteCode, *margins) {
	_, onEdge := best.Edges[x.Path]
	switch {
	case x.Hold == objective.Fixed:
		return "", nil
	case x.Hold == objective.Unseen:
		return report.NoteUnseen, nil
	case onEdge || x.Role == param.Velocity && best.Pinned[x.Path]:
		return report.NoteBoundary, nil
	case best.region == nil:
		return report.NoteNotConverged, nil
	case !best.identifies(x):
		return report.NoteUnidentified, nil
	}
	m := best.region.margins(func(w []float64) (numbers []float64) {
		theta := best.Objective.Space.Theta(w)
		for _, offset := range offsets {
			if numbers = append(numbers, theta[offset]); x.IsLogarithmic() {
				numbers[0] = math.Log(numbers[0])
			}
		}
		return numbers
	}, x.Role == param.Velocity && best.driftIsVelocity(x))
	if x.IsLogarithmic() && (m.adrift > mostAdrift || m.below[0]+m.above[0] > 2*Z95*math.Ln10) {
		return report.NoteUnidentified, nil
	}
	return "", &m
}

// mostAdrift is how far a number may move, in typical sizes, along a ridge of the likelihood that has no end.
const mostAdrift = 1

// identifies reports whether the data hold a parameter in place. Its coordinates must not run off along a level ridge.
func (best Optimum) identifies(x objective.Slot) bool {
	if data := best.Objective.Data; objective.IsSpread(x.Role) && data.Dim > 1 && len(data.Sites) == 1 {
		return false // one site sees its eigenvalues, but not its axes
	}
	return best.region.margins(func(w []float64) []float64 { return slices.Clone(x.Coordinates(w)) }, false).adrift <= mostAdrift
}

// setErrors gives an estimate its standard error and its 95% interval, which is on the log scale for a number that must be positive.
func (e *Estimate) setErrors(x objective.Slot, below, above float64, dim int) {
	if x.IsLogarithmic() {
		below, above = below*e.Value, above*e.Value
	}
	low, margin := x.Domain.Min, min(below, above)
	if x.Domain.AtLeastDimension {
		low = float64(dim)
	}
	if onDiagonal := len(e.Index) == 2 && e.Index[0] == e.Index[1]; onDiagonal {
		low = 0
	}
	e.StandardError, e.Interval = (below+above)/(2*Z95), []float64{max(low, e.Value-below), min(x.Domain.Max, e.Value+above)}
	switch {
	case x.IsLogarithmic():
		e.Interval = []float64{e.Value * math.Exp(-below/e.Value), min(x.Domain.Max, e.Value*math.Exp(above/e.Value))}
	case low == 0 && math.IsInf(x.Domain.Max, 1) && below < e.Value:
		// What one side has beyond the other was found on the likelihood itself, and needs no change of scale.
		e.Interval = []float64{max(0, e.Value*math.Exp(-margin/e.Value)-(below-margin)), e.Value*math.Exp(margin/e.Value) + above - margin}
	}
}

// BoundaryCode names the boundary on which a parameter with these values lies.
func BoundaryCode(role param.Role, values []float64) report.BoundaryCode {
	switch zero := floats.Norm(values, 2) == 0; {
	case role == param.Velocity && zero:
		return report.ZeroVelocity
	case role == param.Velocity:
		return report.LinkedSites
	case objective.IsSpread(role) && zero:
		return report.ZeroMatrix
	case objective.IsSpread(role):
		return report.LowRank
	case role == param.Nugget:
		return report.ZeroNugget
	}
	return report.AtLimit
}

func (best Optimum) boundary(x objective.Slot) report.BoundaryFacts {
	edge, values, shape := best.Edges[x.Path], x.In(best.Theta), best.Objective.Space.Shape
	b := report.BoundaryFacts{Code: BoundaryCode(x.Role, values), Name: x.Path.Name, Role: string(x.Role), Rank: edge.Rank, Upper: edge.Upper, Value: values[0]}
	if _, rough := shape.Find(x.Path.Term, param.Smoothness); rough && x.Role == param.Tail && edge.Upper {
		reach, _ := shape.Find(x.Path.Term, param.Range)
		b.MaternRange = best.Theta[reach.Offset] / (2 * math.Sqrt(b.Value))
	}
	return b
}
