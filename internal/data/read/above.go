package read

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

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

// station is what lines of text say of a station: the cells of stationColumns.
type station [4]string

var stationColumns = [...]table.Column{{Name: "longitude"}, {Name: "latitude"}, {Name: "elevation"}, {Name: "station"}}

// withStated gives each row the station of the lines that last came before it.
func withStated(t *table.Table, first station) (*table.Table, error) {
	n := len(stationColumns)
	if own := newRoles(t); own.best(heading.Site, table.Text, table.Number) != none {
		n--
	}
	further := slices.Clone(stationColumns[:n])
	stated := func(s station) (cells []string) {
		for i, cell := range s[:n] {
			if first[i] != "" {
				cells = append(cells, cell)
			}
		}
		return cells
	}
	for i := n - 1; i >= 0; i-- {
		if first[i] == "" {
			further = slices.Delete(further, i, i+1)
		}
	}
	return t.Extended(further, func(pass func(table.Row, ...string) error) error {
		current, cells := first, stated(first)
		return t.EachWithNotes(func(row table.Row) error {
			if cells == nil {
				cells = stated(current)
			}
			return pass(row, cells...)
		}, func(line string) {
			next := current
			if cells != nil {
				next = station{} // another station begins, which has nothing of the last one's
			}
			if next.note(line) {
				current, cells = next, nil
			}
		})
	})
}

// note takes what a line says, as in "Latitude: 53.4 N" or "# lat=53.4, lon=-6.2", and reports whether it said anything.
func (s *station) note(line string) bool {
	before := *s
	line = strings.TrimSpace(strings.NewReplacer(`,"`, ",", `",`, ",", `";`, ";", `;"`, ";").Replace(strings.Trim(line, "#\" \r\n")))
	label, value := line, ""
	if end := strings.IndexAny(line, ":=,;\t"); end > 0 {
		label, value = line[:end], strings.Trim(line[end:], ":=,;\t\" ")
	}
	type mention struct{ axis, from, to int }
	var mentions []mention
	for at := 0; at < len(line); {
		rest := strings.TrimLeftFunc(line[at:], unicode.IsLetter)
		word, end := strings.ToLower(line[at:len(line)-len(rest)]), len(line)-len(rest)
		if axis := slices.IndexFunc([]heading.Vocabulary{heading.Longitude, heading.Latitude, heading.Elevation},
			func(v heading.Vocabulary) bool { return slices.Contains(v, word) }); axis != none {
			mentions = append(mentions, mention{axis, at, end})
		}
		at = max(end, at+1)
	}
	for i, m := range mentions {
		end := len(line)
		if i+1 < len(mentions) {
			end = mentions[i+1].from
		}
		if number := numberIn(line[m.to:end], m.axis); number != "" {
			s[m.axis] = number
		}
	}
	if len(mentions) == 0 || s[0] == before[0] || s[1] == before[1] { // as in "lat/lon: 53.4, -6.2"
		if start := strings.LastIndexAny(line, ":="); start > 0 {
			if p, ok := table.ParsePoint(strings.Trim(line[start:], ":=,;\t\" ")); ok && orderOf(p, line[:start]) != 0 {
				if s[0], s[1] = p.First, p.Second; orderOf(p, line[:start]) < 0 {
					s[0], s[1] = s[1], s[0]
				}
			}
		}
	}
	if heading.Site.Has(label) && value != "" && s[3] == "" {
		if len(mentions) > 0 && s[mentions[0].axis] != before[mentions[0].axis] {
			value = line[min(len(label), mentions[0].from):mentions[0].from]
		}
		s[3] = strings.Trim(value, ":=,;\t\"( ")
	}
	return *s != before
}

var (
	westWords  = []string{"w", "west", "ouest", "oeste", "ovest"}
	southWords = []string{"s", "south", "sud", "süd", "sur", "sul"}
)

// numberIn finds the coordinate or the height that some text starts with, after any brackets and words such as "degrees".
func numberIn(text string, axis int) string {
	before := ""
	if text = strings.TrimLeft(text, " _"); strings.HasPrefix(text, "(") || strings.HasPrefix(text, "[") {
		if end := strings.IndexAny(text, ")]"); end > 0 {
			before, text = text[:end], text[end:]
		}
	}
	text = strings.NewReplacer("WGS84", "", "−", "-").Replace(text)
	start := strings.IndexFunc(text, unicode.IsDigit)
	if start < 0 || slices.ContainsFunc(heading.Words(strings.TrimLeft(text[:start], ")]")), func(word string) bool {
		return !heading.Longitude.Has("lon "+word) && !slices.Contains(slices.Concat(westWords, southWords, []string{"east", "north"}), word)
	}) {
		return ""
	}
	before, text = before+" "+text[:start], text[start:]
	after := strings.TrimLeft(text, "0123456789.,°º'′’\"″ ")
	number, _, _ := strings.Cut(text[:len(text)-len(after)], ", ")
	if strings.Contains(number, ".") {
		number, _, _ = strings.Cut(number, ",")
	}
	number = strings.Replace(strings.TrimRight(number, "., "), ",", ".", 1)
	words := slices.Concat(heading.Words(strings.TrimLeft(before, "([")), heading.Words(after)[:min(2, len(heading.Words(after)))])
	has := func(some ...string) bool {
		return slices.ContainsFunc(words, func(w string) bool { return slices.Contains(some, w) })
	}
	if axis == 2 {
		number, _, _ = strings.Cut(number, " ")
	}
	degrees, _, ok := table.Angle(number + "N")
	switch {
	case has("min", "max", "to", "range", "resolution"), !ok && axis < 2:
		return ""
	case axis < 2:
		number = fmt.Sprint(degrees)
	}
	if strings.HasSuffix(strings.TrimRight(before, " "), "-") && (strings.HasSuffix(before, "-") || !strings.HasSuffix(before, " - ")) ||
		axis == 0 && has(westWords...) || axis == 1 && has(southWords...) {
		return "-" + number
	}
	return number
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
