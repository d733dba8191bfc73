package node

import "github.com/driftfield/driftfield/internal/numerics/form"

// Linearise replaces Chain by its matrix, for a θ of some size. That pays where a kernel is drained after every block.
func (l *Lags) Linearise(size int) {
	type entry struct {
		from   *float64
		to     int
		weight float64
	}
	var entries []entry
	held, probe := make([]form.Partials, len(l.Forms)), make([]form.Partials, len(l.Forms))
	for i, f := range l.Forms {
		held[i] = f.Drain()
	}
	for i := range held {
		for k, from := range numbersOf(&held[i]) {
			for j := range probe { // which Chain may change
				probe[j] = form.Partials{Shapes: make([]float64, len(held[j].Shapes))}
			}
			*numbersOf(&probe[i])[k] = 1
			gradient := make([]float64, size)
			l.Chain(probe, gradient)
			for to, weight := range gradient {
				if weight != 0 {
					entries = append(entries, entry{from, to, weight})
				}
			}
		}
	}
	l.Chain = func(partials []form.Partials, gradient []float64) {
		for i := range partials {
			shapes := held[i].Shapes
			copy(shapes, partials[i].Shapes)
			held[i] = partials[i]
			held[i].Shapes = shapes
		}
		for _, e := range entries {
			gradient[e.to] += e.weight * *e.from
		}
	}
}

func numbersOf(d *form.Partials) []*float64 {
	numbers := []*float64{&d.Variance, &d.Range, &d.Decay}
	for _, list := range [][]float64{d.Velocity[:], d.Spread[:], d.Anisotropy[:], d.Shapes} {
		for i := range list {
			numbers = append(numbers, &list[i])
		}
	}
	return numbers
}
