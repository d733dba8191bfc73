package read

import (
	"cmp"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/locale"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/table"
)

const none = -1

// roles holds the position of each role's column in a table.
type roles struct {
	table                *table.Table
	x, y, z, value, site int
	time                 []int

	key    int          // the column that is looked up in the file of sites
	spread map[int]bool // the columns of a wide table that hold values
	aside  []int        // those that choose rows or give the time zone, and so are not guessed to be anything else
}

func newRoles(t *table.Table) roles {
	return roles{table: t, x: none, y: none, z: none, value: none, site: none, key: none, spread: map[int]bool{}}
}

// assign takes the columns that the options name, and guesses the rest where it can.
func (r *roles) assign(o Options) error {
	if err := r.claimAll(o); err != nil {
		return err
	}
	r.guess(o)
	return r.checkHeight()
}

func (r *roles) claimAll(o Options) (err error) {
	named := []struct {
		option string
		name   *string
		column *int
	}{{"x", &o.X, &r.x}, {"y", o.Y, &r.y}, {"z", o.Z, &r.z}, {"value", &o.Value, &r.value}, {"site", o.Site, &r.site}}
	for _, role := range named {
		if role.name != nil && *role.name != "" {
			if *role.column, err = r.claim(role.option, *role.name); err != nil {
				return err
			}
		}
	}
	return r.claimTime(o.Time)
}

func (r *roles) checkHeight() error {
	if r.z != none && r.y == none {
		return fault.BadOption.Errorf("z is column %q but there is no y: two dimensions are called x and y", r.name(r.z))
	}
	return nil
}

func (r *roles) claim(option, name string) (int, error) {
	column := r.called(name)
	if column == none {
		return none, fault.BadOption.Errorf("%sthere is no column %q for %s: the columns are %s", r.table.Context, name, option, fault.Quoted(r.table.Names()))
	}
	if r.taken(column) && option != "site" && (option != "covariates" || column == r.value) {
		return none, fault.BadOption.Errorf("column %q cannot be %s as well as something else: give each role its own", name, option)
	}
	return column, nil
}

// timeParts splits the option time into the names of its columns.
func (r *roles) timeParts(name string) []string {
	if r.called(name) != none {
		return []string{name}
	}
	return strings.FieldsFunc(name, func(c rune) bool { return c == '+' })
}

func (r *roles) claimTime(name string) error {
	for _, part := range r.timeParts(name) {
		column, err := r.claim("time", part)
		if err != nil {
			return err
		}
		r.time = append(r.time, column)
	}
	return nil
}

// called finds a column by its name, or else by its name in another case or normal form.
func (r *roles) called(name string) int {
	if i := slices.IndexFunc(r.table.Columns, func(c table.Column) bool { return c.Name == name }); i != none {
		return i
	}
	name = strings.TrimSpace(name)
	return slices.IndexFunc(r.table.Columns, func(c table.Column) bool { return locale.Same(c.Name, name) })
}

func (r *roles) taken(column int) bool {
	return column == r.x || column == r.y || column == r.z || column == r.value || column == r.key ||
		r.spread[column] || slices.Contains(r.time, column)
}

func (r *roles) name(column int) string {
	if column == none {
		return ""
	}
	return r.table.Columns[column].Name
}

func (r *roles) namesOf(columns []int) (names []string) {
	for _, column := range columns {
		names = append(names, r.name(column))
	}
	return names
}

func (r *reader) columns() dataset.Columns {
	w := r.where
	c := dataset.Columns{X: w.name(w.x), Y: w.name(w.y), Z: w.name(w.z), Site: w.name(w.site),
		Time: strings.Join(r.namesOf(r.time), "+"), Value: r.name(r.value)}
	if z := r.zones; z.owner != nil {
		c.Time += "+" + z.owner.name(z.column)
	}
	if len(r.spread) > 0 {
		c.Value = cmp.Or(r.options.Value, "value")
	}
	c.Value = cmp.Or(r.input.valueName, c.Value)
	return c
}

// free lists the columns that have no role and that match.
func (r *roles) free(matches func(table.Column) bool) []int {
	var free []int
	for i, column := range r.table.Columns {
		if !r.taken(i) && !slices.Contains(r.aside, i) && matches(column) {
			free = append(free, i)
		}
	}
	return free
}
