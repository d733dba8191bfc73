package read

import (
	"errors"
	"strings"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/table"
)

const previewRows, shortTable = 8, 5000

// Preview shows the start of a file and how it would be read.
type Preview struct {
	Columns     []table.Column  `json:"columns"`
	Rows        [][]string      `json:"rows"`        // the first few
	Guess       dataset.Columns `json:"guess"`       // the column that each role would get
	Coordinates string          `json:"coordinates"` // "geographic" if x and y would be projected, and otherwise "planar"

	Spread      []string `json:"spread,omitempty"`      // the columns of a wide table that hold values
	Key         string   `json:"key,omitempty"`         // the column that is looked up in the file of sites
	SiteColumns []string `json:"siteColumns,omitempty"` // those of the file of sites
	Variables   []string `json:"variables,omitempty"`   // where the rows mix several

	Selections  []Selection `json:"selections,omitempty"`  // one for each entry of the option select
	Categorical []string    `json:"categorical,omitempty"` // the columns of text that could be covariates

	// What reading would ask first. Faults in single cells are not looked for.
	Question *table.Question `json:"question,omitempty"`

	report.Remarks // what had to be assumed so far; the rows that reading leaves out are not counted yet
}

// Selection is a column by which rows are chosen.
type Selection struct {
	Column string   `json:"column"`
	Values []string `json:"values"` // those that it could have
	Chosen string   `json:"chosen"`
}

// Look is [LookAt] for the first rows of one table.
func Look(file []byte, o Options) (Preview, error) { return LookAt([]Source{{Text: file}}, o, false) }

// LookAt previews tables, even those whose columns cannot all be guessed. The questions that only
// all the rows can raise, such as what tells repeated readings apart, are looked for in a short table, or if whole is true.
func LookAt(sources []Source, o Options, whole bool) (Preview, error) {
	in, err := openInput(sources, o)
	if err != nil {
		return Preview{}, err
	}
	r, err := in.newReader()
	if err != nil {
		return Preview{}, err
	}
	p := Preview{Columns: r.table.Columns, Guess: r.columns(), Coordinates: planar, Key: r.name(r.key), Categorical: r.categorical()}
	for _, s := range r.selections {
		p.Selections = append(p.Selections, Selection{r.name(s.column), r.valuesOf(s.column), s.value})
	}
	if r.isGeographic() {
		p.Coordinates = geographic
	}
	if r.sites != nil {
		p.SiteColumns = r.where.table.Names()
	}
	for _, s := range r.series {
		p.Spread = append(p.Spread, r.name(s.column))
	}
	sample := r.table.Sample
	for _, row := range sample[:min(len(sample), previewRows)] {
		p.Rows = append(p.Rows, row.Cells)
	}
	err = r.start(len(sample))
	for i := 0; err == nil && i < len(sample); i++ {
		err = r.addRow(sample[i])
	}
	r.set.Add(r.clock.assumptions()...)
	p.Variables, p.Remarks = r.variables.labels, r.set.Remarks
	if err == nil && (whole || r.table.RowBound <= shortTable) {
		if r, err = in.read(); err == nil {
			p.Guess = r.set.Columns
		}
	}
	p.Question, _ = errors.AsType[*table.Question](err)
	return p, nil
}

// Contents says what a table seems to hold. It tells the files of an archive, or the sheets of a workbook, apart.
type Contents struct {
	Names     []string // of the columns, in lower case
	Time      string   // the columns of the time, or ""
	HasPlaces bool
}

// ContentsOf takes the time from the options if the table has their columns.
func ContentsOf(file []byte, o Options) (Contents, error) {
	in, err := openInput([]Source{{Text: file}}, Options{Encoding: o.Encoding, PointsOnly: true})
	if err != nil {
		return Contents{}, err
	}
	r, err := in.newReader()
	if err != nil {
		return Contents{}, err
	}
	c := Contents{Time: strings.ToLower(strings.Join(r.when.namesOf(r.when.time), "+")), HasPlaces: r.where.x != none || r.called(o.X) != none}
	if parts := r.timeParts(o.Time); len(parts) > 0 && r.called(parts[0]) != none {
		c.Time = strings.ToLower(o.Time)
	}
	for _, name := range r.table.Names() {
		c.Names = append(c.Names, strings.ToLower(name))
	}
	return c, nil
}
