package fit

import (
	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// stage is a part of a fit that has its own stretch of the progress bar.
type stage int

const (
	looking     stage = iota // the pilot fit and the scan for drifts
	racing                   // the starts, on the cheap likelihood
	comparing                // the best of them, on a larger sample
	approaching              // on the stand-in, if there is one
	maximising
	lookingFurther // if a window sees no end to a site effect
	checking       // the edges, the drift and the errors
	doubling
	stages
)

// schedule holds the rough seconds of each stage, which keep the progress bar even.
type schedule [stages]float64

// evaluations returns about how many a stage takes: for each start while racing or comparing, and otherwise in all.
func (f *fitter) evaluations(s stage) int {
	size := objective.NewSpace(f.defaults, f.holds, f.extent, f.extent).Size
	switch s {
	case looking:
		return 16
	case racing:
		return 8 + 2*size
	case comparing:
		return 4 + size
	case approaching, maximising, lookingFurther:
		if standIn, has := f.standIn(); has && s == maximising && standIn.Kind == likelihood.Vecchia {
			return 3
		} else if has && s == maximising {
			return size
		}
		return 4 + size*(1+len(f.Terms))
	case checking:
		if len(f.Points) < f.ManyObservations {
			return 8 * size
		}
	}
	return 2
}

// plan forecasts the stages from first to last, and gives them the whole bar.
func (f *fitter) plan(first, last stage) {
	const perReading, usualStarts, scoring = 1e-6, 5, 2 // with its information, a step on a cheap likelihood counts twice
	sample := func(size, count int) float64 {
		return float64(min(size, len(f.Points))*count*count*len(f.Terms)) * 1e-8
	}
	quick, main := sample(f.RaceSize, f.RaceNeighbors), f.Data.Seconds(f.Method)
	method, isShared := f.sharedMethod()
	if isShared {
		quick = f.Data.Seconds(method) + 2e-4*float64(len(f.Terms))
	}
	each := schedule{looking: scoring * quick, racing: scoring * usualStarts * quick, maximising: main + quick, checking: main + quick}
	if !isShared && f.needsSemifinal() {
		each[comparing] = scoring * sample(f.SemifinalSize, f.SemifinalNeighbors)
	}
	if standIn, has := f.standIn(); has {
		each[approaching] = f.Data.Seconds(standIn)/f.thinning(standIn) + quick
		each[checking] = each[approaching]
	}
	if further, may := f.furtherMethod(); may {
		each[lookingFurther] = f.Data.Seconds(further) / 2
		each[doubling] = 3 * each[lookingFurther]
	} else if !f.Data.IsExact(f.Method) {
		doubled := doubled(f.Method)
		each[doubling] = f.Data.Seconds(doubled) * f.doublingShare(doubled) / 2
	}
	f.schedule = schedule{}
	for s := first; s <= last; s++ {
		f.schedule[s] = each[s] * float64(f.evaluations(s))
	}
	if first == looking {
		f.schedule[looking] += perReading * float64(len(f.Points))
	}
}

// seconds returns the forecast of all the planned stages.
func (s schedule) seconds() float64 { return floats.Sum(s[:]) }

// begin tells the listener that the ith of some equal parts of a stage begins.
func (f *fitter) begin(s stage, label string, i, parts int) {
	at := func(part int) float64 {
		return (floats.Sum(f.schedule[:s]) + f.schedule[s]*float64(part)/float64(parts)) / f.schedule.seconds()
	}
	f.Progress.Begin(label, at(i), at(i+1), f.evaluations(s))
}
