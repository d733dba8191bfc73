package engine

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/operations/intake"
	"github.com/driftfield/driftfield/kernels"
)

var roundModel = json.RawMessage(`{"nugget": 0.03, "terms": [
	{"family": "l-matern", "variance": 0.1, "range": 60, "smoothness": 0.5, "velocity": [20, 0], "spread": [[0.3, 0], [0, 0.3]]}]}`)

// skewedStations reads positive values from stations that each have their own level, spread and season. A tenth are missing.
func skewedStations(t *testing.T, stations int, dates []time.Time) dataset.Set {
	t.Helper()
	rng, table := rand.New(rand.NewPCG(4, 4)), "station,longitude,latitude,date,height,pm (ppb)\n"
	for s := range stations {
		longitude, latitude, level := 8+2*rng.Float64(), 50+rng.Float64(), 2+rng.Float64()
		for k, date := range dates {
			value := math.Exp(level + 0.1*level*(rng.NormFloat64()+math.Sin(float64(k)+longitude)))
			if k == len(dates)-1 || rng.IntN(10) > 0 {
				table += fmt.Sprintf("S%d,%.3f,%.3f,%s,%d,%.3f\n", s, longitude, latitude, date.Format(time.DateOnly), s*s, value)
			}
		}
	}
	var options intake.Options
	options.Value = "pm (ppb)"
	set, err := intake.Read([]byte(table), options)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func datesEvery(months, days, count int) (dates []time.Time) {
	for k := range count {
		dates = append(dates, time.Date(2021, time.Month(1+k*months), 1+k*days, 0, 0, 0, 0, time.UTC))
	}
	return dates
}

func preparedBy(t *testing.T, set dataset.Set, o dataset.Preparation) dataset.Set {
	t.Helper()
	set, err := prepare.Apply(set, o)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

// answer runs an operation on some data, and with roundModel unless the options name terms to fit.
func answer[Result any](t *testing.T, operation string, set dataset.Set, options map[string]any) (result Result) {
	t.Helper()
	if options["data"] = set.Exchange(); options["terms"] == nil && options["model"] == nil {
		options["model"] = roundModel
	}
	message, err := wire.Encode(options)
	if err != nil {
		t.Fatal(err)
	}
	found, err := Call(t.Context(), Local(nil), operation, message)
	if err != nil {
		t.Fatal(err)
	}
	if text, err := wire.Text(found); err != nil || json.Unmarshal(text, &result) != nil {
		t.Fatalf("%s gave %.200s, %v", operation, text, err)
	}
	return result
}

func TestAStationIsLeftOutOfTheRecipeAsAFullLoopWould(t *testing.T) {
	raw := skewedStations(t, 7, datesEvery(0, 1, 24))
	for _, o := range []dataset.Preparation{
		{},
		{Transform: "log", SiteMeans: new(true)},
		{Transform: "sqrt", Offset: 1, SiteMeans: new(true), Scale: "site"},
		{Transform: "log", Cycles: []dataset.Cycle{{Period: 6.3, Harmonics: 1}}, CyclesBySite: new(true)},
		{Transform: "log", Regress: []string{"height"}, Scale: "time"},
		{Transform: "log", SiteMeans: new(true), HoldOutAfter: "2021-01-16"},
	} {
		whole := preparedBy(t, raw, o)
		got := answer[validationResult](t, "crossValidate", whole, map[string]any{"mean": 0})
		last, held := whole.Recipe.HoldOut()
		for s, station := range got.Stations {
			o.Omit = []any{station.Name}
			own := raw.Data.Rows(raw.Data.RowsWhere(func(i int) bool { return raw.Data.X[i] == station.Place[0] && (!held || raw.Data.T[i] > last) }))
			p := answer[predictResult](t, "predict", preparedBy(t, raw, o), map[string]any{"mean": 0, "at": dataset.Set{Data: own}.Exchange()})
			var square, logSquare, covered float64
			for i, y := range own.Value {
				square += math.Pow(y-p.Reading.Mean[i], 2) / float64(own.Len())
				logSquare += math.Pow(math.Log(y*y/p.Reading.Lower[i]/p.Reading.Upper[i])/2, 2) / float64(own.Len())
				if p.Reading.Lower[i] <= y && y <= p.Reading.Upper[i] {
					covered += 1 / float64(own.Len())
				}
			}
			if m := station.Original.Model; station.Count != own.Len() || !(math.Abs(m.RMSE/math.Sqrt(square)-1) < 1e-9 && math.Abs(m.Coverage-covered) < 1e-9) {
				t.Errorf("%+v: station %d scores %+v, and the loop an RMSE of %v with the coverage %v", o, s, m, math.Sqrt(square), covered)
			}
			if o.Transform == "log" && o.Scale == "" && !(math.Abs(station.Model.RMSE/math.Sqrt(logSquare)-1) < 1e-9) {
				t.Errorf("%+v: station %d has an RMSE of %v in logarithms, and the loop %v", o, s, station.Model.RMSE, math.Sqrt(logSquare))
			}
		}
		if len(got.Stations) != 7 || got.Unit != "ppb" || !strings.Contains(got.Conclusion, " ppb") || len(got.Warnings) > 0 {
			t.Errorf("%+v: %d stations in %q: %s %q", o, len(got.Stations), got.Unit, got.Conclusion, got.Warnings)
		}
	}
}

func TestTheOriginalBaselineIsTheSameUnderEveryRecipe(t *testing.T) {
	raw := skewedStations(t, 5, datesEvery(0, 1, 20))
	for _, by := range []string{"station", "horizon"} {
		plain := answer[validationResult](t, "crossValidate", raw, map[string]any{"by": by}).Overall
		logged := answer[validationResult](t, "crossValidate", preparedBy(t, raw, dataset.Preparation{Transform: "log", SiteMeans: new(true)}), map[string]any{"by": by}).Overall
		if plain.Original.Model != plain.Model || !(math.Abs(logged.Original.Baseline.CRPS/plain.Baseline.CRPS-1) < 1e-12) {
			t.Errorf("by %s: %+v as read, and %+v prepared", by, plain, logged)
		}
	}
}

func TestALargeNetworkIsLeftOutInGroups(t *testing.T) {
	set := preparedBy(t, skewedStations(t, 230, datesEvery(0, 1, 4)), dataset.Preparation{Transform: "log", SiteMeans: new(true)})
	got := answer[validationResult](t, "crossValidate", set, map[string]any{})
	// The levels are uniform over a range of 1, so their standard deviation of 0.29 is in every error.
	if !got.Has("stations-in-groups") || got.Overall.Count != set.Data.Len() || got.Overall.Model.RMSE < math.Hypot(0.29, 0.25) {
		t.Errorf("got %+v with %+v", got.Overall, got.Notices)
	}
}

func TestManyStationsLoseTheirOwnStepsAsAWholeRefitWouldHaveIt(t *testing.T) {
	raw := skewedStations(t, 40, datesEvery(0, 1, 12))
	for _, o := range []dataset.Preparation{
		{SiteMeans: new(true), KrigeSites: new(true), Scale: "site"}, {Cycles: []dataset.Cycle{{Period: 6.3, Harmonics: 1}}, CyclesBySite: new(true)},
	} {
		whole, own := preparedBy(t, raw, o), raw.Data.Rows(raw.Data.RowsWhere(func(i int) bool { return raw.Data.X[i] == raw.Data.X[0] }))
		forgotten, err := prepare.Forget(whole.Recipe, []form.Point{own.Place(0)})
		if err != nil {
			t.Fatal(err)
		}
		o.Omit = []any{"S0"}
		got, _ := prepare.Original(forgotten, own)
		want, _ := prepare.Original(preparedBy(t, raw, o).Recipe, own)
		if kept, _ := prepare.Original(whole.Recipe, own); !floats.EqualApprox(got, want, 1e-9) || floats.EqualApprox(got, kept, 0.01) {
			t.Errorf("%+v: got %v, want %v", o, got, want)
		}
	}
}

func TestALargeCensoredNetworkStillLosesEachStationsOwnMean(t *testing.T) {
	raw, o := skewedStations(t, 40, datesEvery(0, 1, 80)), dataset.Preparation{Transform: "log", CensorAt: new(8.0), SiteMeans: new(true)}
	options := map[string]any{"mean": 0, "sample": 200, "method": map[string]any{"kind": "vecchia", "neighbors": 10}}
	before := answer[validationResult](t, "crossValidate", preparedBy(t, raw, o), options)
	own := func(row int) bool { return raw.Data.X[row] == raw.Data.X[0] }
	for row := range raw.Data.Value {
		if own(row) {
			raw.Data.Value[row] *= 3
		}
	}
	after, scored := answer[validationResult](t, "crossValidate", preparedBy(t, raw, o), options), 0
	for i, row := range before.Predictions.Row {
		// The sites share one variance in the estimate of their means, so a little gets through.
		if a, b := before.Predictions.Reading[i], after.Predictions.Reading[i]; own(int(row)) {
			if scored++; math.Abs(b/a-1) > 0.02 {
				t.Errorf("tripling a station's readings moved its prediction from %v to %v", a, b)
			}
		}
	}
	if scored == 0 || !after.Has("shared-steps-kept") || after.Overall.Events[0].Threshold != 8 {
		t.Errorf("%d readings were compared, with the notices %v and the events %+v", scored, after.Notices, after.Overall.Events)
	}
}

func TestHeldOutValuesChangeNeitherTheRecipeNorTheFit(t *testing.T) {
	raw := skewedStations(t, 5, datesEvery(0, 1, 24))
	changed, later := raw, 0
	changed.Data.Value = slices.Clone(raw.Data.Value)
	for i, day := range raw.Data.T {
		if day > 15 {
			changed.Data.Value[i], later = 3*raw.Data.Value[i]+float64(i%7), later+1
		}
	}
	type fitted struct {
		Model         kernels.Model
		Mean          map[string]any
		Method        map[string]any
		LogLikelihood float64
		Observations  int
		Warnings      []string
	}
	fitOf := func(set dataset.Set) fitted {
		return answer[fitted](t, "fit", set, map[string]any{"terms": []string{"l-gauss"}})
	}
	o := dataset.Preparation{Transform: "log", Trend: new(true), SiteMeans: new(true), Scale: "site", HoldOutAfter: "2021-01-16"}
	one, other := preparedBy(t, raw, o), preparedBy(t, changed, o)
	o.To, o.HoldOutAfter = o.HoldOutAfter, nil
	fit := fitOf(one)
	if !reflect.DeepEqual(one.Recipe, other.Recipe) || !reflect.DeepEqual(fit, fitOf(other)) || fit.LogLikelihood != fitOf(preparedBy(t, raw, o)).LogLikelihood {
		t.Errorf("the held-out values reach the recipe or the fit %+v", fit)
	}

	again := answer[fitted](t, "logLikelihood", other, map[string]any{"model": fit.Model, "method": fit.Method})
	if !(math.Abs(again.LogLikelihood-fit.LogLikelihood) < 1e-6) || again.Observations != raw.Data.Len()-later {
		t.Errorf("the log-likelihood of %d rows is %v, and the fit's %v", again.Observations, again.LogLikelihood, fit.LogLikelihood)
	}

	scores := func(set dataset.Set) validationResult {
		return answer[validationResult](t, "crossValidate", set, map[string]any{"model": fit.Model, "horizons": []float64{1}})
	}
	a, b := scores(one), scores(other)
	if a.Overall.Count != later || !a.Has("held-out") || b.Overall.Original.Model.RMSE < 2*a.Overall.Original.Model.RMSE {
		t.Errorf("of %d later readings, the scores are %+v, and %+v once those change", later, a.Overall, b.Overall)
	}
	for i, row := range a.Predictions.Row {
		if raw.Data.T[int(row)] == 16 && a.Predictions.Reading[i] != b.Predictions.Reading[i] {
			t.Errorf("the first forecast of row %v depends on the held-out values", row)
		}
	}
}

func TestForecastsStepByTheCalendar(t *testing.T) {
	for months, want := range map[int][]string{1: {"2023-02-01", "2023-03-01", "2023-04-01"}, 12: {"2046-01-01", "2047-01-01", "2048-01-01"}} {
		set := skewedStations(t, 4, datesEvery(months, 0, 25))
		p := answer[predictResult](t, "predict", set, map[string]any{"ahead": 3})
		for k, date := range want {
			if p.Dates[4*k] != date+"T00:00:00Z" || !(math.Abs(p.Longitude[4*k]-set.Sites.Longitude[0]) < 1e-9) {
				t.Errorf("step %d of %d months is %s at %v", k+1, months, p.Dates[4*k], p.Longitude[4*k])
			}
		}

		v := answer[validationResult](t, "crossValidate", set, map[string]any{"by": "horizon"})
		d := set.Data
		calendar, _ := set.Units.Calendar()
		for i, row := range v.Predictions.Row {
			steps := 1 + i/v.Horizons[0].Count
			origin := calendar.Date(d.T[int(row)]).AddDate(0, -steps*months, 0)
			earlier := d.RowsWhere(func(j int) bool { return d.X[j] == d.X[int(row)] && !calendar.Date(d.T[j]).After(origin) })
			if len(earlier) > 0 && v.Predictions.Baseline[i] != d.Value[earlier[len(earlier)-1]] || v.Horizons[steps-1].Months != steps*months {
				t.Fatalf("%d steps of %d months before row %v, the latest reading is not the baseline", steps, months, row)
			}
		}
		if !strings.Contains(v.Conclusion, map[int]string{1: "1 month ahead", 12: "1 year ahead"}[months]) {
			t.Error(v.Conclusion)
		}
	}
}

func TestPointsFarOutsideTheDataAreNoticed(t *testing.T) {
	set := skewedStations(t, 5, datesEvery(0, 1, 20))
	for want, at := range map[string][2]float64{"": {90, 30}, "space": {5000, 10}, "time": {0, 2021}} {
		var got string
		points := map[string]any{"x": []float64{0, at[0]}, "y": []float64{0, 0}, "t": []float64{3, at[1]}}
		for _, n := range answer[predictResult](t, "predict", set, map[string]any{"at": points}).Notices {
			if n.Code == "outside-data" && n.Facts["count"] == 1.0 {
				got += n.Facts["in"].(string)
			}
		}
		if got != want {
			t.Errorf("at %v: far in %q, want %q", at, got, want)
		}
	}
}
