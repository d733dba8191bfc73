package radial

import (
	"math"
	"sync"
)

const (
	bandBits  = 2 // an octave of orders has 2^bandBits bands
	bandNodes = 12
)

// band holds Matérn tables at the Chebyshev nodes of a short interval of orders.
type band struct {
	order  [bandNodes]float64
	table  [bandNodes]*Table
	weight [4][bandNodes]float64 // Lagrange weights times Γ(n)/Γ(n + d/2), for d = 0 to 3
}

// The bands depend on no parameter, so all models share them.
var surface = struct {
	sync.Mutex
	bands map[uint64]*band
}{bands: map[uint64]*band{}}

// maxBands bounds the memory that the shared bands hold.
const maxBands = 96

// MaternSurface returns Γ(n)/Γ(n + d/2) · M(√q; n), with its derivatives by q and n,
// for models whose smoothness n changes from one pair of points to the next. With
// d = 0 it is the Matérn correlation itself. It is safe for concurrent use.
func MaternSurface(q, n float64, d int) (value, slope, byOrder float64) {
	if !(n > 1e-100 && n < 1e100) {
		return math.NaN(), 0, 0
	}
	surface.Lock()
	defer surface.Unlock()
	key := math.Float64bits(n) >> (52 - bandBits)
	b := surface.bands[key]
	if b == nil {
		if len(surface.bands) == maxBands {
			clear(surface.bands)
		}
		b = newBand(key)
		surface.bands[key] = b
	}
	// Horner's rule for the Lagrange form: Σ_i f_i·w_i·Π_(j≠i) (n − n_j)/unit.
	perUnit := 1 / b.order[0]
	product, productRate := 1.0, 0.0
	for i, table := range b.table {
		v, s, _, _ := table.Jet(q)
		w, gap := b.weight[d][i], (n-b.order[i])*perUnit
		byOrder = byOrder*gap + value + w*v*productRate
		value = value*gap + w*v*product
		slope = slope*gap + w*s*product
		product, productRate = product*gap, productRate*gap+product
	}
	return value, slope, byOrder * perUnit
}

func newBand(key uint64) *band {
	low := math.Float64frombits(key << (52 - bandBits))
	high := math.Float64frombits((key + 1) << (52 - bandBits))
	b := new(band)
	for i := range bandNodes {
		b.order[i] = (low+high)/2 + (high-low)/2*math.Cos(math.Pi*(float64(i)+0.5)/bandNodes)
		b.table[i] = NewTable(Gamma(b.order[i], 0.25).Atoms(), 0)
	}
	for i, n := range b.order {
		product := 1.0
		for j, other := range b.order {
			if j != i {
				product *= (n - other) / b.order[0]
			}
		}
		for d := range b.weight {
			b.weight[d][i] = GammaRatio(n, d) / product
		}
	}
	return b
}

// GammaRatio returns Γ(n)/Γ(n + d/2) for d = 0 to 3.
func GammaRatio(n float64, d int) float64 {
	switch {
	case d == 0:
		return 1
	case d >= 2:
		return GammaRatio(n, d-2) / (n + float64(d-2)/2)
	case n < 150:
		return math.Gamma(n) / math.Gamma(n+0.5)
	}
	r := 1 / (n * n) // DLMF 5.11.8
	return math.Exp((1.0/8-r*(1.0/192-r/640))/n) / math.Sqrt(n)
}
