package read

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/wire"
)

const placeAndDay = "<lon>,<lat>," + day + ","

func TestRepeatsAreAskedAbout(t *testing.T) {
	for _, c := range []struct {
		header, column string
		rows           []string // the first is the panel
	}{
		{"isobaricInhPa,value", "isobaricInhPa", []string{"500.0,<v>", "850.0,1<v>"}},
		{"jäsen,value", "jäsen", []string{"0,<v>", "1,<v>1", "2,<v>2"}},
		{"sensor_height,value", "sensor_height", []string{"2,<v>", "10,<v>1"}},
		{"suure,value", "suure", []string{"rain,<v>", "wind,<k>"}},
		{"sensor,value", "sensor", []string{"air,<v>", "light,90<v>"}},
		{"row,depth_cm,value,other", "depth_cm", []string{"1<k><site>,5,<v>,<k>.1", "2<k><site>,20,<v>1,<k>.2"}},
		{"bnds,time_bnds,value", "bnds", []string{"0," + day + ",<v>", "1,<2006-01-02> 23:00,<v>"}},
		{"Stoff,value,value_unit", "Stoff", []string{"NO2,<v>,ppb", "CO,<k>,ppm"}},
		{"Stoff,value,Einheit", "Stoff", []string{"NO2,<v>,ppb", "O3,<k>,ppb", "CO,<k>,ppm"}},
	} {
		t.Run(c.header, func(t *testing.T) {
			text := daily.rows("lon,lat,date,"+c.header, placeAndDay+strings.Join(c.rows, "\n"+placeAndDay))
			q := questionOf(t, text, Options{})
			if q.Column != c.column || !strings.Contains(q.Error(), "select") {
				t.Fatalf("asked %v", q)
			}
			s, err := Table([]byte(text), Options{Select: map[string]any{c.column: q.Choices[0].Value}})
			daily.check(t, s, err)
			if s := mustRead(t, text, Options{Select: map[string]any{c.column: "all"}}); s.Data.Len() != 24*len(c.rows) {
				t.Errorf("all gave %+v", s.Summary)
			}
		})
	}
}

func TestLevelsAndMembersAreAskedAboutInTurn(t *testing.T) {
	text := daily.rows("lon,lat,date,level,number,u", placeAndDay+strings.Join([]string{"500,0,<v>", "500,1,1", "850,0,2", "850,1,3"}, "\n"+placeAndDay))
	o := Options{Value: "u", Select: map[string]any{}}
	for range 2 {
		q := questionOf(t, text, o)
		o.Select[q.Column] = map[string]any{"level": 500.0, "number": 0.0}[q.Column]
	}
	s, err := Table([]byte(text), o)
	daily.check(t, s, err)
	if o.Select["level"] = 700.0; !strings.Contains(questionOf(t, text, o).Error(), `"500", "850"`) {
		t.Error("an absent level did not list the others")
	}
}

func TestLevelsAreFoundAmongTrueRepeats(t *testing.T) {
	text := daily.rows("lon,lat,date,kerros,value", placeAndDay+strings.Join([]string{"a,<v>", "a,<k>", "b,7<v>", "b,70<k>"}, "\n"+placeAndDay))
	if q := questionOf(t, text, Options{}); q.Column != "kerros" {
		t.Errorf("asked %v", q)
	}
}

func TestReplicatesAreKept(t *testing.T) {
	for header, named := range map[string]bool{"monitor": true, "row": false} {
		text := daily.rows("lon,lat,date,"+header+",value", placeAndDay+map[bool]string{true: "1", false: "1<k><site>"}[named]+",<v>\n"+placeAndDay+"2,<v>1")
		if s := mustRead(t, text, Options{}); s.Summary.Duplicates != 24 || s.Has("repeats-differ") != named {
			t.Errorf("%s gave %+v and %q", header, s.Summary, s.Warnings)
		}
	}
}

func TestHeapsFarFromTheRestAreCodesOrNamed(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	amounts := func(n int, scale float64) (values []float64) {
		for range n {
			values = append(values, math.Round(100*scale*random.Float64())/100)
		}
		return values
	}
	times := func(n int, v float64) []float64 { return slices.Repeat([]float64{v}, n) }
	for _, c := range []struct {
		values, codes []float64
		suspect       float64
	}{
		{slices.Concat(amounts(30, 20), times(4, -9999), times(1, -9998), times(2, -9997)), []float64{-9999, -9998, -9997}, 0},
		{slices.Concat(amounts(30, 25), times(3, 99)), []float64{99}, 0},
		{slices.Concat(amounts(30, 40), times(70, 8888.8), times(2, 7777)), []float64{7777, 8888.8}, 0},
		{slices.Concat(amounts(40, 30), times(5, 3276.7)), []float64{3276.7}, 0},
		{slices.Concat(amounts(40, 30), times(4, 1234), times(1, 1100)), []float64{1234}, 0},
		{slices.Concat(amounts(3000, 1), times(6, 999), times(1, 950)), []float64{999}, 0},
		{slices.Concat(times(30, 0), times(3, 0.1), times(4, 99.9)), []float64{99.9}, 0},
		{slices.Concat(amounts(40, 30), times(4, 250)), nil, 250},
		{slices.Concat(amounts(40, 30), times(30, 0), times(4, -1)), nil, -1},
		{slices.Concat(amounts(40, 30), times(1, 4000)), nil, 0},
	} {
		codes, suspects := fillValuesIn(c.values, false)
		if slices.Sort(codes); !slices.Equal(codes, c.codes) || len(suspects) > 0 != (c.suspect != 0) || c.suspect != 0 && suspects[0].value != c.suspect {
			t.Errorf("%v… has the codes %v and the suspects %v", c.values[len(c.values)-8:], codes, suspects)
		}
	}
	// Real readings are rounded, often zero, and have long tails.
	for trial := range 300 {
		values, step := make([]float64, 20<<(trial%8)), []float64{1, 0.1, 0.01}[trial%3]
		for i := range values {
			z := random.NormFloat64()
			values[i] = step * math.Round([]float64{10 + 5*z, 5 * math.Exp(z), 8 * math.Pow(max(z, 0), 2), 1000 + 9*z, 40 * z}[trial%5]/step)
		}
		if codes, suspects := fillValuesIn(values, false); len(codes)+len(suspects) > 0 {
			t.Errorf("trial %d has the codes %v and the suspects %v", trial, codes, suspects)
		}
	}
}

func TestAFlagIsNoDecimal(t *testing.T) {
	for cells, want := range map[[2]string][]float64{
		{"+0123,1", "-0040,5"}: {123, -40}, {"12.5,A", "3.25,B"}: {12.5, 3.25}, {"12,1", "3,5"}: {12.1, 3.5},
	} {
		s := mustRead(t, fmt.Sprintf("x,t,value\n0.5,0,%q\n1.5,1,%q\n", cells[0], cells[1]), Options{})
		if !slices.Equal(s.Data.Value, want) || s.Has("flags-removed") == (want[0] == 12.1) {
			t.Errorf("%v gave %v and %q", cells, s.Data.Value, s.Warnings)
		}
	}
	if _, err := Table([]byte("x,t,value\n0,0,\"200,1,N,0030,1\"\n"), Options{}); !strings.Contains(fmt.Sprint(err), "flags") {
		t.Error(err)
	}
}

func TestEveryRowIsCounted(t *testing.T) {
	text := "name,x,t,z\nNew,NA,NA,NA\n\"# 1\",1,0,5\n#2,2,0,6\n# 3,3,0,7\n# a remark\nFour\nE,5,0,8\n"
	s := mustRead(t, text, Options{})
	if i := slices.Index(codesOf(s.Remarks), "rows-passed-over"); !slices.Equal(s.Data.Value, []float64{5, 6, 8}) || s.Summary.Missing != 1 || i < 0 || s.Notices[i].Facts["count"] != 2 {
		t.Errorf("got %v, %+v and %+v", s.Data.Value, s.Summary, s.Notices)
	}
	buoy := "#YY MM DD hh mm x WSPD WDIR GST DPD APD PRES\n#yr mo dy hr mn km m/s degT m/s sec sec hPa\n2024 01 02 03 10 1 5.5 MM 7 8 6 1001\n"
	if s := mustRead(t, buoy+strings.Replace(buoy, " 10 1 ", " 20 1 ", 1), Options{Value: "WSPD"}); s.Summary.Times != 2 || s.Units.Value != "m/s" {
		t.Errorf("two headers gave %+v in %+v", s.Summary, s.Units)
	}
}

func TestCategoriesBecomeIndicators(t *testing.T) {
	const text = "x,t,z,soil\n0,0,1,sand\n1,0,2,Clay\n2,0,3,loam\n3,0,4,clay\n4,0,5,\n"
	s := mustRead(t, text, Options{Covariates: []string{"soil"}})
	if want := (map[string]wire.Floats{"soil=loam": {0, 0, 1, 0}, "soil=sand": {1, 0, 0, 0}}); !reflect.DeepEqual(s.Data.Covariates, want) || !s.Has("missing-covariate") {
		t.Errorf("got %v and %q", s.Data.Covariates, s.Warnings)
	}
	if got := s.Data.WithIndicators([]string{"x", "soil"}); !slices.Equal(got, []string{"x", "soil=loam", "soil=sand"}) {
		t.Errorf("soil stands for %q", got)
	}
	want := map[string]wire.Floats{"soil=loam": {0}, "soil=sand": {1}}
	if at := mustRead(t, "x,t,soil\n9,0,SAND\n", Options{Like: &s.Units}); !reflect.DeepEqual(at.Data.Covariates, want) {
		t.Errorf("a point has %v", at.Data.Covariates)
	}
	if again := mustRead(t, "x,t,z,soil\n9,0,1,sand\n", Options{Covariates: []string{"soil=loam", "soil=sand"}}); !reflect.DeepEqual(again.Data.Covariates, want) {
		t.Errorf("the indicators of a saved fit are %v", again.Data.Covariates)
	}
	if _, err := Table([]byte("x,t,soil\n9,0,peat\n"), Options{Like: &s.Units}); !strings.Contains(fmt.Sprint(err), `"peat"`) {
		t.Errorf("an unknown category gave %v", err)
	}
}
