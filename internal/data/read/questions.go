package read

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// openQuestion returns the question of the first role that still lacks its column, or nil.
func (r *reader) openQuestion() error {
	err := r.missingRole()
	if question, asks := errors.AsType[*table.Question](err); asks && question.Option != "value" && slices.ContainsFunc(r.table.Names(), isForeign) {
		for _, n := range r.table.Notices {
			if encoding, guessed := n.Facts["encoding"]; guessed {
				question.Text = fmt.Sprintf("The file is not UTF-8, and its names were read in the encoding %s. "+
					"If they look wrong, save it as UTF-8 or set the option encoding. %s", encoding, question.Text)
			}
		}
	}
	return err
}

func isForeign(name string) bool {
	return strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII })
}

func (r *reader) missingRole() error {
	w := r.where
	switch {
	case w.x == none:
		return r.askForPlace()
	case r.keyDoubt != nil:
		return r.keyDoubt
	case w.y == none && r.options.Y == nil && (heading.Longitude.Has(w.name(w.x)) || heading.Easting.Has(w.name(w.x))):
		question := w.ask("y", fmt.Sprintf("no latitude or y column goes with %q. Which one holds the second coordinate?", w.name(w.x)))
		question.Choices = append(question.Choices, table.Choice{Label: "None: the places lie on a line"})
		return question
	case len(r.when.time) == 0 && !r.options.Timeless:
		question := r.question("time", "No column is called time or date, and none holds dates. Which one holds the time, if any?", r.free(anyColumn))
		question.Choices = append(question.Choices, table.Choice{Label: "None: places only"})
		return question
	case r.options.PointsOnly || r.value != none || len(r.spread) > 0:
		return nil
	case len(r.valueCandidates()) > 1:
		return r.question("value", "Several columns could hold the value. Which one is to be modelled?", r.valueCandidates())
	}
	return r.ask("value", "no column of measurements is left beside the place and the time. Which one holds the value?")
}

func anyColumn(table.Column) bool { return true }

// askForPlace works out why a table has no coordinates.
func (r *reader) askForPlace() error {
	w := r.where
	if pair := w.free(isHalfOfPair); len(pair) == 2 {
		return w.question("x", "One column holds both coordinates, and nothing shows their order. Which of its numbers is the longitude?", pair)
	}
	for column := range w.table.Columns {
		if w.table.HoldsShapes(column) {
			return fault.BadFile.Errorf("%scolumn %q holds lines or polygons, and only points can be read: export their centroids", w.table.Context, w.name(column))
		}
	}
	if r.sites == nil && r.y == none && (len(r.when.time) > 0 || r.options.Timeless) {
		others := r.free(func(c table.Column) bool { return c.Kind == table.Number && heading.IsMeasurement(c.Name) })
		station := r.site
		if ids := r.free(func(c table.Column) bool { return c.Kind == table.Text || heading.IsIdentifier(c.Name) }); station == none && len(ids) > 0 && len(others) < 3 {
			station = ids[0]
		}
		switch {
		case len(r.input.parts) > 1 && station == r.input.fileColumn() && !r.looksWide():
			return askForSites("Each file may be that of a station, but no column says where it is.")
		case station != none && station != r.input.fileColumn() && !r.namesPlaceInOtherWords(station):
			return askForSites(fmt.Sprintf("Column %q names the stations, but no column says where they are.", r.name(station)))
		case r.looksWide():
			return askForSites("No column is named as a coordinate and no time comes twice, so this looks like a wide table, with a column for each station.")
		}
	}
	return w.ask("x", "no column is called longitude or x. Which one holds the first coordinate?")
}

// looksWide reports whether the first rows could each be one time, with a column for each station.
func (r *reader) looksWide() bool {
	values := r.valueCandidates()
	if len(values) < 2 || r.value != none || r.options.Timeless {
		return false
	}
	times := map[string]bool{}
	for _, row := range r.table.Sample {
		times[cellsOf(row, r.time)] = true
	}
	const enoughRows = 5
	return 10*len(times) >= 9*len(r.table.Sample) && (len(times) < enoughRows || len(r.fixedBy(nil)) < 2)
}

// namesPlaceInOtherWords reports whether two columns never change within a station, as its coordinates would not.
func (r *reader) namesPlaceInOtherWords(station int) bool {
	stations := map[string]bool{}
	for cell := range r.table.Cells(station) {
		stations[cell] = true
	}
	return 2*len(stations) <= len(r.table.Sample) && len(r.fixedBy([]int{station})) >= 2
}

// fixedBy lists the free columns of numbers, other than zeros and codes, that the first rows repeat wherever they repeat some other columns.
func (r *roles) fixedBy(columns []int) []int {
	return slices.DeleteFunc(r.free(func(c table.Column) bool { return c.Kind == table.Number && heading.IsMeasurement(c.Name) }), func(column int) bool {
		seen := map[string]string{}
		for _, row := range r.table.Sample {
			key, cell := cellsOf(row, columns), row.Cells[column]
			if first, known := seen[key]; known && first != cell || len(strings.Trim(cell, "-0.,9")) < 2 {
				return true
			}
			seen[key] = cell
		}
		return false
	})
}

// cellsOf joins some cells of a row into a key.
func cellsOf(row table.Row, columns []int) (key string) {
	for _, column := range columns {
		key += row.Cells[column] + "\x00"
	}
	return key
}

func askForSites(finding string) *table.Question {
	return &table.Question{Option: "sites", Text: finding + " It needs a file of sites, with the name and the coordinates of each.",
		Cure: "that file, or else name the columns x and y"}
}

// ask offers every column that has no role.
func (r *roles) ask(option, text string) *table.Question {
	free := r.free(anyColumn)
	if len(free) == 0 {
		text = fmt.Sprintf("there is no column for %s, but only %s. An observation needs a place, a time and a value.",
			option, fault.Quoted(r.table.Names()))
	}
	text = r.table.Context + text
	return r.question(option, strings.ToUpper(text[:1])+text[1:], free)
}

func (r *roles) question(option, text string, columns []int) *table.Question {
	return &table.Question{Option: option, Text: text, Choices: table.Choices(r.namesOf(columns))}
}
