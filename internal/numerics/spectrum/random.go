package spectrum

import (
	"math"
	"math/rand/v2"
)

// Random is a stream of random numbers that can jump to any address. Each wave has an
// address of its own, so it keeps its numbers when the model changes.
//
// Its draws are continuous in their parameters, except that now and then a rejection
// step changes its mind. That alters one wave among thousands.
type Random struct {
	*rand.Rand
	source splitMix
}

// NewRandom returns the stream at an address.
func NewRandom(address ...uint64) *Random {
	r := new(Random)
	r.Rand = rand.New(&r.source)
	r.Jump(address...)
	return r
}

// Jump restarts the stream at an address.
func (r *Random) Jump(address ...uint64) { r.source = splitMix(Hash(address...)) }

// Hash mixes numbers into one that looks random.
func Hash(keys ...uint64) (hash uint64) {
	for _, key := range keys {
		s := splitMix(hash ^ key)
		hash = s.Uint64()
	}
	return hash
}

// splitMix is the generator of Steele, Lea and Flood (2014), which costs nothing to seed.
type splitMix uint64

func (s *splitMix) Uint64() uint64 {
	*s += 0x9e3779b97f4a7c15
	z := uint64(*s)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Uniform draws from the open interval (0, 1).
func (r *Random) Uniform() float64 { return (float64(int64(r.source.Uint64()>>12)) + 0.5) / (1 << 52) }

// Normals draws a standard normal vector in dim dimensions.
func (r *Random) Normals(dim int) (z Vector) {
	for k := range dim {
		z[k] = r.NormFloat64()
	}
	return z
}

// Cauchy draws τ with E cos(τu) = exp(−|u|).
func (r *Random) Cauchy() float64 { return math.Tan(math.Pi * (r.Uniform() - 0.5)) }

// LogGamma draws the logarithm of G, with E exp(−xG) = (1 + x)^−shape for shape ≥ 0, by
// the method of Marsaglia and Tsang (2000).
func (r *Random) LogGamma(shape float64) float64 {
	boost := math.Log(r.Uniform()) / shape
	d := shape + 2.0/3
	for {
		x, u := r.NormFloat64(), r.Uniform()
		root := 1 + x/math.Sqrt(9*d)
		if root <= 0 {
			continue
		}
		v := root * root * root
		if u < 1-0.0331*x*x*x*x || math.Log(u) < x*x/2+d*(1-v+math.Log(v)) {
			return math.Log(d*v) + boost
		}
	}
}

// Gamma draws the exponential of [Random.LogGamma].
func (r *Random) Gamma(shape float64) float64 { return math.Exp(r.LogGamma(shape)) }

// LogStable draws the logarithm of S, with E exp(−xS) = exp(−x^index) for an index in
// (0, 1], by the formula of Kanter (1975).
func (r *Random) LogStable(index float64) float64 {
	angle, e := math.Pi*r.Uniform(), -math.Log(r.Uniform())
	if index == 1 {
		return 0
	}
	rest := math.Sin((1-index)*angle) / e
	return math.Log(math.Sin(index*angle)/rest) + math.Log(rest/math.Sin(angle))/index
}

// TemperedStable draws W, with E exp(−xW) = exp(−c·((1 + x)^index − 1)) for an index in
// [0, 1]. It adds up tilted stable pieces, each small enough to be accepted soon.
func (r *Random) TemperedStable(index, c float64) (sum float64) {
	if index == 0 || index == 1 {
		return index * c
	}
	for ; c > 0; c-- {
		logScale := math.Log(min(c, 1)) / index
		for {
			if piece := math.Exp(logScale + r.LogStable(index)); piece < r.ExpFloat64() {
				sum += piece
				break
			}
		}
	}
	return sum
}

// Stable draws τ with E cos(τu) = exp(−rate·|u|^power), for a power in (0, 2].
func (r *Random) Stable(power, rate float64) float64 {
	return math.Sqrt2 * r.NormFloat64() * Exp(math.Log(rate)/power+r.LogStable(power/2)/2)
}
