package likelihood

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/solvers/censor"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
	"github.com/driftfield/driftfield/kernels"
)

// The kinds of method.
const (
	Auto    = "auto"
	Exact   = "exact"
	Window  = "window"
	Vecchia = "vecchia"
)

// Method says how to compute a likelihood. What it leaves open is chosen from the data
// and the model; the method that [New] returns leaves nothing open.
type Method struct {
	Kind string `json:"kind" ts:"'auto' | 'exact' | 'window' | 'vecchia'"`

	Lags *int `json:"lags,omitempty"` // for a window: how many earlier time steps each is conditioned on

	Neighbors *int                `json:"neighbors,omitempty"` // for vecchia, like the rest: how many readings each is conditioned on
	Grouped   *bool               `json:"grouped,omitempty"`   // whether readings with overlapping neighbours share them; true by default
	Ordering  neighbors.Ordering  `json:"ordering,omitempty"`  // maximin by default, and tiles for censored data or where auto finds a grid
	TimeScale *float64            `json:"timeScale,omitempty"` // makes the neighbours the nearest in (x, y, timeScale·t)
	Measures  []neighbors.Measure `json:"measures,omitempty"`  // the distances that pick the neighbours, chosen from the model by default

	// WithoutCopies leaves out rows that are exact copies of others, as a fit does. A fit sets it if it found any.
	WithoutCopies bool `json:"withoutCopies,omitempty"`

	changesWithTime  bool // the model does, so no time step can stand for another
	changesWithPlace bool // the model may, so no tile can stand for another beside it
}

// Count returns the number of lags or neighbours of a settled method, and 0 if it is exact.
func (m Method) Count() int { return *cmp.Or(m.Lags, m.Neighbors, new(int)) }

// WithCount returns the method with another number of lags or neighbours.
func (m Method) WithCount(count int) Method {
	if m.Kind == Window {
		m.Lags = &count
	} else {
		m.Neighbors = &count
	}
	return m
}

// Adapts reports whether the method leaves it to the model to pick the neighbours.
func (m Method) Adapts() bool { return m.Kind == Vecchia && m.TimeScale == nil && m.Measures == nil }

// IsAuto reports whether the method leaves its kind open.
func (m Method) IsAuto() bool { return m.Kind == "" || m.Kind == Auto }

// SearchMeasures returns the measures that pick the neighbours, however they were given.
func (m Method) SearchMeasures() []neighbors.Measure {
	if m.TimeScale != nil {
		return []neighbors.Measure{{TimeScale: *m.TimeScale}}
	}
	return m.Measures
}

// FollowsDrift reports whether any of the neighbours are sought along a velocity.
func (m Method) FollowsDrift() bool {
	return slices.ContainsFunc(m.Measures, func(x neighbors.Measure) bool { return x.Velocity != nil || x.Flow != nil })
}

// Describe puts a settled method in words.
func (l *Layout) Describe(m Method) string {
	text := report.ExactLikelihood(l.usesRecursion(m))
	switch {
	case m.Kind == Window:
		text = report.WindowLikelihood(*m.Lags, l.stepped() != l && !l.IsExact(m))
	case m.Ordering == neighbors.Tiles:
		text = report.TiledLikelihood(*m.Neighbors, m.FollowsDrift())
	case m.Kind == Vecchia:
		text = report.VecchiaLikelihood(*m.Grouped, *m.Neighbors, string(m.Ordering), m.FollowsDrift())
	}
	if l.IsCensored() {
		return report.CensoredLikelihood(text, censor.Count(l.censored))
	}
	return text
}

// IsExact reports whether a settled method leaves out no dependence.
func (l *Layout) IsExact(m Method) bool {
	return m.Kind == Exact || m.Kind == Window && *m.Lags >= l.stepped().steps()-1 || m.Kind == Vecchia && *m.Neighbors >= len(l.Points)-1
}

func (m Method) check(dim int) error {
	if !slices.Contains([]string{"", Auto, Exact, Window, Vecchia}, m.Kind) {
		return fault.BadOption.Errorf("method.kind is %q, but must be auto, exact, window or vecchia", m.Kind)
	}
	for _, option := range []struct {
		name, kind string
		given      bool
	}{
		{"lags", Window, m.Lags != nil}, {"neighbors", Vecchia, m.Neighbors != nil}, {"grouped", Vecchia, m.Grouped != nil},
		{"ordering", Vecchia, m.Ordering != ""}, {"timeScale", Vecchia, m.TimeScale != nil}, {"measures", Vecchia, m.Measures != nil},
	} {
		if option.given && m.Kind != option.kind {
			return fault.BadOption.Errorf("method.%s belongs to the kind %s, not %s: change the kind or leave it out", option.name, option.kind, cmp.Or(m.Kind, Auto))
		}
	}
	switch {
	case m.Lags != nil && *m.Lags < 0:
		return fault.BadOption.Errorf("method.lags is %d, but must be at least 0", *m.Lags)
	case m.Neighbors != nil && *m.Neighbors < 1:
		return fault.BadOption.Errorf("method.neighbors is %d, but must be at least 1", *m.Neighbors)
	case !slices.Contains([]neighbors.Ordering{"", neighbors.Maximin, neighbors.Time, neighbors.Given, neighbors.Tiles}, m.Ordering):
		return fault.BadOption.Errorf("method.ordering is %q, but must be maximin, time, given or tiles", m.Ordering)
	case m.Ordering == neighbors.Tiles && m.Grouped != nil && !*m.Grouped:
		return fault.BadOption.Errorf("method.grouped is false, but the ordering tiles conditions readings in groups: leave out one of the two")
	case m.TimeScale != nil && !(*m.TimeScale >= 0):
		return fault.BadOption.Errorf("method.timeScale is %v, but must be at least 0", *m.TimeScale)
	case m.Measures != nil && (m.TimeScale != nil || len(m.Measures) == 0 || len(m.Measures) > maxMeasures):
		return fault.BadOption.Errorf("method.measures must list one to eight measures, and takes the place of timeScale")
	}
	for i, x := range m.Measures {
		if len(x.Stretch) != 0 && len(x.Stretch) != dim*dim || !(floats.Norm(x.Stretch, 1) < 1e30) {
			return fault.BadOption.Errorf("method.measures[%d].stretch must list the %d entries of a matrix, each below 1e30, or be left out", i, dim*dim)
		}
		if len(x.Velocity) != 0 && len(x.Velocity) != dim || !(x.TimeScale >= 0 && x.Share >= 0 && x.Share <= 1) {
			return fault.BadOption.Errorf("method.measures[%d] needs a velocity of %d numbers or none, a timeScale of at least 0 and a share from 0 to 1", i, dim)
		}
	}
	return nil
}

const maxMeasures = 8

// Settle checks a method and a model, and fills in all that it leaves open, except the measures.
func (l *Layout) Settle(m Method, model kernels.Model) (Method, error) {
	compiled, err := covariance.Compile(model, l.Dim)
	if err = cmp.Or(err, m.check(l.Dim)); err != nil {
		return m, err
	}
	if m.Measures, err = settleFlows(m.Measures, model, l.Dim); err != nil {
		return m, err
	}
	moves := symmetryOf(compiled)
	m.changesWithTime, m.changesWithPlace = moves < inTime, moves < inSpaceAndTime
	n, sites := len(l.Points), len(l.Sites)
	// A window of about 150 observations costs a millisecond or two.
	lags := max(3, min(150/sites, 60))
	if m.IsAuto() {
		switch {
		case n <= 150 || n <= 500 && !l.IsCensored():
			m.Kind = Exact
		case !m.changesWithTime && l.SuitsWindow(lags):
			m.Kind = Window
		case l.suitsTiles(moves):
			m.Kind, m.Ordering = Vecchia, neighbors.Tiles
		default:
			m.Kind = Vecchia
		}
	}
	switch m.Kind {
	case Window:
		m.Lags = cmp.Or(m.Lags, &lags)
	case Vecchia:
		m.Neighbors = cmp.Or(m.Neighbors, new(autoNeighbors(n, model)))
		if m.Grouped = cmp.Or(m.Grouped, new(true)); *m.Grouped && l.IsCensored() {
			m.Ordering = cmp.Or(m.Ordering, neighbors.Tiles)
		}
		m.Ordering = cmp.Or(m.Ordering, neighbors.Maximin)
	}
	return m, l.affordable(m)
}

// SuitsWindow reports whether a window of some lags is the best way through the data. With gaps it must be
// several times quicker than Vecchia's likelihood, on data large enough for that to matter.
func (l *Layout) SuitsWindow(lags int) bool {
	if l.IsCensored() {
		return false
	}
	if l = l.stepped(); len(l.Sites) > 150 || len(l.Times) <= 2*lags || l.IsPanel() {
		return len(l.Sites) <= 150 && len(l.Times) > 2*lags
	}
	return len(l.Points) > 4000 && l.cells() != nil &&
		l.Seconds(Method{Kind: Window, Lags: &lags}) < l.Seconds(Method{Kind: Vecchia, Neighbors: new(30)})/2
}

// suitsTiles reports whether so many tiles would share their factors that they are the quickest way through the data.
func (l *Layout) suitsTiles(moves symmetry) bool {
	if len(l.Points) <= 4000 || moves == noSymmetry {
		return false
	}
	return moves == inSpaceAndTime && neighbors.FillsGrid(l.Design) || l.IsPanel() && len(l.Times) >= 20
}

// autoNeighbors spends more on small data, and on sums, whose terms each need their own.
func autoNeighbors(n int, model kernels.Model) int {
	count := 30
	if n <= 4000 {
		count = 50
	}
	return count + 10*min(len(model.Terms)-1, 2)
}
