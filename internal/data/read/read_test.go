package read

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/table"
)

func mustRead(t *testing.T, text string, o Options) dataset.Set {
	t.Helper()
	s, err := Table([]byte(text), o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func warns(s dataset.Set, text string) bool {
	return slices.ContainsFunc(s.Warnings, func(w string) bool { return strings.Contains(w, text) })
}

func utf16LE(text string) string {
	bytes := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		bytes = append(bytes, byte(unit), byte(unit>>8))
	}
	return string(bytes)
}

const plain = "x,y,date,z\n1.5,-2,2024-03-01,1200.25\n3,4.5,2024-03-13,-7\n"

var spellings = map[string]string{
	"plain":          plain,
	"Windows":        "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"),
	"old Mac":        strings.ReplaceAll(plain, "\n", "\r"),
	"UTF-16, tabs":   utf16LE(strings.ReplaceAll(plain, ",", "\t")),
	"bars":           strings.ReplaceAll(plain, ",", " | "),
	"aligned":        "\n  x    y  date        z\n  1.5  -2  2024-03-01  1200.25\n  3\t4.5 2024-03-13 -7  ",
	"German":         "sep=;\nX;Y;Datum;Wert;Ort\n1,5;-2;01.03.2024;1.200,25;K\xf6ln\n3;4,5;13.03.2024;-7;Bonn\n",
	"quoted commas":  "x,y,date,z\n\"1,5\",-2,1 mars 2024,\"1 200,25\"\n3,\"4,5\",13 mars 2024,−7\n",
	"month first":    "x,y,Date,z\n1.5,-2,3/1/24,\"1,200.25\"\n3,4.5,3/13/24,-7\n",
	"title and all":  "Report,,,\nMade on,2024-04-01,,\n# it's 5\" wide\n\nx,y,date,z\nm,m,UTC,K\n" + plain[11:] + ",,,\nEnd of report\n",
	"comment header": "# x y date z\n" + strings.ReplaceAll(plain[11:], ",", " "),
	"write.csv":      "\"\",\"x\",\"y\",\"date\",\"z\"\n\"1\",1.5,-2,2024-03-01,1200.25\n\"2\",3,4.5,2024-03-13,-7\n",
	"write.table":    "\"x\" \"y\" \"date\" \"z\"\n\"1\" 1.5 -2 2024-03-01 1200.25\n\"2\" 3 4.5 2024-03-13 -7\n",
	"trailing comma": "x,y,date,z\n1.5,-2,2024-03-01,1200.25,\n3,4.5,2024-03-13,-7,\n",
	"joined files":   "x,y,date,z\n1.5,-2,2024-03-01,1200.25\nx,y,date,z\n3,4.5,2024-03-13,-7\n",
	"date in parts":  "x,y,Year,Month,Day,z\n1.5,-2,2024,3,1,1200.25\n3,4.5,2024,3,13,-7\n",
	"day of year":    "x,y,year,doy,z\n1.5,-2,2024,61,1200.25\n3,4.5,2024,73,-7\n",
	"date and clock": "x,y,date,time,z\n1.5,-2,2024-02-29,24:00,1200.25\n3,4.5,2024-03-13,00:00,-7\n",
	"date and hour":  "x,y,date,hour,z\n1.5,-2,2024-02-29,24,1200.25\n3,4.5,2024-03-13,0,-7\n",
	"date and hhmm":  "x,y,date,time,z\n1.5,-2,2024-02-29,2400,1200.25\n3,4.5,2024-03-13,0,-7\n",
	"offsets":        "x,y,time,z\n1.5,-2,2024-03-01T05:30+05:30,1200.25\n3,4.5,2024-03-12T20:00:00-0400,-7\n",
	"packed dates":   "x,y,t,z\n1.5,-2,20240301,1200.25\n3,4.5,20240313,-7\n",
	"serial dates":   "x,y,date,z\n1.5,-2,45352,1200.25\n3,4.5,45364,-7\n",
	"epoch":          "x,y,timestamp,z\n1.5,-2,1709251200,1200.25\n3,4.5,1710288000,-7\n",
	"full width":     "x,y,date,z\n１．５,－２,2024-03-01,１２００．２５\n３,４．５,2024-03-13,－７\n",
	"one variable":   "x,y,date,parameter,value\n1.5,-2,2024-03-01,o3,1200.25\n3,4.5,2024-03-13,o3,-7\n,,,,1193.25\n",
	"missing":        plain + "0,0,2024-03-02,NA\n0,0,2024-03-02,\n0,0,2024-03-02,-9999\n0,,2024-03-02,1\n",
}

func TestEverySpellingGivesTheSameData(t *testing.T) {
	want := dataset.Data{X: []float64{1.5, 3}, Y: []float64{-2, 4.5}, T: []float64{0, 12}, Value: []float64{1200.25, -7}}
	for name, text := range spellings {
		t.Run(name, func(t *testing.T) {
			s := mustRead(t, text, Options{})
			if !reflect.DeepEqual(s.Data, want) || s.Units.Time != "day" || s.Units.TimeOrigin != "2024-03-01T00:00:00Z" {
				t.Errorf("got %+v in %+v", s.Data, s.Units)
			}
		})
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for _, c := range []struct {
		text string
		o    Options
		want string
	}{
		{"", Options{}, "empty"},
		{"x,y,t,z\n", Options{}, "no rows"},
		{"PK\x03\x04rest", Options{}, "workbook"},
		{"x,y,t,z\n1,2,3,4\n1,2,4,oops\n1,2,5,6\n", Options{}, `row 3, column "z": "oops" is not a finite number`},
		{"<html><body>Not found", Options{}, "web page"},
		{"[\n  {\"x\": 1}\n]", Options{}, "JSON"},
		{"x,y,t,z\n1,2,3,oops\n", Options{}, `row 2, column "z": "oops"`},
		{"x,y,t,z\n1,2,3,4\n1,2,4,Inf\n", Options{}, `row 3, column "z"`},
		{"x;y;t;z\n1;2;3;4,5\n1;2;4;4.5\n", Options{}, `row 3, column "z": "4.5" does not use the column's decimal mark`},
		{"x,y,t,z\n1,2,3,4\n1,2,3,4\n1,2,4,5,5\n", Options{}, "row 4 has 5 cells where the header has 4"},
		{"x,y,t,z\n1,2,3,4,5\n1,2,3,4,5\n", Options{}, "row 2 has 5 cells where the header has 4"},
		{"x,y,t,z\n1,2,3,4\n1,2,3,4\n1,2,4\n", Options{}, "row 4 has 3 cells"},
		{"x,y,t,z\n1,2,3,4\n1,2,\"4,5\n", Options{}, "row 3 has a quotation mark"},
		{plain + "1,2,2023-02-29,4\n", Options{}, `row 4, column "date": "2023-02-29" is not a date`},
		{"x,y,date,z\n1,2,13/01/2024,4\n1,2,01/14/2024,4\n", Options{}, `row 3, column "date": "01/14/2024" is not a day-first date`},
		{"lon,lat,t,z\n1,2,3,4\n1,95,3,4\n", Options{}, `row 3, column "lat": "95" is not a latitude`},
		{"lon,lat,t,z\n1,2,3,4\n", Options{X: "lat", Y: new("lon")}, "swap them"},
		{"x,y,t\n1,2,3\n", Options{}, "no column for value"},
		{"x,y,t,z\n1,2,3,NA\n", Options{}, `a value in column "z"`},
		{"date,A,B,C,D\n2024-01-01,1,2,3,4\n", Options{}, "wide table"},
		{"date,A,VAL,C,D\n2024-01-01,1,2,3,4\n", Options{}, "wide table"},
		{plain, Options{Value: "rain"}, `no column "rain" for value: the columns are "x", "y", "date", "z"`},
		{plain, Options{X: "x", Value: "x"}, "give each role its own"},
		{plain, Options{Coordinates: "polar"}, "coordinates must be one of"},
	} {
		if _, err := Table([]byte(c.text), c.o); !strings.Contains(fmt.Sprint(err), c.want) || fault.CodeOf(err) == fault.Internal {
			t.Errorf("%q gave the error %v; want %q in it", c.text, err, c.want)
		}
	}
}

func TestAmbiguityIsAskedAbout(t *testing.T) {
	const dates = "x,y,date,z\n1,2,03/04/2024,5\n1,2,03/05/2024,6\n"
	const marks = "x;y;t;z\n1;2;0;1.234\n1;2;1;5.678\n"
	for _, c := range []struct {
		text, option string
		answer       Options
		t, value     float64 // of the last row
	}{
		{dates, "dateOrder", Options{DateOrder: "day-first"}, 30, 6},
		{dates, "dateOrder", Options{DateOrder: "month-first"}, 1, 6},
		{"x,y,date,z\n1,2,24-01-15,5\n1,2,24-01-17,6\n", "dateOrder", Options{DateOrder: "year-first"}, 2, 6},
		{marks, "decimal", Options{Decimal: ","}, 1, 5678},
		{marks, "decimal", Options{Decimal: "."}, 1, 5.678},
		{"x,y,t,rain,wind\n1,2,3,4,5\n", "value", Options{Value: "WIND"}, 3, 5},
		{"x,y,day,hour,z\n1,2,3,4,5\n", "time", Options{Time: "hour"}, 4, 5},
		{"lon,t,z\n1,3,5\n", "y", Options{Y: new("")}, 3, 5},
		{"1,2,3,4\n5,6,7,8\n", "x", Options{X: "column 1", Y: new("column 2"), Time: "column 3", Value: "column 4"}, 7, 8},
	} {
		_, err := Table([]byte(c.text), Options{})
		question, _ := errors.AsType[*table.Question](err)
		preview, _ := Look([]byte(c.text), Options{})
		if question == nil || question.Option != c.option || fault.CodeOf(err) != "ambiguous" || !reflect.DeepEqual(preview.Question, question) {
			t.Errorf("%q gave %v, and its preview %v; want a question about %s", c.text, err, preview.Question, c.option)
		}
		d := mustRead(t, c.text, c.answer).Data
		if last := d.Len() - 1; d.T[last] != c.t || d.Value[last] != c.value {
			t.Errorf("%q with %+v gave %+v", c.text, c.answer, d)
		}
	}
}

func TestEvidenceLateInTheFileSettlesTheOrder(t *testing.T) {
	text := "x,date,z\n" + strings.Repeat("1,01/02/2024,5\n", 2000) + "1,01/13/2024,5\n"
	if s := mustRead(t, text, Options{}); s.Data.T[2000] != 11 {
		t.Errorf("the last day is %v, want 11", s.Data.T[2000])
	}
}

func TestColumnsAreGuessed(t *testing.T) {
	for header, want := range map[string]dataset.Columns{
		"x,y,z,t,value":                                {X: "x", Y: "y", Z: "z", Time: "t", Value: "value"},
		"station,x,t,elevation,ozone":                  {X: "x", Time: "t", Value: "ozone", Site: "station"},
		"id,SITE_LATITUDE,SiteLongitude,time_utc,pm25": {X: "SiteLongitude", Y: "SITE_LATITUDE", Time: "time_utc", Value: "pm25"},
		"Easting (m),Northing (m),time,T,flag":         {X: "Easting (m)", Y: "Northing (m)", Time: "time", Value: "T"},
		"x,y,year,kW,id":                               {X: "x", Y: "y", Time: "year", Value: "kW"},
		"x,T,y,t,id":                                   {X: "x", Y: "y", Time: "t", Value: "T"},
		"Breite,Länge,Tag,Messwert,Druck":              {X: "Länge", Y: "Breite", Time: "Tag", Value: "Messwert"},
	} {
		if got := mustRead(t, header+"\n1,2,3,4.5,5\n", Options{}).Columns; got != want {
			t.Errorf("%s gave %+v", header, got)
		}
	}
}

func TestSummaryAndSites(t *testing.T) {
	s := mustRead(t, "name,x (km),y (km),t (h),z [K]\nA,0,0,1,1\nB,1,0,1,2\nA,-0,0,2,3\nA,0,0,1,4\nB,1,0,3,NaN\n", Options{})
	if want := (dataset.Summary{Observations: 4, Locations: 2, Times: 2, Duplicates: 1, Missing: 1, Rows: 5}); s.Summary != want {
		t.Errorf("summary %+v", s.Summary)
	}
	if want := (dataset.Sites{X: []float64{0, 1}, Y: []float64{0, 0}, Names: []string{"A", "B"}, Counts: []int{3, 1}}); !reflect.DeepEqual(s.Sites, want) {
		t.Errorf("sites %+v", s.Sites)
	}
	if want := (dataset.Units{Length: "km", Time: "hour", Value: "K"}); !reflect.DeepEqual(s.Units, want) || !warns(s, "Left out 1 row") {
		t.Errorf("units %+v, warnings %q", s.Units, s.Warnings)
	}
}

func TestTimeUnitFitsTheStep(t *testing.T) {
	for later, want := range map[string]string{"01 00:00:05": "second", "01 00:10": "minute", "01 03:00": "hour", "08": "day"} {
		if got := mustRead(t, "x,t,z\n0,2024-01-01,1\n0,2024-01-"+later+",2\n", Options{}).Units.Time; got != want {
			t.Errorf("a step to %s is counted in %ss", later, got)
		}
	}
}

func TestHoursAndMinutesRunTogether(t *testing.T) {
	for times, minutes := range map[[2]string]float64{{"0000", "0010"}: 10, {"930", "1005"}: 35, {"0", "10"}: 600, {"00", "1.5"}: 90} {
		s := mustRead(t, fmt.Sprintf("x,date,time,z\n0,2024-01-01,%s,1\n1,2024-01-01,%s,2\n", times[0], times[1]), Options{TimeUnit: "minute"})
		if s.Data.T[1] != minutes || warns(s, "such as 0930") != (minutes < 60) {
			t.Errorf("%v are %v minutes apart, with the warnings %q", times, s.Data.T[1], s.Warnings)
		}
	}
}

func TestHoursAreNotTakenForHoursAndMinutes(t *testing.T) {
	hourly := "x,date,hour,z\n"
	for i := range 24 {
		hourly += fmt.Sprintf("0,2024-01-01,%d,1\n", i)
	}
	for text, want := range map[string]string{
		hourly + "0,2024-01-02,112,1\n":                                 `row 26, column "hour"`,
		"x,date,time,z\n0,2024-01-01,000000,1\n0,2024-01-01,007000,2\n": `row 3, column "time"`,
	} {
		if _, err := Table([]byte(text), Options{}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAListedCodeDropsAPlaceHoweverItIsSpelt(t *testing.T) {
	s := mustRead(t, "x,y,t,z\n-999.00,-999.00,0,1\n0.0,0.5,0,2\n3.0,2.5,1,2\n", Options{Missing: []any{-999.0, 0.0}})
	if !slices.Equal(s.Data.X, []float64{0, 3}) || !warns(s, "missing place") {
		t.Errorf("x is %v, with the warnings %q", s.Data.X, s.Warnings)
	}
}

func TestCodesAreMissingOnlyWhenTheyCannotBeData(t *testing.T) {
	for _, c := range []struct{ values, want []float64 }{
		{[]float64{3, -999, 25, 9999}, []float64{-999, 9999}},
		{[]float64{-2000, -999, 1500}, nil},
		{[]float64{1002, 999, 1003, 999.9}, nil},
		{[]float64{-95, -99, -94}, nil},
		{[]float64{0, 1e36, 2, -99}, []float64{1e36, -99}},
		{[]float64{1e21, 2e21}, nil},
	} {
		if got := codesIn(c.values); !slices.Equal(got, c.want) {
			t.Errorf("%v has the codes %v, want %v", c.values, got, c.want)
		}
	}
}

const radian = math.Pi / 180

func haversine(lon1, lat1, lon2, lat2 float64) float64 {
	half := func(degrees float64) float64 { return math.Pow(math.Sin(degrees*radian/2), 2) }
	return 2 * 6371.0088 * math.Asin(math.Sqrt(half(lat2-lat1)+math.Cos(lat1*radian)*math.Cos(lat2*radian)*half(lon2-lon1)))
}

func TestProjectionKeepsDistancesAndDirections(t *testing.T) {
	for _, c := range [][4]float64{{-10.25, 51.9, -6.25, 53.4}, {178, -18, -179, -16}, {358, 40, 1, 41}} {
		text := fmt.Sprintf("lon,lat,t,z\n%v,%v,0,1\n%v,%v,0,2\n%[1]v,%[4]v,0,3\n", c[0], c[1], c[2], c[3])
		s := mustRead(t, text, Options{})
		east, north := s.Data.X[1]-s.Data.X[0], s.Data.Y[1]-s.Data.Y[0]
		want := haversine(c[0], c[1], c[2], c[3])
		if !(math.Abs(math.Hypot(east, north)/want-1) <= 1e-4) || east <= 0 || north <= 0 || s.Units.Length != "km" {
			t.Errorf("%v: %.2f km east and %.2f north, want %.2f in all", c, east, north, want)
		}
		if x := mustRead(t, text, Options{Coordinates: "planar"}).Data.X[1]; x != c[2] {
			t.Errorf("%v: planar x is %v", c, x)
		}
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"lon,lat,t,z\n-100,0,0,1\n0,40,1,2\n":                     "too large a region",
		"x,y,t,z\n-8.25,51.8,0,1\n-6.25,53.4,1,2\n":               "look like degrees",
		"x,y,yr,mo,dy,z\n0,0,61,1,1,1\n1,0,61,1,2,2\n":            "two digits",
		"x,y,date,z\n0,0,1/13/61,1\n1,0,1/14/61,2\n":              "two digits",
		"x,y,date,z\n0,0,15-Jan-48,1\n1,0,16-Jan-52,2\n":          "two digits",
		"x,y,t,z\n-999,-999,0,1\n1,0,0,2\n3,2,1,2\n":              `Column "y" holds -999`,
		"x,y,t,z\n0,0,2024-01-01T00:00Z,1\n1,0,2024-01-01 5:00,2": "without a time zone",
	} {
		if s := mustRead(t, text, Options{}); !warns(s, want) {
			t.Errorf("%q gave the warnings %q", text, s.Warnings)
		}
	}
	if s := mustRead(t, "x,y,t,z\n0.1,0.2,0,1\n0.9,0.7,1,2\n", Options{}); len(s.Warnings) > 0 {
		t.Errorf("the unit square gave the warnings %q", s.Warnings)
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range spellings {
		f.Add([]byte(text))
	}
	f.Add([]byte("lon,lat,2020-01-01,2020-01-02\n6°15'W,53.4 N,1,2\n"))
	f.Add([]byte("x,t,parameter,value,unit,height\n1,2,a,3,m,4\n2,2,a,4,m,5\n"))
	f.Add([]byte("name,lon,lat,t,value\nA,179,1,0,1\nB,-179,2,1,-999\n"))
	f.Add([]byte("# Station: A\n# Lat: 1 N, Lon (deg): 2\nyear,Jan,Feb,Mar\n2020,1,2,3\n# Lat: 3\n# Lon: 4\n2020,4,5,6\n"))
	f.Add([]byte("id,lat,lon\n0,1.5,2.5\n\nid,time,tz,level,v\n0,2020-W01-1T01:00,EST,1,2\n0,2020-364 01:00,+01:00,2,3\n"))
	f.Add([]byte("lat,1.5,2.5\nlon,3.5,4.5\ndate,A,B\n2020-02-30,1,2\n2020-02-29,3,4\n"))
	f.Add([]byte("name  x  day time value\nA b   1  1   0930 2\nC     1  2   0930 3\n"))
	f.Add([]byte("geom;date;step;v\nPOINT (1 2);20200101;1 days 01:00:00;+012,1\nPOINT (1 2);20200101;30:00;-004,5\n"))
	f.Fuzz(func(t *testing.T, file []byte) {
		preview, refusal := Look(file, Options{})
		s, err := Table(file, Options{})
		if err != nil {
			if fault.CodeOf(err) == fault.Internal {
				t.Fatalf("the error has no code: %v", err)
			}
			return
		}
		if err := errors.Join(refusal, s.Data.Validate()); err != nil || preview.Question != nil || preview.Guess != s.Columns {
			t.Fatalf("read %+v, but: %v; preview %+v", s.Data, err, preview)
		}
	})
}
