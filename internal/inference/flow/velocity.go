package flow

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/kernels"
)

// Components holds a vector for each of some points, in the data's units.
type Components struct {
	X wire.Floats `json:"x"`
	Y wire.Floats `json:"y,omitempty"`
	Z wire.Floats `json:"z,omitempty"`
}

func (c *Components) add(v []float64) {
	for k, column := range []*wire.Floats{&c.X, &c.Y, &c.Z}[:len(v)] {
		*column = append(*column, v[k])
	}
}

// Band is a 95% interval for each of some points.
type Band struct {
	Lower wire.Floats `json:"lower"`
	Upper wire.Floats `json:"upper"`
}

// Velocities is the drift of a term at some points. Speeds and directions are on the ground where the units say where north is.
type Velocities struct {
	Components
	Speed     wire.Floats `json:"speed"`
	Unit      string      `json:"unit"`                // of the speed, such as "km/day"
	Direction wire.Floats `json:"direction,omitempty"` // in two dimensions: degrees anticlockwise from x, from −180 to 180
	Bearing   wire.Floats `json:"bearing,omitempty"`   // degrees clockwise from north, where north is known

	// StandardError needs a fit, like the fields that follow.
	StandardError *Components `json:"standardError,omitempty"`
	Correlation   wire.Floats `json:"correlation,omitempty"` // of the errors of x and y
	SpeedInterval *Band       `json:"speedInterval,omitempty"`
	// DirectionMargin is half the width of the direction's 95% interval, in degrees. At 180 the direction is unknown.
	DirectionMargin wire.Floats `json:"directionMargin,omitempty"`
	// Certainty is 0 where the 95% region reaches standing still, and rises to 1 as the region shrinks beside the speed.
	Certainty wire.Floats `json:"certainty,omitempty"`
	report.Remarks
}

// VelocitiesAt takes a valid term that has a velocity, and [Summary.Covariance] or nil.
func VelocitiesAt(term kernels.Term, triangle []float64, points []form.Point, units dataset.Units) (all Velocities, err error) {
	f := newField(term, triangle)
	if n := len(f.numbers); triangle != nil && len(triangle) != n*(n+1)/2 {
		return all, fault.BadOption.Errorf("the fit's covariance does not belong to its model's flow: pass the fit as it was returned, or its model alone")
	} else if triangle != nil {
		all.StandardError, all.SpeedInterval = new(Components), new(Band)
	}
	lengths, unit := uncertainty.OnGround(f.dim, units)
	all.Unit = unit
	slopes := f.newSlopes()
	for _, p := range points {
		v, err := f.velocity(p)
		if err != nil {
			return all, err
		}
		all.add(v)
		floats.Mul(v, lengths)
		if all.Speed = append(all.Speed, floats.Norm(v, 2)); f.dim == 2 {
			angle := math.Atan2(v[1], v[0]) * degrees
			if all.Direction = append(all.Direction, angle); len(units.KmPerUnit) == 2 {
				all.Bearing = append(all.Bearing, bearingAt(p, v, angle, units))
			}
		}
		if triangle != nil {
			f.addSlopes(slopes, 1)
			all.addErrors(v, f.covariance(slopes), lengths)
		}
	}
	all.Add(report.FlowHeld(term.Flow.Beyond(points))...)
	return all, nil
}

// bearingAt returns that of a velocity on the ground, whose angle from x is given. Away from a projection's centre, y is not quite north.
func bearingAt(p form.Point, v []float64, angle float64, units dataset.Units) float64 {
	if speed := floats.Norm(v, 2); units.Centre != nil && speed > 0 {
		east, north, _ := units.LonLat(p.X, p.Y)
		nextEast, nextNorth, _ := units.LonLat(p.X+0.01*v[0]/speed, p.Y+0.01*v[1]/speed) // ten metres on
		angle = math.Atan2(nextNorth-north, math.Remainder(nextEast-east, 360)*math.Cos(north/degrees)) * degrees
	}
	return math.Mod(450-angle, 360)
}

const degrees = 180 / math.Pi

// addErrors takes a velocity on the ground, and its covariance in the data's units.
func (all *Velocities) addErrors(v, covariance, lengths []float64) {
	dim, speed := len(v), floats.Norm(v, 2)
	errors := make([]float64, dim)
	for k := range errors {
		errors[k] = math.Sqrt(max(0, covariance[k*dim+k]))
	}
	if all.StandardError.add(errors); dim > 1 {
		all.Correlation = append(all.Correlation, covariance[1]/max(errors[0]*errors[1], math.SmallestNonzeroFloat64))
	}
	for i := range covariance {
		covariance[i] *= lengths[i/dim] * lengths[i%dim]
	}
	variances, axes := linalg.Eigen(covariance, dim)
	margin := func(along []float64) float64 {
		return uncertainty.Z95 * math.Sqrt(max(0, floats.Dot(along, linalg.Apply(covariance, along))))
	}
	heading, wald := axes[0], 0.0
	if speed > 0 {
		heading = floats.ScaleTo(make([]float64, dim), 1/speed, v)
		for k, variance := range variances {
			wald += math.Pow(floats.Dot(axes[k], v), 2) / max(variance, 1e-30*speed*speed)
		}
	}
	certainty, lower, turn := max(0, 1-math.Sqrt(uncertainty.Critical(dim)/wald)), 0.0, 180.0
	if certainty > 0 {
		if lower = max(0, speed-margin(heading)); dim == 2 {
			turn = math.Asin(min(1, margin([]float64{-heading[1], heading[0]})/speed)) * degrees
		}
	}
	band := all.SpeedInterval
	if all.Certainty, band.Lower, band.Upper = append(all.Certainty, certainty), append(band.Lower, lower), append(band.Upper, speed+margin(heading)); dim == 2 {
		all.DirectionMargin = append(all.DirectionMargin, turn)
	}
}
