package read

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// The station that lines of text above a table describe.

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
