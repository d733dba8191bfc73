package predict

import (
	"cmp"
	"context"
	"math"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/censor"
	"github.com/driftfield/driftfield/internal/solvers/likelihood"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
)

// job is what the choice of a method needs to know of the work ahead.
type job struct {
	targets   int
	sets      int // of observations that exact kriging would factor
	windows   int // likewise, that a window would factor if no two were alike
	forecasts int // the targets that lie after all that they are given
}

func (j job) isMostlyForecasts() bool { return 2*j.forecasts > j.targets }

func (k *Kriger) jobAt(at []form.Point) job {
	j, last := job{targets: len(at), sets: 1, windows: 1}, k.points[len(k.points)-1].T
	for i, p := range at {
		if p.T > last {
			j.forecasts++
		} else if i > 0 && p.T != at[i-1].T {
			j.windows = min(j.windows+1, 2*len(k.data.Times))
		}
	}
	return j
}

const (
	quickFlops  = 1e10 // a few seconds in a browser
	slowFlops   = 3e10
	mostFlops   = 5e12
	mostExact   = 6000 // observations in one matrix
	largeData   = 1000 // observations, below which exact kriging is cheap enough to need no rival
	windowSites = 30   // beyond which a window is too wide for neighbours to lose
	perTarget   = 1e5  // the least flops that a target costs by the other methods
)

// flops is the cost of kriging some targets from sets of n observations. A term's
// covariance takes as long as 100 flops.
func (k *Kriger) flops(n, sets, targets int) float64 {
	size, entry := float64(n), 100*float64(len(k.model.Terms))
	return size * (float64(sets)*size*(size/3+entry/2) + float64(targets)*(size+entry))
}

// exactFlops allows for expectation propagation, whose cost grows with the cube of the censored readings.
func (k *Kriger) exactFlops(j job) float64 {
	return k.flops(len(k.points), j.sets, j.targets) + 8*float64(j.sets)*math.Pow(float64(censor.Count(k.solver.censored)), 3)
}

// gapFlops is the cost of factoring the windows of a panel with gaps, which make each differ from the last.
func (k *Kriger) gapFlops(j job, lags int) float64 {
	steps := min(lags, len(k.data.Times))
	if j.forecasts < j.targets {
		steps = min(2*steps+1, len(k.data.Times))
	}
	return k.flops(steps*len(k.points)/len(k.data.Times), j.windows, 0)
}

// sweeps reports whether a large job would move a window through a panel.
func (k *Kriger) sweeps() bool {
	return k.data.IsPanel() && !k.data.IsCensored() && k.solver.kernel.IsTimeInvariant() &&
		(k.asked.Kind == likelihood.Window || k.asked.IsAuto() && len(k.data.Sites) <= windowSites)
}

// QuickMethod returns a method for pictures, which have many targets and need few digits.
// A window does not suit censored data, or a model that changes with time.
func QuickMethod(d *design.Design, windowSuits bool) likelihood.Method {
	if windowSuits && d.IsPanel() && len(d.Sites) <= windowSites {
		return likelihood.Method{Kind: likelihood.Window, Lags: new(max(3, min(70/len(d.Sites), 20)))}
	}
	return likelihood.Method{Kind: likelihood.Vecchia, Neighbors: new(36)}
}

// prepare settles the method and estimates the mean, unless an earlier job has.
func (k *Kriger) prepare(ctx context.Context, j job) error {
	k.twoSided = k.twoSided || j.forecasts < j.targets
	if k.method.Kind == "" {
		method, err := k.settle(j)
		if err != nil {
			return err
		}
		k.suitSolver(method)
		k.part[1] = k.meanShare(method, j)
		if err := k.estimateMean(ctx, method); err != nil {
			return err
		}
		k.method, k.part = method, [2]float64{k.part[1], 1}
		k.planWidening(j)
	}
	if k.method.Kind == likelihood.Exact && k.exactFlops(j) > mostFlops {
		return fault.TooLarge.Errorf("exact kriging would take %.0e operations here and the limit is %.0e: use the method auto", k.exactFlops(j), mostFlops)
	}
	return nil
}

// meanShare returns roughly how much of a job's time goes to estimating the mean.
func (k *Kriger) meanShare(m likelihood.Method, j job) float64 {
	const rowsForTarget = 8 // a likelihood passes through so many rows while one target is kriged
	switch n := float64(len(k.points)); {
	case !k.data.EstimatesMean():
		return 0
	case m.Kind == likelihood.Exact:
		return min(k.flops(len(k.points), 1, 0)/k.exactFlops(j), 1)
	case m.Kind == likelihood.Window:
		return 0.1
	default:
		return n / (n + rowsForTarget*float64(j.targets))
	}
}

// suitSolver makes covariances cheap for a method. A window has no need of that, since it reuses whole factors. Neighbours in
// large data can do with a coarse kernel, whose error is far below their own.
func (k *Kriger) suitSolver(m likelihood.Method) {
	s := &k.solver
	if m.Kind != likelihood.Window {
		s.cache = newLagCache(k.data.Design, s.kernel.Model)
	}
	if m.Kind == likelihood.Vecchia && s.cache == nil && len(k.points) >= largeData {
		s.kernel = s.kernel.Model.Kernel(form.Tabulated | form.Coarse)
	}
}

func (k *Kriger) settle(j job) (likelihood.Method, error) {
	m, data := k.asked, k.data
	if m.IsAuto() {
		if _, err := data.Settle(m, k.model); err != nil {
			return m, err
		}
		switch {
		case k.exactFlops(j) <= max(quickFlops, perTarget*float64(j.targets)):
			m.Kind = likelihood.Exact
		case k.sweeps():
			m.Kind = likelihood.Window
		default:
			m.Kind = likelihood.Vecchia
		}
	}
	if m.Kind == likelihood.Window && !data.IsPanel() {
		window, err := data.Settle(m, k.model)
		if err != nil {
			return m, err
		}
		if k.gapFlops(j, *window.Lags) > slowFlops {
			m = likelihood.Method{Kind: likelihood.Vecchia}
		}
	}
	if m.Kind == likelihood.Vecchia {
		m.Neighbors = cmp.Or(m.Neighbors, new(40+20*min(len(k.model.Terms), 3)))
	}
	if m.Kind != likelihood.Window && data.IsExact(m) && len(k.points) > mostExact { // all the neighbours make it exact too
		return m, fault.TooLarge.Errorf("exact kriging takes at most %d observations, and there are %d: use the method auto", mostExact, len(k.points))
	}
	m, err := data.Settle(m, k.model)
	switch {
	case err != nil:
		return m, err
	case m.Kind == likelihood.Window:
		if size := min(len(k.points), (2*min(*m.Lags, len(data.Times))+1)*len(data.Sites)); size > mostExact {
			return m, fault.TooLarge.Errorf("a window of %d lags on each side holds %d observations and the limit is %d: use fewer lags, or the method vecchia",
				*m.Lags, size, mostExact)
		}
	case m.Kind == likelihood.Vecchia && *m.Neighbors >= len(k.points):
		return likelihood.Method{Kind: likelihood.Exact}, nil
	case m.Kind == likelihood.Vecchia:
		k.report("Choosing neighbours", 0)
		if m.Adapts() {
			ordering := map[bool]neighbors.Ordering{true: neighbors.Time, false: neighbors.Maximin}[j.isMostlyForecasts()]
			m.Measures = data.ChooseMeasures(k.model, ordering, *m.Neighbors, nil)
		}
		k.query, k.pooled = neighbors.NewQuery(k.points, m.SearchMeasures(), *m.Neighbors), make([]bool, len(k.points))
	}
	return m, nil
}

// Method returns the method as the first job settled it, and the same in words.
func (k *Kriger) Method() (likelihood.Method, string) {
	switch m := k.method; m.Kind {
	case likelihood.Window:
		return m, report.WindowKriging(*m.Lags, k.twoSided)
	case likelihood.Vecchia:
		return m, report.NeighbourKriging(*m.Neighbors, m.FollowsDrift())
	}
	return k.method, report.ExactKriging()
}

// Notices returns what a reader should know of the jobs so far.
func (k *Kriger) Notices() (notices []report.Notice) {
	if k.solver.jitter > 0 {
		notices = append(notices, report.NuggetAdded(k.solver.jitter))
	}
	if k.asked.Kind == likelihood.Window && k.method.Kind != likelihood.Window {
		notices = append(notices, report.WindowReplaced())
	}
	return notices
}
