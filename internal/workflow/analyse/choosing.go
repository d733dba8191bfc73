package analyse

import (
	"math"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
)

// allowForChoosing widens a drift's interval and ellipse. Those of a fit take the recipe and the model as known, but
// here they come from the same data: a faint trend may be left in, and what is subtracted takes some of the field with it.
// The factor is the root mean square of the errors in speed, counted in standard errors, over simulated analyses.
// A drift that was only just clear is then no longer so.
func allowForChoosing(d *uncertainty.Headline) {
	const factor = 1.25
	if ends := d.SpeedInterval; ends != nil {
		d.SpeedInterval = []float64{max(0, d.Speed-factor*(d.Speed-ends[0])), d.Speed + factor*(ends[1]-d.Speed)}
	}
	if e := d.Ellipse; e != nil {
		d.Ellipse = &uncertainty.Ellipse{Major: factor * e.Major, Minor: factor * e.Minor, Angle: e.Angle}
	}
	isDecisive := d.Gain != nil && *d.Gain >= factor*factor*uncertainty.DecisiveGain
	if d.Reason == report.ReasonSignificant && !isDecisive && d.SpeedInterval != nil && mayStandStill(d.Drift) {
		d.Status, d.Reason, d.SpeedInterval[0] = report.StatusUnclear, report.ReasonWithinChance, 0
		d.Text = report.DriftText(d.Reason, d.Words)
		d.Verdict, d.Backing = report.DriftVerdict(d.Reason, d.Words, 0)
	}
}

// mayStandStill reports whether the confidence region of a velocity holds 0.
func mayStandStill(d uncertainty.Drift) bool {
	e := d.Ellipse
	if e == nil {
		return d.SpeedInterval[0] == 0
	}
	sin, cos := math.Sincos(e.Angle)
	x, y := d.Velocity[0], d.Velocity[1]
	return math.Hypot((x*cos+y*sin)/e.Major, (y*cos-x*sin)/e.Minor) < 1
}
