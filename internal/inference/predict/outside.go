package predict

import (
	"math"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Outside gives notice of points that lie far outside the data, where a mistaken unit or origin often puts them.
// In space, far is more than the longest side of the data's region beyond it. In time it is more than the
// length of the record, though never fewer than 10 steps and always 100.
func Outside(d *design.Design, units dataset.Units, at []form.Point) (notices []report.Notice) {
	low, high := design.Bounds(d.Points)
	beyond := func(v, low, high float64) float64 { return max(low-v, v-high, 0) }
	step := Lead(d)
	space := report.Outlying{Points: len(at), Unit: units.Length}
	time := report.Outlying{Points: len(at), Unit: units.Time}
	farInSpace, farInTime := d.Extent(), max(10*step, min(d.Size.T, 100*step))+1e-6*step
	for _, p := range at {
		if gap := math.Hypot(math.Hypot(beyond(p.X, low.X, high.X), beyond(p.Y, low.Y, high.Y)), beyond(p.Z, low.Z, high.Z)); gap > farInSpace {
			space.Count, space.Furthest = space.Count+1, max(space.Furthest, gap)
		}
		if gap := beyond(p.T, low.T, high.T); gap > farInTime {
			time.Count, time.Furthest = time.Count+1, max(time.Furthest, gap)
		}
	}
	if space.Count > 0 {
		notices = append(notices, space.InSpace())
	}
	if time.Count > 0 {
		notices = append(notices, time.InTime(units.PeriodText(d.Times)))
	}
	return notices
}
