package neighbors

import "math"

type candidate struct {
	distance float64
	rank     int32
}

// search finds the nearest items of lower rank. It keeps its buffer between queries.
type search struct {
	tree   *tree
	at     vector
	slant  vector // see slantOf
	weight float64
	before int32
	worst  float64     // the distance to beat
	heap   []candidate // the farthest is first
}

// nearest returns the ranks of up to cap(out) items before the given rank, nearest first.
func (s *search) nearest(t *tree, at vector, weight float64, before int32, out []int32) []int32 {
	count := min(cap(out), int(before))
	if count == 0 {
		return out[:0]
	}
	s.tree, s.at, s.weight, s.before, s.worst, s.heap = t, at, weight, before, math.Inf(1), s.heap[:0]
	for range count {
		s.heap = append(s.heap, candidate{distance: math.Inf(1)})
	}
	if s.slant == (vector{}) {
		s.visit(0)
	} else {
		s.visitSlanted(0)
	}
	out = out[:count]
	for last := count - 1; last >= 0; last-- {
		out[last] = s.heap[0].rank
		if last > 0 {
			replaceTop(s.heap[:last], s.heap[last])
		}
	}
	return out
}

func (s *search) visit(k int) {
	nodes := s.tree.nodes
	if s.tree.isLeaf(k) {
		items := s.tree.items[nodes[k].start:nodes[k].end]
		for i := 0; i < len(items) && items[i].rank < s.before; i++ {
			if d := squaredDistance(&s.at, &items[i].at, s.weight); d < s.worst {
				replaceTop(s.heap, candidate{d, items[i].rank})
				s.worst = s.heap[0].distance
			}
		}
		return
	}
	near, far := 2*k+1, 2*k+2
	nearGap, farGap := nodes[near].gap(&s.at, s.weight), nodes[far].gap(&s.at, s.weight)
	if farGap < nearGap {
		near, far, nearGap, farGap = far, near, farGap, nearGap
	}
	if nearGap < s.worst && nodes[near].earliest < s.before {
		s.visit(near)
	}
	if farGap < s.worst && nodes[far].earliest < s.before {
		s.visit(far)
	}
}

// replaceTop drops the farthest candidate of a max-heap in favour of c.
func replaceTop(heap []candidate, c candidate) {
	i := 0
	for child := 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1].distance > heap[child].distance {
			child++
		}
		if heap[child].distance <= c.distance {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = c
}
