package cf

import (
	"cmp"
	"fmt"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/geo"
	"github.com/driftfield/driftfield/internal/data/table"
)

// Options says which cells to read. Whatever is left out is worked out from the file, or asked.
type Options struct {
	X, Y, Time, Site   string // the variables that have these roles
	Planar, Geographic bool   // whether to prefer projected axes to longitudes and latitudes, or to take x and y as degrees
	Timeless           bool   // whether time is one more dimension to select along

	Select map[string]any // a value along each dimension that is neither place nor time
	Bounds []float64      // west, south, east and north
	Dates  []any          // the first and the last time; "" leaves an end open
	Stride int            // every so many cells are kept along each axis of space
}

// selection is the cells of one variable in one file that are to be read.
type selection struct {
	*layout
	options   Options
	clock     clock
	place     func(cell []int) (x, y float64)
	first     float64 // of the times that are wanted
	last      float64
	positions [][]int // along each axis, ascending

	levels  []Level
	extent  extent
	repeats bool     // whether a column was passed over for repeating another
	used    []string // the keys of Select
}

// Level is a dimension that is neither place nor time, so that one position along it must be chosen.
type Level struct {
	Name   string   `json:"name"`
	Unit   string   `json:"unit,omitempty"`
	Values []string `json:"values"`
	Chosen string   `json:"chosen"` // "" until it is
}

// choose settles the positions. Even with an error, the result says as much as is known.
func (l *layout) choose(o Options) (s *selection, err error) {
	s = &selection{layout: l, options: o, first: math.Inf(-1), last: math.Inf(1), extent: noExtent()}
	lengths := 0.0
	for _, d := range l.value.Dimensions {
		lengths += float64(d.Length)
	}
	if l.value.Cells() == 0 {
		return s, fault.TooFewData.Errorf("%q is empty, as one of its dimensions has no length", l.value.Name)
	}
	if err := checkSize(l.value, lengths); err != nil {
		return s, err
	}
	for _, d := range l.value.Dimensions {
		s.positions = append(s.positions, upTo(d.Length))
	}
	if !s.isSeparable() {
		err = checkSize(l.value, s.count(l.axesOf(l.x, l.y)))
	}
	for _, c := range append([]*coordinate{l.x, l.y, l.site}, l.heights...) {
		if c != nil && err == nil {
			err = l.load(c)
		}
	}
	if err == nil && l.time != nil {
		s.clock, err = l.loadTimes(l.time)
		if err == nil && isAxis(l.time.Variable) && !slices.ContainsFunc(l.time.numbers, func(t float64) bool { return !math.IsNaN(t) }) {
			l.time = counter(l.time.Dimensions[0]) // the times were never written
			s.clock, err = l.loadTimes(l.time)
		}
	}
	if err == nil {
		s.place, err = l.placer()
	}
	if err != nil {
		return s, err
	}
	levels := s.chooseLevels()
	s.choosePlaces()
	return s, cmp.Or(s.chooseTimes(), levels)
}

// isSeparable reports whether the columns and the rows can be chosen apart.
func (s *selection) isSeparable() bool { return s.isGrid() && !s.isRotated() }

// count returns the number of chosen cells along some axes.
func (s *selection) count(axes []int) float64 {
	cells := 1.0
	for _, axis := range axes {
		cells *= float64(len(s.positions[axis]))
	}
	return cells
}

func (s *selection) cells() float64 { return s.count(upTo(len(s.positions))) }

// narrow keeps the positions along some axes at which any cell passes a test that depends on those axes alone.
func (s *selection) narrow(axes []int, passes func(cell []int) bool) {
	along, kept := make([][]int, len(s.positions)), make([][]bool, len(s.positions))
	for axis := range along {
		if along[axis] = []int{0}; slices.Contains(axes, axis) {
			along[axis], kept[axis] = s.positions[axis], make([]bool, s.value.Dimensions[axis].Length)
		}
	}
	eachCell(along, func(cell []int) {
		if passes(cell) {
			for _, axis := range axes {
				kept[axis][cell[axis]] = true
			}
		}
	})
	for _, axis := range axes {
		s.positions[axis] = slices.DeleteFunc(s.positions[axis], func(position int) bool { return !kept[axis][position] })
	}
}

// chooseLevels takes one position along each axis that is neither place nor time. Where forecasts have an axis
// for their start and one for their lead, only the last is time.
func (s *selection) chooseLevels() (failure error) {
	free := s.axesOf(s.x, s.y)
	own := slices.DeleteFunc(s.axesOf(s.time), func(axis int) bool { return slices.Contains(free, axis) || len(s.positions[axis]) == 1 })
	free = append(free, own[max(len(own)-1, 0):]...)
	for axis, d := range s.value.Dimensions {
		if slices.Contains(free, axis) || d.Length == 1 && slices.Contains(s.axesOf(s.time), axis) {
			continue
		}
		level, c, err := s.levelAlong(axis)
		if err != nil {
			return err
		}
		position, err := s.positionIn(level, c)
		if failure = cmp.Or(failure, err); err == nil {
			level.Chosen = level.Values[position]
		}
		s.positions[axis], s.levels = []int{position}, append(s.levels, level)
	}
	return failure
}

func (s *selection) levelAlong(axis int) (level Level, c *coordinate, err error) {
	const mostLevels = 100_000
	d := s.value.Dimensions[axis]
	if d.Length > mostLevels {
		return level, nil, fault.BadFile.Errorf("%q has a dimension %q of length %d that is neither place nor time: name its coordinates with the options x, y and time", s.value.Name, d.Name, d.Length)
	}
	c = counter(d)
	for _, v := range s.candidates() {
		if len(v.Dimensions) == 1 && v.Dimensions[0] == d && (isAxis(v) || c.counts && lists(s.value, "coordinates", v)) {
			c = &coordinate{Variable: v}
		}
	}
	level = Level{Name: path.Base(d.Name), Unit: c.Attributes.Text("units")}
	label := c.label
	if isDated(c.Variable) {
		var k clock
		k, err = s.loadTimes(c)
		level.Unit, label = "", func(i int) string { return k.calendar.Text(c.numbers[i]) }
	} else {
		err = s.load(c)
	}
	for i := 0; err == nil && i < d.Length; i++ {
		level.Values = append(level.Values, label(i))
	}
	return level, c, err
}

// positionIn finds the value that was selected, under the name of the dimension or of its variable, or asks for one.
func (s *selection) positionIn(level Level, c *coordinate) (int, error) {
	for _, key := range []string{level.Name, path.Base(c.Name)} {
		given, chosen := s.options.Select[key]
		if !chosen {
			continue
		}
		s.used = append(s.used, key)
		text := textOf(given)
		position := slices.Index(level.Values, text)
		if number, err := strconv.ParseFloat(text, 64); position < 0 && err == nil {
			position = slices.IndexFunc(c.numbers, func(v float64) bool { return math.Abs(v-number) <= 1e-6*math.Abs(number) })
		}
		if position < 0 {
			return 0, fault.BadOption.Optionf("select", "asks for %s = %.60s, but the file has %s", key, text, fault.Quoted(level.Values))
		}
		return position, nil
	}
	if len(level.Values) == 1 {
		return 0, nil
	}
	question := &table.Question{Option: "select", Column: level.Name, Text: fmt.Sprintf("%q has %d values of %q. Which one is wanted?", s.value.Name, len(level.Values), level.Name)}
	for _, value := range level.Values {
		question.Choices = append(question.Choices, table.Choice{Value: value, Label: strings.TrimSpace(value + " " + level.Unit)})
	}
	return 0, question
}

func textOf(given any) string {
	switch given := given.(type) {
	case nil:
		return ""
	case float64:
		return strconv.FormatFloat(given, 'f', -1, 64)
	}
	return strings.TrimSpace(fmt.Sprint(given))
}

// slack lets in a cell that misses a bound only by the rounding of single precision.
const slack = 2e-5

func (s *selection) withinX(x float64) bool {
	switch b := s.options.Bounds; {
	case b == nil:
		return true
	case s.degrees:
		return geo.Eastward(b[0]-slack, x) <= geo.Eastward(b[0], b[2])+2*slack || b[2]-b[0] >= 360 && !math.IsNaN(x)
	default:
		return x >= b[0] && x <= b[2]
	}
}

func (s *selection) withinY(y float64) bool {
	switch b := s.options.Bounds; {
	case b == nil:
		return true
	case s.degrees:
		return y >= b[1]-slack && y <= b[3]+slack
	default:
		return y >= b[1] && y <= b[3]
	}
}

// choosePlaces applies the bounds, and then the stride from the first cell within them.
func (s *selection) choosePlaces() {
	axes := s.axesOf(s.x, s.y)
	if s.isSeparable() {
		seen := map[float64]bool{} // a global grid may end with its first meridian again
		s.narrow(s.axesOf(s.x), func(cell []int) bool {
			x, _ := s.place(cell)
			if math.IsNaN(x) {
				return s.withinX(x)
			}
			again := seen[x]
			seen[x] = true
			s.extent.coverX(x)
			s.repeats = s.repeats || again && s.withinX(x)
			return s.withinX(x) && !again
		})
		s.narrow(s.axesOf(s.y), func(cell []int) bool {
			_, y := s.place(cell)
			s.extent.coverY(y)
			return s.withinY(y)
		})
	} else {
		s.narrow(axes, func(cell []int) bool {
			x, y := s.place(cell)
			s.extent.coverX(x)
			s.extent.coverY(y)
			return s.withinX(x) && s.withinY(y)
		})
	}
	for _, axis := range s.strideAxes() {
		at := s.positions[axis]
		if s.isSeparable() {
			at = FromTheGap(at)
		}
		s.positions[axis] = nil
		for i := 0; i < len(at); i += max(s.options.Stride, 1) {
			s.positions[axis] = append(s.positions[axis], at[i])
		}
		slices.Sort(s.positions[axis])
	}
}

// FromTheGap turns some ascending columns so that they start at the west of their box, which may lie across the seam of a global grid.
func FromTheGap(columns []int) []int {
	gap := 0
	for gap < len(columns) && columns[gap] == gap {
		gap++
	}
	return slices.Concat(columns[gap:], columns[:gap])
}

// strideAxes are the axes of space, without that of time if the places move.
func (s *selection) strideAxes() []int {
	axes := s.axesOf(s.x, s.y)
	if still := slices.DeleteFunc(slices.Clone(axes), func(axis int) bool { return slices.Contains(s.axesOf(s.time), axis) }); len(still) > 0 {
		return still
	}
	return axes
}

func (s *selection) chooseTimes() (err error) {
	if s.time == nil {
		return nil
	}
	if dates := s.options.Dates; dates != nil {
		if s.first, _, err = s.moment(dates[0], s.first); err == nil {
			_, s.last, err = s.moment(dates[1], s.last)
		}
	}
	s.narrow(s.axesOf(s.time), func(cell []int) bool {
		t := s.time.at(cell)
		if !math.IsNaN(t) {
			s.extent.first, s.extent.last = min(s.extent.first, t), max(s.extent.last, t)
		}
		return s.options.Dates == nil || s.withinPeriod(t)
	})
	if len(s.time.Dimensions) == 0 && len(s.positions) > 0 && s.options.Dates != nil && !s.withinPeriod(s.time.numbers[0]) {
		s.positions[0] = nil
	}
	return err
}

func (s *selection) withinPeriod(t float64) bool { return t >= s.first && t <= s.last }

// moment reads one end of the period.
func (s *selection) moment(given any, open float64) (start, end float64, err error) {
	text := textOf(given)
	if text == "" {
		return open, open, nil
	}
	if s.clock.calendar == "" {
		if t, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(t) {
			return t, t, nil
		}
		return open, open, fault.BadOption.Optionf("dates", "has %.60q, but the times of this file are plain numbers: give two of those", text)
	}
	start, end, ok := s.clock.calendar.span(text)
	if !ok {
		return open, open, fault.BadOption.Optionf("dates", "has %.60q, but must be dates of the file's calendar, such as 1996-01-05 or 1996-01-05T06:00", text)
	}
	return start, end, nil
}
