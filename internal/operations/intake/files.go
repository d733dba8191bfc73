package intake

import (
	"errors"
	"fmt"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/read"
	"github.com/driftfield/driftfield/internal/data/table"
	"github.com/driftfield/driftfield/internal/data/unpack"
)

// Options says how to read a file of any kind.
type Options struct {
	read.Options
	read.GridOptions
	Sheet string `json:"sheet"` // the sheet of a workbook, or the file in an archive, or "all" for those that have times

	// Whole makes a preview look through all the rows for its question.
	Whole bool `json:"-"`
}

// Preview shows the start of a file and how Read would take it.
type Preview struct {
	read.Preview
	Grid *read.GridPreview `json:"grid,omitempty"` // for NetCDF, in place of the columns and rows

	Sheets    []string `json:"sheets,omitempty"`    // the names of the sheets, where there are several
	Sheet     string   `json:"sheet,omitempty"`     // the one that is shown, or "all"
	SitesFile string   `json:"sitesFile,omitempty"` // the one that serves as the file of sites
}

// File is one of the files that make up a data set.
type File struct {
	Name  string `json:"name"`  // for messages, and for a station that only its file names
	Bytes []byte `json:"bytes"` // the contents
}

// Read is [ReadFiles] for one file.
func Read(file []byte, o Options) (dataset.Set, error) { return ReadFiles([]File{{Bytes: file}}, o) }

// Look is [LookAt] for one file.
func Look(file []byte, o Options) (Preview, error) { return LookAt([]File{{Bytes: file}}, o) }

// ReadFiles turns text tables, workbooks, NetCDF, archives or one of the examples, unprepared, into a data set.
// Where they can be read in several ways, the error is a *table.Question.
func ReadFiles(files []File, o Options) (dataset.Set, error) {
	sheets, err := unpackAll(files)
	if err != nil {
		return dataset.Set{}, err
	}
	if isGridded(sheets) {
		return readGrid(sheets, o, o.GridOptions)
	}
	if err := refuseGridOptions(o.GridOptions); err != nil {
		return dataset.Set{}, err
	}
	if len(sheets) == 1 && read.IsExample(sheets[0].Text) {
		return read.Example(sheets[0].Text, "none")
	}
	c, err := choose(sheets, o, len(files) > 1)
	if err != nil {
		return dataset.Set{}, err
	}
	set, err := read.Tables(c.sources, c.options)
	c.remarks.Add(set.Notices...)
	set.Remarks = c.remarks
	if _, asks := errors.AsType[*table.Question](err); err != nil && !asks && len(sheets) > 1 && len(c.sources) == 1 {
		err = table.FileError{Name: c.sources[0].Name, Cause: err}
	}
	return set, err
}

// LookAt previews files, even those about which [ReadFiles] would ask.
func LookAt(files []File, o Options) (p Preview, err error) {
	sheets, err := unpackAll(files)
	if err != nil {
		return p, err
	}
	if isGridded(sheets) {
		p.Preview, p.Grid, err = lookAtGrid(sheets, o, o.GridOptions)
		return p, err
	}
	c, err := choose(sheets, o, len(files) > 1)
	if len(sheets) > 1 {
		p.Sheets, p.Sheet, p.SitesFile = namesOf(sheets), c.name(), c.sitesFile
	}
	if question, asks := errors.AsType[*table.Question](err); asks {
		p.Question = question
		return p, nil
	}
	if err == nil {
		p.Preview, err = read.LookAt(c.sources, c.options, o.Whole)
		c.remarks.Add(p.Notices...)
		p.Remarks = c.remarks
	}
	return p, err
}

// unpackAll lists the tables of some files. Those of several are named by their files.
func unpackAll(files []File) (sheets []unpack.Sheet, err error) {
	if len(files) == 1 {
		return unpack.Sheets(files[0].Bytes)
	}
	size, taken := 0, map[string]bool{}
	for i, file := range files {
		name := file.Name
		if name == "" || taken[name] {
			name = strings.TrimSpace(fmt.Sprintf("%s (file %d)", name, i+1))
		}
		taken[name] = true
		own, err := unpack.Sheets(file.Bytes)
		if err != nil {
			return nil, table.FileError{Name: name, Cause: err}
		}
		for _, sheet := range own {
			if size += len(sheet.Text); size > table.MaxBytes {
				return nil, fault.TooLarge.Errorf("together the files are too large, as the limit is 200 MB: keep only the stations and the period that you need")
			}
		}
		sheets = append(sheets, unpack.Within(name, own)...)
	}
	return sheets, nil
}

// IsExample reports whether a file, packed or not, is one of those in examples/.
func IsExample(file []byte) bool {
	const start = 1 << 16
	return read.IsExample(unpack.Start(file, start))
}

// Example reads one of the files in examples/, and prepares it in one of the ways that it lists.
func Example(file []byte, preparation string) (dataset.Set, error) {
	sheets, err := unpack.Sheets(file)
	if err != nil {
		return dataset.Set{}, err
	}
	if isGridded(sheets[:1]) {
		return griddedExample(sheets[0].Text, preparation)
	}
	return read.Example(sheets[0].Text, preparation)
}
