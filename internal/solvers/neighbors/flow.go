package neighbors

import (
	"math"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
)

// A measure with a flow has no coordinates of its own, since its velocity differs from point to point. So the tree
// is that of its mean velocity, and each search leans through it along the path of the point that it starts from.

// slantOf returns the function that gives that lean, as the change in a tree's coordinates
// for each unit of its time. It returns nil if the measure has no flow.
func slantOf(m Measure, timeScale float64) func(form.Point) vector {
	if m.Flow == nil || timeScale == 0 {
		return nil
	}
	field, dim := m.Flow.Field(), int(math.Sqrt(float64(len(m.Stretch))))
	return func(p form.Point) vector {
		v := field(p).Times(1 / timeScale)
		if dim > 0 {
			v = form.Lag(linalg.Apply(m.Stretch, v.Space(dim)), 0)
		}
		bounded := func(x float64) float64 { return float64(float32(max(-1e30, min(x, 1e30)))) } // and alike in any units
		return vector{bounded(v.X), bounded(v.Y), bounded(v.Z)}
	}
}

// follow makes the next searches lean as a source does at a point.
func (s *search) follow(from *source, p *form.Point) {
	if s.slant = (vector{}); from.slant != nil {
		s.slant = from.slant(*p)
	}
}

// visitSlanted is [search.visit] for a search that leans.
func (s *search) visitSlanted(k int) {
	nodes := s.tree.nodes
	if s.tree.isLeaf(k) {
		items := s.tree.items[nodes[k].start:nodes[k].end]
		for i := 0; i < len(items) && items[i].rank < s.before; i++ {
			at := &items[i].at
			t := at[3] - s.at[3]
			x, y, z := at[0]-s.at[0]-t*s.slant[0], at[1]-s.at[1]-t*s.slant[1], at[2]-s.at[2]-t*s.slant[2]
			if d := x*x + y*y + z*z + s.weight*t*t; d < s.worst {
				replaceTop(s.heap, candidate{d, items[i].rank})
				s.worst = s.heap[0].distance
			}
		}
		return
	}
	near, gaps := 0, [2]float64{s.slantedGap(&nodes[2*k+1]), s.slantedGap(&nodes[2*k+2])}
	if gaps[1] < gaps[0] {
		near = 1
	}
	for _, side := range [2]int{near, 1 - near} {
		if gaps[side] < s.worst {
			s.visitSlanted(2*k + 1 + side)
		}
	}
}

// slantedGap bounds the squared distance to a node's box from below, by the stretch of the path that lies within the box's times.
func (s *search) slantedGap(n *branch) float64 {
	if n.earliest >= s.before {
		return math.Inf(1)
	}
	t := outside(s.at[3], n.low[3], n.high[3])
	sum, middle, half := s.weight*t*t, (n.low[3]+n.high[3])/2-s.at[3], (n.high[3]-n.low[3])/2
	for axis, slant := range s.slant[:3] {
		reach := half * math.Abs(slant)
		gap := outside(s.at[axis]+middle*slant, n.low[axis]-reach, n.high[axis]+reach)
		sum += gap * gap
	}
	return sum / 4
}
