package read

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/cf"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/netcdf"
	"github.com/driftfield/driftfield/internal/data/table"
	"github.com/driftfield/driftfield/internal/design"
)

// GridOptions are those that only NetCDF takes. Like bounds and select, they apply before any value is unpacked.
type GridOptions struct {
	Stride int `json:"stride,omitempty"` // in NetCDF, keeps every so many cells along each axis of space
	// In NetCDF, the first and the last time to read, such as "1996-01-05", or numbers where the times are not dates. "" leaves an end open.
	Dates []any `json:"dates,omitempty" ts:"(string | number)[]"`
}

// GridPreview shows what NetCDF files hold, and which of their cells would be read.
type GridPreview struct {
	Variables  []cf.Variable `json:"variables"`
	Plan       *cf.Plan      `json:"plan,omitempty"`       // absent until the value is chosen
	Covariates []string      `json:"covariates,omitempty"` // those that would be read
	Stride     int           `json:"stride,omitempty"`     // where the cells are too many to analyse quickly, the least that would mend that
	TooLarge   bool          `json:"tooLarge,omitempty"`   // whether they are too many to read at all
}

// quickCells is about as many readings as an analysis gets through in a minute.
const quickCells = 50_000

// gridReader makes a data set of one variable of some NetCDF files, with others as its covariates.
type gridReader struct {
	files   []*netcdf.File
	options Options
	cells   cf.Options

	value      cf.Plan
	covariates []cf.Plan
	set        dataset.Set
}

func cellOptions(o Options, g GridOptions) cf.Options {
	return cf.Options{X: o.X, Y: *cmp.Or(o.Y, new("")), Time: o.Time, Site: *cmp.Or(o.Site, new("")), Timeless: o.Timeless,
		Planar: o.Coordinates == planar, Geographic: o.Coordinates == geographic, Select: o.Select, Bounds: o.Bounds, Dates: g.Dates, Stride: g.Stride}
}

func checkForNetCDF(o Options) error {
	for _, option := range []struct {
		name  string
		given bool
	}{{"z", o.Z != nil && *o.Z != ""}, {"dateOrder", o.DateOrder != ""}, {"decimal", o.Decimal != ""}, {"sites", o.Sites != nil}, {"variable", o.Variable != ""},
		{"key", o.Key != ""}, {"encoding", o.Encoding != ""}} {
		if option.given {
			return fault.BadOption.Optionf(option.name, "is for tables. In NetCDF, value names the variable and select picks a level")
		}
	}
	return o.validate()
}

// plan chooses the cells. A file may name its own value and covariates, as the examples do.
func (r *gridReader) plan() error {
	o, own := &r.options, r.files[0].Attributes
	if usual := own.Text("driftfield_value"); usual != "" && cmp.Or(o.Value, usual) == usual {
		if o.Value = usual; o.Covariates == nil {
			o.Covariates = strings.Fields(own.Text("driftfield_covariates"))
		}
	}
	name, err := cf.ChooseValue(r.files, o.Value, r.cells)
	if err == nil {
		r.value, err = cf.NewPlan(r.files, name, r.cells)
	}
	if err == nil && r.cells.Dates != nil && r.value.Time == "" {
		err = fault.BadOption.Optionf("dates", "cannot apply, as %q has no times", name)
	}
	for i := 0; err == nil && i < len(o.Covariates); i++ {
		err = r.planCovariate(o.Covariates[i])
	}
	if err != nil {
		return err
	}
	return cf.CheckSelect(r.cells, append([]cf.Plan{r.value}, r.covariates...)...)
}

func isStill(p cf.Plan) bool { return p.Dates == nil || p.Dates[0] == p.Dates[1] }

func (r *gridReader) planCovariate(name string) error {
	if short := strings.TrimSuffix(name, "_variable"); among(short, "x", "y", "z", "t") {
		name = short
	}
	if name == r.value.Variable.Name || name == "" {
		return fault.BadOption.Optionf("covariates", "has %q, but must name variables other than the value", name)
	}
	o := r.cells
	o.Time, o.Site = "", ""
	_, err := cf.ChooseValue(r.files, name, o)
	if err != nil {
		return err
	}
	p, err := cf.NewPlan(r.files, name, o)
	if isStill(p) && o.Dates != nil {
		o.Dates = nil
		p, err = cf.NewPlan(r.files, name, o)
	}
	r.covariates = append(r.covariates, p)
	return err
}

// covariateName keeps a variable such as the temperature t apart from the coordinates of a data set.
func covariateName(variable string) string {
	if among(variable, "x", "y", "t") {
		return variable + "_variable"
	}
	return variable
}

func among(word string, words ...string) bool { return slices.Contains(words, word) }

// LookAtNetCDF previews some files. What reading would ask comes back as a question, and not as an error.
func LookAtNetCDF(files []*netcdf.File, o Options, g GridOptions) (Preview, *GridPreview, error) {
	r := &gridReader{files: files, options: o, cells: cellOptions(o, g)}
	variables, err := cf.Variables(files, r.cells)
	if err = cmp.Or(checkForNetCDF(o), err); err != nil {
		return Preview{}, nil, err
	}
	p, grid := Preview{Coordinates: planar}, &GridPreview{Variables: variables}
	p.Question, _ = errors.AsType[*table.Question](r.plan()) // other errors are left to reading, so that the choices stay in sight
	if r.value.Variable.Name == "" {
		return p, grid, nil
	}
	if p.Guess = r.columns(); r.value.Degrees {
		p.Coordinates = geographic
	}
	for _, covariate := range r.covariates {
		for _, level := range covariate.Levels {
			if !slices.ContainsFunc(r.value.Levels, func(known cf.Level) bool { return known.Name == level.Name }) {
				r.value.Levels = append(r.value.Levels, level)
			}
		}
	}
	grid.Plan, grid.Covariates, grid.TooLarge = &r.value, r.options.Covariates, r.value.Cells > dataset.MaxObservations
	if r.value.Cells > 2*quickCells {
		grid.Stride = r.value.StrideFor(quickCells, g.Stride)
	}
	return p, grid, nil
}

func (r *gridReader) columns() dataset.Columns {
	p := r.value
	return dataset.Columns{X: p.X, Y: p.Y, Time: p.Time, Value: p.Variable.Name, Site: p.Site}
}

// NetCDF makes a data set of some files, which may differ in their periods, their stations or their variables.
// Where they can be read in several ways, the error is a *table.Question.
func NetCDF(files []*netcdf.File, o Options, g GridOptions) (dataset.Set, error) {
	r := &gridReader{files: files, options: o, cells: cellOptions(o, g)}
	if err := checkForNetCDF(o); err != nil {
		return dataset.Set{}, err
	}
	if err := r.plan(); err != nil {
		return dataset.Set{}, err
	}
	field, err := r.unpack(r.value)
	if err != nil {
		return dataset.Set{}, err
	}
	s := &r.set
	s.Columns, s.Units.Value = r.columns(), cmp.Or(o.ValueUnit, r.value.Variable.Unit)
	if dataset.CheckValueUnit(s.Units.Value) != nil {
		s.Units.Value = ""
	}
	s.Data = dataset.Data{X: field.X, Y: field.Y, T: field.T, Value: field.Value}
	if err := r.addCovariates(field); err != nil {
		return dataset.Set{}, err
	}
	names := r.dropMissing(field.Sites)
	if s.Data.Len() == 0 {
		return dataset.Set{}, fault.TooFewData.Errorf("%q has no value in any of the chosen cells: choose another variable, region or period", s.Columns.Value)
	}
	p := s.Data.Places()
	times, err := r.settleTimes(p)
	r.settlePlaces(p)
	s.Describe(p, times, names)
	s.Add(s.Summary.Notices()...)
	if s.Units.Timeless = r.value.Time == ""; s.Units.Timeless {
		s.Withdraw(report.OneTimeCode)
	}
	if o.Like != nil {
		value := s.Units.Value
		s.Units = *o.Like
		s.Units.Value = value
	}
	return *s, err
}

func (r *gridReader) unpack(p cf.Plan) (cf.Field, error) {
	if p.Cells <= dataset.MaxObservations {
		return p.Read()
	}
	const problem = "%q has %.0f cells and the limit is 2 million: choose a region with bounds, or a period with dates"
	if stride := p.StrideFor(dataset.MaxObservations, r.cells.Stride); stride > 0 {
		return cf.Field{}, fault.TooLarge.Errorf(problem+", or set stride to %d or more", p.Variable.Name, p.Cells, stride)
	}
	return cf.Field{}, fault.TooLarge.Errorf(problem, p.Variable.Name, p.Cells)
}

// addCovariates matches each to the value by place and time. The stations' heights come unasked, if none is missing.
func (r *gridReader) addCovariates(value cf.Field) error {
	columns := map[string]wire.Floats{}
	for name, heights := range value.Heights {
		if !slices.ContainsFunc(heights, math.IsNaN) && slices.Min(heights) < slices.Max(heights) {
			columns[covariateName(name)] = heights
		}
	}
	for i, p := range r.covariates {
		name := covariateName(r.options.Covariates[i])
		field, err := r.unpack(p)
		if err != nil {
			return err
		}
		columns[name] = field.At(value, isStill(p))
		if !slices.ContainsFunc(columns[name], func(v float64) bool { return !math.IsNaN(v) }) {
			return fault.BadOption.Errorf("the covariate %q has no value at the places and times of %q: put both on one grid first", name, r.value.Variable.Name)
		}
		if p.Dates != nil && isStill(p) && !isStill(r.value) {
			r.set.Add(report.CovariateStill(name))
		}
	}
	if len(columns) > 0 {
		r.set.Data.Covariates = columns
	}
	return nil
}

// dropMissing leaves out and counts the cells that lack anything, and returns the names of the others' stations.
func (r *gridReader) dropMissing(names []string) []string {
	s := &r.set
	d := &s.Data
	drop := func(cause func(count int) report.Notice, unwanted func(i int) bool) {
		kept := d.RowsWhere(func(i int) bool { return !unwanted(i) })
		if count := d.Len() - len(kept); count > 0 {
			s.Summary.Missing += count
			s.Add(cause(count))
			*d, names = d.Rows(kept), dataset.Pick(names, kept)
		}
	}
	cells := func(count int) report.Omission { return report.Omission{Count: count, Wide: true} }
	drop(func(count int) report.Notice { return report.EmptyCells(count, s.Columns.Value) }, func(i int) bool { return math.IsNaN(d.Value[i]) })
	drop(report.UnplacedCells, func(i int) bool { return math.IsNaN(d.X[i] + d.Y[i] + d.T[i]) })
	given := newGaps(r.options.Missing).codes
	codes, suspects := fillValuesIn(d.Value, true) // a file that can declare its own code gets the benefit of any doubt
	for _, h := range suspects {
		if !slices.Contains(given, h.value) {
			s.Add(report.SuspectValue(s.Columns.Value, h.value, h.count))
		}
	}
	for _, code := range append(given, codes...) {
		drop(func(count int) report.Notice { return cells(count).FillValue(code) }, func(i int) bool { return float32(d.Value[i]) == float32(code) })
	}
	for _, name := range r.options.Covariates {
		name = covariateName(name)
		drop(func(count int) report.Notice { return cells(count).NoCovariate(name) }, func(i int) bool { return math.IsNaN(d.Covariates[name][i]) })
	}
	return names
}

// settleTimes counts dates from the first in a fitting unit, and returns how many distinct times there are.
func (r *gridReader) settleTimes(p design.Places) (int, error) {
	s, o, calendar := &r.set, r.options, r.value.Calendar
	if calendar == "" {
		if s.Units.Time = cmp.Or(o.TimeUnit, r.value.TimeUnit); r.value.TimeIsCount {
			s.Add(report.TimesCounted(r.value.Time))
		}
		return len(design.DistinctTimes(s.Data.T)), nil
	}
	dated := calendar.ToReal(s.Data.T)
	times := design.DistinctTimes(s.Data.T)
	if dated && !o.AsWritten && !design.IsEven(times, true) {
		s.Add(s.Data.AlignTimes(p, &dataset.Calendar{Unit: 1})...)
		times = design.DistinctTimes(s.Data.T)
	}
	unit, given := dataset.TimeUnitCalled(o.TimeUnit)
	if !given {
		unit = fittingTimeUnit(times)
	}
	c := dataset.Calendar{Origin: times[0], Unit: unit.Seconds}
	if o.Like != nil {
		if c, given = o.Like.Calendar(); !given || !dated {
			return 0, fault.BadFile.Errorf("these times and those of the data are not both real dates, so they cannot be matched")
		}
	}
	for i, t := range s.Data.T {
		s.Data.T[i] = (t - c.Origin) / c.Unit
	}
	switch s.Units.Time = unit.Name; {
	case !dated:
		s.Add(report.ModelCalendar(string(calendar), calendar.Text(times[0]), unit.Name, calendar.DaysInYear()))
		return len(times), nil
	case calendar != cf.Real:
		s.Add(report.ModelDatesKept(string(calendar)))
	}
	if origin := c.Date(0); origin.Year() >= 0 && origin.Year() <= 9999 {
		s.Units.TimeOrigin = origin.Format(time.RFC3339Nano)
	}
	return len(times), nil
}

func (r *gridReader) settlePlaces(p design.Places) {
	s, plan := &r.set, r.value
	like := cmp.Or(r.options.Like, &dataset.Units{})
	if plan.RepeatsColumn {
		s.Add(report.RepeatedColumn(plan.X))
	}
	switch {
	case plan.Degrees && (r.options.Coordinates == planar || like.Length == "degree"):
		s.KeepDegrees(p)
	case plan.Degrees:
		s.Project(p, like.Centre)
	default:
		s.Units.Length = plan.Length
		km, known := map[string]float64{"km": 1, "m": 0.001}[plan.Length]
		if known && among(plan.Projection, "", "mercator", "transverse_mercator") { // in the others, y can be far from north
			s.Units.KmPerUnit = []float64{km, km}
		}
		if plan.Projection != "" {
			s.Add(report.ProjectedAxes(plan.Projection))
		}
	}
}

// GriddedExample reads one of the NetCDF files in examples/, with the credit that it states.
func GriddedExample(file *netcdf.File) (dataset.Set, error) {
	s, err := NetCDF([]*netcdf.File{file}, Options{}, GridOptions{})
	a := file.Attributes
	s.Source = &dataset.Source{Title: a.Text("title"), Credit: a.Text("acknowledgment"), Licence: a.Text("license"), Note: a.Text("summary")}
	return s, err
}
