package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/predict"
)

// aggregateRequest picks the points of a simulation to add up. What it leaves open takes them all.
type aggregateRequest struct {
	From       any         `json:"from" ts:"string | number"` // the first moment of the period: an ISO date, or a value of t
	To         any         `json:"to" ts:"string | number"`   // the last moment
	Box        Floats      `json:"box"`                       // west, south, east and north, in degrees where the data were in degrees
	Polygon    [][]float64 `json:"polygon"`                   // in place of a box: the corners [x, y], in the same coordinates
	Per        *float64    `json:"per"`                       // says that the values are rates for this length of t: 60 for mm/h with t in minutes
	Level      *float64    `json:"level"`                     // the probability of the intervals; 0.95 by default
	Thresholds Floats      `json:"thresholds"`                // for the share of the members that are above each
}

// aggregateResult sums up the members of an ensemble over a region and a period, in the original units.
type aggregateResult struct {
	Places  places       `json:"places"`         // those in the region
	Times   Floats       `json:"times"`          // those in the period
	Total   predict.Band `json:"total"`          // at each place, the total over the period
	Mean    predict.Band `json:"mean"`           // at each time, the mean over the region
	Overall predict.Band `json:"overall"`        // one entry: the mean of the totals over the region
	Members Floats       `json:"members"`        // that number in each member
	Level   float64      `json:"level"`          // the probability of the intervals
	Unit    string       `json:"unit,omitempty"` // of the values and their means; the totals of a rate are in this unit times `per`
	Text    string       `json:"text"`           // the overall result in words
}

type places struct {
	X Floats `json:"x"`
	Y Floats `json:"y,omitempty"`
	Z Floats `json:"z,omitempty"`
}

// cells is the points of a simulation that are added up: every one of some places at every one of some times.
type cells struct {
	aggregateResult
	rows    []int32   // by time and then place
	weights []float64 // of each time in a total
}

// cells checks the request, which may be nil, and finds its points before anything is drawn.
func (req *aggregateRequest) cells(at dataset.Data, units dataset.Units, members int) (c cells, err error) {
	if req == nil {
		return c, nil
	}
	from, _, fromErr := prepare.Moment(units, "aggregate.from", req.From, math.Inf(-1))
	_, to, toErr := prepare.Moment(units, "aggregate.to", req.To, math.Inf(1))
	inside, regionErr := req.region(at, units)
	c.Level, err = checkLevel(req.Level)
	switch err = cmp.Or(err, fromErr, toErr, regionErr, checkThresholds(req.Thresholds, mostEvents)); {
	case err != nil:
		return c, err
	case members < 2:
		return c, fault.BadOption.Errorf("totals and means need an ensemble: set members, to %d or more", predict.MembersFor(c.Level))
	}
	rows := at.RowsWhere(func(i int) bool { return from <= at.T[i] && at.T[i] <= to && inside(i) })
	if len(rows) == 0 {
		return c, fault.BadOption.Errorf("no point of at lies in both the region and the period to add up: " +
			"check the period, and that the region is in the coordinates of the data's file, with x or longitude first")
	}
	picked := at.Rows(rows)
	sites := picked.Places()
	c.Times = design.DistinctTimes(picked.T)
	c.Places = places{dataset.Pick(picked.X, sites.First), dataset.Pick(picked.Y, sites.First), dataset.Pick(picked.Z, sites.First)}
	if len(rows) == len(c.Times)*len(sites.First) {
		c.rows = slices.Repeat([]int32{-1}, len(rows))
		for i, row := range rows {
			step, _ := slices.BinarySearch(c.Times, picked.T[i])
			c.rows[step*len(sites.First)+int(sites.Of[i])] = row
		}
	}
	if c.rows == nil || slices.Contains(c.rows, -1) {
		return c, fault.BadOption.Errorf("totals and means need each place once at each time, but at has %d points there, at %d places and %d times: draw on a grid",
			len(rows), len(sites.First), len(c.Times))
	}
	c.weights, err = req.weights(c.Times, at.T)
	return c, err
}

// weights lets each rate last since the time before it, among all that are drawn. The first lasts as long as the second.
func (req *aggregateRequest) weights(times, drawn []float64) ([]float64, error) {
	weights := slices.Repeat([]float64{1}, len(times))
	if req.Per == nil {
		return weights, nil
	}
	if drawn = design.DistinctTimes(drawn); !(*req.Per > 0) || len(drawn) < 2 {
		return nil, fault.BadOption.Errorf("per must be a length of time above 0, and at must have two times or more to tell how long a rate lasts")
	}
	for i, t := range times {
		step, _ := slices.BinarySearch(drawn, t)
		step = max(step, 1)
		weights[i] = (drawn[step] - drawn[step-1]) / *req.Per
	}
	return weights, nil
}

// region returns a test of whether a point lies in the box or the polygon.
func (req *aggregateRequest) region(at dataset.Data, units dataset.Units) (inside func(i int) bool, err error) {
	corners := req.Polygon
	switch b := req.Box; {
	case b == nil && corners == nil:
		return func(int) bool { return true }, nil
	case b != nil && corners != nil:
		return nil, fault.BadOption.Errorf("box and polygon both give the region: leave out one of them")
	case b != nil && len(b) != 4:
		return nil, fault.BadOption.Errorf("box must list four numbers: west, south, east and north")
	case b != nil:
		east := b[2]
		if _, _, inDegrees := units.LonLat(0, 0); inDegrees && east < b[0] { // across the date line
			east += 360
		}
		corners = [][]float64{{b[0], b[1]}, {east, b[1]}, {east, b[3]}, {b[0], b[3]}}
	}
	if len(corners) < 3 || slices.ContainsFunc(corners, func(corner []float64) bool { return len(corner) != 2 }) {
		return nil, fault.BadOption.Errorf("polygon must list three corners or more, each with an x and a y")
	}
	return func(i int) bool {
		p := at.Place(i)
		x, y, inDegrees := units.LonLat(p.X, p.Y)
		return inPolygon(corners, x, y) || inDegrees && (inPolygon(corners, x+360, y) || inPolygon(corners, x-360, y))
	}, nil
}

// inPolygon counts the edges that a ray from the point crosses. A point on an edge, to within rounding, is inside.
func inPolygon(corners [][]float64, x, y float64) (inside bool) {
	for i, a := range corners {
		b := corners[(i+1)%len(corners)]
		ax, ay, ex, ey := x-a[0], y-a[1], b[0]-a[0], b[1]-a[1]
		square := ex*ex + ey*ey
		along := min(max((ax*ex+ay*ey)/cmp.Or(square, 1), 0), 1)
		if dx, dy := ax-along*ex, ay-along*ey; dx*dx+dy*dy <= 1e-16*square {
			return true
		}
		if (a[1] > y) != (b[1] > y) && ax < ay*ex/ey {
			inside = !inside
		}
	}
	return inside
}

// of adds up the cells in each member.
func (req *aggregateRequest) of(c cells, members []Floats, unit string) *aggregateResult {
	r, count, values := c.aggregateResult, len(c.Places.X), make([]float64, len(members))
	r.Unit, r.Members = unit, make(Floats, len(members))
	for place := range count {
		for m, member := range members {
			values[m] = 0
			for step, weight := range c.weights {
				values[m] += weight * member[c.rows[step*count+place]]
			}
			r.Members[m] += values[m] / float64(count)
		}
		r.Total.Add(values, r.Level, req.Thresholds)
	}
	for rows := range slices.Chunk(c.rows, count) {
		for m, member := range members {
			values[m] = 0
			for _, row := range rows {
				values[m] += member[row] / float64(count)
			}
		}
		r.Mean.Add(values, r.Level, req.Thresholds)
	}
	r.Overall.Add(slices.Clone(r.Members), r.Level, req.Thresholds)
	r.Text = report.Aggregate{
		Places: count, Times: len(r.Times), Members: len(members), Unit: unit, IsRate: req.Per != nil,
		Mean: r.Overall.Mean[0], Lower: r.Overall.Lower[0], Upper: r.Overall.Upper[0], Level: r.Level,
	}.Text()
	return &r
}
