// Package linalg holds the dense kernels on which every likelihood rests. They work on
// 4 × 4 tiles, with WebAssembly SIMD or AVX where the build has it, and a scalar twin elsewhere.
package linalg

// tile is the side of the square that the inner loops keep in registers.
const tile = 4

func padded(n int) int { return (n + tile - 1) &^ (tile - 1) }

// Matrix is a dense matrix in row order. Its storage is padded to whole tiles, and the
// kernels may write to the padding.
type Matrix struct {
	Rows, Cols, Stride int
	Data               []float64
}

// New returns a matrix of zeros.
func New(rows, cols int) *Matrix {
	m := new(Matrix)
	m.Reset(rows, cols)
	return m
}

// Reset makes m a matrix of zeros, in its old storage where that is large enough.
func (m *Matrix) Reset(rows, cols int) {
	m.Rows, m.Cols, m.Stride = rows, cols, padded(cols)
	if m.Stride%128 == 0 { // a column would fall into a few cache sets
		m.Stride += tile
	}
	size := padded(rows) * m.Stride
	if size > cap(m.Data) {
		m.Data = make([]float64, size, min(2*size, size+1<<16))
		return
	}
	m.Data = m.Data[:size]
	clear(m.Data)
}

// Row returns row i, which shares m's storage.
func (m *Matrix) Row(i int) []float64 { return m.Data[i*m.Stride:][:m.Cols] }

// At returns the entry in row i and column j.
func (m *Matrix) At(i, j int) float64 { return m.Data[i*m.Stride+j] }

// Set sets the entry in row i and column j.
func (m *Matrix) Set(i, j int, v float64) { m.Data[i*m.Stride+j] = v }

// View returns the part of m that starts at row i and column j. Kernels that write to
// it also overwrite what follows it, up to a whole number of tiles.
func (m *Matrix) View(i, j, rows, cols int) *Matrix {
	return &Matrix{Rows: rows, Cols: cols, Stride: m.Stride, Data: m.Data[i*m.Stride+j:]}
}

// Transpose returns a new matrix, mᵀ.
func (m *Matrix) Transpose() *Matrix {
	t := New(m.Cols, m.Rows)
	for i := range m.Rows {
		for j, v := range m.Row(i) {
			t.Set(j, i, v)
		}
	}
	return t
}

// Copy copies the entries of src into the top left of m.
func (m *Matrix) Copy(src *Matrix) {
	for i := range src.Rows {
		copy(m.Row(i), src.Row(i))
	}
}
