package flow

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/kernels"
)

// The knots only bound the detail that a field can have, since the penalty sets its smoothness. Beyond
// these limits they would cost more than any penalty leaves of them.
const (
	readingsPerCell, sitesPerCell, mostCells         = 800, 4, 25
	readingsPerInterval, timesPerInterval, mostSpans = 200, 3, 60
)

// Shape returns the flow that a request asks for, with all its numbers 0. A field in space and time is the
// sum of one in space, one in time and a coarser one in both, so that each part can shrink away on its own.
func (r Request) Shape(d *design.Design) (*kernels.Flow, error) {
	switch {
	case len(d.Times) < 2:
		return nil, fault.TooFewData.Errorf("a flow needs readings at two times or more, but all are at one: leave it out")
	case len(d.Sites) < 2:
		return nil, fault.TooFewData.Errorf("a flow needs readings at two places or more, but all are at one: leave it out")
	case r.Kind == report.FlowOfWinds:
		return &kernels.Flow{Covariates: r.Covariates}, nil
	}
	cells := min(len(d.Points)/readingsPerCell, len(d.Sites)/sitesPerCell, mostCells)
	spans := max(1, min(len(d.Points)/readingsPerInterval, len(d.Times)/timesPerInterval, mostSpans))
	inSpace, inTime := countsInSpace(d, cells), min(spans+3, len(d.Times))
	flow := new(kernels.Flow)
	add := func(space []int, time int) {
		low, high := design.Bounds(d.Points)
		s := kernels.Spline{From: append(low.Space(d.Dim), low.T), To: append(high.Space(d.Dim), high.T), Counts: append(slices.Clone(space), time)}
		s.Coefficients = make([]float64, s.Size()*d.Dim)
		flow.Splines = append(flow.Splines, s)
	}
	if r.Kind != report.FlowInTime {
		add(inSpace, 1)
	}
	if r.Kind != report.FlowInSpace {
		add(slices.Repeat([]int{1}, d.Dim), inTime)
	}
	if r.Kind == report.FlowInBoth {
		// It is quadratic in space if the record is short, and linear otherwise.
		inTime = min(inTime, 2+spans/2, 8)
		for axis, count := range inSpace {
			if inSpace[axis] = min(count, 2); inTime <= 3 && d.Dim < 3 {
				inSpace[axis] = min(count, 3)
			}
		}
		add(inSpace, inTime)
	}
	return flow, nil
}

// countsInSpace cuts the region into about so many square cells, and returns the number of B-splines along each axis.
func countsInSpace(d *design.Design, cells int) (counts []int) {
	sides, volume, axes := d.Size.Space(d.Dim), 1.0, 0.0
	isWide := func(side float64) bool { return side > d.Extent()/100 }
	for _, side := range sides {
		if isWide(side) {
			volume, axes = volume*side/d.Extent(), axes+1
		}
	}
	cell := d.Extent() * math.Pow(volume/float64(max(cells, 1)), 1/axes)
	for _, side := range sides {
		switch spans := max(1, min(int(side/cell+0.5), cells)); {
		case !isWide(side):
			counts = append(counts, 1)
		case axes == 3: // where a cubic spline would have hundreds of coefficients
			counts = append(counts, min(spans+2, 4))
		default:
			counts = append(counts, spans+3)
		}
	}
	return counts
}
