// Command irish-forecast runs the forecast benchmark of Gneiting, Genton and Guttorp (2007) on
// the Irish wind. It fits models to 1961–1970 alone, and predicts each day of 1971–1978 from
// the three before it. Run it from the root of the project.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"strings"
	"time"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/read"
	"github.com/driftfield/driftfield/internal/inference/predict"
	"github.com/driftfield/driftfield/internal/operations/engine"
)

const (
	lags   = 3
	target = 0.4800 // the RMSE that the last model must reach
)

var models = []string{
	"l-matern", "l-matern+station", "l-matern+l-matern+station",
	"l-matern:anisotropic+l-matern:anisotropic+station", "l-cascade:anisotropic+l-matern:anisotropic+station",
}

type object = map[string]any

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// call runs an operation as the page and the command line do.
func call[Result any](operation string, request object) (result Result) {
	answer := must(engine.Call(context.Background(), engine.Local(nil), operation, must(wire.Encode(request))))
	return must(result, json.Unmarshal(must(wire.Text(answer)), &result))
}

type fitted struct {
	Model json.RawMessage
	Terms []struct{ Drift struct{ Text string } }
	Drift struct {
		Status         string
		Speed, Bearing float64
	}
}

type validation struct {
	Overall  predict.Score
	Stations []predict.Score
}

// rmse averages the stations' errors in √(m/s), for the model and for yesterday's value.
func (v validation) rmse(stations []station) (model, baseline float64) {
	for i, s := range v.Stations {
		share := stations[i].scale / float64(len(stations))
		model, baseline = model+share*s.Model.RMSE, baseline+share*s.Baseline.RMSE
	}
	return model, baseline
}

// score is how a model fared in the years that it was not fitted to.
type score struct {
	fit                      fitted
	rmse, baseline, coverage float64
}

// terms reads a sum as the command line does.
func terms(model string) (list []object) {
	for term := range strings.SplitSeq(model, "+") {
		family, anisotropic := strings.CutSuffix(term, ":anisotropic")
		list = append(list, object{"family": family, "anisotropic": anisotropic})
	}
	return list
}

// forecast fits a sum of families to the training years, and scores its forecasts of the rest.
func forecast(stations []station, model string) score {
	first := func(days int) dataset.Exchange {
		return must(read.Table(table(stations, days), read.Options{TimeUnit: "day"})).Exchange()
	}
	fit := call[fitted]("fit", object{"data": first(trainingDays), "terms": terms(model), "mean": 0})
	v := call[validation]("crossValidate", object{
		"data": first(len(stations[0].anomalies)), "model": fit.Model, "mean": 0, "method": object{"kind": "window", "lags": lags},
		"horizons": []int{1}, "from": trainingDays + lags + 1,
	})
	rmse, baseline := v.rmse(stations)
	return score{fit, rmse, baseline, v.Overall.Model.Coverage}
}

func main() {
	log.SetFlags(0)
	stations := must(prepare(must(os.ReadFile("examples/irish-wind.json"))))

	var s score
	fmt.Printf("%-50s %-7s %-13s %s\n", "model", "RMSE", "95% coverage", "time")
	for _, model := range models {
		start := time.Now()
		s = forecast(stations, model)
		fmt.Printf("%-50s %.4f  %-13.3f %.1f s\n", model, s.rmse, s.coverage, time.Since(start).Seconds())
		for i, term := range s.fit.Terms {
			if term.Drift.Text != "" {
				fmt.Printf("    term %d: %s\n", i+1, term.Drift.Text)
			}
		}
	}
	fmt.Printf("%-50s %.4f\n", "yesterday's value", s.baseline)
	if !(s.rmse <= target) {
		log.Fatalf("the last model's RMSE should be at most %.4f", target)
	}
}
