package analyse

import (
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/fit"
)

// pace keeps the progress bar even in time. Each stage takes the part of the bar that is left in the proportion
// of its work to all the work that is still expected. Work is in rough seconds, of which only the ratios matter.
type pace struct {
	stage     string
	from, to  float64 // the stage's stretch of the bar
	fraction  float64
	remaining float64 // the work that is expected after this stage
}

// begin announces a stage, and takes its work off what is expected, of which at least so much will follow.
func (a *analysis) begin(stage string, work, following float64) {
	a.remaining = max(a.remaining-work, following)
	a.stage, a.from, a.to = stage, a.to, a.to+(1-a.to)*work/(work+a.remaining)
	a.advance(0)
}

// advance reports that a share of the stage is done. The fraction only rises.
func (a *analysis) advance(share float64) {
	if a.fraction = max(a.fraction, a.from+share*(a.to-a.from)); a.Report != nil {
		a.Report(Progress{Stage: a.stage, Fraction: a.fraction})
	}
}

// relay passes on the progress of a fit.
func (a *analysis) relay(p fit.Progress) { a.advance(p.Fraction) }

// searchWork is that of the usual candidates together, and firstWork that of the simplest.
const searchWork, firstWork = 18 * firstWork, 0.06

func recipeWork(readings int) float64 { return 0.02 + 3e-6*float64(readings) }

// work is that of a quick fit.
func (s shape) work() float64 {
	work := firstWork
	if s.drifts() {
		work *= 2.5
	}
	if s.background || s.family == cascade {
		work *= 2.2
	}
	if s.layer {
		work *= 2.5
	}
	return work
}

// finishWork is that of a full fit, which is light where a window or the tiles of a grid serve.
func finishWork(d *design.Design, isCensored bool) float64 {
	readings := float64(len(d.Points))
	switch {
	case isCensored:
		return min(0.2+3e-4*readings, 2.5)
	case len(d.Sites) <= manySites && d.Tick != nil:
		return 0.25
	case d.Grid() != nil:
		return 0.3 + 2e-5*readings
	}
	return min(0.1+5e-4*readings, 2.5) + 5e-6*readings
}

func flowWork(d *design.Design) float64 { return 0.3 + 3e-4*float64(len(d.Points)) }
