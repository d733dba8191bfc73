package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

const inSitesFile = "in the file of sites, "

// siteList is a file of sites, in which stations are looked up by one of its columns.
type siteList struct {
	rows  []table.Row
	byKey map[string]*table.Row

	lastName string
	lastRow  *table.Row
}

// stationKey lets a name match whatever its case and punctuation, without the zeros that spreadsheets drop
// from an identifier, and without the X that R puts before it.
func stationKey(name string) string {
	key := strings.ToLower(strings.Map(func(r rune) rune {
		if strings.ContainsRune(" ._-'’", r) {
			return -1
		}
		return r
	}, name))
	if digits := strings.TrimPrefix(key, "x"); digits != "" && strings.Trim(digits, "0123456789") == "" {
		return cmp.Or(strings.TrimLeft(digits, "0"), "0")
	}
	return key
}

// index looks stations up by a column. The exact name is entered too, as it tells apart those that share a key.
func (l *siteList) index(column int) {
	l.byKey, l.lastName, l.lastRow = map[string]*table.Row{}, "", nil
	for i := range l.rows {
		if name := l.rows[i].Cells[column]; name != "" {
			l.byKey[stationKey(name)], l.byKey["="+name] = &l.rows[i], &l.rows[i]
		}
	}
}

func (l *siteList) find(name string) *table.Row {
	if name != l.lastName {
		l.lastName, l.lastRow = name, cmp.Or(l.byKey["="+name], l.byKey[stationKey(name)])
	}
	return l.lastRow
}

// openSites reads the file of sites and finds its coordinates.
func (r *reader) openSites() error {
	o := r.options
	t, err := table.OpenList(o.Sites, heading.IsFamiliar)
	r.sites = &siteList{}
	if err == nil {
		t.Context = inSitesFile
		err = t.Each(func(row table.Row) error {
			r.sites.rows = append(r.sites.rows, table.Row{Line: row.Line, Cells: slices.Clone(row.Cells)})
			return nil
		})
	}
	if err != nil {
		return fmt.Errorf("%s%w", inSitesFile, err)
	}
	r.where = new(newRoles(t))
	if err := r.where.claimAll(Options{X: o.X, Y: o.Y, Z: o.Z, Site: o.Site}); err != nil {
		return err
	}
	if r.where.guessPlace(o); o.Site == nil {
		r.where.site = r.where.best(heading.Site, table.Text, table.Number)
	}
	return r.where.checkHeight()
}

// assignWithSites ties the table to its file of sites: by its headings if it is wide, and otherwise by a column.
func (r *reader) assignWithSites() error {
	if err := cmp.Or(r.openSites(), r.claimTime(r.options.Time)); err != nil {
		return err
	}
	headings, headingKey := r.stationHeadings()
	column, columnKey := r.stationColumn()
	key := headingKey
	switch {
	case column != none && len(headings) < 2:
		key, r.key = columnKey, column
		r.sites.index(key)
		if err := r.claimAll(Options{Value: r.options.Value}); err != nil {
			return err
		}
	case len(headings) > 0:
		r.sites.index(key)
		for _, column := range headings {
			r.spread[column] = true
			r.series = append(r.series, series{column: column, site: r.sites.find(withoutUnit(r.name(column)))})
		}
		r.set.Units.Value = r.table.Columns[headings[0]].Unit
	default:
		return fault.BadFile.Errorf("no station in the file of sites matches a heading of the table, or the entries of one of its columns: "+
			"spell them alike. The headings are %s", fault.Quoted(r.table.Names()))
	}
	if r.where.site == none && r.options.Site == nil {
		r.where.site = key
	}
	r.guessMeasurement(r.options)
	if strays := r.free(func(c table.Column) bool { return c.Kind == table.Number && !c.Unnamed }); len(strays) > 0 && len(r.spread) > 0 {
		r.set.Add(report.UnlistedColumns(r.namesOf(strays)))
	}
	return r.checkOnePlaceEach(key)
}

func withoutUnit(name string) string {
	if bracket := strings.LastIndexAny(name, "(["); bracket > 0 {
		return strings.TrimSpace(name[:bracket])
	}
	return name
}

// keyColumns lists the columns of the file of sites that could name its stations.
func (r *reader) keyColumns() []int {
	return r.where.free(func(c table.Column) bool { return c.Kind != table.Empty && !heading.Elevation.Has(c.Name) })
}

// stationHeadings finds the most columns whose headings are in one column of the file of sites.
func (r *reader) stationHeadings() (headings []int, key int) {
	for _, candidate := range r.keyColumns() {
		r.sites.index(candidate)
		if found := r.free(func(c table.Column) bool {
			return c.Kind != table.Time && !c.Unnamed && r.sites.find(withoutUnit(c.Name)) != nil
		}); len(found) > len(headings) {
			headings, key = found, candidate
		}
	}
	return headings, key
}

// stationColumn finds the column whose first entries are most often in a column of the file of sites.
// Numbers match by chance, so their column must be named like a station's, or like its counterpart.
func (r *reader) stationColumn() (column, key int) {
	column, most := none, 0
	for _, candidate := range r.keyColumns() {
		r.sites.index(candidate)
		for _, i := range r.free(func(c table.Column) bool {
			return c.Kind == table.Text || heading.IsIdentifier(c.Name) || strings.EqualFold(c.Name, r.where.name(candidate))
		}) {
			matched := map[*table.Row]bool{nil: true}
			for _, row := range r.table.Sample {
				matched[r.sites.find(row.Cells[i])] = true
			}
			// Of equal matches, the column that tells more stations apart is the identifier, and the other a region.
			if score := (len(matched)-1)<<24 + len(r.sites.byKey); len(matched) > 1 && score > most {
				column, key, most = i, candidate, score
			}
		}
	}
	return column, key
}

func (r *reader) checkOnePlaceEach(key int) error {
	w := r.where
	for _, row := range r.sites.rows {
		other := r.sites.find(row.Cells[key])
		for _, column := range []int{w.x, w.y, w.z} {
			if other != nil && column != none && other.Cells[column] != row.Cells[column] {
				return w.table.CellError(row, key, fmt.Sprintf("is at another place in row %d: give each station one row", other.Line))
			}
		}
	}
	return nil
}
