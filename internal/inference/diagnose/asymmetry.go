package diagnose

import (
	"cmp"
	"context"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

// AsymmetryOptions may all be left out.
type AsymmetryOptions struct {
	Model   *kernels.Model `json:"model"`   // whose expectation to give beside the data
	Lags    []int          `json:"lags"`    // in time steps; 1, 2 and 3 by default
	Station *int           `json:"station"` // a position in the result's sites; the westernmost by default
}

// Asymmetry is the diagnostic of Ma (arXiv:2511.07959). With g(i, j; k) half the mean of
// (z_i(t + k) − z_j(t))² over the times where both exist,
//
//	δ(i, j; k) = g(i, j; k) − g(j, i; k),   E δ(i, j; k) = K(s_j − s_i, k) − K(s_i − s_j, k),
//
// and δ̄(j; k) is the mean of δ over i. So δ is negative where i lies downstream of j.
type Asymmetry struct {
	Binned  bool           `json:"binned"` // whether the sites are the centroids of cells, and not stations
	Sites   Sites          `json:"sites"`
	Station int            `json:"station"`
	Lags    []AsymmetryLag `json:"lags"`
	Diagnostic
}

// Sites lists stations in order of appearance, or else the centroids of cells.
type Sites struct {
	X      wire.Floats `json:"x"`
	Y      wire.Floats `json:"y,omitempty"`
	Z      wire.Floats `json:"z,omitempty"`
	Counts wire.Floats `json:"counts"`
}

// AsymmetryLag has an entry for each site, which is null where no times are shared.
type AsymmetryLag struct {
	Lag         int         `json:"lag"`
	Delta       []*float64  `json:"delta"`    // δ(site, station): negative for a site downstream of the station
	DeltaBar    []*float64  `json:"deltaBar"` // negative for a site upstream of the rest
	Pairs       wire.Floats `json:"pairs"`    // of times behind delta, in the direction that has fewer
	Expected    []*float64  `json:"expected,omitempty"`
	ExpectedBar []*float64  `json:"expectedBar,omitempty"`
}

const (
	asymmetryPairs = 30_000_000 // of entries, at one lag in one direction
	sitePairs      = 1_300_000  // at which a model is evaluated
)

// Asymmetry returns δ from one station and δ̄ for all, and beside them what a model expects.
func (r *Record) Asymmetry(ctx context.Context, o AsymmetryOptions) (Asymmetry, error) {
	if o.Lags == nil {
		o.Lags = []int{1, 2, 3}
	}
	model, err := r.stationary(o.Model)
	if err = cmp.Or(err, checkLags(o.Lags, 1), r.needMotion()); err != nil {
		return Asymmetry{}, err
	}
	t := r.table()
	a := Asymmetry{Binned: t.binned, Sites: t.list(), Station: t.westernmost(), Diagnostic: r.diagnostic()}
	count := len(t.sites)
	if o.Station != nil {
		if a.Station = *o.Station; a.Station < 0 || a.Station >= count {
			return a, fault.BadOption.Errorf("station is %d, but must be from 0 to %d: it counts the sites in order of appearance", a.Station, count-1)
		}
	}
	if len(r.frames) < 30 {
		a.Add(report.FewSteps(len(r.frames)))
	}
	partners := count
	if t.binned {
		a.Add(report.BinnedSites(len(r.design.Sites), count))
	} else if partners = min(count, max(16, min(asymmetryPairs/len(r.readings), sitePairs/count))); partners < count {
		a.Add(report.SampledStations(partners))
	}
	some, found := t.only(partners), false
	for _, lag := range o.Lags {
		c := t.newContrast(lag, model, max(16, sitePairs/(count*partners)))
		result := AsymmetryLag{Lag: lag}
		c.measure(a.Station, t.byFrame)
		result.Delta, result.Expected = c.observed.deltas(), c.expected.deltas()
		for site := range count {
			result.Pairs = append(result.Pairs, min(c.observed[0][site].count, c.observed[1][site].count))
		}
		for site := range count {
			if ctx.Err() != nil {
				return a, ctx.Err()
			}
			c.measure(site, some)
			if result.DeltaBar = append(result.DeltaBar, c.observed.average(site)); model != nil {
				result.ExpectedBar = append(result.ExpectedBar, c.expected.average(site))
			}
			found = found || result.DeltaBar[site] != nil
		}
		a.Lags = append(a.Lags, result)
	}
	if !found {
		return a, fault.TooFewData.Errorf("no two sites have readings at these lags in both orders, with steps of %s: change timeStep or lags", r.duration(1))
	}
	return a, nil
}

func (t *table) list() Sites {
	s := Sites{Counts: t.counts}
	for _, p := range t.sites {
		if s.X = append(s.X, p.X); t.design.Dim > 1 {
			s.Y = append(s.Y, p.Y)
		}
		if t.design.Dim > 2 {
			s.Z = append(s.Z, p.Z)
		}
	}
	return s
}

// westernmost returns the site of least x among those with at least half their share of the readings.
func (t *table) westernmost() int {
	best := -1
	for site, p := range t.sites {
		if 2*t.counts[site]*float64(len(t.sites)) >= float64(len(t.readings)) && (best < 0 || p.X < t.sites[best].X) {
			best = site
		}
	}
	return best
}

// bothWays holds g(i, j) and then g(j, i) for one j and every i, each up to a constant that they share.
type bothWays [2][]mean

// contrast compares one site with the others at one lag. Its memory is linear in the sites.
type contrast struct {
	*table
	lag      int
	shifts   [2][]int // the frame that is later by the lag, and the one that is earlier
	observed bothWays

	model    *stationary
	expected *bothWays // nil without a model
	samples  int       // of one site's times, where the model is averaged over them
	random   *sampler
	lags     []form.Point
	owners   []*mean
	values   []float64
}

func (t *table) newContrast(lag int, model *stationary, samples int) *contrast {
	fresh := func() bothWays { return bothWays{make([]mean, len(t.sites)), make([]mean, len(t.sites))} }
	c := &contrast{
		table: t, lag: lag, shifts: [2][]int{t.shifted(lag), t.shifted(-lag)}, observed: fresh(),
		model: model, samples: samples, random: newSampler(),
	}
	if model != nil {
		c.expected = new(fresh())
	}
	return c
}

// measure compares a site with the partners, which are listed by frame.
func (c *contrast) measure(site int, partners [][]entry) {
	for way, means := range c.observed {
		clear(means)
		for _, own := range c.bySite[site] {
			if frame := c.shifts[way][own.frame]; frame >= 0 {
				for k := range partners[frame] {
					other := &partners[frame][k]
					difference := other.mean - own.mean
					means[other.site].add((difference*difference + other.variance + own.variance) / 2)
				}
			}
		}
		if c.model != nil {
			c.expect(site, way, partners)
		}
	}
}

// expect evaluates the model between the sites. Where readings lie off the sites or off the steps,
// it averages over the true lags of a sample of their pairs.
func (c *contrast) expect(site, way int, partners [][]entry) {
	means := c.expected[way]
	clear(means)
	c.lags, c.owners = c.lags[:0], c.owners[:0]
	if c.regular && !c.binned {
		for other, p := range c.sites {
			if c.observed[way][other].count > 0 {
				p.T = float64((1-2*way)*c.lag) * c.step
				c.lags, c.owners = append(c.lags, p.Sub(c.sites[site])), append(c.owners, &means[other])
			}
		}
	} else {
		member := func(e *entry) form.Point { return c.members[int(e.first)+c.random.below(int(e.count))].Point }
		entries := c.bySite[site]
		for i, samples := 0, min(c.samples, len(entries)); i < samples; i++ {
			own := entries[(2*i+1)*len(entries)/(2*samples)]
			if frame := c.shifts[way][own.frame]; frame >= 0 {
				for _, other := range partners[frame] {
					c.lags, c.owners = append(c.lags, member(&other).Sub(member(own))), append(c.owners, &means[other.site])
				}
			}
		}
	}
	c.values = slices.Grow(c.values[:0], len(c.lags))[:len(c.lags)]
	c.model.lags.Lags(c.lags, c.values)
	for i, owner := range c.owners {
		owner.add(-c.values[i])
	}
}

func (g *bothWays) delta(site int) (value float64, known bool) {
	return g[0][site].value() - g[1][site].value(), g[0][site].count > 0 && g[1][site].count > 0
}

// deltas returns δ for each site, or nil if g is.
func (g *bothWays) deltas() []*float64 {
	if g == nil {
		return nil
	}
	all := make([]*float64, len(g[0]))
	for site := range all {
		if value, known := g.delta(site); known {
			all[site] = &value
		}
	}
	return all
}

// average returns δ̄, to which the site itself adds a 0. It is nil if no other site has a δ.
func (g *bothWays) average(own int) *float64 {
	total := mean{count: 1}
	for site := range g[0] {
		if value, known := g.delta(site); known && site != own {
			total.add(value)
		}
	}
	if total.count == 1 {
		return nil
	}
	return new(total.value())
}
