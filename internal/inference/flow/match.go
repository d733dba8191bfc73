package flow

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// A descent finds a velocity only if its start leaves the patterns overlapping. Block matching has no such limit. It cuts
// the data into tiles, and tries in each every shift from one time to the next, for the least mean squared difference.
const (
	tilesAcross, readingsPerTile = 6, 160
	shifts                       = 7 // that are tried to each side of the constant fit's
)

// match is the velocity that suits one tile best.
type match struct {
	at, velocity form.Point
	weight       float64 // how clearly it does, from 0 to 1
}

// matched returns some unknowns with the first layer following the tiles' own velocities, or nil where the design has no frames to match.
func (s *search) matched(start []float64) []float64 {
	d := s.Data
	if len(s.layers) == 0 || d.Dim > 2 || !(d.HasStations() || d.Grid() != nil) || d.SiteGap() == 0 {
		return nil
	}
	l, term := s.layers[0], s.Space.Model(start[:s.Space.Size]).Terms[s.layers[0].term]
	length, _ := d.Scales(term, nil)
	bin, drift := d.SiteGap()*math.Ceil(length/d.SiteGap()/4), form.Lag(term.Drift(), 0)
	frames, frameOf := make([][]int32, len(d.Times)), make([]int, len(d.Points))
	for row, p := range d.Points {
		frameOf[row], _ = slices.BinarySearch(d.Times, p.T)
		frames[frameOf[row]] = append(frames[frameOf[row]], int32(row))
	}
	var matches []match
	for _, tile := range s.tiles(s.Flows[l.term].Splines[l.spline].Counts, frameOf) {
		if m := s.match(tile, frames, frameOf, drift, bin); m.weight > 0 {
			m.velocity = m.velocity.Sub(drift).Times(1 / term.Pace())
			matches = append(matches, m)
		}
	}
	return s.regress(start, matches, bin/d.Step()/term.Pace())
}

// tiles cuts the readings that come a step after others along the axes on which a spline varies, and keeps a few of each tile.
func (s *search) tiles(counts, frameOf []int) (tiles [][]int32) {
	d := s.Data
	low, _ := design.Bounds(d.Points)
	cuts, total := [3]int{1, 1, max(1, 2*(counts[d.Dim]-3))}, 1
	for axis := range cuts {
		if axis < d.Dim && counts[axis] > 1 {
			cuts[axis] = max(2, min(tilesAcross, counts[axis]))
		}
		total *= cuts[axis]
	}
	tiles = make([][]int32, total)
	for row, p := range d.Points {
		if f := frameOf[row]; f > 0 && math.Abs((p.T-d.Times[f-1])/d.Step()-1) < 0.2 {
			p, tile := p.Sub(low), 0
			for axis, share := range [3]float64{p.X / d.Size.X, p.Y / d.Size.Y, p.T / d.Size.T} {
				if cuts[axis] > 1 {
					tile = tile*cuts[axis] + min(int(share*float64(cuts[axis])), cuts[axis]-1)
				}
			}
			tiles[tile] = append(tiles[tile], int32(row))
		}
	}
	for i, tile := range tiles {
		if len(tile) > readingsPerTile {
			tiles[i] = make([]int32, readingsPerTile)
			for k := range tiles[i] {
				tiles[i][k] = tile[scattered(k, len(tile))]
			}
		}
		slices.SortStableFunc(tiles[i], func(a, b int32) int { return frameOf[a] - frameOf[b] })
	}
	return slices.DeleteFunc(tiles, func(tile []int32) bool { return len(tile) < readingsPerTile/4 })
}

// match sorts the pairs of a tile's readings with those a step earlier into square bins by their lag.
func (s *search) match(tile []int32, frames [][]int32, frameOf []int, drift form.Point, bin float64) (m match) {
	const side = 2*shifts + 1
	points, step := s.Data.Points, s.Data.Step()
	centre := form.Point{X: bin * math.Round(drift.X*step/bin), Y: bin * math.Round(drift.Y*step/bin)}
	own := make([]form.Point, len(tile))
	for i, row := range tile {
		own[i], m.at = points[row].Sub(centre), m.at.Add(points[row].Times(1/float64(len(tile))))
	}
	low, high := design.Bounds(own)
	var sums, counts [side][side]float64
	var near []int32
	for i, row := range tile {
		if reach := side * bin / 2; i == 0 || frameOf[row] != frameOf[tile[i-1]] {
			near = slices.DeleteFunc(append(near[:0], frames[frameOf[row]-1]...), func(other int32) bool {
				p := &points[other]
				return p.X < low.X-reach || p.X > high.X+reach || p.Y < low.Y-reach || p.Y > high.Y+reach
			})
		}
		for _, other := range near {
			// A site's own past says more of the site than of the wind.
			x, y := (own[i].X-points[other].X)/bin+side/2.0, (own[i].Y-points[other].Y)/bin+side/2.0
			if gap := s.Residuals[row] - s.Residuals[other]; x >= 0 && x < side && y >= 0 && y < side && s.Data.SiteOf[row] != s.Data.SiteOf[other] {
				sums[int(x)][int(y)] += gap * gap
				counts[int(x)][int(y)]++
			}
		}
	}
	// Each bin borrows from those around it, and from the mean of them all, so that a few pairs cannot win by luck.
	const borrowed = 8
	sum, count := 0.0, 0.0
	for x := range side {
		sum, count = sum+floats.Sum(sums[x][:]), count+floats.Sum(counts[x][:])
	}
	for cell := range side * side {
		x, y, local, pairs := cell/side, cell%side, borrowed*sum/count, float64(borrowed)
		for i := max(0, x-1); i <= min(x+1, side-1); i++ {
			for j := max(0, y-1); j <= min(y+1, side-1); j++ {
				weight := 1 / float64(1+(i-x)*(i-x)) / float64(1+(j-y)*(j-y))
				local, pairs = local+weight*sums[i][j], pairs+weight*counts[i][j]
			}
		}
		if weight := 1 - local/pairs/(sum/count); weight > m.weight && (s.Data.Dim == 2 || y == shifts) {
			m.weight, m.velocity = weight, centre.Add(form.Point{X: bin * float64(x-shifts), Y: bin * float64(y-shifts)}).Times(1/step)
		}
	}
	return m
}

// regress fits the first layer and its term's velocity to the departures of some matches, whose errors are about
// of one size. Each round weighs down the matches that the last left far off, since a few are always wrong.
func (s *search) regress(start []float64, matches []match, size float64) []float64 {
	const rounds = 4
	own, dim, layers := s.Space.Size, s.Data.Dim, slices.Clone(s.layers)
	for i := range layers {
		layers[i].off = i > 0
	}
	term, jacobian := layers[0].term, s.Space.Jacobian(start[:own])
	velocity, _ := s.Space.Shape.Find(term, param.Velocity)
	var slopes [][]float64 // of each component of each match, by the unknowns
	var basis node.Basis
	for _, m := range matches {
		_ = s.Flows[term].Locate(&basis, m.at) // which a spline never refuses
		for axis := range dim {
			slope, unit := make([]float64, s.size), [3]float64{}
			for i, row := range jacobian {
				slope[i] = velocity.In(row)[axis]
			}
			unit[axis] = 1
			basis.Pull(form.Lag(unit[:], 0), slope[s.starts[term]:])
			slopes = append(slopes, slope)
		}
	}
	move := make([]float64, s.size)
	for round := range rounds {
		q := quadratic{x: make([]float64, s.size), gradient: make([]float64, s.size), information: linalg.New(s.size, s.size), dispersion: 1}
		q.damping = slices.Repeat([]float64{1e-3}, s.layers[0].first)
		squares := squares{sum: q.information}
		for i, m := range matches {
			miss, targets := 0.0, m.velocity.Space(dim)
			for axis, slope := range slopes[i*dim:][:dim] {
				miss += math.Pow((floats.Dot(slope, move)-targets[axis])/size, 2)
			}
			weight := m.weight / (size * size) / (1 + miss*float64(round)/(2*rounds))
			for axis, slope := range slopes[i*dim:][:dim] {
				floats.AddScaled(q.gradient, -weight*targets[axis], slope)
				squares.addDense(weight, slope)
			}
		}
		mirror(q.information)
		q.smooth(layers)
		if move = q.solve(layers).step; move == nil || layers[0].off {
			return nil
		}
	}
	return floats.AddTo(move, move, start)
}
