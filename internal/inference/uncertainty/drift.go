package uncertainty

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/compass"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// Drift describes a velocity, and how firmly the data show it.
type Drift struct {
	Status   report.Status `json:"status"`
	Reason   report.Reason `json:"reason"`   // for that status
	Velocity []float64     `json:"velocity"` // the mean of the term's patterns, weighted by their variance, in the data's units
	Speed    float64       `json:"speed"`
	Unit     string        `json:"unit,omitempty"`    // of the speed, such as "km/day"
	Bearing  *float64      `json:"bearing,omitempty"` // degrees clockwise from north, where north is known
	// SpeedInterval is a 95% interval, where the velocity has a standard error. It starts at 0 unless the drift is clear.
	SpeedInterval []float64 `json:"speedInterval,omitempty"`
	// Ellipse is the 95% confidence region of the velocity, in two dimensions.
	Ellipse *Ellipse `json:"ellipse,omitempty"`
	// Gain is the log-likelihood that the drift gains over the same model with its patterns going both ways.
	Gain  *float64 `json:"gain,omitempty"`
	Words string   `json:"words"` // "250 km/day toward the east"; empty where there is no speed to give
	Text  string   `json:"text"`  // the same with any reservation, or else "No drift"
}

// Ellipse is centred on the velocity and in its units.
type Ellipse struct {
	Major float64 `json:"major"` // the longer half-axis
	Minor float64 `json:"minor"` // the shorter half-axis
	Angle float64 `json:"angle"` // of the major axis, in radians anticlockwise from x
}

func isOnGround(dim int, units dataset.Units) bool { return dim == 2 && len(units.KmPerUnit) == 2 }

// onGround returns the length of one unit of each coordinate, and the unit in which speeds are then given.
func onGround(dim int, units dataset.Units) (lengths []float64, speedUnit string) {
	if isOnGround(dim, units) {
		return units.KmPerUnit, report.SpeedUnit("km", units.Time)
	}
	return slices.Repeat([]float64{1}, dim), report.SpeedUnit(units.Length, units.Time)
}

func newDrift(e evidence, units dataset.Units, rose compass.Rose) *Drift {
	covariance, dim := e.covariance, len(e.departure)
	lengths, unit := onGround(dim, units)
	ground := floats.MulTo(make([]float64, dim), e.departure, lengths)
	d, direction := &Drift{Velocity: e.departure, Speed: floats.Norm(ground, 2), Unit: unit}, ""
	if d.Speed > 0 {
		direction, d.Bearing = rose.Describe(d.Velocity)
	}
	if d.conclude(e, direction); e.support != nil {
		d.Gain = &e.support.Gain
	}
	if covariance != nil && d.Speed > 0 {
		floats.Mul(ground, lengths)
		d.SpeedInterval = e.sizeInterval(d.Speed, floats.ScaleTo(ground, 1/d.Speed, ground), d.Status)
	}
	if covariance != nil && dim == 2 {
		variances, axes := linalg.Eigen(covariance, dim)
		d.Ellipse = &Ellipse{math.Sqrt(chiSquare95[2] * variances[0]), math.Sqrt(chiSquare95[2] * max(0, variances[1])), compass.AxisAngle(axes[0])}
	}
	return d
}

func velocityEvidence(velocity []Estimate, covariance []float64) evidence {
	e := evidence{covariance: covariance, fixed: velocity[0].Fixed, note: velocity[0].NoteCode}
	for _, part := range velocity {
		e.departure = append(e.departure, part.Value)
	}
	return e
}

func (d *Drift) conclude(e evidence, direction string) {
	if d.Status, d.Reason = e.judge(); d.Speed > 0 && d.Reason != report.ReasonUnidentified {
		d.Words = report.DriftWords(d.Speed, d.Unit, direction)
	}
	d.Text = report.DriftText(d.Reason, d.Words)
}

// Withdraw marks a drift that the data do not show without their wild readings.
func (d *Drift) Withdraw() {
	d.Status, d.Reason, d.SpeedInterval, d.Ellipse = report.StatusUnclear, report.ReasonWildReadings, nil, nil
	d.Text = report.DriftText(d.Reason, d.Words)
}

// Upgrade completes a drift that was stored with its speed, unit, bearing and ellipse alone.
func (d *Drift) Upgrade(velocity []Estimate) {
	e, dim := velocityEvidence(velocity, nil), len(velocity)
	if r := d.Ellipse; r != nil && dim == 2 {
		sin, cos := math.Sincos(r.Angle)
		e.covariance = linalg.Compose([]float64{r.Major * r.Major / chiSquare95[2], r.Minor * r.Minor / chiSquare95[2]}, [][]float64{{cos, sin}, {-sin, cos}})
	} else if velocity[0].StandardError > 0 {
		// The correlations were not stored. Whatever they are, dim times the diagonal is at least as wide.
		e.covariance = make([]float64, dim*dim)
		for k, part := range velocity {
			e.covariance[k*dim+k] = float64(dim) * part.StandardError * part.StandardError
		}
	}
	d.Velocity = e.departure
	direction, _ := compass.Rose{}.Describe(d.Velocity)
	if d.Bearing != nil {
		east, north := math.Sincos(*d.Bearing * math.Pi / 180)
		direction, _ = compass.Rose{KmPerUnit: []float64{1, 1}}.Describe([]float64{east, north})
	}
	d.conclude(e, direction)
}
