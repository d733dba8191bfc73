package fit

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/compass"
	"github.com/driftfield/driftfield/internal/base/numeral"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/kernels"
)

// describeDrift puts a velocity in words. Its sampling covariance may be nil.
func describeDrift(velocity, spread []float64, note string, units dataset.Units) *Drift {
	d, direction := &Drift{Speed: floats.Norm(velocity, 2)}, ""
	if d.Speed > 0 {
		direction, d.Bearing = compass.Describe(velocity, units.KmPerUnit)
	}
	if len(units.KmPerUnit) == 2 && len(velocity) == 2 {
		d.Speed, units.Length = math.Hypot(velocity[0]*units.KmPerUnit[0], velocity[1]*units.KmPerUnit[1]), "km"
	}
	d.Unit = cmp.Or(units.Length, "units") + "/" + cmp.Or(units.Time, "time unit")
	d.Text = fmt.Sprintf("%s %s %s", significant(d.Speed), d.Unit, direction)
	switch {
	case note == unseenNote || note == unidentifiedNote:
		d.Text = "The drift cannot be identified"
	case d.Speed == 0:
		d.Text = "No drift"
	}
	if spread == nil {
		return d
	}
	variances, axes := linalg.Eigen(spread, len(velocity))
	distance := 0.0
	for k, v := range variances {
		distance += math.Pow(floats.Dot(axes[k], velocity), 2) / v
	}
	if distance < []float64{z95 * z95, chi2Of2, chi2Of3}[len(velocity)-1] {
		d.Text += ", which is within chance of no drift"
	}
	if len(velocity) == 2 {
		d.Ellipse = &Ellipse{Major: math.Sqrt(chi2Of2 * variances[0]), Minor: math.Sqrt(chi2Of2 * max(0, variances[1])), Angle: axisAngle(axes[0])}
	}
	return d
}

// significant writes a number to three digits, without an exponent where it can.
func significant(v float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', 2, 64), 64)
	if rounded >= 1000 && rounded < 1e6 {
		return numeral.Decimal(rounded, 0)
	}
	return strconv.FormatFloat(rounded, 'g', -1, 64)
}

// axisAngle returns the angle of an undirected axis, from 0 up to π.
func axisAngle(v []float64) float64 { return math.Mod(math.Atan2(v[1], v[0])+math.Pi, math.Pi) }

func paperParameters(term kernels.Term, nugget float64, dim int) Paper {
	paper := Paper{Tau2: nugget / term.Params["variance"][0]}
	if v := term.Params["velocity"]; v != nil {
		if paper.Lambda0 = new(floats.Norm(v, 2)); dim == 2 && *paper.Lambda0 > 0 {
			paper.Theta0 = new(math.Atan2(v[1], v[0]))
		}
	}
	if spread := term.Params["spread"]; spread != nil && dim == 2 {
		values, axes := linalg.Eigen(spread, 2)
		if values[1] < 1e-12*values[0] { // rank 1, but for rounding
			values[1] = 0
		}
		paper.Lambda1, paper.Lambda2, paper.Theta1 = &values[1], &values[0], new(axisAngle(axes[1]))
	}
	return paper
}
