package form

import "github.com/driftfield/driftfield/internal/numerics/linalg"

// Frame is the coordinate system that moves with a term: e = Rᵀ(x − t·velocity)/range,
// where the columns of R are the axes of the term's spread.
type Frame struct {
	dim       int
	length    float64
	axes      [3][3]float64 // axes[k] is the kth eigenvector
	spread    [3]float64    // eigenvalues, largest first
	stiffness [3]float64    // one over four times each, and finite
	rows      [3]Point      // the linear map
	stretched bool
}

// NewFrame returns the frame of a term in dim dimensions. Velocity and spread may be
// nil. Eigenvalues of the spread that rounding left below 0 count as 0.
func NewFrame(dim int, length float64, velocity, spread []float64) Frame {
	f := Frame{dim: dim, length: length, axes: [3][3]float64{{1}, {1: 1}, {2: 1}}}
	if spread != nil {
		f.spread, f.axes = Eigen(spread, dim)
	}
	for k, axis := range f.axes {
		f.spread[k] = max(f.spread[k], 0)
		f.stiffness[k] = 0.25 / max(f.spread[k], 1e-100)
		along := 0.0
		for i, v := range velocity {
			along += axis[i] * v
		}
		f.rows[k] = Point{axis[0] / length, axis[1] / length, axis[2] / length, -along / length}
	}
	return f
}

// Eigen is linalg.Eigen for up to three dimensions, padded with zeros.
func Eigen(matrix []float64, dim int) (values [3]float64, vectors [3][3]float64) {
	eigenvalues, eigenvectors := linalg.Eigen(matrix, dim)
	copy(values[:], eigenvalues)
	for k, v := range eigenvectors {
		copy(vectors[k][:], v)
	}
	return values, vectors
}

// Embed implements [Form].
func (f *Frame) Embed(dst, src []Point) {
	a, b, c := f.rows[0], f.rows[1], f.rows[2]
	for i, p := range src {
		dst[i] = Point{
			X: a.X*p.X + a.Y*p.Y + a.Z*p.Z + a.T*p.T,
			Y: b.X*p.X + b.Y*p.Y + b.Z*p.Z + b.T*p.T,
			Z: c.X*p.X + c.Y*p.Y + c.Z*p.Z + c.T*p.T,
			T: p.T,
		}
	}
}

// Stretch implements [Form].
func (f *Frame) Stretch(s []float64) {
	for k, row := range f.rows {
		f.rows[k] = Lag(linalg.Apply(s, row.Space(f.dim)), row.T)
	}
	f.stretched = true
}

// symmetric is the entries xx, yy, zz, xy, xz and yz of a symmetric matrix.
type symmetric = [6]float64

// pulled accumulates derivatives in a frame's own coordinates.
type pulled struct {
	variance float64
	stretch  float64    // Σ e·∂K/∂e
	drift    [3]float64 // Σ u·∂K/∂e
	spread   symmetric
	// Only a stretched frame needs the derivative by A.
	anisotropy symmetric
}

// addAnisotropy adds weight·vvᵀ to the derivative by A.
func (p *pulled) addAnisotropy(weight, x, y, z float64) {
	a := &p.anisotropy
	a[0], a[1], a[2] = a[0]+weight*x*x, a[1]+weight*y*y, a[2]+weight*z*z
	a[3], a[4], a[5] = a[3]+weight*x*y, a[4]+weight*x*z, a[5]+weight*y*z
}

// subSpread subtracts weight·vvᵀ from the derivative by Λ.
func (p *pulled) subSpread(weight, x, y, z float64) {
	s := &p.spread
	s[0], s[1], s[2] = s[0]-weight*x*x, s[1]-weight*y*y, s[2]-weight*z*z
	s[3], s[4], s[5] = s[3]-weight*x*y, s[4]-weight*x*z, s[5]-weight*y*z
}

// drain turns the sums into derivatives, and clears them.
func (f *Frame) drain(p *pulled, shapes ...float64) Partials {
	d := Partials{Variance: p.variance, Range: -p.stretch / f.length, Spread: f.unturn(p.spread), Anisotropy: f.unturn(p.anisotropy), Shapes: shapes}
	for k := range f.dim {
		for i := range f.dim {
			d.Velocity[i] -= f.axes[k][i] * p.drift[k] / f.length
		}
	}
	*p = pulled{}
	return d
}

// unturn returns, in row order and on the data's axes, a symmetric matrix that is given on the frame's axes.
func (f *Frame) unturn(s symmetric) (matrix [9]float64) {
	inFrame := [3][3]float64{{s[0], s[3], s[4]}, {s[3], s[1], s[5]}, {s[4], s[5], s[2]}}
	for k := range f.dim {
		for l := range f.dim {
			for entry := range f.dim * f.dim {
				matrix[entry] += f.axes[k][entry/f.dim] * inFrame[k][l] * f.axes[l][entry%f.dim]
			}
		}
	}
	return matrix
}
