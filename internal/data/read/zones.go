package read

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/locale"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// zones brings local times to UTC by a column of the table or of its file of sites. That column is the last part of the option time.
type zones struct {
	owner   *roles // nil if there is no such column
	column  int
	ofSites bool
	byName  map[string]locale.Zone // nil for a name that is not known
	dates   *table.Dates
}

// zoneColumn finds a column of zones by its name, or by cells that can be nothing else. An offset is more exact than a name.
func (r *roles) zoneColumn() int {
	if named := r.free(func(c table.Column) bool { return c.Kind == table.Number && heading.IsZone(c.Name) }); len(named) > 0 {
		return named[0]
	}
	for _, column := range r.free(func(c table.Column) bool { return c.Kind == table.Text }) {
		if r.holdsZones(column) {
			return column
		}
	}
	return none
}

func (r *roles) holdsZones(column int) bool {
	if heading.IsZone(r.name(column)) {
		return true
	}
	return r.table.Columns[column].Kind == table.Text && !heading.IsIdentifier(r.name(column)) && r.table.Mostly(column, func(cell string) bool {
		region, _, _ := strings.Cut(cell, "/")
		_, isZone := table.ParseZone(cell)
		return region != cell && strings.Contains(" Africa America Asia Atlantic Australia Europe Pacific US Canada ", " "+region+" ") ||
			(isZone || cell == "CST") && len(cell) >= 3 && cell == strings.ToUpper(cell) && cell != "WEST" && cell != "WET"
	})
}

// claimZones takes a column of zones off the end of the option time.
func (r *reader) claimZones() {
	parts := r.timeParts(r.options.Time)
	for _, owner := range []*roles{&r.roles, r.where} {
		if len(parts) > 1 && r.zones.owner == nil {
			if column := owner.called(parts[len(parts)-1]); column != none && owner.holdsZones(column) {
				r.zones, r.options.Time = newZones(owner, column, owner != &r.roles), strings.Join(parts[:len(parts)-1], "+")
			}
		}
	}
}

// guessZones uses a column of zones for times of day that have none. One in the file of sites
// often only describes the stations, so there the times must be called local.
func (r *reader) guessZones() {
	time := r.time
	if r.zones.owner != nil || len(time) == 0 || !r.hasDate(time) || !r.hasTimeOfDay(time) || slices.ContainsFunc(time, func(column int) bool {
		return r.table.HasZones(column) || heading.Universal.Marks(r.name(column)+" "+r.table.Columns[column].Unit)
	}) {
		return
	}
	if code, ok := codeInSample(r.table, time, r.options); ok && strings.HasPrefix(code.format, "unix") {
		return
	}
	for _, owner := range []*roles{&r.roles, r.where} {
		if column := owner.zoneColumn(); column != none {
			z := newZones(owner, column, owner != &r.roles)
			isKnown := true
			for _, zone := range z.byName {
				isKnown = isKnown && zone != nil
			}
			if isKnown && r.options.Time == "" && (!z.ofSites || slices.ContainsFunc(r.namesOf(time), heading.Local.Marks)) {
				r.zones = z
			} else if len(z.byName) > 1 {
				r.set.Add(report.ZonesUnused(owner.name(column)))
			}
			return
		}
	}
}

func newZones(owner *roles, column int, ofSites bool) zones {
	const mostZones = 1000
	z := zones{owner: owner, column: column, ofSites: ofSites, byName: map[string]locale.Zone{}}
	owner.aside = append(owner.aside, column)
	_ = owner.table.Each(func(row table.Row) error { // any error comes again when the rows are read
		cell := row.Cells[column]
		if _, known := z.byName[cell]; !known && !table.IsMissing(cell) && len(z.byName) < mostZones {
			z.byName[cell] = zoneCalled(cell)
		}
		return nil
	})
	// These names have other meanings too, so they are known by their company.
	for _, c := range []struct{ name, offset, company string }{{"CST", "-6", "EST EDT CDT MST MDT PST PDT"}, {"AST", "-4", "ADT EST EDT"}, {"BST", "+1", "GMT UTC CET CEST"}} {
		if _, occurs := z.byName[c.name]; occurs && slices.ContainsFunc(strings.Fields(c.company), func(other string) bool { return z.byName[other] != nil }) {
			z.byName[c.name] = zoneCalled(c.offset)
		}
	}
	return z
}

// zoneCalled reads EST, +05:30, America/Chicago, or a number of hours, minutes or seconds. It returns nil for anything else.
func zoneCalled(cell string) locale.Zone {
	offset, known := table.ParseZone(cell)
	if n, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64); err == nil && !(known && len(cell) == len("+0100")) {
		const most = 14
		switch size := math.Abs(n); {
		case size <= most:
			offset = n * dataset.Hour
		case size <= most*60:
			offset = n * dataset.Minute
		default:
			offset = n
		}
		known = math.Abs(offset) <= most*dataset.Hour
	}
	if known {
		return func(float64) float64 { return offset }
	}
	if !strings.Contains(cell, "/") {
		return nil
	}
	zone := locale.ZoneCalled(cell)
	if zone == nil {
		return nil
	}
	byDay := map[float64]float64{} // as a call to the host is slow
	atStart := func(day float64) float64 {
		if _, known := byDay[day]; !known {
			byDay[day] = zone(day * dataset.Day)
		}
		return byDay[day]
	}
	return func(moment float64) float64 {
		if day := math.Floor(moment / dataset.Day); atStart(day) == atStart(day+1) {
			return atStart(day)
		}
		return zone(moment)
	}
}

func (z *zones) start(c clock) error {
	if z.dates = c.dates; z.owner != nil && c.plain {
		return fault.BadOption.Errorf("the time is a plain number, so the zones in column %q do not apply: leave it out of the option time", z.owner.name(z.column))
	}
	return nil
}

func (z *zones) toUTC(local float64, row, place table.Row) (float64, error) {
	if z.ofSites {
		row = place
	}
	zone := z.byName[row.Cells[z.column]]
	switch {
	case z.dates != nil && z.dates.HasZone:
		return local, nil
	case zone == nil:
		return 0, z.owner.table.CellError(row, z.column, "is not a time zone that is known here: write it like +01:00 or Europe/Paris, or leave the column out of the option time")
	}
	return local - zone(local-zone(local)), nil
}
