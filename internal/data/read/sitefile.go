package read

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/locale"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

const inSitesFile = "in the file of sites, "

// siteList is a file of sites, in which stations are looked up by one of its columns.
type siteList struct {
	rows   []table.Row
	byKey  map[string]*table.Row
	within bool // whether a name is that of a file, of which the station's is only a part

	lastName string
	lastRow  *table.Row
}

// stationKey lets a name match whatever its case, punctuation and normal form, without the zeros that spreadsheets drop
// from an identifier, and without the X that R puts before it.
func stationKey(name string) string {
	key := strings.ToLower(strings.Map(func(r rune) rune {
		if strings.ContainsRune(" ._-'’", r) {
			return -1
		}
		return r
	}, locale.Normalize(name)))
	if digits := strings.TrimPrefix(key, "x"); digits != "" && strings.Trim(digits, "0123456789") == "" {
		return cmp.Or(strings.TrimLeft(digits, "0"), "0")
	}
	return key
}

// index looks stations up by a column. The exact name is entered too, as it tells apart those that share a key.
func (l *siteList) index(column int) {
	l.byKey, l.within, l.lastName, l.lastRow = map[string]*table.Row{}, false, "", nil
	for i := range l.rows {
		if name := l.rows[i].Cells[column]; name != "" {
			l.byKey[stationKey(name)], l.byKey["="+name] = &l.rows[i], &l.rows[i]
		}
	}
}

func (l *siteList) find(name string) *table.Row {
	if name != l.lastName {
		l.lastName, l.lastRow = name, cmp.Or(l.byKey["="+name], l.byKey[stationKey(name)])
		if l.lastRow == nil && l.within {
			l.lastRow = l.findWithin(name)
		}
	}
	return l.lastRow
}

// findWithin finds the station that has the longest run of the words of a file's name.
func (l *siteList) findWithin(file string) (found *table.Row) {
	const mostWords = 24
	words, longest := heading.Tokens(strings.TrimSuffix(file, path.Ext(file))), 0
	words = words[max(0, len(words)-mostWords):]
	for from := range words {
		for to := from + 1; to <= len(words); to++ {
			if run := strings.Join(words[from:to], ""); len(run) > longest && l.byKey[stationKey(run)] != nil {
				found, longest = l.byKey[stationKey(run)], len(run)
			}
		}
	}
	return found
}

// openSites reads the file of sites and finds its coordinates.
func (r *reader) openSites() error {
	o := r.options
	t, err := table.Open(o.Sites, o.hints(true))
	r.sites = &siteList{}
	if err == nil {
		t, _, err = withPlaceFromCell(t, &o)
	}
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
	if err := r.claimTime(r.options.Time); err != nil {
		return err
	}
	headings, key := r.stationHeadings()
	best, err := r.bestJoin(len(headings) >= 2)
	switch {
	case err != nil:
		return err
	case best.column != none && (len(headings) == 0 || best.isSure):
		key, r.key, r.keyDoubt = best.key, best.column, r.doubtAbout(best)
		r.sites.index(key)
		r.sites.within = r.key == r.input.fileColumn()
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
