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
}

// Assessment is every number of an optimum with its uncertainty. Its terms are numbered as they are reported.
type Assessment struct {
	Estimates    []Estimate
	Boundaries   []Boundary
	Drifts       []*Drift      // for each term; nil where it has no velocity
	Anisotropies []*Anisotropy // likewise
	Notices      []report.Notice
}

// Assess finds standard errors from the observed information.
func Assess(best Optimum, units dataset.Units) Assessment {
	space := best.Objective.Space
	if best.Converged() {
		best.Curvature = widened(best.Objective, best.Iterate)
	}
	a, jacobian := Assessment{Drifts: make([]*Drift, len(best.Order)), Anisotropies: make([]*Anisotropy, len(best.Order))}, space.Jacobian(best.W)
	place := func(x objective.Slot) int { return slices.Index(append(slices.Clip(best.Order), -1), x.Path.Term) }
	var unidentified []string
	for _, x := range slices.SortedStableFunc(slices.Values(space.Slots), func(x, y objective.Slot) int { return place(x) - place(y) }) {
		entry := Entry{Parameter: x.Name}
		if x.Role != param.Nugget {
			entry.Term = new(place(x))
		}
		indices, offsets := numbersOf(x.Param, space.Shape.Dim)
		code, covariance := best.errors(x, jacobian, offsets)
		note := report.EstimateNote(code)
		if code == report.NoteBoundary {
			facts := best.boundary(x)
			note = report.BoundaryText(facts)
			a.Boundaries = append(a.Boundaries, Boundary{entry, facts.Code, note})
		} else if code == report.NoteUnidentified {
			unidentified = append(unidentified, x.Name)
		}
		estimates := make([]Estimate, len(offsets))
		for k, offset := range offsets {
			e := &estimates[k]
			*e = Estimate{Entry: entry, Value: best.Theta[offset], Fixed: x.Hold == objective.Fixed, Note: note, NoteCode: code}
			if e.Index = indices[k]; covariance != nil {
				e.StandardError = math.Sqrt(covariance[k*len(offsets)+k])
				e.Interval = waldInterval(*e, x.Domain, space.Shape.Dim)
			}
		}
		if a.Estimates = append(a.Estimates, estimates...); x.Role == param.Velocity {
			a.Drifts[*entry.Term] = NewDrift(estimates, covariance, units)
		} else if x.Role == param.Anisotropy && space.Shape.Dim > 1 {
			a.Anisotropies[*entry.Term] = best.anisotropy(x, estimates[0], units)
		}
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

// errors is the one place that decides whether a parameter has standard errors. It returns the sampling
// covariance of its numbers at some offsets in θ, or else why there is none. A fixed one has neither.
func (best Optimum) errors(x objective.Slot, jacobian [][]float64, offsets []int) (report.NoteCode, []float64) {
	_, onEdge := best.Edges[x.Path]
	switch {
	case x.Hold == objective.Fixed:
		return "", nil
	case x.Hold == objective.Unseen:
		return report.NoteUnseen, nil
	case onEdge || x.Role == param.Velocity && best.Pinned[x.Path.Term]:
		return report.NoteBoundary, nil
	case !best.Converged():
		return report.NoteNotConverged, nil
	}
	gradients := make([][]float64, len(offsets))
	for k, offset := range offsets {
		for _, row := range jacobian {
			gradients[k] = append(gradients[k], row[offset])
		}
	}
	covariance := best.covariance(gradients...)
	if !best.identifies(x, covariance[0]) {
		return report.NoteUnidentified, nil
	}
	return "", covariance
}

// covariance returns, in row order, the sampling covariance of quantities with the given gradients by the coordinates.
func (best Optimum) covariance(gradients ...[]float64) []float64 {
	const level = 1e-4 // the curvature given to a level direction: a standard error of 100, which nothing survives
	n := len(gradients)
	matrix := make([]float64, n*n)
	for k, direction := range best.Curvature.Directions {
		for i := range matrix {
			matrix[i] += floats.Dot(direction, gradients[i/n]) * floats.Dot(direction, gradients[i%n]) / max(best.Curvature.Values[k], level)
		}
	}
	return matrix
}

// identifies reports whether a parameter's uncertainty is small enough to be worth a number: under
// a factor of 10 for a scale, whose sampling variance is given, and ten typical sizes for the others.
func (best Optimum) identifies(x objective.Slot, variance float64) bool {
	if x.IsLogarithmic() {
		return math.Sqrt(variance)/best.Theta[x.Offset] < math.Ln10
	}
	if data := best.Objective.Data; objective.IsSpread(x.Role) && data.Dim > 1 && len(data.Sites) == 1 {
		return false // one site sees its eigenvalues, but not its axes
	}
	for k, w := range x.Coordinates(best.W) {
		if math.Sqrt(best.covariance(objective.Axis(len(best.W), x.First+k))[0]) > 10+math.Abs(w) {
			return false
		}
	}
	return true
}

// waldInterval is a 95% interval, on the log scale for a number that must be positive.
func waldInterval(e Estimate, domain param.Domain, dim int) []float64 {
	margin, low := Z95*e.StandardError, domain.Min
	if domain.AtLeastDimension {
		low = float64(dim)
	}
	if onDiagonal := len(e.Index) == 2 && e.Index[0] == e.Index[1]; onDiagonal {
		low = 0
	}
	if low == 0 && math.IsInf(domain.Max, 1) && (domain.Open || margin < e.Value) {
		return []float64{e.Value * math.Exp(-margin/e.Value), e.Value * math.Exp(margin/e.Value)}
	}
	return []float64{max(low, e.Value-margin), min(domain.Max, e.Value+margin)}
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
	b := report.BoundaryFacts{Code: BoundaryCode(x.Role, values), Name: x.Name, Role: string(x.Role), Rank: edge.Rank, Upper: edge.Upper, Value: values[0]}
	if _, rough := shape.Find(x.Path.Term, param.Smoothness); rough && x.Role == param.Tail && edge.Upper {
		reach, _ := shape.Find(x.Path.Term, param.Range)
		b.MaternRange = best.Theta[reach.Offset] / (2 * math.Sqrt(b.Value))
	}
	return b
}
