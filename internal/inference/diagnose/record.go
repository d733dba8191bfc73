// Package diagnose looks at observations before and after a fit: their variogram, their asymmetry
// in space and time with a test of it, and their residuals under a model.
//
// All of it pairs readings that lie a whole number of time steps apart. Memory is linear in the
// observations, and where the pairs are too many a fixed random sample stands in for them.
package diagnose

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

// Record is a set of observations, arranged by time step.
type Record struct {
	layout *likelihood.Layout
	units  dataset.Units
	step   float64
	// regular says that every time lies on a step, and stations that places recur.
	regular, stations bool

	readings []reading // by step, and then by x
	frames   []frame
	// centre and variance are those of all the values.
	centre, variance float64
}

type reading struct {
	form.Point
	value float64 // less the record's centre
	site  int32   // in layout.Sites
	row   int32
}

// frame is the readings of one time step.
type frame struct {
	tick       int64
	start, end int
}

// NewRecord arranges the values at a layout's points. Without a step, it finds one.
func NewRecord(layout *likelihood.Layout, values []float64, units dataset.Units, step *float64) (*Record, error) {
	n := len(values)
	r := &Record{layout: layout, units: units, readings: make([]reading, n), stations: n >= 2*len(layout.Sites)}
	r.centre = floats.Sum(values) / float64(n)
	for i, p := range layout.Points {
		r.readings[i] = reading{Point: p, value: values[i] - r.centre, site: layout.SiteOf[i], row: int32(i)}
		r.variance += r.readings[i].value * r.readings[i].value / float64(n)
	}
	switch extent := layout.Extent(); {
	case floats.Min(values) == floats.Max(values):
		return nil, errors.New("the values do not vary, so there is nothing to diagnose: check that the right column was read")
	case !(r.variance > 1e-140 && r.variance < 1e140):
		return nil, errors.New("the values are too large or too small to square: change their unit")
	case extent > 1e100 || extent > 0 && extent < 1e-100 || layout.Size.T > 1e100:
		return nil, errors.New("the coordinates or the times are too large or too small to compute with: change their unit")
	}
	if step == nil {
		r.step = max(r.findStep(), layout.Size.T/mostSteps)
	} else if r.step = *step; !(r.step > 0 && layout.Size.T/r.step <= mostSteps) {
		return nil, fmt.Errorf("timeStep is %v, but must be above 0, and at least 1e-12 of the record's length", r.step)
	}
	r.findFrames()
	return r, nil
}

const mostSteps = 1e12

// findStep returns the usual wait between two readings of a station, or between two snapshots.
// Failing both, it cuts the record into about as many steps as each has readings.
func (r *Record) findStep() float64 {
	times, n := r.layout.Times, len(r.readings)
	var waits []float64
	if r.stations {
		slices.SortFunc(r.readings, func(a, b reading) int { return cmp.Compare(a.T, b.T) })
		last := slices.Repeat([]float64{math.Inf(1)}, len(r.layout.Sites))
		for _, a := range r.readings {
			if a.T > last[a.site] {
				waits = append(waits, a.T-last[a.site])
			}
			last[a.site] = a.T
		}
	}
	if waits == nil && n >= 8*len(times) {
		waits = floats.SubTo(make([]float64, len(times)-1), times[1:], times[:len(times)-1])
	}
	if len(waits) > 0 {
		return usual(waits)
	}
	if len(times) == 1 {
		return 1
	}
	return roundNumber(r.layout.Size.T / max(10, min(math.Sqrt(float64(n))/2, 200)))
}

// usual returns the mean of the waits near the median, so that months come out at 30.4 days.
func usual(waits []float64) float64 {
	slices.Sort(waits)
	median := waits[(len(waits)-1)/2]
	low, _ := slices.BinarySearch(waits, 0.8*median)
	high, _ := slices.BinarySearch(waits, 1.2*median)
	if high <= low || waits[low] == waits[high-1] {
		return median
	}
	return floats.Sum(waits[low:high]) / float64(high-low)
}

// roundNumber returns the largest of 1, 2 and 5 times a power of ten that is at most x.
func roundNumber(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, digit := range []float64{5, 2} {
		if digit*power <= x {
			return digit * power
		}
	}
	return power
}

func (r *Record) findFrames() {
	first := r.layout.Times[0]
	tick := func(t float64) int64 { return int64((t-first)/r.step + 0.5) }
	r.regular = !slices.ContainsFunc(r.layout.Times, func(t float64) bool { return math.Abs((t-first)/r.step-float64(tick(t))) > 1e-4 })
	slices.SortFunc(r.readings, func(a, b reading) int { return cmp.Compare(a.T, b.T) })
	for i, a := range r.readings {
		if i == 0 || tick(a.T) != r.frames[len(r.frames)-1].tick {
			r.frames = append(r.frames, frame{tick: tick(a.T), start: i})
		}
		r.frames[len(r.frames)-1].end = i + 1
	}
	for _, f := range r.frames {
		slices.SortFunc(r.readings[f.start:f.end], func(a, b reading) int {
			if a.X != b.X {
				return cmp.Compare(a.X, b.X)
			}
			return cmp.Or(cmp.Compare(a.Y, b.Y), cmp.Compare(a.Z, b.Z), cmp.Compare(a.row, b.row))
		})
	}
}

// shifted returns, for each frame, the position of the one that is some steps later, or −1.
func (r *Record) shifted(steps int) []int {
	positions, next := make([]int, len(r.frames)), 0
	for i, f := range r.frames {
		want := f.tick + int64(steps)
		for next < len(r.frames)-1 && r.frames[next].tick < want {
			next++
		}
		if positions[i] = next; r.frames[next].tick != want {
			positions[i] = -1
		}
	}
	return positions
}

// diameter is the diagonal of the box around the places.
func (r *Record) diameter() float64 { return length(r.layout.Size) }

func length(h form.Point) float64 { return math.Sqrt(h.X*h.X + h.Y*h.Y + h.Z*h.Z) }

const mostLags, longestLag = 24, 1_000_000

func checkLags(lags []int, least int) error {
	if len(lags) == 0 || len(lags) > mostLags || slices.Min(lags) < least || slices.Max(lags) > longestLag {
		return fmt.Errorf("lags is %v, but must list 1 to %d whole numbers of time steps, each from %d to a million", lags, mostLags, least)
	}
	return nil
}

// needMotion refuses a record in which nothing could be seen to move.
func (r *Record) needMotion() error {
	switch {
	case r.diameter() == 0:
		return errors.New("all the readings are at one place, and asymmetry compares two: add a second station")
	case len(r.layout.Times) == 1:
		return errors.New("all the readings are at one time, and asymmetry compares two: add later readings")
	}
	return nil
}

// warnings returns what a reader of any result should know about the time steps.
func (r *Record) warnings() []string {
	if r.regular {
		return nil
	}
	return []string{fmt.Sprintf("The times are not evenly spaced, so each was put in the nearest step of %s.", r.duration(1))}
}

// evaluator returns nil for no model.
func (r *Record) evaluator(model *kernels.Model) (*covariance.Evaluator, error) {
	if model == nil {
		return nil, nil
	}
	return covariance.New(*model, r.layout.Dim)
}
