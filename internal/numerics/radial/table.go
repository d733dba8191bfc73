package radial

import (
	"math"
	"slices"
	"sort"
	"sync"
	"sync/atomic"
)

// MaxError bounds the absolute error of a table, for every law and every q.
const MaxError = 5e-13

// Table evaluates a radial function as a piecewise polynomial, indexed by the leading
// bits of q. It grows to cover the arguments that it meets, so it is not safe for
// concurrent use; its values do not depend on the order in which it grew.
type Table struct {
	first uint64 // the leading bits of the first piece
	value []Piece
	shape [Shapes][]Piece // derivatives by the shape parameters

	shapes  int
	atoms   []Atom
	moments [][1 + Shapes][3]float64
	row     []Jet
	exact   func(q float64) float64
	latest  *atomic.Pointer[Table] // where later tables of the same law find this one's pieces
}

// NewTable returns the table of a law, with derivatives by its first few shape parameters.
// It starts with the pieces of a recent table of the same law, since most steps of a fit leave some law as it was.
func NewTable(atoms []Atom, shapes int) *Table {
	recent.Lock()
	defer recent.Unlock()
	var t *Table
	if i := slices.IndexFunc(recent.tables, func(latest *atomic.Pointer[Table]) bool {
		t = latest.Load()
		return t.shapes == shapes && slices.Equal(t.atoms, atoms)
	}); i >= 0 {
		recent.tables = slices.Delete(recent.tables, i, i+1)
	} else {
		t = &Table{atoms: slices.Clone(atoms), shapes: shapes, moments: tailMoments(atoms, shapes), latest: new(atomic.Pointer[Table])}
		t.latest.Store(t)
	}
	recent.tables = append(recent.tables[max(0, len(recent.tables)-recentTables):], t.latest)
	return t.twin()
}

// recent holds the tables of the last few laws, the oldest first.
var recent struct {
	sync.Mutex
	tables []*atomic.Pointer[Table]
}

const recentTables = 8

// twin returns a table that can grow by itself. The two share their pieces, which never change once they are filled.
func (t *Table) twin() *Table {
	twin := *t
	twin.row = nil
	return &twin
}

// Exact returns a stand-in for a table that calls f every time. It has no
// derivatives, and is safe for concurrent use.
func Exact(f func(q float64) float64) *Table { return &Table{exact: f} }

const pieceShift = 52 - pieceBits

// Find returns the piece that holds q and q's place in it, or nil where [Table.At]
// must be called. Hot loops use it because it inlines.
func (t *Table) Find(q float64) (*Piece, float64) {
	bits := math.Float64bits(q)
	if i := bits>>pieceShift - t.first; i < uint64(len(t.value)) {
		return &t.value[i], place(bits)
	}
	return nil, 0
}

// At returns φ(q) for q ≥ 0.
func (t *Table) At(q float64) float64 {
	if p, x := t.Find(q); p != nil {
		return p.At(x)
	}
	if t.exact != nil {
		return t.exact(q)
	}
	if limit, ok := beyondTable(q); ok {
		return limit
	}
	t.grow(q)
	return t.At(q)
}

// Jet is φ(q) with its derivatives by q and by the two shape parameters. At q = 0, where
// a rough φ has a cusp, the slope is 0.
type Jet struct{ Value, Slope, First, Second float64 }

// Jet returns the jet at q ≥ 0.
func (t *Table) Jet(q float64) (value, slope, first, second float64) {
	jets := [1]Jet{{Value: q}}
	t.Jets(jets[:])
	return jets[0].Value, jets[0].Slope, jets[0].First, jets[0].Second
}

// Row returns room for n jets, which the next call reuses.
func (t *Table) Row(n int) []Jet {
	if cap(t.row) < n {
		t.row = make([]Jet, 2*n)
	}
	return t.row[:n]
}

// Jets completes jets whose Value holds q. A call costs more than a polynomial in
// WebAssembly, so hot loops pass a whole row.
func (t *Table) Jets(jets []Jet) {
	for jets = t.covered(jets); len(jets) > 0; jets = t.covered(jets) {
		if limit, ok := beyondTable(jets[0].Value); ok {
			jets[0], jets = Jet{Value: limit}, jets[1:]
		} else {
			t.grow(jets[0].Value)
		}
	}
}

// covered completes jets until one lies outside the table, and returns the rest.
func (t *Table) covered(jets []Jet) []Jet {
	values, firsts, seconds, start := t.value, t.shape[0], t.shape[1], t.first
	for k := range jets {
		jet := &jets[k]
		bits := math.Float64bits(jet.Value)
		i := bits>>pieceShift - start
		if i >= uint64(len(values)) {
			return jets[k:]
		}
		x, perUnit := place(bits), math.Float64frombits((2046-bits>>52)<<52) // 2⁻ᵉ
		jet.Value, jet.Slope, jet.First, jet.Second = values[i].At(x), values[i].slope(x)*perUnit*(1/halfWidth), 0, 0
		if i < uint64(len(firsts)) {
			jet.First = firsts[i].At(x)
		}
		if i < uint64(len(seconds)) {
			jet.Second = seconds[i].At(x)
		}
	}
	return nil
}

// place returns where in its piece, from −1 to 1, the number with these bits lies.
func place(bits uint64) float64 {
	return float64(int64(bits&(1<<pieceShift-1)))*(2.0/(1<<pieceShift)) - 1
}

// beyondTable returns φ where q is as good as 0 or infinite, or is NaN.
func beyondTable(q float64) (limit float64, ok bool) {
	switch {
	case q < 0x1p-1000:
		return 1, true
	case q > 0x1p1000:
		return 0, true
	}
	return q, math.IsNaN(q)
}

// grow extends the table to the octave of q.
func (t *Table) grow(q float64) {
	want := int(math.Float64bits(q) >> 52)
	low, high := int(t.first/pieces), int(t.first/pieces)+len(t.value)/pieces
	if len(t.value) == 0 {
		low, high = want, want
	}
	from, to := min(low, want), max(high, want+1)
	columns := [1 + Shapes]*[]Piece{&t.value, &t.shape[0], &t.shape[1]}
	for _, column := range columns[:1+t.shapes] {
		wider := make([]Piece, (to-from)*pieces)
		copy(wider[(low-from)*pieces:], *column)
		*column = wider
	}
	t.first = uint64(from * pieces)
	for e := from; e < to; e++ {
		if e >= low && e < high {
			continue
		}
		var targets [1 + Shapes]*octave
		for k, column := range columns[:1+t.shapes] {
			targets[k] = (*octave)((*column)[(e-from)*pieces:])
		}
		t.fill(float64(e-1023), targets[:1+t.shapes])
	}
	t.latest.Store(t.twin())
}

// fill sums the atoms over the octave that starts at 2^exponent.
func (t *Table) fill(exponent float64, targets []*octave) {
	var scratch octave
	cache := latticeBasis()
	j := sort.Search(len(t.atoms), func(j int) bool { return exponent-t.atoms[j].Log2 <= vanishes })
	for ; j < len(t.atoms) && exponent-t.atoms[j].Log2 >= quadratic; j++ {
		atom := &t.atoms[j]
		basis := basisAt(exponent-atom.Log2, cache, &scratch)
		for k, target := range targets {
			target.add(atom.share(k), basis)
		}
	}
	if j < len(t.atoms) {
		s := math.Exp2(exponent - t.atoms[j].Log2)
		for k, target := range targets {
			m := t.moments[j][k]
			target.addQuadratic(m[0], -m[1]*s, m[2]*s*s/2)
		}
	}
}

// share is the atom's weight for k = 0, and its derivative by shape k − 1 otherwise.
func (a *Atom) share(k int) float64 {
	if k == 0 {
		return a.Weight
	}
	return a.Weight * a.Score[k-1]
}

// tailMoments returns Σ_(i≥j) share_i·(ρ_j²/ρ_i²)ᵖ for each atom j and p = 0, 1, 2.
func tailMoments(atoms []Atom, shapes int) [][1 + Shapes][3]float64 {
	moments := make([][1 + Shapes][3]float64, len(atoms)+1)
	gap, ratio := 0.0, 1.0
	for j := len(atoms) - 1; j >= 0; j-- {
		if j+1 < len(atoms) && atoms[j].Log2-atoms[j+1].Log2 != gap {
			gap = atoms[j].Log2 - atoms[j+1].Log2
			ratio = math.Exp2(gap)
		}
		for k := range 1 + shapes {
			w, next := atoms[j].share(k), &moments[j+1][k]
			moments[j][k] = [3]float64{w + next[0], w + ratio*next[1], w + ratio*ratio*next[2]}
		}
	}
	return moments
}
