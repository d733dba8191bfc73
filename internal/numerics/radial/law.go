// Package radial tabulates the radial functions φ(q) = E exp(−q/ρ²), where q is a
// squared distance and ρ² is random.
//
// Every radial function in Driftfield is such a scale mixture of Gaussians. The law
// of ρ² becomes a list of atoms, and the table is the weighted sum of the atoms' own
// tables. One error bound therefore holds for every law, derivatives by the law's
// parameters are exact, and no special function is evaluated.
package radial

import (
	"math"
	"slices"
)

// Shapes is the largest number of shape parameters that a law has.
const Shapes = 2

// Atom is one node of a discretised law.
type Atom struct {
	Log2   float64         // log₂ ρ²
	Weight float64         // the weights of a law sum to 1
	Score  [Shapes]float64 // derivatives of log Weight by the shape parameters
}

// Density is a smooth law of y = log ρ² with one peak.
type Density struct {
	// Log returns the log density at y and its derivatives by the shape parameters,
	// each up to a constant.
	Log       func(y float64) (float64, [Shapes]float64)
	Mode      float64
	Curvature float64 // minus the second derivative of Log at Mode
}

// Point returns the law that puts all its mass at ρ² = value.
func Point(value float64) []Atom {
	return []Atom{{Log2: math.Log2(value), Weight: 1}}
}

// Gamma is the law with density ∝ x^(shape−1)·exp(−rate·x). Its score is by shape.
func Gamma(shape, rate float64) Density {
	mode := math.Log(shape) - math.Log(rate)
	return Density{Mode: mode, Curvature: shape, Log: func(y float64) (float64, [Shapes]float64) {
		d := y - mode
		return shape * (d - math.Expm1(d)), [Shapes]float64{d}
	}}
}

// InverseGamma is the law with density ∝ x^(−shape−1)·exp(−scale/x). Its score is by shape.
func InverseGamma(shape, scale float64) Density {
	g := Gamma(shape, scale)
	return Density{Mode: -g.Mode, Curvature: shape, Log: func(y float64) (float64, [Shapes]float64) {
		return g.Log(-y)
	}}
}

// BetaPrime is the law of scale·x, where x has density ∝ x^(a−1)·(1+x)^(−a−b).
// Its scores are by a and b.
func BetaPrime(a, b, scale float64) Density {
	shift := math.Log(scale)
	return Density{
		Mode:      shift + math.Log(a) - math.Log(b),
		Curvature: 1 / (1/a + 1/b),
		Log: func(y float64) (float64, [Shapes]float64) {
			y -= shift
			common := math.Log1p(math.Exp(-math.Abs(y)))
			below, above := common+max(-y, 0), common+max(y, 0)
			return -a*below - b*above, [Shapes]float64{-below, -above}
		},
	}
}

// GIG is the generalised inverse Gaussian law, with density ∝
// x^(index−1)·exp(−rate·x − scale/x). Its scores are by index and rate.
func GIG(index, rate, scale float64) Density {
	root := math.Hypot(index, 2*math.Sqrt(rate)*math.Sqrt(scale))
	peak := (index + root) / (2 * rate)
	if index < 0 {
		peak = 2 * scale / (root - index)
	}
	mode := math.Log(peak)
	return Density{Mode: mode, Curvature: root, Log: func(y float64) (float64, [Shapes]float64) {
		d := y - mode
		rise := peak * math.Expm1(d)
		return index*d - rate*rise - scale/peak*math.Expm1(-d), [Shapes]float64{d, -rise}
	}}
}

// LogNormal is the law of ρ² whose logarithm is normal. Its score is by sd.
func LogNormal(mean, sd float64) Density {
	return Density{Mode: mean, Curvature: 1 / (sd * sd), Log: func(y float64) (float64, [Shapes]float64) {
		z := (y - mean) / sd
		return -z * z / 2, [Shapes]float64{z * z / sd}
	}}
}

const (
	negligible = 1e-18 // a weight, relative to the peak's
	horizon    = 1100  // no float64 lies beyond 2^±horizon
	maxAtoms   = 40000 // on each side of the peak
)

// Atoms discretises the law by the trapezoid rule, which converges geometrically
// here. The atoms are in increasing order, on a dyadic lattice in log₂ ρ².
func (d Density) Atoms() []Atom {
	if !(d.Curvature < 1e18) {
		return []Atom{{Log2: d.Mode / math.Ln2, Weight: 1}}
	}
	step := 0.25
	for step*math.Ln2*math.Sqrt(20+3*d.Curvature) > 1 {
		step /= 2
	}
	return d.around(math.Round(d.Mode/math.Ln2/step)*step, step)
}

// CoarseAtoms is [Density.Atoms] for about four digits. Its atoms move smoothly with the law.
func (d Density) CoarseAtoms() []Atom {
	if !(d.Curvature < 1e18) {
		return d.Atoms()
	}
	return d.around(d.Mode/math.Ln2, 1/math.Ln2/math.Sqrt(1+0.55*d.Curvature))
}

func (d Density) around(centre, step float64) []Atom {
	atoms := d.walk(nil, centre, -step)
	slices.Reverse(atoms)
	atoms = d.walk(atoms[:len(atoms)-1], centre, step)
	Normalise(atoms)
	return atoms
}

// walk appends the atoms from start outward, until the rest weigh nothing. A tail
// that reaches the horizon is geometric, and becomes one last atom.
func (d Density) walk(atoms []Atom, start, step float64) []Atom {
	top, _ := d.Log(start * math.Ln2)
	previous := top
	for j := range maxAtoms {
		at := start + float64(j)*step
		log, score := d.Log(at * math.Ln2)
		atom := Atom{Log2: at, Weight: math.Exp(log - top), Score: score}
		if j == 0 {
			atom.Weight = 1
		} else if !(atom.Weight > negligible) {
			break
		} else if math.Abs(at) > horizon && log < previous {
			count := -1 / math.Expm1(log-previous)
			atom.Weight *= count
			for k := range score {
				atom.Score[k] += (score[k] - atoms[len(atoms)-1].Score[k]) * (count - 1)
			}
			return append(atoms, atom)
		}
		atoms, previous = append(atoms, atom), log
	}
	return atoms
}

// Normalise scales the weights to sum to 1, and centres the scores to match.
func Normalise(atoms []Atom) {
	var total float64
	var mean [Shapes]float64
	for _, a := range atoms {
		total += a.Weight
		for k, s := range a.Score {
			mean[k] += a.Weight * s
		}
	}
	for i := range atoms {
		atoms[i].Weight /= total
		for k := range mean {
			atoms[i].Score[k] -= mean[k] / total
		}
	}
}

// Mix returns φ(q) by summing over the atoms.
func Mix(atoms []Atom, q float64) float64 {
	if q == 0 {
		return 1
	}
	log2, sum := math.Log2(q), 0.0
	for _, a := range atoms {
		sum += a.Weight * math.Exp(-math.Exp2(log2-a.Log2))
	}
	return sum
}
