package dataset

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/data/table"
)

// gaps counts what is left out of a file, by cause.
type gaps struct {
	words []string  // the user's ways of writing "no value"
	codes []float64 // those of them that are numbers

	noValue, noPlace, firstNoPlace, unlisted int
	unlistedNames                            []string
}

func newGaps(missing []any) (g gaps) {
	for _, mark := range missing {
		word := strings.TrimSpace(fmt.Sprint(mark))
		if code, err := strconv.ParseFloat(word, 64); err == nil {
			g.codes = append(g.codes, code)
		}
		g.words = append(g.words, word)
	}
	return g
}

func (g *gaps) isMissing(cell string) bool {
	return table.IsMissing(cell) || slices.Contains(g.words, cell)
}

// holdsCode knows a code of the user's however the file spells it, as in -999.00. A number such as 0 may be a real coordinate.
func (g *gaps) holdsCode(field *numberField, row table.Row) bool {
	if len(g.codes) == 0 {
		return false
	}
	number, err := field.read(row)
	return err == nil && isCodeLike(number) && slices.Contains(g.codes, number)
}

func (g *gaps) addNoPlace(line int) {
	if g.noPlace++; g.noPlace == 1 {
		g.firstNoPlace = line
	}
}

func (g *gaps) addUnlisted(name string) {
	const mostNamed = 8
	if g.unlisted++; len(g.unlistedNames) < mostNamed && !slices.Contains(g.unlistedNames, name) {
		g.unlistedNames = append(g.unlistedNames, name)
	}
}

// dropMissing removes the values that are codes for "missing", and reports all that was left out.
func (r *reader) dropMissing() {
	s, g := &r.set, r.gaps
	noun, source := "row", fmt.Sprintf(" in column %q", s.Columns.Value)
	if len(r.spread) > 0 {
		noun, source = "cell", ""
	}
	report := func(count int, cause string) {
		if s.Summary.Missing += count; count > 0 {
			s.warn("Left out %s %s.", plural(count, noun), cause)
		}
	}
	drop := func(cause string, unwanted func(i int) bool) {
		if kept := s.Data.rowsWhere(func(i int) bool { return !unwanted(i) }); len(kept) < s.Data.Len() {
			report(s.Data.Len()-len(kept), cause)
			s.Data, r.names = s.Data.rows(kept), pick(r.names, kept)
		}
	}
	report(g.noValue, "with a missing value"+source)
	report(g.noPlace, fmt.Sprintf("with a missing place or time, first in row %d", g.firstNoPlace))
	report(g.unlisted, "at stations that the file of sites lacks, such as "+table.Quoted(g.unlistedNames))

	needed := r.gatherCovariates()
	for _, code := range append(g.codes, codesIn(s.Data.Value)...) {
		drop(fmt.Sprintf("with %g%s, which was taken as a code for a missing value", code, source),
			func(i int) bool { return len(s.Data.Value) > 0 && s.Data.Value[i] == code })
	}
	for _, name := range needed {
		drop(fmt.Sprintf("with no value for the covariate %q", name), func(i int) bool { return math.IsNaN(s.Data.Covariates[name][i]) })
	}
	s.Data.dropUselessCovariates(needed)
}

// missingCodes are numbers that archives write in place of a missing value.
var missingCodes = []float64{
	-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999, -999999, -32767, -32768,
	999, 999.9, 999.99, 9999, 9999.9, 99999, 999999,
}

// isCodeLike also covers the huge fill values of NetCDF and GRIB.
func isCodeLike(v float64) bool {
	size := math.Abs(v)
	return size >= 99 && (size >= 9e19 || slices.Contains(missingCodes, v))
}

// codesIn returns the codes among the values that cannot be measurements: those that lie far outside
// the range of the rest, and negative ones that no other value comes near.
func codesIn(values []float64) []float64 {
	var suspects []float64
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range values {
		if !isCodeLike(v) {
			low, high = min(low, v), max(high, v)
		} else if !slices.Contains(suspects, v) {
			if suspects = append(suspects, v); len(suspects) > len(missingCodes) {
				return nil // the values themselves are huge
			}
		}
	}
	return slices.DeleteFunc(suspects, func(code float64) bool {
		if low > high {
			return code > 0
		}
		margin := max(high-low, math.Abs(code)/3)
		if code < 0 && (code <= -999 && low > -900 || low >= 0) {
			margin = 0
		}
		return code >= low-margin && code <= high+margin
	})
}

// warnOfCodes leaves it to the user to drop such rows, as a place far from the others may be real.
func (s *Set) warnOfCodes(column string, coordinates []float64) {
	for _, code := range codesIn(coordinates) {
		if math.Abs(code) >= 999 {
			s.warn("Column %q holds %g, which was taken as a coordinate. If it means that the place is unknown, list it in the option missing.",
				column, code)
		}
	}
}
