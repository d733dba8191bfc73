package read

import (
	"maps"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/locale"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// mostCategories bounds the columns that one covariate may become.
const mostCategories = 50

// categories gathers the entries of a covariate that is not a number.
type categories struct {
	names   []string
	isFixed bool           // whether they are those of another data set
	asked   []string       // those whose indicators were named, as a saved fit names them
	byCell  map[string]int // positions in names
}

func newCategories(fixed []string) *categories {
	return &categories{names: slices.Clone(fixed), isFixed: fixed != nil, byCell: map[string]int{}}
}

func (c *categories) indexOf(name string) int {
	return slices.IndexFunc(c.names, func(other string) bool { return locale.Same(other, name) })
}

func (c *categories) positionOf(covariate, cell string) (float64, error) {
	i, known := c.byCell[cell]
	if !known {
		switch i = c.indexOf(cell); {
		case i != none:
		case c.isFixed:
			return 0, fault.BadData.Errorf("the covariate %q has the category %.40q here, but in the data it has only %s: use one of those",
				covariate, cell, fault.Quoted(c.names))
		case len(c.names) == mostCategories:
			return 0, fault.TooLarge.Errorf("the covariate %q is text with more than %d categories: group them, or correct the cells if they are meant as numbers",
				covariate, mostCategories)
		default:
			i, c.names = len(c.names), append(c.names, cell)
		}
		c.byCell[cell] = i
	}
	return float64(i), nil
}

// holdsCategories tells words from numbers with gaps that the user has a word for.
func (r *roles) holdsCategories(column int, g gaps) bool {
	if r.table.Columns[column].Kind == table.Text {
		for cell := range r.table.Cells(column) {
			if !g.isMissing(cell) && table.KindOf(cell) == table.Text {
				return true
			}
		}
	}
	return false
}

// askedCovariates adds to those of the options the covariates of categories that the points share with their data.
func (r *reader) askedCovariates() []string {
	asked := slices.Clone(r.options.Covariates)
	if like := r.options.Like; like != nil {
		for _, name := range slices.Sorted(maps.Keys(like.Categories)) {
			if r.called(name) != none || r.where.called(name) != none {
				asked = append(asked, name)
			}
		}
	}
	return asked
}

// categorical lists the columns of text that have a few entries in the first rows, each of which comes back.
func (r *reader) categorical() (names []string) {
	for _, owner := range slices.Compact([]*roles{&r.roles, r.where}) {
		for _, column := range owner.free(func(c table.Column) bool { return c.Kind == table.Text && !c.IsFile && heading.IsMeasurement(c.Name) }) {
			entries := slices.Compact(slices.Sorted(owner.table.Cells(column)))
			isWhole := len(owner.table.Sample) >= owner.table.RowBound-owner.table.HeaderLine-2
			if column != owner.site && len(entries) <= min(20, len(owner.table.Sample)/2) && (len(entries) > 1 || !isWhole) && !holdsPoints(owner.table, column) {
				names = append(names, owner.name(column))
			}
		}
	}
	return names
}

// makeIndicators replaces each covariate of categories by a column of zeros and ones for each category but the first in the alphabet.
func (r *reader) makeIndicators() error {
	s := &r.set
	for _, covariate := range r.covariates {
		c, positions := covariate.categories, s.Data.Covariates[covariate.name]
		if c == nil {
			continue
		}
		ordered := c.names
		if !c.isFixed {
			if ordered = c.inOrder(positions); len(ordered) < 2 {
				return fault.BadData.Errorf("the covariate %q is %.40q in every row, so it explains nothing: leave it out", covariate.name, ordered[0])
			}
			if s.Units.Categories == nil {
				s.Units.Categories = map[string][]string{}
			}
			s.Units.Categories[covariate.name] = ordered
			s.Add(report.Indicators(covariate.name, ordered))
		}
		delete(s.Data.Covariates, covariate.name)
		for _, name := range ordered[min(1, len(ordered)):] {
			indicator, wanted := make(wire.Floats, len(positions)), float64(c.indexOf(name))
			for i, position := range positions {
				if position == wanted {
					indicator[i] = 1
				}
			}
			s.Data.Covariates[dataset.Indicator(covariate.name, name)] = indicator
		}
	}
	return nil
}

// inOrder lists the categories that some rows have, and those that were asked for. The first, which has no indicator, is none of the latter.
func (c *categories) inOrder(positions []float64) []string {
	var others []string
	for i, name := range c.names {
		if slices.Contains(positions, float64(i)) && !slices.ContainsFunc(c.asked, func(asked string) bool { return locale.Same(asked, name) }) {
			others = append(others, name)
		}
	}
	if len(others) == 0 {
		others = []string{"any other"}
	}
	slices.SortFunc(others, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
	return append(others, c.asked...)
}
