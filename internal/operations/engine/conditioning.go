package engine

import (
	"cmp"
	"context"
	"math"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// conditioningRequest asks for the Vecchia plan of a small example: readings scattered over a
// window of space along the first axis, and of time.
type conditioningRequest struct {
	Model     kernels.Model      `json:"model"`
	Dimension int                `json:"dimension"`
	Length    float64            `json:"length"`
	Duration  float64            `json:"duration"`
	Seed      uint64             `json:"seed"`
	Neighbors int                `json:"neighbors"`
	Ordering  neighbors.Ordering `json:"ordering"`
	Grouped   bool               `json:"grouped"`
	// Adaptive lets the model pick the neighbours, as a fit does. Otherwise they are the nearest in the window drawn as a square.
	Adaptive bool `json:"adaptive"`
}

type conditioningResult struct {
	X      Floats              `json:"x"` // in conditioning order, to which the blocks refer
	T      Floats              `json:"t"`
	Blocks []conditioningBlock `json:"blocks"`
	// Entries counts the distinct covariances in the blocks' matrices, and ExactEntries those in the whole matrix.
	Entries      int `json:"entries"`
	ExactEntries int `json:"exactEntries"`
	// Loss is how far the log-likelihood is expected to fall short of the exact one.
	Loss float64 `json:"loss"`
	report.Remarks
}

type conditioningBlock struct {
	Members   []int32 `json:"members"`
	Responses []int32 `json:"responses"` // those members that are predicted from the members before them
}

const exampleSide, mostExampleNeighbors = 14, 40

func conditioning(ctx context.Context, _ Host, req conditioningRequest) (result conditioningResult, err error) {
	switch {
	case !(min(req.Length, req.Duration) >= 1e-30 && max(req.Length, req.Duration) <= 1e30):
		return result, fault.BadOption.Errorf("length and duration are %v and %v, but must be from 1e-30 to 1e30", req.Length, req.Duration)
	case req.Neighbors < 1 || req.Neighbors > mostExampleNeighbors:
		return result, fault.BadOption.Errorf("neighbors is %d, but must be from 1 to %d", req.Neighbors, mostExampleNeighbors)
	case req.Ordering != neighbors.Maximin && req.Ordering != neighbors.Time:
		return result, fault.BadOption.Errorf("ordering is %q, but must be maximin or time", req.Ordering)
	}
	model, err := covariance.Compile(req.Model, req.Dimension)
	if err != nil {
		return result, err
	}
	// A trace of noise keeps the exact matrix of a smooth model invertible.
	req.Model.Nugget = max(req.Model.Nugget, 1e-4*model.Variance())
	model, _ = covariance.Compile(req.Model, req.Dimension)
	points := req.points()
	measures := []neighbors.Measure{{TimeScale: req.Length / req.Duration}}
	// The order comes from the window alone, so that it holds still while the model changes.
	ordered := make([]form.Point, len(points))
	for rank, block := range neighbors.NewFinder(points, req.Ordering, measures[0]).Sample(measures, 1, len(points)) {
		ordered[rank] = points[block.Members[block.Responses[0]]]
		result.X, result.T = append(result.X, ordered[rank].X), append(result.T, ordered[rank].T)
	}
	if req.Adaptive {
		measures = likelihood.NewLayout(ordered, req.Dimension).ChooseMeasures(req.Model, neighbors.Given, req.Neighbors, nil)
	}
	blocks, err := neighbors.NewFinder(ordered, neighbors.Given, measures[0]).Plan(ctx, measures, req.Neighbors, req.Grouped)
	kernel, errAtPoint := model.Bind(ordered)
	if err = cmp.Or(err, errAtPoint); err != nil {
		return result, err
	}
	result.ExactEntries = len(points) * (len(points) + 1) / 2
	result.Loss = -logDeviations(kernel, neighbors.Whole(len(points)))
	for _, block := range blocks {
		shown := conditioningBlock{Members: block.Members}
		for _, i := range block.Responses {
			shown.Responses = append(shown.Responses, block.Members[i])
		}
		result.Blocks = append(result.Blocks, shown)
		result.Entries += len(block.Members) * (len(block.Members) + 1) / 2
		result.Loss += logDeviations(kernel, block)
	}
	if math.IsNaN(result.Loss) {
		err = likelihood.ErrSingular
	}
	result.Loss = max(0, result.Loss)
	return result, err
}

// points puts one at random in each cell of a grid, which scatters them but leaves each in sight.
func (req conditioningRequest) points() (points []form.Point) {
	random := spectrum.NewRandom(req.Seed)
	within := func(cell int) float64 { return (float64(cell) + 0.1 + 0.8*random.Uniform()) / exampleSide }
	for cell := range exampleSide * exampleSide {
		points = append(points, form.Point{X: req.Length * within(cell%exampleSide), T: req.Duration * within(cell/exampleSide)})
	}
	return points
}

// logDeviations sums the logarithms of the responses' conditional standard deviations. Up to a constant,
// that is minus their expected log density. It is NaN if the block is singular.
func logDeviations(kernel *covariance.Kernel, block neighbors.Block) (sum float64) {
	factor := linalg.New(len(block.Members), len(block.Members))
	if kernel.Observations(block.Members, factor); !linalg.Cholesky(factor, 0) {
		return math.NaN()
	}
	for _, i := range block.Responses {
		sum += math.Log(factor.At(int(i), int(i)))
	}
	return sum
}
