// Command cycles measures what fitting a daily cycle site by site gains over one cycle for all sites. It simulates
// hourly temperatures whose weather does not move, under a day that begins two hours later in the west than in the east.
package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"log"
	"slices"

	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/operations/engine"
)

const (
	fields, stations, days = 10, 16, 30
	width, height          = 2400, 1200 // km
	horizon                = 6          // hours
)

type object = map[string]any

// answer holds whichever of these an operation returns.
type answer struct {
	Value   []float64
	Model   json.RawMessage
	PValue  float64
	Overall struct {
		Original struct {
			Model struct{ RMSE, Coverage float64 }
		}
	}
}

func ask(operation string, request object) (a answer) {
	message, err := wire.Encode(request)
	var result any
	if err == nil {
		result, err = engine.Call(context.Background(), engine.Local(nil), operation, message)
	}
	text, _ := wire.Text(result)
	if err = cmp.Or(err, json.Unmarshal(text, &a)); err != nil {
		log.Fatal(err)
	}
	return a
}

// temperatures gives each station its own level, and a daily swing of 3 to 7 degrees to either side.
func temperatures(seed uint64, stations, days int) dataset.Set {
	random := rand.New(rand.NewPCG(seed, 24))
	var d dataset.Data
	for range stations {
		x, y := width*random.Float64(), height*random.Float64()
		level, swing := 20-y/100+random.NormFloat64(), 3+4*random.Float64()
		for hour := range 24 * days {
			t := float64(hour)
			sun := 2 * math.Pi * (t + 2*x/width) / 24
			d.X, d.Y, d.T = append(d.X, x), append(d.Y, y), append(d.T, t)
			d.Value = append(d.Value, level+swing*(math.Sin(sun)+0.2*math.Cos(2*sun)))
		}
	}
	weather := object{"family": "metric", "variance": 9, "range": 900, "timeRange": 24, "smoothness": 0.5}
	drawn := ask("simulate", object{"model": object{"terms": []object{weather}, "nugget": 0.1}, "at": object{"x": d.X, "y": d.Y, "t": d.T}, "seed": seed})
	floats.Add(d.Value, drawn.Value)
	return dataset.Set{Data: d}
}

// outcome is how one recipe fared on the last third of a record, which neither it nor the fit saw.
type outcome struct {
	rmse, coverage float64
	asymmetric     bool // whether the test of symmetry rejects, which it should not
}

func try(raw dataset.Set, bySite bool) outcome {
	set, err := prepare.Apply(raw, dataset.Preparation{
		Cycles: []dataset.Cycle{{Period: 24, Harmonics: 2}}, CyclesBySite: &bySite, SiteMeans: new(true), HoldOutAfter: 2 * slices.Max(raw.Data.T) / 3,
	})
	if err != nil {
		log.Fatal(err)
	}
	data, method := set.Exchange(), object{"kind": "window", "lags": 3}
	fit := ask("fit", object{"data": data, "terms": []string{"metric"}, "method": method})
	scores := ask("crossValidate", object{"data": data, "model": fit.Model, "method": method, "horizons": []int{horizon}}).Overall.Original.Model
	return outcome{scores.RMSE, scores.Coverage, ask("symmetryTest", object{"data": data}).PValue < 0.05}
}

func main() {
	log.SetFlags(0)
	fmt.Printf("%-14s %-16s %-14s %s\n", "daily cycle", "6-hour RMSE, °C", "95% coverage", "symmetry rejected")
	for _, bySite := range []bool{false, true} {
		var rmse, coverage float64
		rejected := 0
		for seed := range uint64(fields) {
			o := try(temperatures(seed+1, stations, days), bySite)
			if rmse, coverage = rmse+o.rmse/fields, coverage+o.coverage/fields; o.asymmetric {
				rejected++
			}
		}
		name := map[bool]string{false: "shared", true: "site by site"}[bySite]
		fmt.Printf("%-14s %-16.3f %-14.3f %d of %d\n", name, rmse, coverage, rejected, fields)
	}
}
