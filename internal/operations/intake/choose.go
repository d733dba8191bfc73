package intake

import (
	"fmt"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/read"
	"github.com/driftfield/driftfield/internal/data/table"
	"github.com/driftfield/driftfield/internal/data/unpack"
)

// everySheet is the answer that reads all the tables of observations as one.
const everySheet = "all"

// choice is the tables to be read, of those that some files hold.
type choice struct {
	sources   []read.Source
	options   read.Options // with the file of sites unpacked
	sitesFile string       // the table that gives the places, if it is one of these
	remarks   report.Remarks
}

func (c choice) name() string {
	switch len(c.sources) {
	case 0:
		return ""
	case 1:
		return c.sources[0].Name
	}
	return everySheet
}

func (c *choice) take(sheets ...unpack.Sheet) {
	for _, sheet := range sheets {
		c.sources = append(c.sources, read.Source{Name: sheet.Name, Text: sheet.Text})
		for _, n := range sheet.Notices {
			if !c.remarks.Has(n.Code) {
				c.remarks.Add(n)
			}
		}
	}
}

// candidate is a table and what it seems to hold.
type candidate struct {
	unpack.Sheet
	read.Contents
	refusal error
}

// choose takes the tables of observations if they are alike, and otherwise asks. If they have no places, those may be in another table.
// Files that the user has picked one by one must all be tables, and need only share their time.
func choose(sheets []unpack.Sheet, o Options, arePicked bool) (c choice, err error) {
	c.options = o.Options
	if o.Sites != nil {
		if c.options.Sites, err = unpackSites(o.Sites, o.Options); err != nil {
			return c, fmt.Errorf("in the file of sites, %w", err)
		}
	}
	named := slices.Index(namesOf(sheets), o.Sheet)
	switch {
	case o.Sheet == everySheet && named < 0:
	case o.Sheet != "" && sheets[0].Name == "":
		return c, fault.BadOption.Optionf("sheet", "is %q, but the file is one text table: leave the option out", o.Sheet)
	case o.Sheet != "" && named < 0:
		return c, fault.BadOption.Errorf("the file has no sheet %q, but only %s", o.Sheet, fault.Quoted(namesOf(sheets)))
	}
	if len(sheets) == 1 {
		c.take(sheets...)
		return c, nil
	}
	all := candidates(sheets, o.Options)
	if i := slices.IndexFunc(all, func(t candidate) bool { return t.refusal != nil && !t.IsMember && !t.IsSheet }); i >= 0 && arePicked && o.Sheet == "" {
		return c, table.FileError{Name: all[i].Name, Cause: all[i].refusal}
	}
	observed, lists := classify(all, o.Timeless)
	switch {
	case o.Sheet != "" && named >= 0:
		observed = all[named : named+1]
	case len(observed) == 0:
		return c, askForSheet(all, false)
	case o.Sheet == "" && slices.ContainsFunc(observed[1:], func(t candidate) bool { return !t.follows(observed[0], arePicked) }):
		return c, askForSheet(observed, true)
	}
	for _, t := range observed {
		c.take(t.Sheet)
	}
	isAlone := o.Sheet == "" && len(observed) == 1 && !arePicked
	if isAlone {
		c.remarks.Add(report.SheetChosen(observed[0].Name, len(sheets)))
	}
	if !observed[0].HasPlaces && o.Sites == nil && len(lists) == 1 && lists[0].Name != observed[0].Name {
		c.options.Sites, c.sitesFile = lists[0].Text, lists[0].Name
		if !arePicked {
			c.remarks.Add(report.SitesFromSheet(c.sitesFile))
		}
	}
	unused := slices.DeleteFunc(namesOf(sheets), func(name string) bool {
		return name == c.sitesFile || slices.ContainsFunc(observed, func(t candidate) bool { return t.Name == name })
	})
	if len(unused) > 0 && !isAlone && (o.Sheet == "" || named < 0) {
		c.remarks.Add(report.FilesUnused(unused))
	}
	return c, nil
}

func candidates(sheets []unpack.Sheet, o read.Options) (all []candidate) {
	for _, sheet := range sheets {
		contents, err := read.ContentsOf(sheet.Text, o)
		all = append(all, candidate{sheet, contents, err})
	}
	return all
}

// follows reports whether a table continues another. The sheets of a workbook are as often versions of one table.
func (t candidate) follows(first candidate, isPicked bool) bool {
	shared := len(slices.DeleteFunc(slices.Clone(t.Names), func(name string) bool { return !slices.Contains(first.Names, name) }))
	return !t.IsSheet && (isPicked || t.Time == first.Time && 2*shared > min(len(t.Names), len(first.Names)))
}

// classify finds the tables of observations, and those that could list their stations.
func classify(all []candidate, isTimeless bool) (observed, lists []candidate) {
	where := func(some []candidate, wanted func(candidate) bool) []candidate {
		return slices.DeleteFunc(slices.Clone(some), func(t candidate) bool { return t.refusal != nil || !wanted(t) })
	}
	hasPlaces, lacksPlaces := func(t candidate) bool { return t.HasPlaces }, func(t candidate) bool { return !t.HasPlaces }
	observed, lists = where(all, func(t candidate) bool { return t.Time != "" && !isTimeless }), where(all, func(t candidate) bool { return t.Time == "" || isTimeless })
	if len(observed) == 0 {
		observed, lists = lists, nil
	}
	if placed := where(lists, hasPlaces); len(placed) > 0 {
		return observed, placed
	}
	// A list of stations may have dates too, such as when each one opened.
	if placed, others := where(observed, hasPlaces), where(observed, lacksPlaces); len(placed) == 1 && len(others) > 0 && placed[0].Time != others[0].Time ||
		len(placed) == 1 && len(others) > 0 && others[0].Time == "" {
		return others, placed
	}
	return observed, where(lists, func(t candidate) bool { return len(t.Names) > 2 })
}

func unpackSites(file []byte, o read.Options) ([]byte, error) {
	sheets, err := unpack.Sheets(file)
	if err != nil {
		return nil, err
	}
	if len(sheets) > 1 {
		lists := slices.DeleteFunc(candidates(sheets, o), func(t candidate) bool { return !t.HasPlaces || t.Time != "" })
		if len(lists) != 1 {
			return nil, fault.BadFile.Errorf("no one sheet stands out as the list of stations: save that sheet as a file of its own")
		}
		return lists[0].Text, nil
	}
	return sheets[0].Text, nil
}

func namesOf(sheets []unpack.Sheet) (names []string) {
	for _, sheet := range sheets {
		names = append(names, sheet.Name)
	}
	return names
}

func askForSheet(some []candidate, canJoin bool) *table.Question {
	q := &table.Question{Option: "sheet", Text: "There are several tables. Which one has the observations?"}
	for _, t := range some {
		q.Choices = append(q.Choices, table.Choice{Value: t.Name, Label: t.Name})
	}
	if canJoin {
		q.Choices = append(q.Choices, table.Choice{Value: everySheet, Label: "All of these, as one table"})
	}
	return q
}
