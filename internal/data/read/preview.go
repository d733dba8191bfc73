package read

import (
	"errors"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/table"
)

const previewRows = 8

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

	// What reading would ask first. Faults in single cells are not looked for.
	Question *table.Question `json:"question,omitempty"`

	report.Remarks // what had to be assumed so far; the rows that reading leaves out are not counted yet
}

// Look previews a file, even one whose columns cannot all be guessed.
func Look(file []byte, o Options) (Preview, error) {
	r, err := openReader(file, o)
	if err != nil {
		return Preview{}, err
	}
	p := Preview{Columns: r.table.Columns, Guess: r.columns(), Coordinates: planar, Key: r.name(r.key)}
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
	p.Question, _ = errors.AsType[*table.Question](err)
	return p, nil
}

// Contents says whether a table seems to have times, and places. It tells the sheets of a workbook apart.
func Contents(file []byte) (times, places bool) {
	r, err := openReader(file, Options{})
	if err != nil {
		return false, false
	}
	return len(r.when.time) > 0, r.x != none
}
