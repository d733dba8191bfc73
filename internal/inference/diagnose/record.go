// Package diagnose looks at observations before and after a fit: their variogram, their asymmetry
// in space and time with a test of it, and their residuals under a model.
//
// All of it pairs readings that lie a whole number of time steps apart. Memory is linear in the
// observations, and where the pairs are too many a fixed random sample stands in for them.
package diagnose

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

// Record is a set of observations, arranged by time step.
type Record struct {
	design  *design.Design
	units   dataset.Units
	step    float64
	months  int  // the calendar months in a step, or 0 if all steps are equally long
	regular bool // whether every time lies on a step

	readings []reading // by step, and then by x
	frames   []frame
	spent    bool // whether the readings may be overwritten, which saves a copy of them
	// centre and variance are those of all the values.
	centre, variance float64
}

type reading struct {
	form.Point
	value float64 // less the record's centre
	site  int32   // in design.Sites
	row   int32
}

// frame is the readings of one time step.
type frame struct {
	tick       int64
	start, end int
}

// NewRecord arranges the values at a design's points. Without a step, it takes the design's frame.
func NewRecord(d *design.Design, values []float64, units dataset.Units, step *float64) (*Record, error) {
	n := len(values)
	r := &Record{design: d, units: units, readings: make([]reading, n)}
	r.centre = floats.Sum(values) / float64(n)
	for i, p := range d.Points {
		r.readings[i] = reading{Point: p, value: values[i] - r.centre, site: d.SiteOf[i], row: int32(i)}
		r.variance += r.readings[i].value * r.readings[i].value / float64(n)
	}
	switch extent := d.Extent(); {
	case floats.Min(values) == floats.Max(values):
		return nil, fault.BadData.Errorf("the values do not vary, so there is nothing to diagnose: check that the right column was read")
	case !(r.variance > 1e-140 && r.variance < 1e140):
		return nil, fault.Overflow.Errorf("the values are too large or too small to square: change their unit")
	case extent > 1e100 || extent > 0 && extent < 1e-100 || d.Size.T > 1e100:
		return nil, fault.Overflow.Errorf("the coordinates or the times are too large or too small to compute with: change their unit")
	}
	if step == nil {
		r.step = max(cmp.Or(d.Frame(), 1), d.Size.T/mostSteps)
	} else if r.step = *step; !(r.step > 0 && d.Size.T/r.step <= mostSteps) {
		return nil, fault.BadOption.Errorf("timeStep is %v, but must be above 0, and at least 1e-12 of the record's length", r.step)
	}
	r.findFrames(r.clock())
	return r, nil
}

const (
	mostSteps = 1e12
	// edge is the share by which a number may miss the edge of a class and still count as on it.
	// On a grid many lie just there, and rounding, which depends on the units, must not place them.
	edge = 1e-9
)

// clock returns the function that counts the steps up to a time. A step of whole months follows the calendar.
func (r *Record) clock() func(t float64) float64 {
	first, clock := r.design.Times[0], r.units.Clock(r.design)
	if steps := clock.Steps(r.step); clock.Months > 0 && steps == math.Trunc(steps) && steps < longestLag {
		r.months = int(steps) * clock.Months
		return func(t float64) float64 { return clock.Count(first, t) / steps }
	}
	return func(t float64) float64 { return (t - first) / r.step }
}

func (r *Record) findFrames(count func(t float64) float64) {
	tick := func(t float64) int64 { return int64(count(t) + 0.5 + edge) }
	r.regular = !slices.ContainsFunc(r.design.Times, func(t float64) bool { return math.Abs(count(t)-float64(tick(t))) > 1e-4 })
	slices.SortFunc(r.readings, func(a, b reading) int { return cmp.Compare(a.T, b.T) })
	for i, a := range r.readings {
		if i == 0 || a.T != r.readings[i-1].T && tick(a.T) != r.frames[len(r.frames)-1].tick {
			r.frames = append(r.frames, frame{tick: tick(a.T), start: i})
		}
		r.frames[len(r.frames)-1].end = i + 1
	}
	for _, f := range r.frames {
		slices.SortFunc(r.readings[f.start:f.end], func(a, b reading) int {
			if a.X != b.X {
				return cmp.Compare(a.X, b.X)
			}
			return cmp.Or(cmp.Compare(a.Y, b.Y), cmp.Compare(a.Z, b.Z), cmp.Compare(a.T, b.T), cmp.Compare(a.value, b.value))
		})
	}
}

// scratch returns readings that the caller may change.
func (r *Record) scratch() []reading {
	if r.spent {
		return r.readings
	}
	return slices.Clone(r.readings)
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
func (r *Record) diameter() float64 { return length(r.design.Size) }

func length(h form.Point) float64 { return math.Sqrt(h.X*h.X + h.Y*h.Y + h.Z*h.Z) }

const mostLags, longestLag = 24, 1_000_000

func checkLags(lags []int, least int) error {
	if len(lags) == 0 || len(lags) > mostLags || slices.Min(lags) < least || slices.Max(lags) > longestLag {
		return fault.BadOption.Errorf("lags is %v, but must list 1 to %d whole numbers of time steps, each from %d to a million", lags, mostLags, least)
	}
	return nil
}

// needMotion refuses a record in which nothing could be seen to move.
func (r *Record) needMotion() error {
	switch {
	case r.diameter() == 0:
		return fault.TooFewData.Errorf("all the readings are at one place, and asymmetry compares two: add a second station")
	case len(r.design.Times) == 1:
		return fault.TooFewData.Errorf("all the readings are at one time, and asymmetry compares two: add later readings")
	}
	return nil
}

// Diagnostic is the part that every result has.
type Diagnostic struct {
	TimeStep float64 `json:"timeStep"` // the time that a lag of 1 stands for
	// The calendar months that a lag of 1 stands for, in monthly, quarterly or yearly data. Then timeStep is their usual length.
	CalendarStep int `json:"calendarStep,omitempty"`
	report.Remarks
}

func (r *Record) diagnostic() Diagnostic {
	d := Diagnostic{TimeStep: r.step, CalendarStep: r.months}
	if !r.regular {
		d.Add(report.UnevenTimes(r.duration(1)))
	}
	return d
}

func (r *Record) duration(steps int) report.Duration {
	return report.Horizon(float64(steps)*r.step, steps*r.months, r.units.Time)
}

// stationary is a model whose covariance depends on the lag alone.
type stationary struct {
	lags   *node.Lags
	nugget float64
}

// stationary returns nil for no model.
func (r *Record) stationary(model *kernels.Model) (*stationary, error) {
	if model == nil {
		return nil, nil
	}
	compiled, err := covariance.Compile(*model, r.design.Dim)
	if err != nil {
		return nil, err
	}
	lags, err := compiled.Stationary()
	return &stationary{lags, model.Nugget}, err
}
