package read

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/data/table"
)

const stations = "name,code,id,x,y,elevation\nSt. Ives,LON,0041,1,2,10\nBirr,VAL,0042,3,4.5,70\nUnused,U,43,9,9,0\n"

// shapes holds the same three observations, and whether each way of writing them needs the stations.
var shapes = map[string]struct{ text, sites string }{
	"wide by code":       {"date,LON,VAL\n2024-03-01,1,2\n2024-03-13,NA,4\n", stations},
	"wide by name":       {"Yr Mo Dy st_ives BIRR\n24 3 1 1 2\n24 3 13 -999 4\n", stations},
	"wide by number":     {"date,41,42\n2024-03-01,1,2\n2024-03-13,,4\n", stations},
	"wide from pandas":   {",41,42\n2024-03-01,1,2\n2024-03-13,,4\n", stations},
	"wide from R":        {`"","date","X0041","X0042"` + "\n\"1\",2024-03-01,1,2\n\"2\",2024-03-13,NA,4\n", stations},
	"wide with units":    {"Datum;LON (m/s);VAL (m/s);mean\n01.03.2024;1,0;2,0;1,5\n13.03.2024;;4,0;4\n", stations},
	"long by name":       {"station,date,wind\nSt Ives,2024-03-01,1\nBirr,2024-03-01,2\nBirr,2024-03-13,4\nCork,2024-03-13,5\n", stations},
	"long by number":     {"station_id,date,wind\n41,2024-03-01,1\n42,2024-03-01,2\n42,2024-03-13,4\n", stations},
	"dates across":       {"name,x,y,3/1/24,3/13/24\nSt. Ives,1,2,1,\nBirr,3,4.5,2,4\n", ""},
	"dates across, bare": {"station,X2024.03.01,X2024.03.13\nLON,1,NA\nVAL,2,4\n", stations},
}

func TestEveryShapeGivesTheSameData(t *testing.T) {
	want := dataset.Data{X: []float64{1, 3, 3}, Y: []float64{2, 4.5, 4.5}, T: []float64{0, 0, 12}, Value: []float64{1, 2, 4}}
	for name, shape := range shapes {
		t.Run(name, func(t *testing.T) {
			var o Options
			if want.Covariates = nil; shape.sites != "" {
				o.Sites, want.Covariates = []byte(shape.sites), map[string]wire.Floats{"elevation": {10, 70, 70}}
			}
			s := mustRead(t, shape.text, o)
			if !reflect.DeepEqual(s.Data, want) || !slices.Equal(s.Sites.Names, []string{"St. Ives", "Birr"}) || s.Units.TimeOrigin[:10] != "2024-03-01" {
				t.Errorf("got %+v at %v in %+v", s.Data, s.Sites.Names, s.Units)
			}
		})
	}
}

func TestWhatTheSitesLackIsSaid(t *testing.T) {
	for shape, want := range map[string]string{"wide with units": `does not list: "mean"`, "long by name": `1 row at stations that the file of sites lacks, such as "Cork"`} {
		if s := mustRead(t, shapes[shape].text, Options{Sites: []byte(stations)}); !warns(s, want) {
			t.Errorf("%s gave the warnings %q", shape, s.Warnings)
		}
	}
	for _, shape := range []string{"wide by name", "wide by number", "long by name"} {
		_, err := Table([]byte(shapes[shape].text), Options{})
		if question, _ := errors.AsType[*table.Question](err); question == nil || question.Option != "sites" {
			t.Errorf("%s without its sites gave %v", shape, err)
		}
	}
	for sites, want := range map[string]string{
		"name,x,y\nA,1,2\n":                       "no station in the file of sites matches",
		"name,x,y\nLON,1,2\nVAL,3,4\nLON,5,6\n":   `in the file of sites, row 2, column "name": "LON" is at another place in row 4`,
		"name,x,y\nLON,1,2\nVAL,3,far\nU,5,6\n":   `in the file of sites, row 3, column "y": "far"`,
		"name,lon,lat\nLON,1,2\nVAL,3°N,4.50°N\n": `row 3, column "lon": "3°N"`,
		"name,a,b\nLON,1,2\nVAL,3,4\n":            "In the file of sites, no column is called longitude",
		"":                                        "in the file of sites, the file is empty",
	} {
		if _, err := Table([]byte(shapes["wide by code"].text), Options{Sites: []byte(sites)}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("the sites %q gave the error %v; want %q in it", sites, err, want)
		}
	}
}

func TestAWideTableHasTheLimitOfALongOne(t *testing.T) {
	header := "x"
	for i := range 2001 {
		header += fmt.Sprint(",", i)
	}
	text := header + strings.Repeat("\n0"+strings.Repeat(",1", 2001), 1000)
	if _, err := Table([]byte(text), Options{}); !strings.Contains(fmt.Sprint(err), "2 million observations") {
		t.Error(err)
	}
}

func TestSitesOnALineOrInDegreesAndMinutes(t *testing.T) {
	wide := shapes["wide by code"].text
	if s := mustRead(t, wide, Options{Sites: []byte("gauge,distance\nLON,5\nVAL,12\n")}); !slices.Equal(s.Data.X, []float64{5, 12, 12}) || s.Data.Y != nil {
		t.Errorf("got %+v", s.Data)
	}
	s := mustRead(t, wide, Options{Sites: []byte("code;lat;lon\nLON;51d56'N;10°15′W\nVAL;S 33,5;151° 12' 36\" E\n")})
	got := slices.Concat(s.Sites.Longitude, s.Sites.Latitude)
	for i, want := range []float64{-10.25, 151.21, 51 + 56.0/60, -33.5} {
		if !(math.Abs(got[i]-want) <= 1e-12) {
			t.Errorf("got the longitudes and latitudes %v", got)
		}
	}
}

func TestAFileThatMixesVariablesAsksWhich(t *testing.T) {
	text := "x,t,parameter,value,unit\n" + strings.Repeat("0,0,pm25,1,ug/m3\n", 600) + "1,1,o3,2,ppm\n1,2,o3,3,ppb\n1,2,co,NA,ppm\n"
	preview, _ := Look([]byte(text), Options{})
	if want := []string{"pm25", "o3 in ppm", "o3 in ppb"}; preview.Question == nil || preview.Question.Option != "variable" || !slices.Equal(preview.Variables, want) {
		t.Fatalf("the preview is %+v", preview)
	}
	if s := mustRead(t, text, Options{Variable: "O3 in ppb"}); !slices.Equal(s.Data.Value, []float64{3}) || s.Units.Value != "ppb" || !warns(s, "602 rows of others") {
		t.Errorf("got %v %s: %q", s.Data.Value, s.Units.Value, s.Warnings)
	}
	if s := mustRead(t, text, Options{Variable: "all"}); s.Data.Len() != 602 || s.Units.Value != "" {
		t.Errorf("all gave %d values in %q", s.Data.Len(), s.Units.Value)
	}
	for _, file := range []string{text, plain} {
		if _, err := Table([]byte(file), Options{Variable: "no2"}); err == nil {
			t.Error("an absent variable was read")
		}
	}
}

func TestCovariatesAndMissingValues(t *testing.T) {
	const text = "x,t,value,height,rain,cloud,site_id,flat\n1,0,5,10,0.5,1,7,3\n2,0,M,,,,8,3\n3,0,6,30,,-999,9,3\n4,0,-1.0,40,1,2,10,3\n5,0,8,50,2,3,11,3\n"
	o := Options{Y: new(""), Missing: []any{"M", -1.0}}
	if s := mustRead(t, text, o); !reflect.DeepEqual(s.Data.Covariates, map[string]wire.Floats{"height": {10, 30, 50}}) || s.Summary.Missing != 2 {
		t.Errorf("unasked, the covariates are %v, with %+v", s.Data.Covariates, s.Summary)
	}
	o.Covariates = []string{"Rain"}
	if s := mustRead(t, text, o); !slices.Equal(s.Data.Covariates["Rain"], []float64{0.5, 2}) || !warns(s, `1 row with no value for the covariate "Rain"`) {
		t.Errorf("asked, the covariates are %v: %q", s.Data.Covariates, s.Warnings)
	}
	o.Covariates = []string{"value"}
	if _, err := Table([]byte(text), o); err == nil {
		t.Error("the value was its own covariate")
	}
}

func TestPointsAreReadInTheFrameOfTheirData(t *testing.T) {
	data := mustRead(t, "lon,lat,time,z\n179,-17,2024-03-01T06:00,1\n-178,-15,2024-03-01T09:00,2\n", Options{})
	at := mustRead(t, "lon,lat,date\n-178,-15,2024-03-02\n", Options{Like: &data.Units})
	if at.Data.X[0] != data.Data.X[1] || at.Data.Y[0] != data.Data.Y[1] || at.Data.T[0] != 18 || at.Data.Value != nil || len(at.Warnings) > 0 {
		t.Errorf("got %+v and %q for %+v", at.Data, at.Warnings, data.Data)
	}
	if longitude, latitude, _ := data.Units.LonLat(at.Data.X[0], at.Data.Y[0]); longitude != -178 || latitude != -15 {
		t.Errorf("the point returns to %v, %v", longitude, latitude)
	}
	if s := mustRead(t, "lon,lat,t\n1,2,3\n", Options{Like: &dataset.Units{Length: "km"}}); !warns(s, "taken to be in km") {
		t.Errorf("degrees passed for km, with the warnings %q", s.Warnings)
	}
	if _, err := Table([]byte("x,y,date\n1,2,2024-03-02\n"), Options{Like: &dataset.Units{}}); !strings.Contains(fmt.Sprint(err), "plain numbers") {
		t.Errorf("dates were put on a plain clock: %v", err)
	}
}

func FuzzReadWithSites(f *testing.F) {
	for _, shape := range shapes {
		f.Add([]byte(shape.text), []byte(shape.sites))
	}
	f.Fuzz(func(t *testing.T, file, sites []byte) {
		_, refusal := Look(file, Options{Sites: sites})
		s, err := Table(file, Options{Sites: sites})
		if err != nil {
			return
		}
		if err := errors.Join(refusal, s.Data.Validate()); err != nil {
			t.Fatalf("read %+v, but: %v", s.Data, err)
		}
		for _, preset := range prepare.Presets() {
			if prepared, err := prepare.Apply(s, dataset.Preparation{Preset: preset}); err == nil {
				if _, err := wire.Text(prepared.Exchange()); err != nil {
					t.Fatalf("%s of %+v: %v", preset, s.Data, err)
				}
			}
		}
	})
}
