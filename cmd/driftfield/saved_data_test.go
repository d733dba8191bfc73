package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
)

// rainTable has two columns that could be the value, a code for a missing one, and dates that could be read in two ways.
func rainTable(firstDay, lastDay int) string {
	table := "site,x,date,wind,rain\n"
	for day := firstDay; day <= lastDay; day++ {
		rng := rand.New(rand.NewPCG(1, uint64(day)))
		for x := range 5 {
			rain := math.Pow(3+float64(x%2)+math.Sin(float64(x-day))+0.3*rng.NormFloat64(), 2)
			if day == 3 && x == 1 {
				rain = 777
			}
			table += fmt.Sprintf("S%d,%d,%02d/03/2024,%.1f,%.2f\n", x, x, day, 9*rng.Float64(), rain)
		}
	}
	return table
}

const (
	rainReading = " --value rain --date-order day-first --missing 777"
	rainRecipe  = " --transform sqrt --site-means"
)

// fitRain saves a fit as saved.json, and as bare.json with nothing about its data.
func fitRain(t *testing.T, flags string) (table string) {
	t.Chdir(t.TempDir())
	table = rainTable(1, 12)
	writeFile(t, "bare.json", succeed(t, "fit - --model l-gauss --json --save saved.json"+rainReading+rainRecipe+flags, table))
	return table
}

func TestChoosingRowsKeepsTheRestOfASavedFit(t *testing.T) {
	table := fitRain(t, " --omit S4")
	for flags, spelt := range map[string]string{
		"":                 "--omit S4",
		"--to 2024-03-08":  "--omit S4 --to 2024-03-08",
		"--omit S0":        "--omit S0,S4",
		"--only S1,S2,S4":  "--only S1,S2,S4",
		"--transform sqrt": "--omit S4",
	} {
		got, want := succeed(t, "predict - --ahead 1 --model saved.json "+flags, table), succeed(t, "predict - --ahead 1 --model bare.json "+spelt+rainReading+rainRecipe, table)
		if got != want {
			t.Errorf("with %q the saved fit gives\n%sand the flags spelt out give\n%s", flags, got, want)
		}
	}
	for flags, want := range map[string]string{
		"--transform none":   "fitted to the sqrt of the values, but these data are the values themselves",
		"--offset 1":         "the sqrt of the values plus 1",
		"--scale site":       "scaled by site",
		"--site-means=false": "differ from those of saved.json",
		"--value wind":       `was fitted to the column "rain"`,
	} {
		_, message, status := driftfield(t, "predict - --ahead 1 --model saved.json "+flags, table)
		if refused := strings.Contains(message, "variances do not apply"); !strings.Contains(message, want) || refused != (status != 0) {
			t.Errorf("%s: status %d with %q, which lacks %q", flags, status, message, want)
		}
	}
}

func TestASavedEndHoldsLaterRowsOutAndCutsNone(t *testing.T) {
	for _, end := range []string{"--to 2024-03-08", "--to 7", "--hold-out-after 2024-03-08"} {
		table := fitRain(t, " "+end)
		forecast, message, _ := driftfield(t, "predict - --ahead 1 --model saved.json", table)
		if !strings.Contains(forecast, "2024-03-13") || !strings.Contains(message, "8 March 2024") {
			t.Errorf("%s: the forecast is\n%s%s", end, forecast, message)
		}
		strict := succeed(t, "cross-validate - --horizons 1 --model bare.json --hold-out-after 2024-03-08"+rainReading+rainRecipe, table)
		for _, flags := range []string{"", " --score-from 2024-03-09"} {
			if got := succeed(t, "cross-validate - --horizons 1 --model saved.json"+flags, table); got != strict || numberAfter(t, got, "all") != 20 {
				t.Errorf("%s: the 20 later readings should score\n%sand not\n%s", end+flags, strict, got)
			}
		}
		// These files start later, so the same day has another t.
		for first, count := range map[int]float64{5: 20, 10: 10} {
			later := rainTable(first, 12)
			if got := numberAfter(t, succeed(t, "cross-validate - --horizons 1 --model saved.json", later), "all"); got != count {
				t.Errorf("%s: from day %d on, %v readings are scored, not %v", end, first, got, count)
			}
		}
	}
}

func TestASavedFitMeetsOtherHeadingsAndUnits(t *testing.T) {
	table := fitRain(t, " --value-unit mm")
	want := succeed(t, "predict - --ahead 1 --model saved.json", table)
	if got := succeed(t, "predict - --ahead 1 --model saved.json", strings.Replace(table, "site,x,date", "station,x,day", 1)); got != want {
		t.Errorf("under other headings the forecast is\n%sand not\n%s", got, want)
	}
	if _, message, status := driftfield(t, "predict - --ahead 1 --model saved.json --value-unit in", table); status == 0 || !strings.Contains(message, "√(in)") {
		t.Errorf("status %d with %q", status, message)
	}
	if text, _ := os.ReadFile("saved.json"); !strings.Contains(string(text), `"version": 2`) || !strings.Contains(string(text), `"dateOrder": "day-first"`) {
		t.Errorf("the file is\n%.600s", text)
	}
}
