package cf

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/netcdf"
)

// Plan says what reading a variable would give. Making one unpacks coordinates, but no values.
type Plan struct {
	Variable Variable  `json:"variable"`
	Degrees  bool      `json:"degrees"`          // whether places are longitudes and latitudes
	Bounds   []float64 `json:"bounds,omitempty"` // the west, south, east and north of the whole file
	Dates    []string  `json:"dates,omitempty"`  // its first and last time
	Levels   []Level   `json:"levels,omitempty"` // its other dimensions
	Cells    float64   `json:"cells"`            // how many are chosen, with those that prove to have no value

	X, Y, Time, Site string   `json:"-"` // the variables that have these roles
	Calendar         Calendar `json:"-"`
	TimeUnit         string   `json:"-"` // of times that are plain numbers
	Length           string   `json:"-"` // the unit of planar coordinates
	Projection       string   `json:"-"` // their grid_mapping_name
	IsGrid           bool     `json:"-"` // whether the places are all pairs of an x and a y
	TimeIsCount      bool     `json:"-"` // whether the times only number the records
	RepeatsColumn    bool     `json:"-"` // whether a column was passed over, as a global grid's last may repeat its first

	parts []*selection
}

// NewPlan chooses cells of a variable in each of the files that have it. Even with an error, the plan says as much as is known.
func NewPlan(files []*netcdf.File, name string, o Options) (p Plan, err error) {
	switch {
	case o.Stride < 0:
		return p, fault.BadOption.Optionf("stride", "is %d, but must be 1 or more", o.Stride)
	case o.Dates != nil && len(o.Dates) != 2:
		return p, fault.BadOption.Optionf("dates", "must be the first and the last time, as in 1996-01-05 and 1996-01-09")
	}
	reach := noExtent()
	for _, f := range files {
		v := f.Variable(name)
		if v == nil {
			continue
		}
		if v.Type == netcdf.Text {
			return p, fault.BadOption.Errorf("%q holds text, and not numbers: choose another variable", name)
		}
		l, refusal := layoutOf(f, v, o)
		if refusal != nil {
			return p, refusal
		}
		s, refusal := l.choose(o)
		if p.parts == nil {
			p.describe(s)
		}
		p.parts, p.Cells = append(p.parts, s), p.Cells+s.cells()
		reach.join(s.extent)
		err = cmp.Or(err, refusal, p.checkAlike(s))
	}
	if p.Bounds = reach.bounds(p.Degrees); reach.first <= reach.last {
		p.Dates = []string{p.Calendar.Text(reach.first), p.Calendar.Text(reach.last)}
	}
	return p, err
}

func (p *Plan) describe(s *selection) {
	*p = Plan{Variable: describe(s.value), Degrees: s.degrees, Levels: s.levels, X: s.x.Name, Y: s.y.Name,
		Calendar: s.clock.calendar, TimeUnit: s.clock.plainUnit, Projection: s.projection(), IsGrid: s.isSeparable(), RepeatsColumn: s.repeats}
	if s.time != nil {
		p.Time, p.TimeIsCount = s.time.Name, s.time.counts
	}
	if s.site != nil {
		p.Site = s.site.Name
	}
	if lengthUnit(s.x.Variable) == lengthUnit(s.y.Variable) {
		p.Length = lengthUnit(s.x.Variable)
	}
}

// checkAlike refuses a file that cannot be put together with the first.
func (p *Plan) checkAlike(s *selection) error {
	var other Plan
	other.describe(s)
	differs := ""
	switch {
	case len(p.parts) == 1:
		return nil
	case p.Time == "" || other.Time == "" || p.TimeIsCount || other.TimeIsCount:
		return fault.BadFile.Errorf("several files hold %q, but not all of them say for which times: give one, or join them along a time axis first", p.Variable.Name)
	case other.Variable.Unit != p.Variable.Unit:
		differs = "units"
	case other.Calendar != p.Calendar || other.TimeUnit != p.TimeUnit:
		differs = "calendars"
	case other.Degrees != p.Degrees || other.Length != p.Length || other.Projection != p.Projection:
		differs = "coordinate systems"
	case !slices.EqualFunc(p.Levels, other.Levels, func(a, b Level) bool { return a.Chosen == b.Chosen }):
		differs = "levels"
	default:
		return nil
	}
	return fault.BadFile.Errorf("the files hold %q with different %s: give only those that belong together", p.Variable.Name, differs)
}

// CheckSelect refuses a choice along a dimension that none of the plans has.
func CheckSelect(o Options, plans ...Plan) error {
	var used, known []string
	for _, p := range plans {
		for _, s := range p.parts {
			used = append(used, s.used...)
		}
		for _, level := range p.Levels {
			known = append(known, level.Name)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(o.Select)) {
		if !slices.Contains(used, key) {
			return fault.BadOption.Optionf("select", "names %.60q, but beside place and time %q has %s", key, plans[0].Variable.Name, cmp.Or(fault.Quoted(known), "no dimension"))
		}
	}
	return nil
}

// StrideFor returns the least stride that leaves at most so many cells, of a plan that was made with the given one.
// It is 0 if none would.
func (p Plan) StrideFor(most float64, given int) int {
	given = max(given, 1)
	for stride := given; stride < mostCoordinates; stride += 1 + stride/64 {
		cells := 0.0
		for _, s := range p.parts {
			part := s.cells()
			for _, axis := range s.strideAxes() {
				n := float64(max(len(s.positions[axis]), 1))
				part = part / n * math.Ceil(n*float64(given)/float64(stride))
			}
			cells += part
		}
		if cells <= most {
			return stride
		}
	}
	return 0
}

// Field is the chosen cells of a variable, in the order of the files. Whatever is missing is NaN.
type Field struct {
	X, Y, T, Value []float64
	Sites          []string             // the name of each cell's station, where they have any
	Heights        map[string][]float64 // the vertical coordinates that change from place to place
}

// Read unpacks the chosen cells. The caller has seen that they are not too many.
func (p Plan) Read() (Field, error) {
	room := func() []float64 { return make([]float64, 0, int(p.Cells)) }
	f := Field{X: room(), Y: room(), T: room(), Value: room(), Heights: map[string][]float64{}}
	for _, s := range p.parts {
		values, err := gather(nil, s.file, s.value, s.positions)
		if err != nil {
			return f, err
		}
		packingOf(s.value).unpack(values)
		s.addCells(&f, values)
	}
	maps.DeleteFunc(f.Heights, func(_ string, column []float64) bool { return len(column) != len(f.X) })
	if len(f.Sites) != len(f.X) {
		f.Sites = nil
	}
	if len(f.X) > 0 {
		return f, nil
	}
	var reach []string
	if b := p.Bounds; b != nil {
		reach = append(reach, fmt.Sprintf("from (%.7g, %.7g) to (%.7g, %.7g)", b[0], b[1], b[2], b[3]))
	}
	if p.Dates != nil {
		reach = append(reach, "from "+p.Dates[0]+" to "+p.Dates[1])
	}
	return f, fault.TooFewData.Errorf("no cell of %q lies within the bounds and the dates: it reaches %s", p.Variable.Name, strings.Join(reach, ", and "))
}

// addCells passes over the cells of a curved grid or a ragged array that lie outside the box or the period.
func (s *selection) addCells(f *Field, values []float64) {
	next := 0
	eachCell(s.positions, func(cell []int) {
		x, y := s.place(cell)
		t, value := 0.0, values[next]
		if next++; s.time != nil {
			t = s.time.at(cell)
		}
		if !s.withinX(x) || !s.withinY(y) || s.options.Dates != nil && !s.withinPeriod(t) {
			return
		}
		f.X, f.Y, f.T, f.Value = append(f.X, x), append(f.Y, y), append(f.T, t), append(f.Value, value)
		if s.site != nil {
			f.Sites = append(f.Sites, s.site.label(s.site.index(cell)))
		}
		for _, height := range s.heights {
			f.Heights[height.Name] = append(f.Heights[height.Name], height.at(cell))
		}
	})
}

// At returns the field's value at each cell of another, or NaN. A field that does not change in time is matched by place alone.
func (f Field) At(other Field, still bool) []float64 {
	same := func(a, b []float64) bool {
		return slices.EqualFunc(a, b, func(u, v float64) bool { return u == v || math.IsNaN(u) && math.IsNaN(v) })
	}
	if same(f.X, other.X) && same(f.Y, other.Y) && (still || same(f.T, other.T)) {
		return f.Value
	}
	type cell struct {
		x, y float32 // so that a grid in single precision matches itself in double
		t    float64
	}
	key := func(g Field, i int) cell {
		if still {
			return cell{float32(g.X[i]), float32(g.Y[i]), 0}
		}
		return cell{float32(g.X[i]), float32(g.Y[i]), g.T[i]}
	}
	known := make(map[cell]float64, len(f.X))
	for i, value := range f.Value {
		known[key(f, i)] = value
	}
	values := make([]float64, len(other.X))
	for i := range values {
		var found bool
		if values[i], found = known[key(other, i)]; !found {
			values[i] = math.NaN()
		}
	}
	return values
}
