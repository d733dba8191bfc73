// Package form holds the machinery that the covariance families share: the interface
// through which a term fills matrices and returns gradients, and the few geometries
// that implement it.
package form

// Point is a place and a time, or a lag between two. Unused coordinates are 0.
type Point struct{ X, Y, Z, T float64 }

// Sub returns the lag p − q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y, p.Z - q.Z, p.T - q.T} }

// Space returns the coordinates of p in dim dimensions, without its time.
func (p Point) Space(dim int) []float64 { return []float64{p.X, p.Y, p.Z}[:dim] }

// Lag returns the point with coordinates h and time u.
func Lag(h []float64, u float64) Point {
	var x [3]float64
	copy(x[:], h)
	return Point{x[0], x[1], x[2], u}
}

// Mode says how a form evaluates its radial function.
type Mode int

const (
	// Exact calls the special functions. Such a form is safe for concurrent use.
	Exact Mode = iota
	// Tabulated reads tables.
	Tabulated
	// Differentiable reads tables, and supports Pull.
	Differentiable
)

// Form is one stationary covariance, evaluated a row at a time.
type Form interface {
	// Embed maps points linearly to the form's own coordinates, which Add and Pull take.
	Embed(dst, src []Point)
	// Add adds K(from − to[j]) to out[j].
	Add(from Point, to []Point, out []float64)
	// Pull accumulates Σ_j weight[j]·∂K(from − to[j])/∂θ for each parameter θ.
	Pull(from Point, to []Point, weight []float64)
	// Drain adds what Pull accumulated to g, and starts again from 0.
	Drain(g Gradient)
}

// Gradient holds derivatives by parameter name. A matrix is in row order, and each
// entry counts as a parameter of its own.
type Gradient map[string][]float64

// Add adds to a parameter's derivatives. Names that g lacks are passed over.
func (g Gradient) Add(name string, values ...float64) {
	for i := range g[name] {
		g[name][i] += values[i]
	}
}

// Source is the side of a kernels.Kernel that only this module sees.
type Source interface {
	// Forms returns new forms for each term of the model. A term is the sum of its forms.
	Forms(mode Mode) [][]Form
}
