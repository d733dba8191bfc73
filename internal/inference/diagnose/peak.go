package diagnose

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// A move changes the correlation most along the short axis of the patterns, so the direction in which the
// asymmetry is greatest leans toward that axis. But whatever their shape, the correlation with later readings
// peaks at the distance that they travel. So where the patterns are clearly stretched, that peak gives the direction.

// hill is the correlation of each class of pairs, at its mean lag in units of the correlation's reach.
type hill struct {
	dim             int
	lags            [][3]float64
	heights, weight []float64
}

// The surface is floor + rise·exp(−|L(h − peak)|^power), for a triangular L. These index its parameters,
// which go on with the peak and then with L, as a multiple of the identity plus the entries of a stretch.
const (
	floorAt = iota
	riseAt
	powerAt
	scaleAt
	peakAt
)

const (
	// clearStretch is the share of the round surface's misfit that a stretched one may leave.
	clearStretch = 0.5
	leastRatio   = 1.5  // of the axes; below it the lean is under 23°, and usually far less
	agreement    = 0.8  // a cosine
	leastTravel  = 0.35 // in one lag, as a share of the patterns' size
)

// peakDirection returns the direction of the peak if the patterns are clearly stretched, and otherwise the steepest one, which it is given.
func (m *mirror) peakDirection(steepest []float64) []float64 {
	dim := len(steepest)
	h, stretches := m.hill(), dim*(dim+1)/2-1
	if dim == 1 || len(h.lags) < 3*(peakAt+dim+stretches) {
		return steepest
	}
	start := append([]float64{0, slices.Max(h.heights), 1.5, 1}, floats.ScaleTo(make([]float64, dim), 0.2, steepest)...)
	round, roundMisfit := h.fit(start)
	stretched, misfit := h.fit(append(round, make([]float64, stretches)...))
	peak := stretched[peakAt : peakAt+dim]
	if !(misfit < clearStretch*roundMisfit && stretched[riseAt] > 0) {
		return steepest
	}
	// The stretch must account for the lean: the surface's own steepest direction must be near that of the data.
	curvature := h.curvature(stretched)
	slope := linalg.Apply(curvature, peak)
	bends, _ := linalg.Eigen(curvature, dim)
	ratio := math.Sqrt(bends[0] / bends[dim-1])
	// A move along the long axis changes little, so a slow drift would leave that part of the peak to chance.
	if !(ratio > leastRatio && floats.Dot(slope, peak) > leastTravel*leastTravel && floats.Dot(slope, steepest) > agreement*floats.Norm(slope, 2)) {
		return steepest
	}
	floats.Scale(1/floats.Norm(peak, 2), peak)
	return peak
}

func (m *mirror) hill() hill {
	h, reach := hill{dim: m.design.Dim}, mean{}
	m.weighted(func(c *class, weight float64) {
		distance := c.distance / c.product.count
		h.lags = append(h.lags, [3]float64{distance * c.direction[0], distance * c.direction[1], distance * c.direction[2]})
		// The pairs of a class share most of their noise, so it counts for less than their number.
		h.heights, h.weight = append(h.heights, c.values.correlation()), append(h.weight, math.Pow(c.product.count, 0.25))
		reach = mean{reach.sum + weight*distance, reach.count + weight}
	})
	for i := range h.lags {
		floats.Scale(1/reach.value(), h.lags[i][:])
	}
	return h
}

// factor returns L, row by row.
func (h hill) factor(theta []float64) (l [3][3]float64) {
	stretch := theta[peakAt+h.dim:]
	for i := range h.dim {
		l[i][i] = theta[scaleAt]
		for j := 0; j <= i && i > 0 && len(stretch) > 0; j++ {
			l[i][j], stretch = l[i][j]+stretch[0], stretch[1:]
		}
	}
	return l
}

// curvature returns LᵀL.
func (h hill) curvature(theta []float64) []float64 {
	square := make([]float64, h.dim*h.dim)
	for _, row := range h.factor(theta) {
		for i := range square {
			square[i] += row[i/h.dim] * row[i%h.dim]
		}
	}
	return square
}

func (h hill) errors(theta []float64) []float64 {
	l, errors := h.factor(theta), make([]float64, len(h.lags))
	var peak [3]float64
	copy(peak[:], theta[peakAt:peakAt+h.dim])
	for k, lag := range h.lags {
		square := 1e-4 // rounds off the top
		for _, row := range l[:h.dim] {
			x := row[0]*(lag[0]-peak[0]) + row[1]*(lag[1]-peak[1]) + row[2]*(lag[2]-peak[2])
			square += x * x
		}
		errors[k] = h.weight[k] * (h.heights[k] - theta[floorAt] - theta[riseAt]*math.Exp(-math.Exp(theta[powerAt]/2*math.Log(square))))
	}
	return errors
}

// fit improves the parameters by the method of Levenberg and Marquardt, and returns them with their sum of squared errors.
func (h hill) fit(theta []float64) ([]float64, float64) {
	const steps, nudge = 25, 1e-5
	n, errors, damping := len(theta), h.errors(theta), 1e-2
	misfit := floats.Dot(errors, errors)
	slopes := make([][]float64, n)
	for range steps {
		for i := range slopes {
			moved := slices.Clone(theta)
			moved[i] += nudge
			slopes[i] = h.errors(moved)
			floats.Scale(1/nudge, floats.SubTo(slopes[i], errors, slopes[i]))
		}
		before := misfit
		for ; misfit == before && damping < 1e4; damping *= 4 {
			next := dampedStep(theta, slopes, errors, damping)
			left := h.errors(next)
			if sum := floats.Dot(left, left); sum < misfit {
				theta, errors, misfit, damping = next, left, sum, damping/16
			}
		}
		if !(misfit < 0.999*before) {
			break
		}
	}
	return theta, misfit
}

func dampedStep(theta []float64, slopes [][]float64, errors []float64, damping float64) []float64 {
	n, next := len(theta), slices.Clone(theta)
	system := linalg.New(n, n+1)
	for i, slope := range slopes {
		for j := i; j < n; j++ {
			system.Set(i, j, floats.Dot(slope, slopes[j]))
		}
		system.Set(i, i, (1+damping)*system.At(i, i))
		system.Set(i, n, floats.Dot(slope, errors))
	}
	if !linalg.Cholesky(system, 0) {
		return next
	}
	step := make([]float64, n)
	for i := n - 1; i >= 0; i-- {
		row := system.Row(i)
		step[i] = (row[n] - floats.Dot(row[i+1:n], step[i+1:])) / row[i]
	}
	floats.Add(next, step)
	return next
}
