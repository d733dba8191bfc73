package main

import (
	"context"
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"
)

const smallField = "simulate --grid 0:7:8,1:40:40 " + gauss

func TestAnalyseSavesAFitThatPredicts(t *testing.T) {
	t.Chdir(t.TempDir())
	csv := succeed(t, smallField, "")
	var result struct {
		Drift   struct{ Velocity []float64 }
		Choices []struct {
			Topic, Value string
			Given        bool
		}
	}
	if err := json.Unmarshal([]byte(succeed(t, "analyse - --choose trend=time --save fit.json --json", csv)), &result); err != nil {
		t.Fatal(err)
	}
	if !(math.Abs(result.Drift.Velocity[0]-1) < 0.2) {
		t.Errorf("the velocity is %v, and the truth is 1", result.Drift.Velocity)
	}
	for _, c := range result.Choices {
		if c.Given != (c.Topic == "trend") {
			t.Errorf("only the trend was given: %+v", c)
		}
	}
	if rows := strings.Count(succeed(t, "predict - --model fit.json --ahead 1", csv), "\n"); rows != 9 {
		t.Errorf("the forecast has %d lines", rows)
	}
}

// interrupter cancels a run once its progress shows an answer.
type interrupter struct{ cancel func() }

func (i interrupter) Write(text []byte) (int, error) {
	if strings.Contains(string(text), "So far") {
		i.cancel()
	}
	return len(text), nil
}

func TestAnInterruptedAnalysisKeepsItsAnswerSoFar(t *testing.T) {
	t.Chdir(t.TempDir())
	csv := succeed(t, smallField, "")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var out strings.Builder
	status := run(ctx, strings.Fields("analyse - --save fit.json"), strings.NewReader(csv), &out, interrupter{cancel})
	if _, err := os.Stat("fit.json"); status != exitInterrupted || err != nil || !strings.HasPrefix(out.String(), "The field drifts") {
		t.Errorf("status %d, %v:\n%s", status, err, &out)
	}
}
