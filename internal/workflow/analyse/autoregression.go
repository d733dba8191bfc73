package analyse

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
)

const (
	mostResponses  = 8000 // enough to tell apart any two recipes that differ in a way that matters
	neighbourCount = 14
	stretchCount   = 16 // of the record, each long enough to be nearly independent of the others
)

// The kinds of earlier neighbour.
const (
	sameSite = iota
	sameTime
	neither
	kinds
)

// autoregression is a working model that predicts each reading from its nearest earlier ones in space and
// time. It allows for correlation, yet a regression fits it, so each recipe can have a fit of its own.
type autoregression struct {
	responses  []int32          // rows, in order of time
	neighbours [][kinds][]int32 // of each response, the nearest first
	share      float64          // of the rows that are responses
}

func newAutoregression(d *design.Design) *autoregression {
	order := make([]int32, len(d.Points))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(i, j int32) int {
		p, q := &d.Points[i], &d.Points[j]
		if p.T != q.T {
			return cmp.Compare(p.T, q.T)
		}
		return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y), cmp.Compare(p.Z, q.Z), cmp.Compare(i, j))
	})
	points := dataset.Pick(d.Points, order)
	// A step in time counts as a little less than the gap between sites, so that a site's own past comes first.
	query := neighbors.NewQuery(points, []neighbors.Measure{{TimeScale: 0.9 * cmp.Or(d.SiteGap(), 1) / cmp.Or(d.Step(), 1)}}, neighbourCount)
	ar := &autoregression{}
	wanted := float64(mostResponses) / float64(len(points))
	var near []int32
	for rank, p := range points {
		// Multiples of the golden ratio fall in step with no count of stations.
		if _, place := math.Modf(float64(rank) * math.Phi); place >= wanted {
			continue
		}
		var own [kinds][]int32
		near = query.Near(near[:0], p, rank)
		for _, other := range near {
			kind := neither
			if d.SiteOf[order[other]] == d.SiteOf[order[rank]] {
				kind = sameSite
			} else if points[other].T == p.T {
				kind = sameTime
			}
			own[kind] = append(own[kind], order[other])
		}
		ar.responses, ar.neighbours = append(ar.responses, order[rank]), append(ar.neighbours, own)
	}
	ar.share = float64(len(ar.responses)) / float64(len(points))
	return ar
}

// stretch returns the bounds of one stretch of the responses.
func (ar *autoregression) stretch(k int) (from, to int) {
	return k * len(ar.responses) / stretchCount, (k + 1) * len(ar.responses) / stretchCount
}

// logDensities fits the autoregression to some values, and returns each response's part in the log-likelihood.
// Of censored neighbours it takes both the limit and the fact, so that it learns how far below the limit they lie.
func (ar *autoregression) logDensities(d dataset.Data) []float64 {
	mean, spread := floats.Sum(d.Value)/float64(d.Len()), cmp.Or(floats.Max(d.Value)-floats.Min(d.Value), 1)
	r, width := regression{censored: dataset.Pick(d.Censored, ar.responses)}, 1+2*kinds
	if r.censored != nil {
		width += 2 * kinds
	}
	cells := make([]float64, width*len(ar.responses))
	for i, response := range ar.responses {
		row := cells[i*width:][:width]
		row[0] = 1
		summarise(row[1:], &ar.neighbours[i], func(other int32) float64 { return (d.Value[other] - mean) / spread })
		if r.censored != nil {
			summarise(row[1+2*kinds:], &ar.neighbours[i], func(other int32) float64 {
				if d.Censored[other] {
					return 1
				}
				return 0
			})
		}
		r.rows, r.responses = append(r.rows, row), append(r.responses, (d.Value[response]-mean)/spread)
	}
	parts, logSpread := r.logDensities(), math.Log(spread)
	for i, response := range ar.responses {
		if !d.IsCensored(int(response)) {
			parts[i] -= logSpread
		}
	}
	return parts
}

// summarise writes two predictors for each kind of neighbour: the nearest, and the mean of the rest.
func summarise(row []float64, neighbours *[kinds][]int32, value func(int32) float64) {
	for kind, near := range neighbours {
		for k, other := range near {
			if k == 0 {
				row[2*kind] = value(other)
			} else {
				row[2*kind+1] += value(other) / float64(len(near)-1)
			}
		}
		if len(near) == 1 {
			row[2*kind+1] = row[2*kind]
		}
	}
}
