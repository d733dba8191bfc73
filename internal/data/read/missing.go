package read

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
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
	omit := func(count int, cause func(report.Omission) report.Notice) {
		if s.Summary.Missing += count; count > 0 {
			s.Add(cause(report.Omission{Count: count, Wide: len(r.spread) > 0, Column: s.Columns.Value}))
		}
	}
	drop := func(cause func(report.Omission) report.Notice, unwanted func(i int) bool) {
		if kept := s.Data.RowsWhere(func(i int) bool { return !unwanted(i) }); len(kept) < s.Data.Len() {
			omit(s.Data.Len()-len(kept), cause)
			s.Data, r.names = s.Data.Rows(kept), dataset.Pick(r.names, kept)
		}
	}
	omit(g.noValue, report.Omission.NoValue)
	omit(g.noPlace, func(o report.Omission) report.Notice { return o.NoPlaceOrTime(g.firstNoPlace) })
	omit(g.unlisted, func(o report.Omission) report.Notice { return o.UnlistedStations(g.unlistedNames) })

	needed := r.gatherCovariates()
	for _, code := range append(g.codes, codesIn(s.Data.Value)...) {
		drop(func(o report.Omission) report.Notice { return o.FillValue(code) },
			func(i int) bool { return len(s.Data.Value) > 0 && s.Data.Value[i] == code })
	}
	for _, name := range needed {
		drop(func(o report.Omission) report.Notice { return o.NoCovariate(name) },
			func(i int) bool { return math.IsNaN(s.Data.Covariates[name][i]) })
	}
	dropUselessCovariates(&s.Data, needed)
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
