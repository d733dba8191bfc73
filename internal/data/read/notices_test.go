package read

import (
	"reflect"
	"slices"
	"testing"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
)

func codesOf(r report.Remarks) (codes []string) {
	for _, n := range r.Notices {
		codes = append(codes, n.Code)
	}
	return codes
}

func TestNoticesHaveCodesAndFacts(t *testing.T) {
	const list = "name,x,y\nA,0,0\nB,1,1\n"
	for _, c := range []struct {
		text      string
		o         Options
		code      string
		facts     report.Facts
		previewed bool
	}{
		{plain + "0,0,2024-03-02,NA\n0,0,2024-03-03,\n", Options{}, "missing-values", report.Facts{"count": 2, "column": "z"}, false},
		{plain + "0,0,2024-03-02,-9999\n", Options{}, "fill-value", report.Facts{"count": 1, "column": "z", "value": -9999.0}, false},
		{plain + "0,,2024-03-02,1\n", Options{}, "missing-place-or-time", report.Facts{"count": 1, "row": 4}, false},
		{plain + "3,4.5,2024-03-13,1\n", Options{}, "duplicates", report.Facts{"count": 1}, false},
		{spellings["serial dates"], Options{}, "numbers-as-times", report.Facts{"column": "date", "format": "spreadsheet"}, true},
		{spellings["German"], Options{}, "not-utf-8", report.Facts{"encoding": "windows-1252"}, true},
		{"t,A,B,C\n1,2,3,4\n2,3,4,5\n", Options{Sites: []byte(list)}, "unlisted-columns", report.Facts{"columns": []string{"C"}}, true},
		{"name,t,z\nA,1,2\nB,2,3\nC,3,4\n", Options{Sites: []byte(list)}, "unlisted-stations", report.Facts{"count": 1, "stations": []string{"C"}}, false},
	} {
		s := mustRead(t, c.text, c.o)
		if len(s.Notices) != 1 || s.Notices[0].Code != c.code || !reflect.DeepEqual(s.Notices[0].Facts, c.facts) || !slices.Equal(s.Warnings, []string{s.Notices[0].Text}) {
			t.Errorf("%q gave %+v, want %s with %v", c.text, s.Remarks, c.code, c.facts)
		}
		if p, _ := Look([]byte(c.text), c.o); p.Has(c.code) != c.previewed {
			t.Errorf("the preview of %q has %+v", c.text, p.Notices)
		}
	}
}

func TestPreparingAgainKeepsNoStaleNotice(t *testing.T) {
	const text = "name,lon,lat,date,z\nA,0,0,2020-01-01,1\nA,0,0,2020-01-01,2\nB,1,0,2020-01-02,3\nB,1,0,2020-01-03,NA\n" +
		"C,0,1,2020-01-03,4\nD,1,1,2020-01-03,4\nFar,0,40,2020-01-04,5\n"
	first, err := prepare.Apply(mustRead(t, text, Options{}), dataset.Preparation{Transform: "sqrt", TrainTo: 2020.0})
	if want := []string{"missing-values", "large-region", "duplicates", "number-not-date"}; err != nil || !slices.Equal(codesOf(first.Remarks), want) {
		t.Fatalf("got %v, want %v: %v", codesOf(first.Remarks), want, err)
	}
	var passedBack dataset.Exchange
	if message, err := wire.Encode(first.Exchange()); err != nil || wire.Decode(message, &passedBack) != nil {
		t.Fatalf("the set did not cross the wire: %v", err)
	}
	// Version 1 stored these very words, and no notices.
	stored := first.Exchange()
	stored.Remarks = report.Remarks{Warnings: []string{
		`Left out 1 row with a missing value in column "z".`,
		"The places reach 3548 km from their centre, which is too large a region for a plane: far from the centre, " +
			"distances and directions are distorted. Fit smaller regions one at a time.",
		"Kept 1 observation at a place and time that already had one; the nugget accounts for their differences.",
		"2020 was taken as a value of t, not as a date. Write a date like 2020-01-31, or a whole month like 2020-01.",
	}}
	for kept, data := range map[string]dataset.Exchange{"missing-values": passedBack, "uncoded": stored} {
		if whole := data.Set(); !slices.Equal(whole.Warnings, data.Warnings) || len(whole.Notices) != 4 {
			t.Errorf("%q became %+v", data.Warnings, whole.Remarks)
		}
		again, err := prepare.Apply(data.Set(), dataset.Preparation{Only: []any{"C", "D"}, Transform: "sqrt"})
		if want := []string{kept, "one-time"}; err != nil || !slices.Equal(codesOf(again.Remarks), want) || len(again.Warnings) != 2 {
			t.Errorf("got %+v, want %v: %v", again.Remarks, want, err)
		}
	}
}
