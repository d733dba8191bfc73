package analyse

import (
	"math"
	"slices"
	"testing"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// images returns the design of a square lattice at some times, with each node where a function puts it.
func images(side, times int, place func(column, row float64) (x, y float64)) *design.Design {
	var points []form.Point
	for i := range side * side * times {
		x, y := place(float64(i%side), float64(i/side%side))
		points = append(points, form.Point{X: x, Y: y, T: float64(i / side / side)})
	}
	return design.New(points, 2)
}

func TestOnlyANearlyRegularLatticeIsStraightened(t *testing.T) {
	mesh := filmOf(images(15, 2, func(column, row float64) (x, y float64) { return column, row }), dataset.Units{})
	mesh.Regular = false
	for lean, wanted := range map[float64]bool{0.05: true, 0.5: false} {
		d := images(15, 2, func(column, row float64) (x, y float64) { return 2*column + 2*lean*row + row*row/500, 3 * row })
		points := straightened(d, mesh, node.Rows(len(d.Points)), bendInSearch)
		if (points != nil) != wanted || wanted && (design.New(points, 2).Grid() == nil || math.Abs(points[1].X-points[0].X-2) > 1e-9) {
			t.Errorf("a lean of %g gives %.2v", lean, points)
		}
	}
}

func TestThePatchOfALargeImageHoldsItsStorm(t *testing.T) {
	d := images(130, 1, func(column, row float64) (x, y float64) { return column, row })
	values := make([]float64, len(d.Points))
	storm := int32(130*120 + 10)
	values[storm] = 1
	if rows := patch(d, values, nil); len(rows) < 4096 || len(rows) > 4500 || !slices.Contains(rows, storm) {
		t.Errorf("the patch has %d cells", len(rows))
	}
}

func TestADriftThatWasOnlyJustClearIsNotOnceItsRegionIsWidened(t *testing.T) {
	for radius, want := range map[float64]report.Status{7: report.StatusClear, 9: report.StatusUnclear} {
		h := uncertainty.Headline{Drift: uncertainty.Drift{
			Status: report.StatusClear, Reason: report.ReasonSignificant, Velocity: []float64{0, 10}, Speed: 10, Gain: new(5.0),
			SpeedInterval: []float64{10 - 0.8*radius, 10 + 0.8*radius}, Ellipse: &uncertainty.Ellipse{Major: radius, Minor: 1, Angle: math.Pi / 2},
		}}
		if allowForChoosing(&h); h.Status != want || (h.SpeedInterval[0] == 0) != (want == report.StatusUnclear) {
			t.Errorf("with a radius of %g: %+v", radius, h)
		}
	}
}
