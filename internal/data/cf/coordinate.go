package cf

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/geo"
	"github.com/driftfield/driftfield/internal/data/netcdf"
)

// mostCoordinates is the most values that a coordinate may have, and the longest that a dimension may be.
const mostCoordinates = 1 << 24

// coordinate is a variable that has a value for each cell of another.
type coordinate struct {
	*netcdf.Variable
	counts bool // whether it stands for a bare dimension, and so is not in the file

	numbers []float64
	texts   []string
	axes    []int   // of the value, one for each of its own dimensions
	ties    [][]int // for each of them, the position for each one along that axis, where they differ; −1 for none
}

// index returns the entry for a cell of the value, or −1.
func (c *coordinate) index(at []int) (index int) {
	for i, axis := range c.axes {
		position := at[axis]
		if c.ties[i] != nil {
			if position = c.ties[i][position]; position < 0 {
				return -1
			}
		}
		index = index*c.Dimensions[i].Length + position
	}
	return index
}

// at is NaN where the coordinate is missing.
func (c *coordinate) at(cell []int) float64 {
	if i := c.index(cell); i >= 0 {
		return c.numbers[i]
	}
	return math.NaN()
}

// label writes an entry as text.
func (c *coordinate) label(index int) string {
	switch {
	case index < 0:
		return ""
	case c.texts != nil:
		return strings.TrimSpace(c.texts[index])
	}
	return strconv.FormatFloat(c.numbers[index], 'f', -1, 64)
}

func checkSize(v *netcdf.Variable, cells float64) error {
	if cells > mostCoordinates {
		return fault.TooLarge.Errorf("%q has coordinates for %.4g cells, and the limit is 16 million: cut a region out of the file first, as ncks does", v.Name, cells)
	}
	return nil
}

// whole unpacks all of a variable.
func whole(f *netcdf.File, v *netcdf.Variable) ([]float64, error) {
	if err := checkSize(v, v.Cells()); err != nil || v.Cells() == 0 {
		return nil, err
	}
	var positions [][]int
	for _, d := range v.Dimensions {
		positions = append(positions, upTo(d.Length))
	}
	numbers, err := gather(nil, f, v, positions)
	packingOf(v).unpack(numbers)
	return numbers, err
}

// load reads a coordinate, and finds the way to it from the value's cells.
func (l *layout) load(c *coordinate) (err error) {
	if err := checkSize(c.Variable, c.Cells()); err != nil {
		return err
	}
	switch {
	case c.counts:
		for i := range c.Dimensions[0].Length {
			c.numbers = append(c.numbers, float64(i))
		}
	case c.Type == netcdf.Text:
		if c.texts, err = l.file.Texts(c.Variable); err == nil && len(c.texts) != int(c.Cells()) {
			err = netcdf.Damaged("a variable has fewer strings than cells")
		}
	default:
		c.numbers, err = whole(l.file, c.Variable)
	}
	const longestAxis = 1 << 17 // a longer list, like an array, was computed and not written in decimals
	if c.Type == netcdf.Float32 && len(c.Dimensions) <= 1 && len(c.numbers) <= longestAxis && !isDated(c.Variable) {
		for i, number := range c.numbers {
			c.numbers[i] = decimal(number)
		}
	}
	for i := 0; err == nil && i < len(c.Dimensions); i++ {
		r := l.routes[c.Dimensions[i]]
		var positions []int
		positions, err = l.follow(r)
		c.axes, c.ties = append(c.axes, r.axis), append(c.ties, positions)
	}
	return err
}

// follow returns the end of a route for each position along its axis, or nil if it has no ties.
func (l *layout) follow(r route) (positions []int, err error) {
	for _, tie := range r.ties {
		from, to, _ := tied(l.file, tie)
		numbers, err := whole(l.file, tie)
		if err == nil {
			err = checkSize(tie, float64(from.Length))
		}
		if err != nil {
			return nil, err
		}
		owner, next, isCount := slices.Repeat([]int{-1}, from.Length), 0, tie.Dimensions[0] == to
		for i, number := range numbers {
			if !isCount && number >= 0 && number < float64(to.Length) {
				owner[i] = int(number)
			}
			for ; isCount && number >= 1 && next < len(owner); number, next = number-1, next+1 {
				owner[next] = i
			}
		}
		if positions == nil {
			positions = upTo(from.Length)
		}
		for i, position := range positions {
			if position >= 0 {
				positions[i] = owner[position]
			}
		}
	}
	return positions, nil
}

// loadTimes reads a coordinate as moments.
func (l *layout) loadTimes(c *coordinate) (k clock, err error) {
	if k, err = clockOf(c.Name, c.Attributes.Text("units"), c.Attributes.Text("calendar")); err == nil {
		err = l.load(c)
	}
	if err != nil {
		return k, err
	}
	precision := 1e-15
	if c.Type == netcdf.Float32 {
		precision = 0x1p-24
	}
	for i, number := range c.numbers {
		c.numbers[i] = k.moment(number, precision)
	}
	for _, text := range c.texts {
		moment, _, ok := Real.span(text)
		if k.calendar = Real; !ok {
			moment = math.NaN()
		}
		c.numbers = append(c.numbers, moment)
	}
	return k, nil
}

// placer returns the function that gives a cell's place, with longitudes from −180 to 180. It is NaN where there is none.
func (l *layout) placer() (func(cell []int) (x, y float64), error) {
	turn := func(x, y float64) (float64, float64) { return x, y }
	switch {
	case !l.degrees:
		return func(cell []int) (x, y float64) { return l.x.at(cell), l.y.at(cell) }, nil
	case l.isRotated():
		a := l.mapping.Attributes
		pole := slices.Concat(a.Numbers("grid_north_pole_longitude"), a.Numbers("grid_north_pole_latitude"))
		if len(pole) != 2 {
			return nil, fault.BadFile.Errorf("%q does not say where its rotated pole is: give it grid_north_pole_longitude and grid_north_pole_latitude", l.mapping.Name)
		}
		shift := append(a.Numbers("north_pole_grid_longitude"), 0)[0]
		turn = func(x, y float64) (float64, float64) { return geo.Unrotate(x-shift, y, pole[0], pole[1]) }
	case strings.HasPrefix(lower(l.x.Variable, "units"), "rad"):
		turn = func(x, y float64) (float64, float64) { return x * 180 / math.Pi, y * 180 / math.Pi }
	}
	return func(cell []int) (x, y float64) {
		if x, y = turn(l.x.at(cell), l.y.at(cell)); math.Abs(x) > 720 {
			x = math.NaN()
		}
		if math.Abs(y) > 90+slack {
			y = math.NaN()
		}
		if x <= -180 || x > 180 {
			x = geo.WrapLongitude(math.Round(1e10*math.Remainder(x, 360)) / 1e10)
		}
		return x, y
	}, nil
}
