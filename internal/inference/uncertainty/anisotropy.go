package uncertainty

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/compass"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/objective"
)

// Anisotropy describes how a term's patterns are stretched. Where north is known it does so
// on the ground, in km, and otherwise in the data's coordinates.
type Anisotropy struct {
	Status report.Status `json:"status"` // "clear" if round patterns lie outside the 95% confidence region
	Reason report.Reason `json:"reason"` // for that status
	Ratio  float64       `json:"ratio"`  // of the longest axis to the shortest
	// RatioInterval is a 95% interval, where the matrix has standard errors. It starts at 1 unless the status is clear.
	RatioInterval []float64 `json:"ratioInterval,omitempty"`
	Axis          []float64 `json:"axis"`              // the longest, as a vector of length 1
	Angle         *float64  `json:"angle,omitempty"`   // of that axis in two dimensions: radians anticlockwise from x, below π
	Bearing       *float64  `json:"bearing,omitempty"` // of that axis where north is known: degrees clockwise from north, below 180
	Words         string    `json:"words"`             // "2.1 times as long from west to east as across"; empty if round or unidentified
	Text          string    `json:"text"`              // a whole sentence, with any reservation
}

// anisotropy describes the matrix in a slot, in two or three dimensions, given why it has no errors, if so.
func (best Optimum) anisotropy(x objective.Slot, note report.NoteCode, units dataset.Units, rose compass.Rose) *Anisotropy {
	space, dim := best.Objective.Space, best.Objective.Space.Shape.Dim
	lengths, _ := onGround(dim, units)
	logShape := func(w []float64) ([]float64, [][]float64) {
		matrix := x.In(space.Theta(w))
		for i := range matrix {
			matrix[i] *= lengths[i/dim] * lengths[i%dim]
		}
		return objective.LogEigen(matrix, dim)
	}
	logs, axes := logShape(best.W)
	logRatio := (logs[0] - logs[dim-1]) / 2
	e := evidence{departure: objective.Traceless(logs, axes), fixed: x.Hold == objective.Fixed, note: note}
	if !e.fixed && note == "" {
		e.covariance = best.region.margins(func(w []float64) []float64 { return objective.Traceless(logShape(w)) }, true).covariance
	}

	a := &Anisotropy{Ratio: math.Exp(logRatio), Axis: axes[0]}
	if floats.Max(a.Axis) < -floats.Min(a.Axis) {
		floats.Scale(-1, a.Axis)
	}
	if dim == 2 {
		a.Angle = new(compass.AxisAngle(a.Axis))
	}
	direction, bearing := rose.Axis(floats.DivTo(make([]float64, dim), a.Axis, lengths))
	if a.Status, a.Reason = e.judge(); logRatio > 0 && a.Reason != report.ReasonUnidentified {
		a.Words, a.Bearing = report.AnisotropyWords(a.Ratio, direction, dim), bearing
	}
	if e.covariance != nil {
		ends := make([]float64, dim) // the log of the ratio moves with the first and the last eigenvalue
		ends[0], ends[dim-1] = 1, -1
		interval := e.sizeInterval(logRatio, objective.Traceless(ends, axes), a.Status)
		a.RatioInterval = []float64{math.Exp(interval[0]), math.Exp(interval[1])}
	}
	a.Text = report.AnisotropyText(a.Reason, a.Words)
	return a
}
