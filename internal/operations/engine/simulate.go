package engine

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/inference/predict"
	"github.com/driftfield/driftfield/internal/inference/simulate"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/kernels"
)

type simulateRequest struct {
	Model  kernels.Model   `json:"model"`
	At     dataArg         `json:"at"`
	Seed   uint64          `json:"seed"`
	Method simulate.Method `json:"method"`
	Noise  *bool           `json:"noise"`
	Data   *dataArg        `json:"data"`
	Mean   *krigingMean    `json:"mean"`

	Members   *int              `json:"members"`   // the number of draws, which together cost far less than as many calls
	Aggregate *aggregateRequest `json:"aggregate"` // asks for totals over a period and means over a region, from the members
}

type simulateResult struct {
	Value   Floats          `json:"value"`             // the draw, or the first of the members
	Members []Floats        `json:"members,omitempty"` // each draw, where members were asked for
	Method  simulate.Method `json:"method"`
	report.Remarks

	Original    *restored          `json:"original,omitempty"`    // a conditional draw in the original units, where the data were prepared
	Kriging     *likelihood.Method `json:"kriging,omitempty"`     // how a conditional draw was kriged
	KrigingText string             `json:"krigingText,omitempty"` // the same in words
	Aggregate   *aggregateResult   `json:"aggregate,omitempty"`
}

// restored is a draw in the units from which the data was prepared.
type restored struct {
	Value   Floats   `json:"value"`
	Members []Floats `json:"members,omitempty"`
	Unit    string   `json:"unit,omitempty"`
}

const mostMembers = 100_000

// recipeStream is a stream of a seed that no draw of the field uses.
const recipeStream = 1 << 35

// simulateAt draws readings at given points, from the model alone or given some data.
func simulateAt(ctx context.Context, host Host, req simulateRequest) (result simulateResult, err error) {
	count := *cmp.Or(req.Members, new(1))
	if count < 1 || count > mostMembers {
		return result, fault.BadOption.Optionf("members", "is %d, but must be from 1 to %d", count, mostMembers)
	}
	req.At = req.At.timedLike(cmp.Or(req.Data, &req.At).Units)
	at, err := req.At.points("at")
	if err != nil {
		return result, err
	}
	units := cmp.Or(req.Data, &req.At).Units
	cells, err := req.Aggregate.cells(at, units, count)
	if err != nil {
		return result, err
	}
	draw := req.free
	if req.Data != nil {
		draw = req.conditional
	}
	if result, err = draw(ctx, host, at, count); err != nil {
		return result, err
	}
	shown := cmp.Or(result.Original, &restored{Members: result.Members, Unit: units.Value})
	if req.Aggregate != nil {
		result.Aggregate = req.Aggregate.of(cells, shown.Members, shown.Unit)
		if needed := predict.MembersFor(cells.Level); count < needed {
			result.Add(report.FewMembers(count, needed, cells.Level))
		}
	}
	if result.Value, shown.Value = result.Members[0], shown.Members[0]; req.Members == nil {
		result.Members, shown.Members = nil, nil
	}
	return result, nil
}

func (req simulateRequest) isNoisy() bool { return req.Noise == nil || *req.Noise }

func (req simulateRequest) options() simulate.Options {
	return simulate.Options{Seed: req.Seed, Method: req.Method}
}

func withProgress(host Host, options simulate.Options) simulate.Options {
	progress := throttled(host)
	options.Progress = func(fraction float64) { progress(Progress{Stage: "Simulating", Fraction: fraction}) }
	return options
}

// free draws from the model alone.
func (req simulateRequest) free(ctx context.Context, host Host, at dataset.Data, count int) (result simulateResult, err error) {
	if req.Mean != nil && (req.Mean.known == nil || req.Mean.slopes != nil) {
		return result, fault.BadOption.Errorf("without data, mean must be a number: there is nothing to estimate it from")
	}
	if !req.isNoisy() {
		req.Model.Nugget = min(req.Model.Nugget, 0) // a negative one is still refused
	}
	members, method, err := simulate.Ensemble(ctx, req.Model, at.Dim(), at.Points(), count, withProgress(host, req.options()))
	for _, member := range members {
		if result.Members = append(result.Members, member); req.Mean != nil {
			floats.AddConst(*req.Mean.known, member)
		}
	}
	result.Method = method
	return result, err
}

func drawAt(ctx context.Context, host Host, model kernels.Model, dim int, points []form.Point, options simulate.Options) (simulateResult, error) {
	values, method, err := simulate.Draw(ctx, model, dim, points, withProgress(host, options))
	return simulateResult{Value: values, Method: method}, err
}

// conditional draws from the model given the data.
func (req simulateRequest) conditional(ctx context.Context, host Host, places dataset.Data, count int) (result simulateResult, err error) {
	given := krigingRequest{Data: *req.Data, Model: req.Model, Mean: *cmp.Or(req.Mean, new(krigingMean))}
	k, err := given.kriger(host)
	if err != nil {
		return result, err
	}
	at, err := given.targets(k.Design(), req.At)
	if err != nil {
		return result, err
	}
	members, method, err := k.Simulate(ctx, places.Points(), at.trend, count, req.isNoisy(), req.options())
	if err != nil {
		return result, err
	}
	back := given.restoration(places)
	how := krigingOf(k, at.notices, back.Notices)
	result = simulateResult{Method: method, Kriging: &how.Method, KrigingText: how.MethodText, Remarks: how.Remarks}
	if given.Data.Recipe != nil {
		result.Original = &restored{Unit: back.Unit, Members: make([]Floats, count)}
	}
	sites := places.Places()
	shifts := make([]float64, len(sites.First))
	for m := 0; m < count && err == nil; m++ {
		if result.Members = append(result.Members, members[m]); result.Original == nil {
			continue
		}
		// In an ensemble each place also has its own error of what the recipe interpolates, the same at all times.
		r := spectrum.NewRandom(req.Seed, recipeStream, uint64(m))
		for site := 0; req.Members != nil && site < len(shifts); site++ {
			shifts[site] = r.NormFloat64()
		}
		result.Original.Members[m], err = restoreAll(members[m], func(i int, z float64) float64 { return back.Quantile(i, z, 0, shifts[sites.Of[i]]) })
	}
	return result, err
}

func restoreAll(values []float64, restore func(i int, z float64) float64) (Floats, error) {
	original := make(Floats, len(values))
	for i, value := range values {
		if original[i] = restore(i, value); math.IsInf(original[i], 0) {
			return nil, predict.ErrNotRestored
		}
	}
	return original, nil
}
