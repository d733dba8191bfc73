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

	noValue, noPlace, firstNoPlace, unlisted, outside int
	unlistedNames                                     []string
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
			s.Data, r.names, r.rows = s.Data.Rows(kept), dataset.Pick(r.names, kept), dataset.Pick(r.rows, kept)
		}
	}
	omit(g.noValue, report.Omission.NoValue)
	omit(g.noPlace, func(o report.Omission) report.Notice { return o.NoPlaceOrTime(g.firstNoPlace) })
	omit(g.unlisted, func(o report.Omission) report.Notice { return o.UnlistedStations(g.unlistedNames) })

	needed := r.gatherCovariates()
	codes, suspects := fillValuesIn(s.Data.Value, r.options.AsWritten)
	for _, h := range suspects {
		if !slices.Contains(g.codes, h.value) {
			s.Add(report.SuspectValue(s.Columns.Value, h.value, h.count))
		}
	}
	for _, code := range append(g.codes, codes...) {
		drop(func(o report.Omission) report.Notice { return o.FillValue(code) },
			func(i int) bool { return len(s.Data.Value) > 0 && s.Data.Value[i] == code })
	}
	for _, name := range needed {
		drop(func(o report.Omission) report.Notice { return o.NoCovariate(name) },
			func(i int) bool { return math.IsNaN(s.Data.Covariates[name][i]) })
	}
	dropUselessCovariates(&s.Data, needed)

	if asides := r.table.Asides(); asides.Count > 0 {
		s.Add(report.RowsPassedOver(asides.Count, asides.First, asides.HaveNumbers))
	}
	if first := r.series[0]; first.numbers.Flagged {
		s.Add(report.FlagsRemoved(r.name(first.column)))
	} else if first.column != none && r.options.Decimal == "" && r.table.MayHoldFlags(first.column) {
		s.Add(report.MayBeFlags(r.name(first.column)))
	}
}
