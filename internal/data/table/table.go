// Package table reads tables as people save them, and the numbers and dates in their cells.
// It knows nothing of what the columns mean.
package table

import (
	"iter"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
)

// The largest file that is read.
const (
	MaxBytes = 200 << 20
	MaxRows  = 2_000_000
)

// The codes of the errors that a caller can do something about.
const (
	BadCell   fault.Code = "bad-cell"  // one cell cannot be read, and the message gives its row and column
	Ambiguous fault.Code = "ambiguous" // the file can be read in several ways: see [Question]
)

// sampleSize is how many rows the kinds of the columns are judged by.
const sampleSize = 500

// Kind is what most cells of a column hold.
type Kind string

// The kinds of column.
const (
	Number Kind = "number"
	Time   Kind = "time"
	Text   Kind = "text"
	Empty  Kind = "empty"
)

// Column describes one column. Its name is unique and never empty.
type Column struct {
	Name string `json:"name"`
	Unit string `json:"unit,omitempty"` // from a row of units, or from brackets in the name
	Kind Kind   `json:"kind"`           // what most of its first cells hold

	// Unnamed says that the file gives no name, and Name was made from the position.
	Unnamed bool `json:"-"`
	// IsFile says that the column names each row's file, in a [Stack].
	IsFile bool `json:"-"`
	// IsKey says that the column has been looked up in a list, and so is no measurement.
	IsKey bool `json:"-"`
}

// Row is one row of data, with a trimmed cell for each column.
type Row struct {
	Line  int // where it starts in the file, from 1
	Cells []string
}

// Table is a header and the rows under it, which are parsed each time that they are visited.
type Table struct {
	Columns    []Column
	Sample     []Row // the first rows
	HeaderLine int
	RowBound   int             // there are at most this many rows
	Notices    []report.Notice // what had to be assumed about the file

	// Context starts each message about a table that is not the main one, as in "in the file of sites, ".
	Context string

	// Above is the text over the header, and RowsAbove counts the rows of a smaller table that stands there.
	Above     string
	RowsAbove int

	// Calendar reads the dates, if they are not those of [Date].
	Calendar func(year, month, day int) (float64, bool)

	// semicolons suggest a country where a point may separate thousands.
	semicolons bool
	each       func(visit func(Row) error) error
	layouts    []*layout // of the files that the rows come from
}

// Stop, returned by a visitor, ends Each without an error.
var Stop = fault.Internal.Errorf("a visitor stopped")

// Each visits the rows in order. The slice of cells is reused from row to row.
func (t *Table) Each(visit func(Row) error) error {
	if err := t.each(visit); err != Stop {
		return err
	}
	return nil
}

// Names lists the names of the columns.
func (t *Table) Names() []string {
	names := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		names[i] = column.Name
	}
	return names
}

// OneColumn makes a table of some cells.
func OneColumn(name string, rows []Row) *Table {
	t := &Table{Columns: []Column{{Name: name}}, Sample: rows, RowBound: len(rows)}
	t.Columns[0].Kind = t.commonestKind(0)
	t.each = func(visit func(Row) error) (err error) {
		for i := 0; err == nil && i < len(rows); i++ {
			err = visit(rows[i])
		}
		return err
	}
	return t
}

// Hints is what is known about a file before it is opened.
type Hints struct {
	// Familiar knows the usual names of columns. They tell the header from the rows around it, and one encoding from another.
	Familiar func(name string) bool
	Encoding string // of text that is not Unicode, or "" to find it out
	IsList   bool   // whether a row may have just one number
}

// ErrTooLarge refuses a file of more than MaxBytes.
var ErrTooLarge = fault.TooLarge.Errorf("the file is too large, as the limit is 200 MB: keep only the columns and the period that you need")

// Open finds the table in a file, which must not change while the table is in use.
func Open(file []byte, h Hints) (*Table, error) {
	if len(file) > MaxBytes {
		return nil, ErrTooLarge
	}
	if err := refuseOtherFormats(file); err != nil {
		return nil, err
	}
	text, notices, err := decode(file, h)
	if err != nil {
		return nil, err
	}
	t, err := openDelimited(text, h.Familiar, 2)
	if err == errNoRows && h.IsList {
		t, err = openDelimited(text, h.Familiar, 1)
	}
	if err != nil {
		return nil, err
	}
	t.Notices = notices
	return t, nil
}

// Cells visits the cells of a column in the first rows, but for those that are missing.
func (t *Table) Cells(column int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, row := range t.Sample {
			if cell := row.Cells[column]; !IsMissing(cell) && !yield(cell) {
				return
			}
		}
	}
}

// Mostly reports whether nearly all of a column's first cells match, so that one slip is an error
// in its row rather than a reason to read the whole column another way.
func (t *Table) Mostly(column int, matches func(cell string) bool) bool {
	good, bad := 0, 0
	for cell := range t.Cells(column) {
		if matches(cell) {
			good++
		} else if bad++; bad > len(t.Sample)/20 {
			return false
		}
	}
	return good > 0 && bad <= good/20
}

func (t *Table) takeSample() error {
	err := t.Each(func(row Row) error {
		t.Sample = append(t.Sample, Row{row.Line, slices.Clone(row.Cells)})
		if len(t.Sample) == sampleSize {
			return Stop
		}
		return nil
	})
	if err == nil && len(t.Sample) == 0 {
		return errNoRows
	}
	for i := range t.Columns {
		t.Columns[i].Kind = t.commonestKind(i)
	}
	return err
}

func (t *Table) commonestKind(column int) Kind {
	counts := map[Kind]int{}
	for _, row := range t.Sample {
		counts[KindOf(row.Cells[column])]++
	}
	best, most := Empty, 0
	for _, kind := range []Kind{Number, Time, Text} {
		if counts[kind] > most {
			best, most = kind, counts[kind]
		}
	}
	return best
}

// KindOf says what one cell holds.
func KindOf(cell string) Kind {
	switch {
	case IsMissing(cell):
		return Empty
	case isNumber(cell):
		return Number
	case isStamp(cell):
		return Time
	}
	return Text
}

// IsMissing reports whether a cell is one of the ways of writing "no value".
func IsMissing(cell string) bool {
	if cell == "" {
		return true
	}
	if last := cell[len(cell)-1]; isDigit(last) || len(cell) > len("missing") {
		return false
	}
	switch strings.ToLower(cell) {
	case "na", "nan", "-nan", "n/a", "#n/a", "#na", "<na>", "n.a.", "nat", "null", "none", "missing", `\n`,
		"-", "--", "---", "–", "—", ".", "?":
		return true
	}
	return cell == "MM" // as buoys write it
}

// CellError says where a cell is, what it holds and what is wrong with it.
func (t *Table) CellError(row Row, column int, complaint string) error {
	return BadCell.Errorf("%srow %d, column %q: %.40q %s", t.Context, row.Line, t.Columns[column].Name, row.Cells[column], complaint)
}

func isDigit(c byte) bool { return c-'0' <= 9 }
