package likelihood

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/kernels"
)

// An approximate likelihood looks back only a few readings at each site. If a site effect lasts longer,
// every stretch of the record seems to tell something new about the mean, whose error comes out too small.
//
// The cure is to split the covariance as K = S + L. The slow part L of the site effects is a sum of
// exponentials in time, so a product with it takes one pass over each site's series. The rest has a
// short memory, and Vecchia's sparse R gives RᵀR ≈ S⁻¹. Then YᵀK⁻¹X = (RY)ᵀ(I + RLRᵀ)⁻¹(RX), which
// conjugate gradients find.

const (
	// shortMemory, in time steps, is how long a site effect may last and still be left to the neighbours.
	shortMemory = 3
	// negligibleShare of a coefficient's variance moves its standard error by 2%, and is not worth a correction.
	negligibleShare = 0.04
	// tolerableShare can move it by 7% at most. It is not worth the search for a correction, which takes longer than a window's whole fit.
	tolerableShare = 0.15
	// meanNeighbors are fewer where they would make more than mostWeights entries, which take 360 MB.
	meanNeighbors, mostWeights = 50, 3e7
)

// AllowForSiteEffects returns a value whose mean and errors allow for site effects that outlast what a settled
// method conditions on. The log-likelihood stays as it is, and so does all else where such effects hardly matter.
func (d *Data) AllowForSiteEffects(ctx context.Context, v Value, model kernels.Model, m Method) (Value, error) {
	compiled, err := covariance.Compile(model, d.Dim)
	if err != nil || !d.EstimatesMean() || d.IsExact(m) || !d.HasStations() || d.IsCensored() {
		return v, err
	}
	rest, effects := compiled.SplitSiteEffects(shortMemory * d.Step())
	if effects == nil {
		return v, nil
	}
	slow := newSlowPart(d.Layout, effects)
	if !slow.matters(d, v) {
		return v, nil
	}
	r, err := d.newWhitener(ctx, rest)
	if err != nil {
		return v, err
	}
	count := len(d.Columns)
	white, gram := make([][]float64, count), make([]float64, count*count)
	for c, column := range d.Columns {
		white[c] = make([]float64, len(column))
		r.times(white[c], column)
	}
	for c := 1; c < count && ctx.Err() == nil; c++ {
		weights := solveWhitened(ctx, r, slow, white[c])
		for k := range c + 1 {
			gram[c*count+k] = floats.Dot(weights, white[k])
			gram[k*count+c] = gram[c*count+k]
		}
	}
	exact := d.Value(Sums{Gram: gram}, false)
	if math.IsNaN(0*exact.LogLikelihood) || sameErrors(exact.Mean, v.Mean) {
		return v, ctx.Err()
	}
	v.Mean, v.MeanRoot = exact.Mean, exact.MeanRoot
	return v, ctx.Err()
}

func sameErrors(a, b Mean) bool {
	differ := func(x, y float64) bool { return math.Abs(2*math.Log(x/y)) > negligibleShare }
	for i, c := range a.Coefficients {
		if differ(c.StandardError, b.Coefficients[i].StandardError) {
			return false
		}
	}
	return !differ(a.StandardError, b.StandardError)
}

// solveWhitened returns (I + RLRᵀ)⁻¹b. It stops when bᵀx, which only grows, is known to 1e-7: the matrix is
// at least I, so the squared residual bounds what is left.
func solveWhitened(ctx context.Context, r *whitener, slow *slowPart, b []float64) []float64 {
	const tolerance, mostSteps = 1e-7, 2000
	n := len(b)
	x, residual, direction := make([]float64, n), slices.Clone(b), slices.Clone(b)
	inData, smoothed, image := make([]float64, n), make([]float64, n), make([]float64, n)
	square, found := floats.Dot(b, b), 0.0
	for step := 0; step < mostSteps && square > tolerance*found && ctx.Err() == nil; step++ {
		r.transposeTimes(inData, direction)
		slow.times(smoothed, inData)
		r.times(image, smoothed)
		floats.Add(image, direction)
		length := square / floats.Dot(direction, image)
		floats.AddScaled(x, length, direction)
		floats.AddScaled(residual, -length, image)
		next := floats.Dot(residual, residual)
		floats.AddScaledTo(direction, residual, next/square, direction)
		found, square = found+length*square, next
	}
	return x
}

// slowPart is L: a sum of covariances variance·exp(−|u|/timeRange) within each site.
type slowPart struct {
	order     []int32 // the rows, by site and then time
	variances []float64
	kept      [][]float64 // for each exponential, the correlation of each entry of order with the one before it
}

func newSlowPart(l *Layout, effects []covariance.SiteEffect) *slowPart {
	s := &slowPart{order: node.Rows(len(l.Points))}
	slices.SortFunc(s.order, func(a, b int32) int {
		if l.SiteOf[a] != l.SiteOf[b] {
			return int(l.SiteOf[a] - l.SiteOf[b])
		}
		return cmp.Compare(l.Points[a].T, l.Points[b].T)
	})
	for _, effect := range effects {
		kept := make([]float64, len(s.order)+1)
		for i, row := range s.order[1:] {
			if before := s.order[i]; l.SiteOf[before] == l.SiteOf[row] {
				kept[i+1] = math.Exp((l.Points[before].T - l.Points[row].T) / effect.TimeRange)
			}
		}
		s.variances, s.kept = append(s.variances, effect.Variance), append(s.kept, kept)
	}
	return s
}

// times sets out to L·v.
func (s *slowPart) times(out, v []float64) {
	clear(out)
	for e, kept := range s.kept {
		variance, past, future := s.variances[e], 0.0, 0.0
		for i, row := range s.order {
			past = kept[i]*past + v[row]
			out[row] += variance * past
		}
		for i, row := range slices.Backward(s.order) {
			out[row] += variance * future
			future = kept[i] * (future + v[row])
		}
	}
}

// matters reports whether L is more than a tolerable share of the variance of any coefficient. It judges by the
// least-squares estimate, whose weights are the orthonormal regressors over n.
func (s *slowPart) matters(d *Data, v Value) bool {
	n, image := float64(len(d.Points)), make([]float64, len(d.Points))
	for k, regressor := range d.Columns[1:] {
		s.times(image, regressor)
		// The inverse of a diagonal entry of the information is at most that coefficient's variance.
		if information := v.gram[(k+1)*(len(d.Columns)+1)]; floats.Dot(image, regressor)/(n*n)*information > tolerableShare {
			return true
		}
	}
	return false
}
