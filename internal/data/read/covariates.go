package read

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// Columns that nobody asked for are kept up to these limits, as they travel with every request.
const (
	mostSpareColumns = 24
	mostSpareCells   = 2 * dataset.MaxObservations
)

// covariate is a further column of numbers, with NaN where a row has none.
type covariate struct {
	name    string
	column  int
	ofSites bool // whether the column is in the file of sites
	needed  bool // whether it was asked for; the others are given up at the first obstacle
	numbers *table.Numbers
	values  []float64

	categories *categories // if it has them. The values are then their positions.
}

// startCovariates takes the columns that were asked for, and then others that could serve, heights first.
func (r *reader) startCovariates(observations int) error {
	add := func(owner *roles, column int, name string, needed bool) {
		if !slices.ContainsFunc(r.covariates, func(c covariate) bool { return c.name == name }) {
			r.covariates = append(r.covariates, covariate{name: name, column: column, ofSites: owner != &r.roles, needed: needed,
				numbers: owner.table.Numbers(column, r.options.Decimal)})
		}
	}
	for _, name := range r.askedCovariates() {
		category, isIndicator := "", false
		if r.called(name) == none && r.where.called(name) == none {
			name, category, isIndicator = strings.Cut(name, "=")
		}
		owner := &r.roles
		if r.called(name) == none && r.where.called(name) != none {
			owner = r.where
		}
		column, err := owner.claim("covariates", name)
		if err != nil {
			return err
		}
		add(owner, column, name, true)
		c := &r.covariates[slices.IndexFunc(r.covariates, func(c covariate) bool { return c.name == name })]
		known := cmp.Or(r.options.Like, &dataset.Units{}).Categories[name]
		if c.categories == nil && (isIndicator || known != nil || owner.holdsCategories(column, r.gaps)) {
			c.categories = newCategories(known)
		}
		if isIndicator {
			c.categories.asked = append(c.categories.asked, category)
		}
	}
	most := len(r.covariates) + min(mostSpareColumns, mostSpareCells/max(observations, 1))
	owners := []*roles{r.where, &r.roles}
	if len(r.spread) > 0 {
		owners = owners[:1]
	}
	for i, suits := range []func(string) bool{heading.Elevation.Has, heading.IsMeasurement} {
		for _, owner := range owners {
			if i > 0 && owner == &r.roles && r.input.isUnfolded {
				continue // such as the year's mean beside its months
			}
			for _, column := range owner.free(func(c table.Column) bool { return c.Kind == table.Number && !c.Unnamed && !c.IsKey && suits(c.Name) }) {
				if len(r.covariates) < most && column != owner.site && (owner != &r.roles || r.isFullInSample(column)) {
					add(owner, column, owner.name(column), false)
				}
			}
		}
	}
	return nil
}

// isFullInSample keeps sparse columns from taking the few places.
func (r *reader) isFullInSample(column int) bool {
	return !slices.ContainsFunc(r.table.Sample, func(row table.Row) bool {
		return r.gaps.isMissing(row.Cells[column]) && (r.value == none || !r.gaps.isMissing(row.Cells[r.value]))
	})
}

func (r *reader) addCovariates(row, place table.Row) error {
	for i := 0; i < len(r.covariates); i++ {
		c, from := &r.covariates[i], row
		if c.ofSites {
			from = place
		}
		value, err := math.NaN(), error(nil)
		switch cell := from.Cells[c.column]; {
		case r.gaps.isMissing(cell) && (c.categories == nil || !strings.EqualFold(cell, "none")):
		case c.categories == nil:
			value, err = c.numbers.Read(from)
		default:
			value, err = c.categories.positionOf(c.name, cell)
		}
		switch {
		case !c.needed && (err != nil || math.IsNaN(value)):
			r.covariates = slices.Delete(r.covariates, i, i+1)
			i--
		case err != nil:
			return err
		default:
			c.values = append(c.values, value)
		}
	}
	return nil
}

// gatherCovariates moves them into the data, with NaN for the codes of missing values, and names those that are needed.
func (r *reader) gatherCovariates() (needed []string) {
	r.set.Data.Covariates = map[string]wire.Floats{}
	for _, c := range r.covariates {
		codes := append(codesIn(slices.DeleteFunc(slices.Clone(c.values), math.IsNaN)), r.gaps.codes...)
		for i, v := range c.values {
			if c.categories == nil && slices.Contains(codes, v) {
				c.values[i] = math.NaN()
			}
		}
		if r.set.Data.Covariates[c.name] = c.values; c.needed {
			needed = append(needed, c.name)
		}
	}
	return needed
}

// dropUselessCovariates removes those that have gaps or never vary, unless they are needed.
func dropUselessCovariates(d *dataset.Data, needed []string) {
	maps.DeleteFunc(d.Covariates, func(name string, values wire.Floats) bool {
		varies := len(values) > 0 && slices.Min(values) < slices.Max(values) // false with a NaN
		return !varies && !slices.Contains(needed, name)
	})
	if len(d.Covariates) == 0 {
		d.Covariates = nil
	}
}
