package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/heading"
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

func (r *roles) claimTime(name string) error {
	parts := []string{name}
	if r.called(name) == none {
		parts = strings.FieldsFunc(name, func(c rune) bool { return c == '+' })
	}
	for _, part := range parts {
		column, err := r.claim("time", part)
		if err != nil {
			return err
		}
		r.time = append(r.time, column)
	}
	return nil
}

// called finds a column by its name, or else by its name in another case.
func (r *roles) called(name string) int {
	if i := slices.IndexFunc(r.table.Columns, func(c table.Column) bool { return c.Name == name }); i != none {
		return i
	}
	name = strings.TrimSpace(name)
	return slices.IndexFunc(r.table.Columns, func(c table.Column) bool { return strings.EqualFold(c.Name, name) })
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
	if len(r.spread) > 0 {
		c.Value = cmp.Or(r.options.Value, "value")
	}
	return c
}

// openQuestion returns the question of the first role that still lacks its column, or nil.
func (r *reader) openQuestion() error {
	w, placeless := r.where, r.sites == nil && r.x == none && r.y == none && len(r.when.time) > 0
	switch {
	case placeless && r.site != none:
		return askForSites(fmt.Sprintf("Column %q names the stations, but no column says where they are.", r.name(r.site)))
	case placeless && len(r.valueCandidates()) >= 2:
		return askForSites("No column gives the place, so this looks like a wide table, with a column for each station.")
	case w.x == none:
		return w.ask("x", "no column is called longitude or x. Which one holds the first coordinate?")
	case w.y == none && r.options.Y == nil && (heading.Longitude.Has(w.name(w.x)) || heading.Easting.Has(w.name(w.x))):
		question := w.ask("y", fmt.Sprintf("no latitude or y column goes with %q. Which one holds the second coordinate?", w.name(w.x)))
		question.Choices = append(question.Choices, table.Choice{Label: "None: the places lie on a line"})
		return question
	case len(r.when.time) == 0:
		return r.ask("time", "no column is called time or date, and none holds dates. Which one holds the time?")
	case r.options.PointsOnly || r.value != none || len(r.spread) > 0:
		return nil
	case len(r.valueCandidates()) > 1:
		return r.question("value", "Several columns could hold the value. Which one is to be modelled?", r.valueCandidates())
	}
	return r.ask("value", "no column of measurements is left beside the place and the time. Which one holds the value?")
}

func askForSites(finding string) *table.Question {
	return &table.Question{Option: "sites", Text: finding + " It needs a file of sites, with the name and the coordinates of each.",
		Cure: "that file, or else name the columns x and y"}
}

// ask offers every column that has no role.
func (r *roles) ask(option, text string) *table.Question {
	free := r.free(func(table.Column) bool { return true })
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

// free lists the columns that have no role and that match.
func (r *roles) free(matches func(table.Column) bool) []int {
	var free []int
	for i, column := range r.table.Columns {
		if !r.taken(i) && matches(column) {
			free = append(free, i)
		}
	}
	return free
}
