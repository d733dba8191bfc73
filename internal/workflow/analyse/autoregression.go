package analyse

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
)

const (
	mostResponses  = 8000 // enough to tell apart any two recipes that differ in a way that matters
	neighbourCount = 14
	stretchCount   = 16 // of the record, each long enough to be nearly independent of the others
)

// The kinds of earlier neighbour. Each gives two predictors: the nearest, and the mean of the rest.
const (
	sameSite = iota
	sameTime
	neither
	kinds
	predictors = 2*kinds + 1 // with a constant
)

// autoregression is a working model that predicts each reading from its nearest earlier ones in space and
// time. It allows for correlation, yet least squares fits it, so each recipe can have a fit of its own.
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

// logDensities fits the autoregression to some values, and returns the log-likelihood of each stretch.
func (ar *autoregression) logDensities(values []float64) (parts [stretchCount]float64) {
	errors := ar.errors(values)
	variance := floats.Dot(errors, errors) / float64(len(errors))
	for k := range parts {
		from, to := ar.stretch(k)
		parts[k] = -(float64(to-from)*math.Log(2*math.Pi*variance) + floats.Dot(errors[from:to], errors[from:to])/variance) / 2
	}
	return parts
}

// errors returns what least squares leaves of each response.
func (ar *autoregression) errors(values []float64) []float64 {
	mean, spread := floats.Sum(values)/float64(len(values)), cmp.Or(floats.Max(values)-floats.Min(values), 1)
	rows, errors := make([][predictors]float64, len(ar.responses)), make([]float64, len(ar.responses))
	gram, moments := make([]float64, predictors*predictors), make([]float64, predictors)
	for i, response := range ar.responses {
		row := rows[i][:]
		for kind, near := range ar.neighbours[i] {
			for k, other := range near {
				if z := (values[other] - mean) / spread; k == 0 {
					row[2*kind] = z
				} else {
					row[2*kind+1] += z / float64(len(near)-1)
				}
			}
			if len(near) == 1 {
				row[2*kind+1] = row[2*kind]
			}
		}
		row[predictors-1], errors[i] = 1, values[response]-mean
		for a, x := range row {
			moments[a] += x * errors[i]
			for b, y := range row {
				gram[a*predictors+b] += x * y
			}
		}
	}
	// A design may lack some kinds of neighbour, and the least-norm solution passes over them.
	coefficients := make([]float64, predictors)
	sizes, axes := linalg.Eigen(gram, predictors)
	for k, size := range sizes {
		if size > 1e-12*sizes[0] {
			floats.AddScaled(coefficients, floats.Dot(axes[k], moments)/size, axes[k])
		}
	}
	for i := range errors {
		errors[i] -= floats.Dot(rows[i][:], coefficients)
	}
	return errors
}
