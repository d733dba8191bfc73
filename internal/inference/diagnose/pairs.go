package diagnose

import (
	"math/bits"
	"math/rand/v2"
)

// sampler gives the same random choices on every run.
type sampler struct{ rand.PCG }

func newSampler() *sampler { return &sampler{*rand.NewPCG(1, 2)} }

// below returns a whole number from 0 up to n.
func (s *sampler) below(n int) int {
	high, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(high)
}

// pairing is the pairs of readings that lie some steps apart in time and within a reach along x.
// If they are more than a budget, it holds one in every stride, each pair as likely as the next.
type pairing struct {
	*Record
	earlier []int // of each frame
	reach   float64
	stride  int
}

func (r *Record) pairs(lag int, reach float64, budget int) pairing {
	p, total := pairing{Record: r, earlier: r.shifted(-lag), reach: reach * (1 + edge)}, 0
	p.windows(func(_, _, low, high int) { total += high - low })
	p.stride = max(1, (total+budget-1)/budget)
	return p
}

// windows gives each reading's frame, its position, and the span of its partners.
func (p pairing) windows(visit func(frame, a, low, high int)) {
	for i, f := range p.frames {
		if p.earlier[i] < 0 {
			continue
		}
		g := p.frames[p.earlier[i]]
		low, high := g.start, g.start
		for a := f.start; a < f.end; a++ {
			x := p.readings[a].X
			for low < g.end && x-p.readings[low].X > p.reach {
				low++
			}
			if g == f { // within one step, each pair counts once
				high = a
			}
			for g != f && high < g.end && p.readings[high].X-x <= p.reach {
				high++
			}
			visit(i, a, low, high)
		}
	}
}

// each visits the pairs, the same ones every time, with the frame of the later reading.
func (p pairing) each(visit func(frame int, later, earlier *reading)) {
	random := newSampler()
	p.windows(func(frame, a, low, high int) {
		for b := low + random.below(p.stride); b < high; b += p.stride {
			visit(frame, &p.readings[a], &p.readings[b])
		}
	})
}
