package node

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Winds is a table of known winds by place and time. It never changes, and nil is the empty one.
type Winds struct {
	points, winds []form.Point
	rows          map[form.Point]int32
}

// With returns the table with the winds at more points. A point that is there twice keeps its first.
func (w *Winds) With(points, winds []form.Point) *Winds {
	if w != nil {
		points, winds = slices.Concat(w.points, points), slices.Concat(w.winds, winds)
	}
	all := &Winds{points, winds, make(map[form.Point]int32, len(points))}
	for row, p := range slices.Backward(points) {
		all.rows[p] = int32(row)
	}
	return all
}

func (w *Winds) at(p form.Point) (wind form.Point, known bool) {
	if w != nil {
		if row, known := w.rows[p]; known {
			return w.winds[row], true
		}
	}
	return wind, false
}

const windBytes = 7 * 8

// Bytes returns the table in the form that [ReadWinds] takes.
func (w *Winds) Bytes() []byte {
	out := make([]byte, 0, windBytes*len(w.points))
	for row, p := range w.points {
		for _, v := range [7]float64{p.X, p.Y, p.Z, p.T, w.winds[row].X, w.winds[row].Y, w.winds[row].Z} {
			out = binary.LittleEndian.AppendUint64(out, math.Float64bits(v))
		}
	}
	return out
}

// ReadWinds undoes [Winds.Bytes].
func ReadWinds(in []byte) *Winds {
	var points, winds []form.Point
	for ; len(in) >= windBytes; in = in[windBytes:] {
		v := func(k int) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(in[8*k:])) }
		points, winds = append(points, form.Point{X: v(0), Y: v(1), Z: v(2), T: v(3)}), append(winds, form.Point{X: v(4), Y: v(5), Z: v(6)})
	}
	return new(Winds).With(points, winds)
}
