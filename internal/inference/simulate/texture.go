package simulate

import (
	"math"
	"math/cmplx"

	"github.com/driftfield/driftfield/internal/numerics/spectrum"
)

// Texture is a Matérn field of variance 1 in the plane, which repeats and is quick to read anywhere.
type Texture struct{ values []float64 }

// A texture has so many nodes along its period, and waves up to so many cycles in it.
const textureNodes, textureCycles, texturePeriod = 256, 60, 16.0

// NewTexture sums the waves that fit its period, with the amplitudes of a Matérn's spectrum and random phases.
func NewTexture(length, smoothness float64) *Texture {
	const n = textureNodes
	random, turns := spectrum.NewRandom(1), make([]complex128, n)
	for k := range turns {
		turns[k] = cmplx.Rect(1, 2*math.Pi*float64(k)/n)
	}
	t, row, variance := &Texture{make([]float64, n*n)}, make([]complex128, n), 0.0
	for up := range textureCycles {
		clear(row)
		for across := -textureCycles; across <= textureCycles; across++ {
			if up == 0 && across <= 0 {
				continue
			}
			frequency := 2 * math.Pi * length / texturePeriod * math.Hypot(float64(across), float64(up))
			size := math.Pow(1+frequency*frequency, -(smoothness+1)/2)
			wave := cmplx.Rect(size, 2*math.Pi*random.Uniform())
			for i := range row {
				row[i] += wave * turns[(i*across)&(n-1)]
			}
			variance += size * size / 2
		}
		for k := range t.values {
			t.values[k] += real(row[k%n] * turns[(k/n*up)%n])
		}
	}
	for k := range t.values {
		t.values[k] /= math.Sqrt(variance)
	}
	return t
}

// At interpolates between the four nearest nodes.
func (t *Texture) At(x, y float64) float64 {
	const n = textureNodes
	x, y = x*n/texturePeriod, y*n/texturePeriod
	i, j := math.Floor(x), math.Floor(y)
	node := func(di, dj int) float64 { return t.values[(int(j)+dj)&(n-1)*n+(int(i)+di)&(n-1)] }
	x, y = x-i, y-j
	return (1-y)*((1-x)*node(0, 0)+x*node(1, 0)) + y*((1-x)*node(0, 1)+x*node(1, 1))
}

// Carried is a field in the plane that a wind carries along, as a fluid would. A wind that varies would stretch its
// patterns for ever, so they come in overlapping generations, of which each fades in and out over a lifetime.
type Carried struct {
	Wind     func(x, y, t float64) (u, v float64)
	Lifetime float64
	Seed     uint64
	// Pattern gives a generation's value at a place and time of birth. It reads its textures at a shift of the generation's own.
	Pattern func(x, y, t, shiftX, shiftY float64) float64
}

// At follows the wind back from a point to the births of the two generations that are alive.
func (c Carried) At(x, y, t float64) (sum float64) {
	const stepsPerLife = 8
	half := c.Lifetime / 2
	youngest, now := math.Floor(t/half), t
	for _, generation := range [2]float64{youngest, youngest - 1} {
		born := generation * half
		step := (now - born) / (stepsPerLife / 2)
		for range stepsPerLife / 2 { // by the midpoint rule
			u, v := c.Wind(x, y, now)
			u, v = c.Wind(x-u*step/2, y-v*step/2, now-step/2)
			x, y, now = x-u*step, y-v*step, now-step
		}
		// Multiples of irrational numbers keep the shifts of near generations and seeds apart.
		turn := generation + 37*float64(c.Seed%1e6)
		shiftX, shiftY := texturePeriod*math.Mod(turn*math.Phi, 1), texturePeriod*math.Mod(turn*math.Sqrt2, 1)
		sum += math.Sin(math.Pi*(t-born)/c.Lifetime) * c.Pattern(x, y, born, shiftX, shiftY)
	}
	return sum
}
