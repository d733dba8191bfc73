package read

import (
	"fmt"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// withPlaceAbove finds coordinates in the lines over a table's header, and returns the table with columns for them, or else nil.
// Those of a wide table's stations become its file of sites.
func withPlaceAbove(t *table.Table, o *Options, isAlone bool) (*table.Table, error) {
	if sites, body := sitesOverColumns(t); sites != nil {
		if !isAlone {
			return nil, nil
		}
		o.Sites = sites
		return t.Extended(nil, func(pass func(table.Row, ...string) error) error {
			return t.Each(func(row table.Row) error {
				if row.Line < body {
					return nil
				}
				return pass(row)
			})
		})
	}
	if list := listAbove(t, *o); list != nil {
		return withListed(t, list)
	}
	var first station
	for line := range strings.Lines(t.Above) {
		if before := first; first.note(line) && (before[0] != "" && before[0] != first[0] || before[1] != "" && before[1] != first[1]) {
			return nil, nil // the corners of a region, or several stations
		}
	}
	if first[0] == "" || first[1] == "" {
		return nil, nil
	}
	return withStated(t, first)
}

// listAbove finds a small table of stations over the header, or returns nil.
func listAbove(t *table.Table, o Options) *roles {
	var lines []string
	for line := range strings.Lines(t.Above) {
		line = strings.Replace(line, "#", " ", min(1, len(line)-len(strings.TrimPrefix(line, "#"))))
		hasDigit := strings.ContainsAny(line, "0123456789")
		if len(lines) > 0 && (!hasDigit || len(lines) > 1 && strings.Count(line, ".")+strings.Count(line, ",") < 2) {
			break
		}
		words := heading.Tokens(strings.ToLower(line))
		has := func(v heading.Vocabulary) bool { return slices.ContainsFunc(words, v.Has) }
		if len(lines) > 0 || (has(heading.Longitude) && has(heading.Latitude) || has(heading.Easting) && has(heading.Northing)) && !new(station).note(line) {
			lines = append(lines, line)
		}
	}
	list, err := table.Open([]byte(strings.Join(lines, "")), o.hints(true))
	if err != nil {
		return nil
	}
	r := newRoles(list)
	if r.guessPlace(Options{}); r.x == none || r.y == none {
		return nil
	}
	r.site = r.best(heading.Site, table.Text)
	return &r
}

// withListed looks each row up in a list of stations, by a column that both have. A list of one needs none.
func withListed(t *table.Table, list *roles) (*table.Table, error) {
	own, sites := newRoles(t), siteList{rows: list.table.Sample}
	key := none
	for _, column := range list.free(anyColumn) {
		if shared := own.called(list.name(column)); key == none && shared != none {
			key = shared
			sites.index(column)
		}
	}
	if key == none && len(sites.rows) > 1 {
		key = 0
		if sites.index(0); sites.find(t.Sample[0].Cells[0]) == nil {
			return nil, nil
		}
	}
	if key != none {
		t.Columns[key].IsKey = true
	}
	columns := slices.DeleteFunc([]int{list.x, list.y, list.site, list.best(heading.Elevation, table.Number), list.zoneColumn()},
		func(column int) bool { return column == none || own.called(list.name(column)) != none })
	var further []table.Column
	for _, column := range columns {
		further = append(further, list.table.Columns[column])
	}
	return t.Extended(further, func(pass func(table.Row, ...string) error) error {
		cells := make([]string, len(columns))
		return t.Each(func(row table.Row) error {
			site := &sites.rows[0]
			if key != none {
				site = sites.find(row.Cells[key])
			}
			for i, column := range columns {
				if cells[i] = ""; site != nil {
					cells[i] = site.Cells[column]
				}
			}
			return pass(row, cells...)
		})
	})
}

// sitesOverColumns turns a wide table's rows of longitudes, latitudes and heights into a file of sites.
// It also returns the line at which the readings begin.
func sitesOverColumns(t *table.Table) (sites []byte, body int) {
	const mostRows = 8
	lead := slices.IndexFunc(t.Sample, func(row table.Row) bool { return table.KindOf(row.Cells[0]) != table.Text })
	if lead == none || lead > mostRows {
		lead = 0
	}
	rows := [][]string{t.Names()}
	for _, names := range []heading.Vocabulary{heading.Longitude, heading.Latitude, heading.Elevation} {
		for _, row := range append(t.RowsOverHeader(), t.Sample[:lead]...) {
			numbers := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return table.KindOf(cell) != table.Number })
			if label := strings.Trim(row.Cells[0], "#: "); len(row.Cells) >= len(t.Columns) && len(numbers) > 1 && names.Has(label) {
				rows = append(rows, append([]string{label}, row.Cells[1:]...))
				break
			}
		}
	}
	if len(rows) < 3 || !heading.AreDegrees(rows[1][0], rows[2][0]) {
		return nil, 0
	}
	rows[0][0] = "station"
	for column := range t.Columns {
		for _, row := range rows {
			if rows[1][column] != "" {
				sites = fmt.Appendf(sites, "\"%s\"\t", strings.ReplaceAll(row[column], `"`, `""`))
			}
		}
		sites = append(sites, '\n')
	}
	return sites, t.Sample[lead].Line
}
