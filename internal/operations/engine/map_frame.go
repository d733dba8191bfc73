package engine

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/geo"
	"github.com/driftfield/driftfield/internal/data/prepare"
	rasters "github.com/driftfield/driftfield/internal/data/raster"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/predict"
)

var errMapTooLarge = fault.TooLarge.Errorf("the map's cells and times make over 2 million points: take a coarser grid or fewer times")

// frame returns the map's grid and times, without layers.
func (req mapRequest) frame(observed *design.Design) (m rasters.Raster, err error) {
	if observed.Dim != 2 {
		return m, fault.Unsupported.Errorf("a map needs data in two dimensions of space, and these have %d: use predict", observed.Dim)
	}
	u := req.Data.Units
	m.Units = dataset.Units{Length: u.Length, Time: u.Time, TimeOrigin: u.TimeOrigin}
	if _, _, degrees := u.LonLat(0, 0); degrees {
		m.Units.Length = "degree"
	}
	x, y := coverOf(observed, u)
	if req.X != nil {
		if x = slices.Clone(req.X); len(x) == 3 && m.InDegrees() && x[0] > 0 && x[1] < 0 {
			x[1] += 360 // across the date line
		}
	}
	if req.Y != nil {
		y = req.Y
	}
	if m.X, err = axisOf("x", x); err != nil {
		return m, err
	}
	if m.Y, err = axisOf("y", y); err != nil {
		return m, err
	}
	if m.InDegrees() && (x[0] < -360 || x[1] > 540 || x[1]-x[0] > 360 || y[0] < -90 || y[1] > 90) {
		return m, fault.BadOption.Errorf("the map runs from (%g, %g) to (%g, %g), but the data were in degrees, so it must be in longitude and latitude too", x[0], y[0], x[1], y[1])
	}
	if m.T, err = req.times(observed); err == nil && x[2]*y[2]*float64(len(m.T)) > dataset.MaxObservations {
		err = errMapTooLarge
	}
	return m, err
}

func axisOf(name string, given []float64) (Floats, error) {
	if len(given) != 3 || given[2] < 1 || given[2] != math.Trunc(given[2]) || given[0] > given[1] || (given[0] == given[1]) != (given[2] == 1) {
		return nil, fault.BadOption.Errorf("the map's %s is %v, but must be the centre of its first cell, the greater one of its last, and the number of cells, "+
			"as in 5, 15 and 41; a single cell has the same centre twice", name, given)
	}
	if given[2] > dataset.MaxObservations {
		return nil, errMapTooLarge
	}
	axis, steps := make(Floats, int(given[2])), max(given[2]-1, 1)
	for i := range axis {
		exact := given[0] + (given[1]-given[0])*float64(i)/steps
		if axis[i] = math.Round(1e10*exact) / 1e10; !(math.Abs(axis[i]-exact) <= 1e-12*(given[1]-given[0])) { // 0.3, and not 0.30000000000000004
			axis[i] = exact
		}
	}
	return axis, nil
}

// coverOf returns the axes of a map over the data: their own grid, or else one of about 60 cells along its longer side.
func coverOf(observed *design.Design, u dataset.Units) (x, y []float64) {
	const side = 60
	var xs, ys []float64
	for _, site := range observed.Sites {
		longitude, latitude, _ := u.LonLat(site.X, site.Y)
		if len(u.Centre) == 2 {
			longitude = u.Centre[0] + math.Remainder(longitude-u.Centre[0], 360)
			longitude, latitude = math.Round(1e8*longitude)/1e8, math.Round(1e8*latitude)/1e8 // so that a grid's columns are whole again
		}
		xs, ys = append(xs, longitude), append(ys, latitude)
	}
	slices.Sort(xs)
	slices.Sort(ys)
	xs, ys = slices.Compact(xs), slices.Compact(ys)
	x, y = []float64{xs[0], xs[len(xs)-1], float64(len(xs))}, []float64{ys[0], ys[len(ys)-1], float64(len(ys))}
	if min(x[2], y[2]) >= 3 && x[2]*y[2] <= 4*float64(len(observed.Sites)) && len(observed.Sites) > side {
		return x, y
	}
	aspect := 1.0
	if _, _, degrees := u.LonLat(0, 0); degrees {
		km := geo.KmPerDegree((y[0] + y[1]) / 2)
		aspect = km[0] / km[1]
	}
	width, height := (x[1]-x[0])*aspect, y[1]-y[0]
	cell := max(width, height, math.SmallestNonzeroFloat64*side) / side
	x[2], y[2] = math.Ceil(width/cell-1e-9)+1, math.Ceil(height/cell-1e-9)+1
	return x, y
}

func (req mapRequest) times(observed *design.Design) (times Floats, err error) {
	units, ways := req.Data.Units, 0
	for _, given := range []bool{req.Ahead != nil, req.Times != nil, req.Dates != nil} {
		if given {
			ways++
		}
	}
	clock, last := predict.ClockOf(observed, units), observed.Times[len(observed.Times)-1]
	from, to := 1.0, 0.0 // in steps after the last time
	switch {
	case ways == 0 && len(observed.Times) == 1:
		return Floats{last}, nil
	case ways != 1 || req.Times != nil && len(req.Times) == 0 || req.Dates != nil && len(req.Dates) != 2:
		return nil, fault.BadOption.Errorf("a map needs its times in one way: ahead, a number of steps; times, a list; or dates, the first and the last")
	case req.Times != nil:
		return listedTimes(units, req.Times)
	case clock.Step == 0:
		return nil, fault.TooFewData.Errorf("the data have only one time, so they have no time step: leave out the map's times, or list them")
	case req.Ahead != nil:
		if to = float64(*req.Ahead); to < 1 {
			return nil, fault.BadOption.Optionf("ahead", "is %d, but must be 1 or more", *req.Ahead)
		}
	default:
		start, _, err := prepare.Moment(units, "dates", req.Dates[0], observed.Times[0])
		if err != nil {
			return nil, err
		}
		_, end, err := prepare.Moment(units, "dates", req.Dates[1], last)
		if err != nil {
			return nil, err
		}
		if !(math.Abs(start-last)+math.Abs(end-last) < 1e9*clock.Step) {
			return nil, errMapTooLarge
		}
		from, to = math.Floor(clock.Count(last, start))-1, math.Ceil(clock.Count(last, end))+1
		for from <= to && clock.Add(last, int(from)) < start-1e-12*clock.Step {
			from++
		}
		for from <= to && clock.Add(last, int(to)) > end+1e-12*clock.Step {
			to--
		}
		if from > to {
			return nil, fault.BadOption.Errorf("none of the data's time steps lies from %v to %v: widen the period, or list the times", req.Dates[0], req.Dates[1])
		}
	}
	if to-from >= dataset.MaxObservations {
		return nil, errMapTooLarge
	}
	for step := int(from); step <= int(to); step++ {
		times = append(times, clock.Add(last, step))
	}
	return times, nil
}

// listedTimes takes a date without a time of day at its midnight.
func listedTimes(units dataset.Units, given []any) (times Floats, err error) {
	for _, one := range given {
		t, end, err := prepare.Moment(units, "times", one, math.NaN())
		if err != nil {
			return nil, err
		}
		if calendar, dated := units.Calendar(); dated && t < end {
			t = calendar.Time(calendar.Date(t))
		}
		if math.IsNaN(0 * t) {
			return nil, fault.BadOption.Optionf("times", "must hold dates or finite values of t")
		}
		times = append(times, t)
	}
	slices.Sort(times)
	return slices.Compact(times), nil
}
