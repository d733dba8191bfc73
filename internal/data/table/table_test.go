package table

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

func TestNumbersAsPeopleWriteThem(t *testing.T) {
	for _, c := range []struct {
		cell    string
		decimal byte
		want    float64
	}{
		{"-12.5", '.', -12.5}, {"-12,5", ',', -12.5}, {"+3", '.', 3}, {".5", '.', 0.5}, {"5.", '.', 5},
		{"1.5E-3", '.', 0.0015}, {"1,5e3", ',', 1500}, {"−7.25", '.', -7.25},
		{"1,234,567.5", '.', 1234567.5}, {"1.234.567,5", ',', 1234567.5}, {"1\u00a0234,5", ',', 1234.5}, {"1'234.5", '.', 1234.5},
		{"0.1234567890123456789", '.', 0.1234567890123456789},
	} {
		if got, ok := parseNumber(c.cell, c.decimal); !ok || got != c.want {
			t.Errorf("%q gave %v, %v; want %v", c.cell, got, ok, c.want)
		}
	}
	for _, cell := range []string{"", "-", "Inf", "1e999", "0x10", "1_000", "1,23.4", "1 2", "<0.5", "5 m", "1.2.3", "2024-01-02"} {
		if isNumber(cell) {
			t.Errorf("%q passed for a number", cell)
		}
	}
}

// Every way that package time writes a moment must read back as that moment.
func TestStampsAgreeWithPackageTime(t *testing.T) {
	layouts := map[string]int{ // to the position in orders
		time.RFC3339: 0, time.RFC3339Nano: 1, time.DateTime: 0, time.RFC1123Z: 1, "20060102T150405Z0700": 0,
		"2006/1/2 15:04:05": 1, "02.01.2006 15:04:05": 0, "1/2/2006 3:04:05 PM": 1, "06-01-02 15:04:05": 2,
		"January 2, 2006 15:04:05 -07": 0, "2-Jan-06 15:04:05": 1,
	}
	random := rand.New(rand.NewPCG(1, 2))
	for layout, order := range layouts {
		for range 200 {
			moment := time.Unix(random.Int64N(3e9)-6e8, 0).UTC()
			if strings.Contains(layout, "07") {
				moment = moment.In(time.FixedZone("", 3600*(random.IntN(25)-12)))
			}
			s, parsed := parseStamp(moment.Format(layout))
			if got, ok := s.unix(orders[order]); !parsed || !ok || got != float64(moment.Unix()) {
				t.Fatalf("%q gave %v, want %d", moment.Format(layout), got, moment.Unix())
			}
		}
	}
}

func TestWhatIsNoStamp(t *testing.T) {
	for _, cell := range []string{"2023-02-29", "2024-13-01", "2024-01-01 25:00", "2024-01-01 10:61", "2024-01-01 10:00 IST",
		"2024-01-01 13:00 pm", "May", "1-2", "3 March", "2024-01-02-03-04", "Station 12", "2024-01-01T10:00+25:00"} {
		if isStamp(cell) {
			t.Errorf("%q passed for a date", cell)
		}
	}
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1.5", "-0.001", "1,234.5", "123456789012345", "1e-7", "−3"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		got, ok := parseNumber(cell, '.')
		if ok && (math.IsNaN(got) || math.IsInf(got, 0)) {
			t.Fatalf("%q gave %v", cell, got)
		}
		want, err := strconv.ParseFloat(cell, 64)
		if plain := strings.Trim(cell, "0123456789.+-eE") == "" && len(cell) < 400; err == nil && plain && (!ok || got != want) {
			t.Fatalf("%q gave %v, %v; strconv gives %v", cell, got, ok, want)
		}
	})
}

func FuzzAngle(f *testing.F) {
	for _, cell := range []string{"53°26′N", `6d21'25.056"W`, "S 33,9", "-0°30'", "1e9°"} {
		f.Add(cell)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		degrees, side, ok := Angle(cell)
		if ok && (!(degrees >= -360 && degrees <= 360) || degrees > 0 && (side == 'S' || side == 'W')) {
			t.Errorf("%q is %v to the %c", cell, degrees, side)
		}
	})
}

func FuzzStamp(f *testing.F) {
	for _, seed := range []string{"2024-03-31T14:05:06.5+01:00", "31 mars 2024", "3/4/24 1:05 pm", "20240331T1405Z", "14:05"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		s, ok := parseStamp(cell)
		got, exists := s.unix(orders[0])
		want, err := time.Parse(time.RFC3339, cell)
		if err == nil && ok && exists && want.Year() >= 100 && !(math.Abs(got-float64(want.Unix())) <= 1) {
			t.Fatalf("%q gave %v, want %d", cell, got, want.Unix())
		}
	})
}

// Whatever encoding/csv writes must split into the same cells.
func FuzzScanner(f *testing.F) {
	f.Add("plain", `say "hi", twice`, "two\nlines")
	f.Fuzz(func(t *testing.T, a, b, c string) {
		if all := a + b + c; strings.Count(all, "\n") > 10 {
			t.Skip()
		}
		var text strings.Builder
		_ = csv.NewWriter(&text).WriteAll([][]string{{"1", a, b, c}})
		s := scanner{text: text.String(), delimiter: ','}
		row, err := s.next()
		for i := range row.Cells {
			row.Cells[i] = bare(row.Cells[i])
		}
		if want := []string{"1", bare(a), bare(b), bare(c)}; err != nil || !slices.Equal(row.Cells, want) || !s.done() {
			t.Fatalf("%q gave %q, %v", text.String(), row.Cells, err)
		}
	})
}

func bare(cell string) string {
	for cell != trim(cell) {
		cell = trim(cell)
	}
	return cell
}

func TestLimits(t *testing.T) {
	never := Hints{Familiar: func(string) bool { return false }}
	if _, err := Open(make([]byte, MaxBytes+1), never); !strings.Contains(fmt.Sprint(err), "limit is 200 MB") {
		t.Errorf("a large file gave %v", err)
	}
	for rows, want := range map[int]error{MaxRows: nil, MaxRows + 1: errTooLong, 2 * MaxRows: errTooLong} {
		table, err := Open([]byte("x,t,z\n"+strings.Repeat("1,2,3\n", rows)), never)
		if err == nil {
			err = table.Each(func(Row) error { return nil })
		}
		if err != want {
			t.Errorf("%d rows gave %v, want %v", rows, err, want)
		}
	}
}
