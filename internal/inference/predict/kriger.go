// Package predict conditions a model on observations: kriging, conditional simulation and
// cross-validation. All three cut their work into blocks, each a set of observations and
// the targets that are predicted from it. The methods differ only in the blocks they make.
package predict

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// Kriger predicts from one model and one data set. Its first job settles whatever the
// method leaves open. It is not safe for concurrent use.
type Kriger struct {
	// Report and Peers may be nil. They pass on progress, and help to estimate the mean.
	Report func(stage string, fraction float64)
	Peers  func() []likelihood.Peer
	// Slopes go with the covariates of a trend whose constant is known.
	Slopes []likelihood.Coefficient

	data   *likelihood.Data
	values []float64
	trend  likelihood.Trend
	model  kernels.Model
	asked  likelihood.Method
	method likelihood.Method // empty until it is settled
	// twoSided says that some target so far was not a forecast.
	twoSided bool
	// unseen counts the latest observations, from which the mean may not be estimated.
	unseen int
	// persists says that the model has effects of single sites.
	persists bool
	// part is the shares of the whole job at which its current part starts and ends.
	part [2]float64

	// Inside this package an observation is known by its position: by time, and then by site.
	points        []form.Point
	row, position []int32 // from a position to the caller's row, and back
	starts        []int   // the first position of each time, and then the count

	mean    likelihood.Value
	columns [][]float64 // by position: the residuals, and then the trend's loadings
	query   *neighbors.Query
	pooled  []bool // whether each position is in the block that is being gathered
	wide    widening
	solver  solver
	leaver  leaver

	histories map[form.Point][]int32 // the positions of each site, where a window with gaps needs them
}

// Prediction is a normal distribution for each of some points.
type Prediction struct{ Mean, Variance []float64 }

// New returns a kriger for values at the points of a layout.
func New(layout *likelihood.Layout, values []float64, trend likelihood.Trend, model kernels.Model, method likelihood.Method) (*Kriger, error) {
	compiled, err := covariance.Compile(model, layout.Dim)
	if err != nil {
		return nil, err
	}
	data, err := likelihood.NewData(layout, values, trend)
	if err != nil {
		return nil, err
	}
	k := &Kriger{data: data, values: values, trend: trend, model: model, asked: method, persists: HasSiteEffects(compiled)}
	k.sort()
	k.solver = solver{kernel: compiled.Kernel(form.Tabulated), points: k.points}
	k.solver.censored, k.solver.ep.Tolerance = dataset.Pick(layout.Censored(), k.row), siteTolerance
	if data.Tick != nil {
		k.solver.slack = k.rounding()
	}
	return k, nil
}

// HasSiteEffects reports whether any term belongs to single sites: it lasts in time, and has no reach in space.
func HasSiteEffects(model *covariance.Model) bool {
	_, effects := model.SplitSiteEffects(0)
	return effects != nil
}

func (k *Kriger) sort() {
	data, site, n := k.data, k.data.SiteOf, len(k.data.Points)
	k.row, k.position, k.points = node.Rows(n), make([]int32, n), make([]form.Point, n)
	slices.SortFunc(k.row, func(a, b int32) int {
		return cmp.Or(cmp.Compare(data.Points[a].T, data.Points[b].T), int(site[a]-site[b]), int(a-b))
	})
	for i, row := range k.row {
		k.position[row], k.points[i] = int32(i), data.Points[row]
		if i == 0 || k.points[i].T != k.points[i-1].T {
			k.starts = append(k.starts, i)
		}
	}
	k.starts = append(k.starts, n)
}

// Design returns the places and times of the data.
func (k *Kriger) Design() *design.Design { return k.data.Design }

// rounding is the difference between two times that is put down to arithmetic.
func (k *Kriger) rounding() float64 {
	times := k.data.Times
	return 1e-9*k.data.Size.T/float64(len(times)) + 4e-15*max(math.Abs(times[0]), math.Abs(times[len(times)-1]))
}

// Predict returns the mean and the variance of the field at some points, without the
// nugget. The variance allows for the error of an estimated mean. The trend holds the
// covariates at the points.
func (k *Kriger) Predict(ctx context.Context, at []form.Point, trend likelihood.Trend) (Prediction, error) {
	if err := k.prepare(ctx, k.jobAt(at)); err != nil {
		return Prediction{}, err
	}
	p, progress := newPrediction(len(at)), k.meter("Predicting", len(at))
	err := k.krige(ctx, task{at: at, before: len(k.points)}, k.columns, func(i int, sums []float64, variance float64) {
		p.Mean[i], p.Variance[i] = k.complete(trend, i, sums, variance)
		progress()
	})
	return p, cmp.Or(err, finite(p.Mean), finite(p.Variance))
}

func newPrediction(n int) Prediction { return Prediction{make([]float64, n), make([]float64, n)} }

// krige calls visit for each target of a task, with the kriging weights' sum over each
// column, and the variance of simple kriging.
func (k *Kriger) krige(ctx context.Context, t task, columns [][]float64, visit func(target int, sums []float64, variance float64)) error {
	if t.own != nil {
		return k.leaveOut(ctx, t, columns, visit)
	}
	return k.krigeWith(ctx, t, func(b block) error { return k.solver.load(b.members, columns) }, visit)
}

// krigeWith is krige for any values, which load gives to the solver for each block.
func (k *Kriger) krigeWith(ctx context.Context, t task, load func(block) error, visit func(int, []float64, float64)) error {
	for b := range k.blocks(t) {
		if err := load(b); err != nil {
			return err
		}
		for targets := range slices.Chunk(b.targets, batchSize) {
			if err := cmp.Or(ctx.Err(), k.solver.solve(t.at, targets, visit)); err != nil {
				return err
			}
		}
	}
	return nil
}

// meter returns a function to call for each of total steps.
func (k *Kriger) meter(stage string, total int) func() {
	done := 0
	return func() {
		if done%256 == 0 {
			k.report(stage, float64(done)/float64(total))
		}
		done++
	}
}

// report passes on how much of the current part of the job is done, as a share of the whole.
func (k *Kriger) report(stage string, fraction float64) {
	if k.Report != nil {
		k.Report(stage, k.part[0]+fraction*(k.part[1]-k.part[0]))
	}
}

var errOverflow = fault.Overflow.Errorf("the prediction is beyond the range of a number: bring the model's variance and scales nearer to those of the data")

func finite(values []float64) error {
	if slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(0 * v) }) {
		return errOverflow
	}
	return nil
}
