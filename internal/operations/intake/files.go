package intake

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/read"
	"github.com/driftfield/driftfield/internal/data/table"
	"github.com/driftfield/driftfield/internal/data/unpack"
)

// Options says how to read a file of any kind.
type Options struct {
	read.Options
	Sheet string `json:"sheet"` // the sheet of a workbook, or the file in an archive
}

// Preview shows the start of a file and how Read would take it.
type Preview struct {
	read.Preview
	Sheets []string `json:"sheets,omitempty"` // the names of the sheets, where there are several
	Sheet  string   `json:"sheet,omitempty"`  // the one that is shown
}

// Read turns a text table, a workbook, an archive or one of the examples, unprepared, into a data set.
// Where the file can be read in several ways, the error is a *table.Question.
func Read(file []byte, o Options) (dataset.Set, error) {
	c, err := open(file, o)
	if err != nil {
		return dataset.Set{}, err
	}
	if bytes.HasPrefix(c.sheet.Text, []byte("{")) {
		if set, err := read.Example(c.sheet.Text, "none"); err == nil {
			return set, nil
		}
	}
	set, err := read.Table(c.sheet.Text, c.options)
	c.remarks.Add(set.Notices...)
	set.Remarks = c.remarks
	if _, asks := errors.AsType[*table.Question](err); err != nil && !asks && len(c.names) > 1 {
		err = sheetError{c.sheet.Name, err}
	}
	return set, err
}

// sheetError names the sheet in which an error arose. Unlike fmt.Errorf, it lets a host respell a [fault.OptionError] inside.
type sheetError struct {
	sheet string
	cause error
}

func (e sheetError) Error() string { return fmt.Sprintf("%q: %v", e.sheet, e.cause) }
func (e sheetError) Unwrap() error { return e.cause }

// Look previews a file, even one about which Read would ask.
func Look(file []byte, o Options) (p Preview, err error) {
	c, err := open(file, o)
	if len(c.names) > 1 {
		p.Sheets, p.Sheet = c.names, c.sheet.Name
	}
	if question, asks := errors.AsType[*table.Question](err); asks {
		p.Question = question
		return p, nil
	}
	if err == nil {
		p.Preview, err = read.Look(c.sheet.Text, c.options)
		c.remarks.Add(p.Notices...)
		p.Remarks = c.remarks
	}
	return p, err
}

// choice is the table to be read from a file.
type choice struct {
	sheet   unpack.Sheet
	options read.Options // with the file of sites unpacked
	names   []string     // of all the sheets
	remarks report.Remarks
}

// open takes the only sheet that has times, or asks. If it has no places, they may be on another sheet.
func open(file []byte, o Options) (c choice, err error) {
	sheets, err := unpack.Sheets(file)
	if err != nil {
		return c, err
	}
	c.options, c.names = o.Options, namesOf(sheets)
	if o.Sites != nil {
		if c.options.Sites, err = unpackSites(o.Sites); err != nil {
			return c, fmt.Errorf("in the file of sites, %w", err)
		}
	}
	named := slices.Index(c.names, o.Sheet)
	switch {
	case o.Sheet != "" && c.names[0] == "":
		return c, fault.BadOption.Optionf("sheet", "is %q, but the file is one text table: leave the option out", o.Sheet)
	case o.Sheet != "" && named < 0:
		return c, fault.BadOption.Errorf("the file has no sheet %q, but only %s", o.Sheet, fault.Quoted(c.names))
	case len(sheets) == 1:
		c.sheet = sheets[0]
		return c, nil
	}
	dated, siteLists := classify(sheets)
	switch {
	case o.Sheet != "":
		c.sheet = sheets[named]
	case len(dated) == 1:
		c.sheet = dated[0]
		c.remarks.Add(report.SheetChosen(c.sheet.Name, len(sheets)))
	case len(dated) == 0:
		return c, askForSheet(c.names)
	default:
		return c, askForSheet(namesOf(dated))
	}
	if _, places := read.Contents(c.sheet.Text); !places && o.Sites == nil && len(siteLists) == 1 {
		c.options.Sites = siteLists[0].Text
		c.remarks.Add(report.SitesFromSheet(siteLists[0].Name))
	}
	return c, nil
}

func unpackSites(file []byte) ([]byte, error) {
	sheets, err := unpack.Sheets(file)
	if len(sheets) > 1 {
		if _, sheets = classify(sheets); len(sheets) != 1 {
			err = fault.BadFile.Errorf("no one sheet stands out as the list of stations: save that sheet as a file of its own")
		}
	}
	if err != nil {
		return nil, err
	}
	return sheets[0].Text, nil
}

// classify finds the sheets that have times, and those that have only places.
func classify(sheets []unpack.Sheet) (dated, siteLists []unpack.Sheet) {
	for _, sheet := range sheets {
		if times, places := read.Contents(sheet.Text); times {
			dated = append(dated, sheet)
		} else if places {
			siteLists = append(siteLists, sheet)
		}
	}
	return dated, siteLists
}

func namesOf(sheets []unpack.Sheet) (names []string) {
	for _, sheet := range sheets {
		names = append(names, sheet.Name)
	}
	return names
}

func askForSheet(names []string) *table.Question {
	return &table.Question{Option: "sheet", Text: "The file holds several tables. Which one has the observations?", Choices: table.Choices(names)}
}

// Example reads one of the files in examples/, and prepares it in one of the ways that it lists.
func Example(file []byte, preparation string) (dataset.Set, error) {
	sheets, err := unpack.Sheets(file)
	if err != nil {
		return dataset.Set{}, err
	}
	return read.Example(sheets[0].Text, preparation)
}
