package likelihood

import (
	"encoding/binary"
	"math"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/solvers/neighbors"
)

// The first byte of a message says what follows.
const (
	planMessage = iota
	jobMessage
	singularAnswer
	sumsAnswer
)

func encodePlan(data *Data, blocks []neighbors.Block) []byte {
	size := 64 + len(data.Points)*(32+8*len(data.Columns))
	for _, b := range blocks {
		size += 4 * (4 + len(b.Members) + len(b.Responses))
	}
	out := append(make([]byte, 0, size), planMessage)
	out = appendInts(out, []int32{int32(data.Dim), int32(len(data.Points)), int32(len(data.Columns)), int32(len(blocks))})
	for _, p := range data.Points {
		out = appendFloat(appendFloat(appendFloat(appendFloat(out, p.X), p.Y), p.Z), p.T)
	}
	for _, column := range data.Columns {
		out = appendFloats(out, column)
	}
	var censored []int32
	for row, is := range data.censored {
		if is {
			censored = append(censored, int32(row))
		}
	}
	out = appendInts(out, censored)
	for _, b := range blocks {
		out = appendFloat(appendInts(appendInts(out, b.Members), b.Responses), b.Weight)
	}
	return out
}

func decodePlan(message []byte) (*Data, []neighbors.Block) {
	r := reader{message[1:]}
	header := r.ints()
	points, columns, blocks := make([]form.Point, header[1]), make([][]float64, header[2]), make([]neighbors.Block, header[3])
	for i := range points {
		points[i] = form.Point{X: r.float(), Y: r.float(), Z: r.float(), T: r.float()}
	}
	for i := range columns {
		columns[i] = r.floats()
	}
	layout, censored := NewLayout(points, int(header[0])), make([]bool, len(points))
	for _, row := range r.ints() {
		censored[row] = true
	}
	layout.Censor(censored)
	for i := range blocks {
		blocks[i] = neighbors.Block{Members: r.ints(), Responses: r.ints(), Weight: r.float()}
	}
	return &Data{Layout: layout, Columns: columns}, blocks
}

func appendFloat(out []byte, v float64) []byte {
	return binary.LittleEndian.AppendUint64(out, math.Float64bits(v))
}

func appendFloats(out []byte, values []float64) []byte {
	out = binary.LittleEndian.AppendUint32(out, uint32(len(values)))
	for _, v := range values {
		out = appendFloat(out, v)
	}
	return out
}

func appendInts(out []byte, values []int32) []byte {
	out = binary.LittleEndian.AppendUint32(out, uint32(len(values)))
	for _, v := range values {
		out = binary.LittleEndian.AppendUint32(out, uint32(v))
	}
	return out
}

// reader undoes the append functions.
type reader struct{ rest []byte }

func (r *reader) int() int32 {
	v := binary.LittleEndian.Uint32(r.rest)
	r.rest = r.rest[4:]
	return int32(v)
}

func (r *reader) float() float64 {
	v := binary.LittleEndian.Uint64(r.rest)
	r.rest = r.rest[8:]
	return math.Float64frombits(v)
}

func (r *reader) ints() []int32 {
	values := make([]int32, r.int())
	for i := range values {
		values[i] = r.int()
	}
	return values
}

func (r *reader) floats() []float64 {
	values := make([]float64, r.int())
	for i := range values {
		values[i] = r.float()
	}
	return values
}
