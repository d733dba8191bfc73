package table

import (
	"fmt"
	"math/bits"
	"slices"
	"time"

	"github.com/driftfield/driftfield/internal/base/report"
)

// Dates reads the cells of one column as seconds since 1970. Times without a zone count as UTC.
// The first date such as 03/04/2024 makes it look through the column for one that settles the order.
type Dates struct {
	table  *Table
	column int
	order  *order

	HasDays bool // whether the cells so far have dates, and not only times of day

	HasZone bool // whether the last cell gave its zone

	shortYears, zoned, unzoned bool

	lastCell    string
	lastSeconds float64
}

// DateOrders lists the names of the orders that a date can be written in.
func DateOrders() []string { return []string{orders[0].name, orders[1].name, orders[2].name} }

// Dates returns a reader for a column. The order is one of DateOrders, or "" to find it out.
func (t *Table) Dates(column int, orderName string) *Dates {
	d := &Dates{table: t, column: column}
	for i := range orders {
		if orders[i].name == orderName {
			d.order = &orders[i]
		}
	}
	return d
}

// Read returns the moment in the row's cell.
func (d *Dates) Read(row Row) (float64, error) {
	cell := row.Cells[d.column]
	if cell == d.lastCell && cell != "" {
		return d.lastSeconds, nil
	}
	s, ok := parseStamp(cell)
	if !ok {
		return 0, d.notADate(row)
	}
	s.calendar = d.table.Calendar
	o := &orders[0]
	if !s.speaksForItself() {
		if err := d.settleOrder(row); err != nil {
			return 0, err
		}
		o = d.order
	}
	d.shortYears = d.shortYears || s.n == 3 && s.widths[s.ownOrder(*o).year] == 2
	seconds, ok := s.unix(*o)
	if !ok && s.possibleOrders() != 0 {
		return 0, d.table.CellError(row, d.column, "is not a "+o.name+" date: write all the dates one way, such as 2024-03-31")
	}
	if !ok {
		return 0, d.notADate(row)
	}
	if d.lastCell != "" && d.HasDays != (s.n > 0) {
		return 0, d.table.CellError(row, d.column, "is unlike the rows above: give a date in every row or in none")
	}
	d.HasZone = s.hasZone
	d.zoned, d.unzoned = d.zoned || s.hasZone, d.unzoned || s.hasClock && !s.hasZone
	d.HasDays, d.lastCell, d.lastSeconds = s.n > 0, cell, seconds
	return seconds, nil
}

// Notices lists what had to be assumed about the cells so far.
func (d *Dates) Notices() (notices []report.Notice) {
	if d.shortYears {
		notices = append(notices, report.TwoDigitYears())
	}
	if d.zoned && d.unzoned {
		notices = append(notices, report.MixedZones())
	}
	return notices
}

func (d *Dates) notADate(row Row) error {
	if s, ok := parseStamp(row.Cells[d.column]); ok && s.n == 3 {
		if s.calendar = Date360; s.possibleOrders() != 0 {
			return d.table.CellError(row, d.column, "is not a date, except in a climate model's calendar of 360 days, which the other dates do not follow: correct it")
		}
	}
	return d.table.CellError(row, d.column, "is not a date or time: write it like 2024-03-31 or 2024-03-31T14:05+01:00")
}

// settleOrder rules out each order under which some date of the column does not exist.
func (d *Dates) settleOrder(first Row) error {
	if d.order != nil {
		return nil
	}
	left := 1<<len(orders) - 1
	err := d.table.Each(func(row Row) error {
		if s, ok := parseStamp(row.Cells[d.column]); ok && left&s.possibleOrders() != 0 {
			left &= s.possibleOrders()
		}
		if left&(left-1) == 0 {
			return Stop
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case !isStamp(first.Cells[d.column]):
		return d.notADate(first)
	case left&(left-1) == 0:
		d.order = &orders[bits.TrailingZeros(uint(left))]
		return nil
	}
	question := &Question{
		Option: "dateOrder",
		Text: fmt.Sprintf("The dates in column %q are ambiguous: %q in row %d, like all the rest, can be read in more than one order.",
			d.table.Columns[d.column].Name, first.Cells[d.column], first.Line),
	}
	for i, o := range orders {
		if left&(1<<i) != 0 {
			question.Choices = append(question.Choices, Choice{Value: o.name, Label: o.example})
		}
	}
	return question
}

// Span returns the seconds from 1970 to the start and to the end of a month, a day or an instant,
// written so that it needs no date order.
func Span(text string) (start, end float64, ok bool) {
	s, ok := parseStamp(text)
	if !ok || s.n == 0 || s.isPeriod || !s.speaksForItself() {
		return 0, 0, false
	}
	start, ok = s.unix(orders[0])
	switch first := time.Unix(int64(start), 0).UTC(); {
	case s.hasClock:
		return start, start, ok
	case s.n == 2:
		return start, float64(first.AddDate(0, 1, 0).Unix()), ok
	default:
		return start, float64(first.AddDate(0, 0, 1).Unix()), ok
	}
}

// HoldsClocks reports whether a column starts with times of day that have no date.
func (t *Table) HoldsClocks(column int) bool {
	return t.anyStamp(column, func(s stamp) bool { return s.n == 0 })
}

// HasZones reports whether a column starts with times that give their zone.
func (t *Table) HasZones(column int) bool {
	return t.anyStamp(column, func(s stamp) bool { return s.hasZone })
}

// HasTimesOfDay reports whether a column starts with times other than midnight.
func (t *Table) HasTimesOfDay(column int) bool {
	return t.anyStamp(column, func(s stamp) bool { return s.seconds != 0 })
}

func (t *Table) anyStamp(column int, matches func(stamp) bool) bool {
	return slices.ContainsFunc(t.Sample, func(row Row) bool {
		s, ok := parseStamp(row.Cells[column])
		return ok && matches(s)
	})
}
