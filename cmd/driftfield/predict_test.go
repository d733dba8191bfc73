package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
)

// columnsOf reads a table of numbers.
func columnsOf(t *testing.T, text string) map[string][]float64 {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	columns := map[string][]float64{}
	for _, row := range rows[1:] {
		for j, cell := range row {
			v, _ := strconv.ParseFloat(cell, 64)
			columns[rows[0][j]] = append(columns[rows[0][j]], v)
		}
	}
	return columns
}

func TestPredictSimulateAndCrossValidate(t *testing.T) {
	t.Chdir(t.TempDir())
	table := succeed(t, "simulate --grid 0:9:10,1:20:20 --mean 50 "+gauss, "")
	last := columnsOf(t, table)["value"][190:]

	// The field moves one site to the right at each step.
	next := columnsOf(t, succeed(t, "predict - --ahead 2 "+gauss, table))
	if len(next["t"]) != 20 || next["t"][19] != 22 || math.Abs(next["mean"][5]-last[4]) > 0.5 || next["variance"][0] < 2*next["variance"][5] {
		t.Errorf("after %v comes %v", last, next)
	}
	if err := os.WriteFile("at.csv", []byte("x,t\n5,21\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	rooted := columnsOf(t, succeed(t, "predict - --at at.csv --transform sqrt --level 0.5 "+gauss, table))
	mean, variance := rooted["mean"][0], rooted["variance"][0]+0.01
	if math.Abs(rooted["reading"][0]-mean*mean-variance) > 1e-9 || math.Abs(math.Sqrt(rooted["upper"][0])-mean-0.67449*math.Sqrt(variance)) > 1e-5 {
		t.Errorf("the reading is not the square of the prediction: %v", rooted)
	}
	draw := columnsOf(t, succeed(t, "simulate - --at at.csv --transform sqrt --no-noise "+gauss, table))
	if z := draw["value"][0]; math.Abs(z-mean) > 4*math.Sqrt(variance) || math.Abs(draw["original"][0]-z*z) > 1e-9 {
		t.Errorf("the draw %v does not suit the prediction %v", draw, rooted)
	}

	if scored := numberAfter(t, succeed(t, "cross-validate - --horizons 1,2 --score-from 11 "+gauss, table), "all"); scored != 200 {
		t.Errorf("%v forecasts were scored, not 10 sites × 10 times × 2 horizons", scored)
	}
	for line, want := range map[string]string{
		"predict -":                          "one of --ahead",
		"predict - --ahead 0":                "ahead is 0",
		"predict - --grid 0:1:2,0:1:2,1:2:2": "give both the same coordinates",
		"predict - --ahead 1 --level 95":     "level is 95",
		"cross-validate - --by day":          "must be station or horizon",
		"cross-validate - --horizons 30":     "longer than the record",
		"cross-validate - --horizons -1":     "greater than 0",
		"cross-validate - --score-from 99":   "the data ends at 20",
	} {
		if _, message, status := driftfield(t, line+" "+gauss, table); status == 0 || !strings.Contains(message, want) {
			t.Errorf("%s: status %d with %q, which lacks %q", line, status, message, want)
		}
	}
}

func TestPredictUsesTheCovariatesOfASavedFit(t *testing.T) {
	t.Chdir(t.TempDir())
	fit := `{"model": {"terms": [{"family": "station", "variance": 1e-6, "timeRange": 1}]},
		"mean": {"value": 0, "estimated": true, "coefficients": [{"name": "height"}]}}`
	for name, text := range map[string]string{"fit.json": fit, "at.csv": "x,t,height\n7,1,5\n"} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	table := "x,t,height,value\n0,1,1,12\n1,1,3,16\n0,2,1,12\n1,2,3,16\n"
	for where, want := range map[string]float64{"--at at.csv": 20, "--ahead 1": 12} {
		if got := columnsOf(t, succeed(t, "predict - --value value --model fit.json "+where, table))["mean"][0]; math.Abs(got-want) > 1e-6 {
			t.Errorf("%s: got %v, want 10 + 2 × height = %v", where, got, want)
		}
	}
}

func TestFlagsMeetDegreesAndDates(t *testing.T) {
	const model = " --quiet --model station --set variance=1 --set timeRange=1 --set nugget=1"
	table := "lon,lat,date,value\n"
	for i := range 20 {
		table += fmt.Sprintf("%d,%d,2024-03-%02d,%d\n", -8+i%2, 52+i%2, 1+i/2, i*i%7)
	}
	for grid, warns := range map[string]bool{"-8:-7:2,52:53:2,11:11:1": true, "-30:30:2,-50:50:2,11:11:1": false} {
		if _, message, status := driftfield(t, "predict - --grid "+grid+model, table); status != 0 || strings.Contains(message, "taken as km") != warns {
			t.Errorf("--grid %s: status %d with %q", grid, status, message)
		}
	}
	if scored := numberAfter(t, succeed(t, "cross-validate - --score-from 2024-03-08"+model, table), "all"); scored != 6 {
		t.Errorf("%v readings were scored, not 2 sites × 3 days", scored)
	}
	if got, want := succeed(t, "simulate --at -"+model, table), succeed(t, "simulate -"+model, table); got != want {
		t.Errorf("--at gave\n%s\nbut FILE\n%s", got, want)
	}
	if _, message, status := driftfield(t, "predict - --at -"+model, table); status != exitUsage || !strings.Contains(message, "not both") {
		t.Errorf("status %d with %q", status, message)
	}
}

func TestForecastsNameTheirStationsAndDates(t *testing.T) {
	table := "station,x,date,value\nWest,0,2024-02-27,1\n\"=1+1, East\",1,2024-02-27,3\nWest,0,2024-02-28,2\n\"=1+1, East\",1,2024-02-28,1\n"
	if got, want := succeed(t, "predict - --ahead 1 "+gauss, table), ",2024-02-29T00:00:00Z,\"'=1+1, East\"\n"; !strings.HasSuffix(got, want) {
		t.Errorf("got %q, which does not end in %q", got, want)
	}
	byName := succeed(t, "asymmetry - --lags 1 --station west", table)
	if byName != succeed(t, "asymmetry - --lags 1 --station 1", table) || !strings.Contains(byName, "from site 1 ") || !strings.Contains(byName, "West") {
		t.Errorf("got %q", byName)
	}
	if _, message, status := driftfield(t, "asymmetry - --station North", table); status == 0 || !strings.Contains(message, "from 1 to 2") {
		t.Errorf("status %d with %q", status, message)
	}
}
