package main

import (
	"math"
	"os"

	"github.com/driftfield/driftfield/checks/internal/check"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/operations/intake"
	"github.com/driftfield/driftfield/internal/workflow/analyse"
)

func analysed(set dataset.Set) analyse.Result {
	return check.Call("analyse", check.Object{"data": set.Exchange()}).(analyse.Result)
}

func example(name string) dataset.Set {
	return check.Must(intake.Example(check.Must(os.ReadFile("examples/"+name)), "none"))
}

func table(path, sitesPath string) dataset.Set {
	var o intake.Options
	if sitesPath != "" {
		o.Sites = check.Must(os.ReadFile(sitesPath))
	}
	return check.Must(intake.Read(check.Must(os.ReadFile(path)), o))
}

func modelOf(r analyse.Result) string { return r.Choices[len(r.Choices)-1].Value }

// drift asks for a clear drift whose speed and bearing lie between some limits.
func (v *verdicts) drift(name string, r analyse.Result, speeds, bearings [2]float64) {
	d, bearing := r.Drift, math.NaN()
	if d.Bearing != nil {
		bearing = *d.Bearing
	}
	v.Add(d.Status == report.StatusClear && speeds[0] <= d.Speed && d.Speed <= speeds[1] && bearings[0] <= bearing && bearing <= bearings[1],
		"%s: %s, %.0f %s %.0f (%v), bearing %.0f° (%v), by %s", name, d.Status, d.Speed, d.Unit, d.SpeedInterval, speeds, bearing, bearings, modelOf(r))
}

func (v *verdicts) irish(name string, set dataset.Set) {
	v.drift(name, analysed(set), [2]float64{180, 420}, [2]float64{70, 115})
}

func (v *verdicts) radar(set dataset.Set) {
	const east, north = 1.9, 5.5 // km in a scan, as Wikle, Zammit-Mangion and Cressie (2019) found
	r := analysed(set)
	step := check.Decode[struct{ Step float64 }](check.Call("design", check.Object{"data": set.Exchange()})).Step
	x, y := step*r.Drift.Velocity[0], step*r.Drift.Velocity[1]
	miss := math.Hypot(x-east, y-north)
	v.Add(r.Drift.Status == report.StatusClear && miss <= 1, "radar: %s, (%.2f, %.2f) km a scan, %.2f from the published drift (at most 1), by %s",
		r.Drift.Status, x, y, miss, modelOf(r))
}

// rmse scores a fit on the data in their original units, by station or by horizon as the request says.
func rmse(data dataset.Exchange, fitted fit.Result, request check.Object) float64 {
	request["data"], request["model"], request["sample"] = data, fitted.Model, len(data.Value)
	type scores struct{ Model struct{ RMSE float64 } }
	overall := check.Decode[struct {
		Overall struct {
			scores
			Original *scores
		}
	}](check.Call("crossValidate", request)).Overall
	if overall.Original != nil {
		return overall.Original.Model.RMSE
	}
	return overall.Model.RMSE
}

// temperatures analyses the first three years, and forecasts each day of the fourth from the days before it.
func (v *verdicts) temperatures(set dataset.Set) {
	const lastDay = "1992-12-31"
	r := analysed(check.Must(prepare.Apply(set, dataset.Preparation{To: lastDay})))
	v.drift("temperatures", r, [2]float64{350, 700}, [2]float64{80, 130})
	o := r.Data.Recipe.Options
	o.HoldOutAfter = lastDay
	score := rmse(check.Must(prepare.Apply(set, o)).Exchange(), *r.Fit, check.Object{"horizons": []int{1}})
	v.Add(score <= 6, "temperatures: the RMSE of the next day in 1993 is %.3f °F (at most 6.0)", score)
}

// pm10 leaves out each station in turn, and sets the analysis beside every candidate of compare, raw and logged.
func (v *verdicts) pm10() {
	set := example("german-pm10.json")
	best, bestName := math.Inf(1), ""
	for _, transform := range []string{"none", "log"} {
		data := check.Must(prepare.Apply(set, dataset.Preparation{Transform: transform})).Exchange()
		for _, fitted := range check.Decode[struct{ Fits []fit.Result }](check.Call("compare", check.Object{"data": data})).Fits {
			if score := rmse(data, fitted, check.Object{"by": "station"}); score < best {
				best, bestName = score, fit.Name(fitted.Requested())+", transform "+transform
			}
		}
	}
	r := analysed(set)
	score := rmse(*r.Data, *r.Fit, check.Object{"by": "station"})
	v.Add(score <= best && len(r.Data.Value) == set.Data.Len(), "PM10: the RMSE at a station left out is %.3f µg/m³ on %d of %d readings, by %s (at most %.3f, by %s)",
		score, len(r.Data.Value), set.Data.Len(), modelOf(r), best, bestName)
}
