// Package form holds the machinery that the covariance families share: the interface
// through which a term fills matrices and returns gradients, and the few geometries
// that implement it.
package form

// Point is a place and a time, or a lag between two. Unused coordinates are 0.
type Point struct{ X, Y, Z, T float64 }

// Sub returns the lag p − q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y, p.Z - q.Z, p.T - q.T} }

// Add returns the point at a lag from p.
func (p Point) Add(lag Point) Point { return Point{p.X + lag.X, p.Y + lag.Y, p.Z + lag.Z, p.T + lag.T} }

// Times returns c·p.
func (p Point) Times(c float64) Point { return Point{c * p.X, c * p.Y, c * p.Z, c * p.T} }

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
	// Coarse may be added to either of the last two. A form that has no table may then stand in a nearby
	// valid covariance, usually within 1e-4 of the variance, which is many times quicker.
	Coarse Mode = 4
	// Nearby may be added to Coarse where only short lags matter. The form then takes no care over long ones.
	Nearby Mode = 8
)

// Form is one stationary covariance, evaluated a row at a time.
type Form interface {
	// Embed maps points linearly to the form's own coordinates, which Add and Pull take.
	Embed(dst, src []Point)
	// Add adds K(from − to[j]) to out[j].
	Add(from Point, to []Point, out []float64)
	// Pull accumulates Σ_j weight[j]·∂K(from − to[j])/∂θ for each parameter θ.
	Pull(from Point, to []Point, weight []float64)
	// Stretch makes Embed map space by a d × d matrix first, and Pull find the derivative by the anisotropy too.
	Stretch(s []float64)
	// Drain returns what Pull accumulated, and starts again from 0.
	Drain() Partials
}

// Partials are the derivatives of a form. A matrix is in row order, and each of its entries
// counts as a parameter of its own.
type Partials struct {
	Variance, Range, Decay float64
	Velocity               [3]float64
	Spread                 [9]float64
	Anisotropy             [9]float64 // at the identity, in the space that Stretch maps to
	Shapes                 []float64  // by the parameters of the table's law, or of the formula
}
