package cf

import (
	"math"
	"math/rand/v2"
	"testing"
)

// The dates agree with cftime's num2date wherever it takes the units, except that it overlooks the zone of CF's own example, -6:00.
func TestNumbersBecomeDates(t *testing.T) {
	for _, c := range []struct {
		units, calendar string
		number          float64
		want            string
	}{
		{"hours since 1-1-1 00:00:0.0", "", 17488056, "1996-01-10"},
		{"hours since 1-1-1", "proleptic_gregorian", 17488056, "1996-01-12"},
		{"Hour since 2001-12-31T23:00:00Z", "gregorian", 1.5, "2002-01-01T00:30"},
		{"seconds since 1992-10-8 15:15:42.5 -6:00", "", 17.5, "1992-10-08T21:16"},
		{"min since 2000-01-01T00:00:00+0530", "", 0, "1999-12-31T18:30"},
		{"days since 1970-01-01 00:00:00 UTC", "standard", -1, "1969-12-31"},
		{"days since 19500101", "", 59, "1950-03-01"},
		{"days since 1900-01-01", "julian", 59, "1900-02-29"},
		{"days since 2000-01-01", "noleap", 365*4 + 59, "2004-03-01"},
		{"days since 2001-01-01", "366_day", 366 + 59, "2002-02-29"},
		{"days since 0000-01-01", "360_day", 360*1850 + 59.25, "1850-02-30T06:00"},
		{"months since 1960-01-01", "360", 13.5, "1961-02-16"},
		{"months since 1958-1-31", "", 1, "1958-02-28"},
		{"years since 2000-7-1", "", -3, "1997-07-01"},
		{"nanoseconds since 1970-01-01", "", 1.7e18, "2023-11-14T22:13:20"},
		{"day as %Y%m%d.%f", "proleptic_gregorian", 19850102.75, "1985-01-02T18:00"},
	} {
		k, err := clockOf("time", c.units, c.calendar)
		if got := k.calendar.Text(k.moment(c.number, 1e-15)); err != nil || got != c.want {
			t.Errorf("%v %s: %s, not %s (%v)", c.number, c.units, got, c.want, err)
		}
	}
	for _, c := range [][2]string{{"days since 2001-02-29", ""}, {"fortnights since 2001-01-01", ""}, {"days since then", ""}, {"days since 2001-01-01", "lunar"}} {
		if _, err := clockOf("time", c[0], c[1]); err == nil {
			t.Errorf("%q was read", c)
		}
	}
}

func TestHoursInSinglePrecisionStayEven(t *testing.T) {
	k, _ := clockOf("time", "days since 2020-01-01", "")
	for hour := range 2000 {
		if got := k.moment(float64(float32(float64(hour)/24)), 0x1p-24) - k.origin; got != 3600*float64(hour) {
			t.Fatalf("hour %d is at %v s", hour, got)
		}
	}
}

func TestEachCalendarReadsWhatItWrites(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []Calendar{Real, julian, noLeap, allLeap, days360} {
		for range 300 {
			moment := math.Round(6e10 * (2*random.Float64() - 1))
			if back, _, ok := c.span(c.Text(moment)); !ok || back != moment {
				t.Fatalf("%s: %v is %s, which is %v", c, moment, c.Text(moment), back)
			}
		}
	}
}

func TestModelDatesStayOnlyWhereTheyKeepTheirSteps(t *testing.T) {
	for _, c := range []struct {
		calendar Calendar
		from, to string
		real     string // of the second, or "" if they cannot be dated
	}{
		{noLeap, "2001-02-28", "2001-03-01", "2001-03-01"},
		{noLeap, "2004-02-28", "2004-03-01", ""},
		{days360, "2001-01-30", "2001-02-01", ""},
		{days360, "2001-01-30", "2001-02-30", "2001-02-28"},
	} {
		from, _, _ := c.calendar.span(c.from)
		to, _, _ := c.calendar.span(c.to)
		moments := []float64{from, to}
		if dated := c.calendar.ToReal(moments); dated != (c.real != "") || dated && Real.Text(moments[1]) != c.real || !dated && moments[1] != to {
			t.Errorf("%+v: %v, %s", c, dated, Real.Text(moments[1]))
		}
	}
}
