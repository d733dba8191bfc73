package uncertainty

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// cutoff is the fall in log-likelihood at the end of a 95% interval.
const cutoff = Z95 * Z95 / 2

// region describes the models that fit about as well as the best one.
//
// The curvature describes it in the directions where the likelihood is a parabola. It cannot where
// the likelihood is level, leaves an edge of the space, or has a cusp. There the likelihood itself is followed.
type region struct {
	o     *objective.Objective // set for rough, short descents
	top   objective.Point
	stiff *objective.Curvature // over the directions that the curvature describes
	walks []walk
	walls []wall
}

// A quantity is some numbers that depend on the coordinates, such as a parameter's entries or a drift.
type quantity func(w []float64) []float64

// margins say how far a quantity can move.
type margins struct {
	covariance   []float64 // in row order
	below, above []float64 // from each number to the ends of its 95% interval
	adrift       float64   // the furthest that it moves where the likelihood never falls
}

// newRegion explores the surroundings of an optimum that has converged.
func newRegion(best Optimum) *region {
	rough := *best.Objective
	if rough.StandIn != nil { // on which the curvature was measured
		rough = *rough.StandIn
	}
	rough.Tolerance, rough.IsMain = 0.03, false // which moves an end by under 1%
	r, space := &region{o: &rough, top: best.Point}, rough.Space

	var normals [][]float64
	for _, x := range space.Free {
		if edge, onEdge := best.Edges[x.Path]; onEdge {
			normals = append(normals, edgeNormals(x, edge, best.W, space.Shape.Dim)...)
		}
	}
	var level objective.Curvature
	r.stiff, level = splitCurvature(best.Curvature, normals, rough.Flat)
	if best.Objective.StandIn != nil {
		r.top = rough.Descend(objective.Point{W: best.W}, r.stiff)
	}
	for _, x := range space.Free {
		if _, onEdge := best.Edges[x.Path]; !onEdge && x.Count == 1 && x.Domain.Min == 0 && !x.IsLogarithmic() {
			value := func(w []float64) []float64 { return x.In(space.Theta(w)) }
			r.walls = append(r.walls, newWall(value(r.top.W)[0], r.slopes(value)))
		}
	}
	for _, normal := range normals { // an edge folds back, so its two sides are alike
		r.follow(normal, 2*best.Curvature.Loss(best.W, objective.Stepped(best.W, 1, normal)), 1)
	}
	for k, direction := range level.Directions {
		r.follow(direction, level.Values[k], -1, 1)
	}
	for _, x := range space.Velocities() {
		for k := range x.Count {
			if best.Pinned[x.Path] && !isZero(x.Coordinates(best.W)) {
				r.follow(objective.Axis(space.Size, x.First+k), float64(rough.Size), -1, 1)
			}
		}
	}
	return r
}

// edgeNormals returns orthonormal directions in which a parameter leaves its edge.
func edgeNormals(x objective.Slot, edge objective.Edge, w []float64, dim int) (normals [][]float64) {
	add := func(part []float64) {
		normal := make([]float64, len(w))
		copy(x.Coordinates(normal), part)
		for _, other := range normals {
			floats.AddScaled(normal, -floats.Dot(normal, other), other)
		}
		normals = append(normals, floats.ScaleTo(normal, 1/floats.Norm(normal, 2), normal))
	}
	switch {
	case x.Count == 1:
		add([]float64{1})
		return normals
	case !objective.IsSpread(x.Role): // an anisotropy, whose edge is a sphere
		add(x.Coordinates(w))
		return normals
	}
	// The coordinates are the triangle of a root S, which keeps its rank while aᵀSb = 0 for all a and b in its null space.
	root := make([]float64, dim*dim)
	for i := range root {
		row, column := max(i/dim, i%dim), min(i/dim, i%dim)
		root[i] = x.Coordinates(w)[row*(row+1)/2+column]
	}
	_, axes := linalg.Eigen(linalg.Power(root, dim, 2), dim)
	null := axes[edge.Rank:]
	for k, a := range null {
		for _, b := range null[:k+1] {
			part := make([]float64, x.Count)
			for i := range root {
				row, column := max(i/dim, i%dim), min(i/dim, i%dim)
				part[row*(row+1)/2+column] += a[i/dim] * b[i%dim]
			}
			add(part)
		}
	}
	return normals
}

// splitCurvature confines a curvature to the directions across some normals, and takes out those in which it is level.
// Differences across an edge are not to be trusted, and one false eigenvalue would spoil every error.
func splitCurvature(c *objective.Curvature, normals [][]float64, flat float64) (stiff *objective.Curvature, level objective.Curvature) {
	stiff = c.Borrowed(1)
	if len(c.Values) == 0 {
		return stiff, level
	}
	n := len(c.Directions[0])
	for _, direction := range stiff.Directions {
		for _, normal := range normals {
			floats.AddScaled(direction, -floats.Dot(direction, normal), normal)
		}
	}
	// These directions span what is left, so their own scatter has eigenvalues of 1 there and 0 elsewhere.
	spans, basis := linalg.Eigen(scatter(slices.Repeat([]float64{1}, len(c.Values)), stiff.Directions), n)
	basis = basis[:int(math.Round(floats.Sum(spans)))]
	inBasis := make([][]float64, len(c.Values))
	for k, direction := range stiff.Directions {
		for _, b := range basis {
			inBasis[k] = append(inBasis[k], floats.Dot(b, direction))
		}
	}
	if stiff.Values, stiff.Directions = nil, nil; len(basis) == 0 {
		return stiff, level
	}
	values, vectors := linalg.Eigen(scatter(c.Values, inBasis), len(basis))
	for k, value := range values {
		direction := make([]float64, n)
		for i, b := range basis {
			floats.AddScaled(direction, vectors[k][i], b)
		}
		if value < flat {
			level.Values, level.Directions = append(level.Values, value), append(level.Directions, direction)
		} else {
			stiff.Values, stiff.Directions = append(stiff.Values, value), append(stiff.Directions, direction)
		}
	}
	return stiff, level
}

// scatter returns the sum of the outer products of at least one vector, each times its weight.
func scatter(weights []float64, vectors [][]float64) []float64 {
	n := len(vectors[0])
	matrix := make([]float64, n*n)
	for k, v := range vectors {
		for i := range matrix {
			matrix[i] += weights[k] * (v[i/n] * v[i%n])
		}
	}
	return matrix
}

// slopes returns how far a quantity moves in one standard error along each stiff direction.
func (r *region) slopes(q quantity) (all [][]float64) {
	const step = 1e-5
	for k, direction := range r.stiff.Directions {
		slope := q(objective.Stepped(r.top.W, step, direction))
		floats.Sub(slope, q(objective.Stepped(r.top.W, -step, direction)))
		floats.Scale(1/(2*step*math.Sqrt(r.stiff.Values[k])), slope)
		all = append(all, slope)
	}
	return all
}

// margins applies the delta method to a quantity, and adds in squares how far it moves on each walk.
// If profiled, each number's part from the curvature is first stretched to the width of its profile likelihood.
func (r *region) margins(q quantity, profiled bool) margins {
	centre, slopes := q(r.top.W), r.slopes(q)
	n := len(centre)
	m := margins{covariance: make([]float64, n*n), below: make([]float64, n), above: make([]float64, n)}
	if profiled && r.o.Size < r.o.ManyObservations {
		r.stretch(q, slopes)
	}
	add := func(shift []float64, weight float64) {
		floats.Add(m.covariance, scatter([]float64{weight}, [][]float64{shift}))
	}
	for _, slope := range slopes {
		add(slope, 1)
	}
	for i := range n {
		m.below[i] = Z95 * math.Sqrt(m.covariance[i*n+i])
		m.above[i] = m.below[i]
		for _, w := range r.walls {
			below, above := w.shares(slopes, i)
			m.below[i], m.above[i] = below*m.below[i], above*m.above[i]
		}
	}
	for _, w := range r.walks {
		low, high, longest := make([]float64, n), make([]float64, n), make([]float64, n)
		for _, s := range w.stops {
			shift := q(s.w)
			floats.Sub(shift, centre)
			floats.Scale(s.scale, shift)
			for i, x := range shift {
				low[i], high[i] = min(low[i], x), max(high[i], x)
			}
			if floats.Norm(shift, 2) > floats.Norm(longest, 2) {
				longest = shift
			}
		}
		for i := range n {
			m.below[i], m.above[i] = math.Hypot(m.below[i], low[i]), math.Hypot(m.above[i], high[i])
		}
		if add(longest, 1/(Z95*Z95)); w.endless {
			m.adrift = max(m.adrift, floats.Norm(longest, 2))
		}
	}
	return m
}

func isZero(v []float64) bool { return floats.Norm(v, 2) == 0 }
