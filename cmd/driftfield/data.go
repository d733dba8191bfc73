package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/data/read"
	"github.com/driftfield/driftfield/internal/data/table"
	"github.com/driftfield/driftfield/internal/operations/intake"
)

// dataFlags says how to read and prepare the command's file.
type dataFlags struct {
	options     intake.Options
	sitesPath   string
	rasters     rasterFlags
	preparation string // of an example
	recipe      dataset.Preparation
	given       givenModel // what the data is to be used with
}

func defineData(flags *flag.FlagSet) *dataFlags {
	d := &dataFlags{}
	d.defineReading(flags)
	d.definePreparing(flags)
	return d
}

func (d *dataFlags) defineReading(flags *flag.FlagSet) {
	o := &d.options
	optional := func(name string, target **string, usage string) {
		flags.Func(name, usage, func(column string) error { *target = &column; return nil })
	}
	flags.StringVar(&o.X, "x", "", "the `COLUMN` of the longitude or x")
	optional("y", &o.Y, "the `COLUMN` of the latitude or y; \"\" for places on a line")
	optional("z", &o.Z, "the `COLUMN` of a third coordinate")
	optional("site", &o.Site, "the `COLUMN` that names the places")
	flags.Func("time", "the `COLUMN` of the time, or several, as in year+month+day; \"\" for places only",
		func(column string) error { o.Time, o.Timeless = column, column == ""; return nil })
	flags.StringVar(&o.Value, "value", "", "the `COLUMN` of the measurements")
	flags.StringVar(&o.Coordinates, "coordinates", "", "the `KIND` of x and y: planar, or geographic to project them to km")
	flags.StringVar(&o.DateOrder, "date-order", "", "the `ORDER` of 03/04/05: "+strings.Join(table.DateOrders(), ", "))
	flags.StringVar(&o.Decimal, "decimal", "", "the decimal `MARK`: . or ,")
	flags.StringVar(&o.TimeUnit, "time-unit", "", "the `UNIT` of time: second, minute, hour, day, week, month or year")
	flags.StringVar(&d.sitesPath, "sites", "", "the `FILE` of stations and their coordinates, as for a wide table")
	flags.StringVar(&o.Sheet, "sheet", "", "the `NAME` of the sheet of a workbook, or of the file in an archive, or all")
	flags.StringVar(&o.Key, "key", "", "the `COLUMN` that is looked up in the file of sites")
	flags.StringVar(&o.Encoding, "encoding", "", "the `NAME` of the encoding of a file that is not Unicode, such as shift_jis")
	flags.Func("select", "keep one level or variable, as `NAME=VALUE`; may be repeated", d.addSelection)
	flags.Func("bounds", "keep the places within `WEST,SOUTH,EAST,NORTH`", func(text string) (err error) {
		o.Bounds, err = parseNumbers(text, ",")
		return err
	})
	d.rasters = defineGrids(flags, &o.GridOptions)
	flags.StringVar(&o.Variable, "variable", "", "the `NAME` of the variable to keep, where the rows mix several")
	listFlag(flags, "missing", &o.Missing, "further `MARKS` of a missing value, as in M,-1")
	switchFlag(flags, "as-written", "keep late stamps and wobbling coordinates as the file has them", func(on bool) { o.AsWritten = on })
	flags.StringVar(&d.preparation, "preparation", "", "the `NAME` of a way to prepare a file from examples/, or none")
}

func (d *dataFlags) addSelection(text string) error {
	name, value, found := strings.Cut(text, "=")
	if !found || name == "" {
		return fault.BadOption.Errorf("it must be a name and a value, as in level=500")
	}
	if d.options.Select == nil {
		d.options.Select = map[string]any{}
	}
	d.options.Select[name] = numberOrText(value)
	return nil
}

// need keeps these columns as covariates, even at the cost of the rows that lack them.
func (d *dataFlags) need(names ...string) {
	for _, name := range names {
		if !slices.Contains([]string{"x", "y", "z", "t"}, name) && d.rasters[name] == "" && !slices.Contains(d.options.Covariates, name) {
			d.options.Covariates = append(d.options.Covariates, name)
		}
	}
}

// load reads and prepares the session's file, and passes on its notices.
func (d *dataFlags) load(s *session) (dataset.Exchange, error) {
	set, err := d.read(s)
	if err == nil {
		err = d.rasters.fill(s, &set.Data, set.Units)
	}
	if err == nil {
		if d.followRecipe(s, set); d.prepares() {
			set, err = prepare.Apply(set, d.recipe)
		}
	}
	if err != nil {
		return dataset.Exchange{}, inFile(s.filesName(), err)
	}
	for _, n := range set.Notices {
		if n.Level == report.Note {
			s.status.note(n.Text)
		}
	}
	s.status.warn(set.Warnings)
	return set.Exchange(), d.checkAgainstFit(s, set)
}

func (d *dataFlags) prepares() bool { return !reflect.ValueOf(d.recipe).IsZero() }

func (d *dataFlags) read(s *session) (dataset.Set, error) {
	files, err := s.files()
	if err == nil && d.sitesPath != "" {
		d.options.Sites, err = readFile(d.sitesPath, s.stdin)
	}
	if err != nil {
		return dataset.Set{}, err
	}
	if file := files[0].Bytes; len(files) == 1 && (d.preparation != "" || intake.IsExample(file)) {
		asked := d.options
		if asked.Covariates, asked.PointsOnly = nil, false; !reflect.ValueOf(asked).IsZero() {
			s.status.warn([]string{report.ReadingFlagsUnused().Text})
		}
		return d.readExample(file)
	}
	if d.preparation != "" {
		return dataset.Set{}, fault.BadOption.Optionf("preparation", "is for one of the examples, given alone: leave it out")
	}
	return d.readTables(files)
}

// files reads the command's FILEs.
func (s *session) files() (files []intake.File, err error) {
	size := 0
	for _, path := range append([]string{s.operand}, s.further...) {
		file, err := readFile(path, s.stdin)
		if err != nil {
			return nil, err
		}
		if files, size = append(files, intake.File{Name: filepath.ToSlash(path), Bytes: file}), size+len(file); size > table.MaxBytes {
			break // which is enough to be refused
		}
	}
	return files, nil
}

func (s *session) filesName() string {
	if len(s.further) > 0 {
		return fmt.Sprintf("%d files", 1+len(s.further))
	}
	return s.operand
}

// readExample lets flags amend an example's own recipe. A preset or a saved fit replaces it.
func (d *dataFlags) readExample(file []byte) (dataset.Set, error) {
	if d.follows() || d.recipe.Preset != "" {
		return intake.Example(file, "none")
	}
	set, err := intake.Example(file, d.preparation)
	if err != nil || !d.prepares() || set.Recipe == nil {
		return set, err
	}
	d.recipe = d.recipe.Over(set.Recipe.Options)
	return intake.Example(file, "none")
}

// loadPoints reads the places, times and covariates of a second file, in the coordinates and the clock of some data.
// Its columns are those of the data, if it has them, and are otherwise guessed.
func (d *dataFlags) loadPoints(s *session, path string, data dataset.Exchange) (dataset.Exchange, error) {
	file, err := readFile(path, s.stdin)
	if err != nil {
		return dataset.Exchange{}, err
	}
	guessed := intake.Options{Options: read.Options{Like: &data.Units, DateOrder: d.options.DateOrder, Decimal: d.options.Decimal, Encoding: d.options.Encoding}}
	if len(data.Y) == 0 {
		guessed.Y = new("")
	}
	if len(data.Z) == 0 {
		guessed.Z = new("")
	}
	if preview, err := intake.Look(file, guessed); err == nil {
		guessed.Covariates = slices.DeleteFunc(slices.Sorted(maps.Keys(data.Covariates)), func(name string) bool {
			return !slices.Contains(d.options.Covariates, name) && !slices.Contains(regressed(data), name) ||
				!slices.ContainsFunc(preview.Columns, func(c table.Column) bool { return strings.EqualFold(c.Name, name) })
		})
	}
	alike, c := guessed, data.Columns
	alike.X, alike.Y, alike.Z, alike.Time, alike.Coordinates = c.X, &c.Y, &c.Z, c.Time, d.options.Coordinates
	if _, err := intake.Look(file, alike); err != nil {
		alike = guessed
	}
	set, err := intake.Read(file, alike)
	if err != nil {
		return dataset.Exchange{}, inFile(path, err)
	}
	s.status.warn(set.Warnings)
	return set.Exchange(), nil
}

func regressed(data dataset.Exchange) []string {
	if data.Recipe == nil {
		return nil
	}
	return data.Recipe.Options.Regress
}

// inFile names the file of an error, and spells the options in it as flags.
func inFile(path string, err error) error {
	if question, ok := errors.AsType[*table.Question](err); ok {
		question.Flag = flagFor
	}
	if e, ok := errors.AsType[*fault.OptionError](err); ok {
		e.Option = flagFor(e.Option)
	}
	if _, namesFile := errors.AsType[*os.PathError](err); namesFile {
		return err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// flagFor turns the name of an option, such as dateOrder, into its flag.
func flagFor(option string) string {
	name := "--"
	for _, r := range option {
		if unicode.IsUpper(r) {
			name += "-"
		}
		name += string(unicode.ToLower(r))
	}
	return name
}

// readFile stops just past the largest file that can be used, so that a huge one is refused quickly.
func readFile(path string, stdin io.Reader) ([]byte, error) {
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		stdin = file
	}
	return io.ReadAll(io.LimitReader(stdin, table.MaxBytes+1))
}
