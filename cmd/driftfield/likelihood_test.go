package main

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/rank"
)

// lastingStations is a table of 6 stations at 30 times. Each has a level of its own, and a wave passes through them all.
func lastingStations(seed uint64, gaps, copies float64) string {
	rng, table := rand.New(rand.NewPCG(seed, 3)), "x,y,t,height,value\n"
	for range 6 {
		x, y, level := 300*rng.Float64(), 300*rng.Float64(), rng.NormFloat64()
		for t := range 30 {
			row := fmt.Sprintf("%.1f,%.1f,%d,%.2f,%.4f\n", x, y, t, x*y/1e4, 9+level+math.Sin(0.7*float64(t)-x/200)+0.4*rng.NormFloat64())
			if rng.Float64() >= gaps {
				table += row
				if rng.Float64() < copies {
					table += row
				}
			}
		}
	}
	return table
}

func TestASavedFitGivesItsOwnLogLikelihoodAndMean(t *testing.T) {
	t.Chdir(t.TempDir())
	agree := func(name, table string, want fit.Result) {
		t.Helper()
		var got likelihoodResult
		if err := json.Unmarshal([]byte(succeed(t, "loglik - --json --model fit.json", table)), &got); err != nil {
			t.Fatal(err)
		}
		if !(math.Abs(got.LogLikelihood-want.LogLikelihood) < 1e-7 && math.Abs(got.Mean.Value-want.Mean.Value) < 1e-7 &&
			math.Abs(got.Mean.StandardError-want.Mean.StandardError) < 1e-7) || got.Observations != want.Observations {
			t.Errorf("%s: got %+v, but the fit has %v and %+v", name, got, want.LogLikelihood, want.Mean)
		}
	}
	methods := []string{"", "--lags 2", "--neighbors 5", "--neighbors 4 --ungrouped --ordering time", "--neighbors 5 --time-scale 50"}
	means := []string{"", "--mean 9", "--reml", "--covariates height --reml"}
	models := []string{"l-gauss+station", "frozen-matern+frozen-matern", "metric"}
	recipes := []string{"", "--transform sqrt --hold-out-after 24"}
	// Each choice turns at its own rate, so that few cases make many pairs of them.
	for i := range 15 {
		table := lastingStations(uint64(i), 0.1*float64(i/2%2), 0.2*float64(i/3%2))
		flags := strings.Join([]string{"--model", models[i%3], methods[i%5], means[i%4], recipes[i/4%2]}, " ")
		var want fit.Result
		if err := json.Unmarshal([]byte(succeed(t, "fit - --json --save fit.json "+flags, table)), &want); err != nil {
			t.Fatal(err)
		}
		agree(flags, table, want)
	}

	table := lastingStations(20, 0.1, 0.2)
	var comparison rank.Comparison
	if err := json.Unmarshal([]byte(succeed(t, "compare - --json --model metric+station --model l-gauss --neighbors 5", table)), &comparison); err != nil {
		t.Fatal(err)
	}
	for _, want := range comparison.Fits {
		text, _ := json.Marshal(want)
		if err := os.WriteFile("fit.json", text, 0o600); err != nil {
			t.Fatal(err)
		}
		agree("a fit of a comparison", table, want)
	}
}
