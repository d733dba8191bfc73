package radial

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// Discretise returns the atoms of any density of ρ², given by its logarithm up to a
// constant. It halves the step of the trapezoid rule until the total mass settles.
func Discretise(logDensity func(rho2 float64) float64) ([]Atom, error) {
	const reach, coarsest, finest = 1000.0, 1.0 / 8, 1.0 / 4096
	low, high := -reach, reach
	previous := math.NaN()
	for step := coarsest; ; step /= 2 {
		atoms, logMass, err := sample(logDensity, low, high, step)
		if err != nil {
			return nil, err
		}
		first, last := atoms[0], atoms[len(atoms)-1]
		if first.Log2 == -reach && first.Weight > 1e-10 || last.Log2 == reach && last.Weight > 1e-10 {
			return nil, fault.BadModel.Errorf("the law's density does not die away between 1e-300 and 1e300: give one with a finite integral")
		}
		if math.Abs(logMass-previous) < 1e-12 || step == finest || len(atoms) > maxAtoms {
			Normalise(atoms)
			return atoms, nil
		}
		low, high, previous = max(first.Log2-step, -reach), min(last.Log2+step, reach), logMass
	}
}

// sample returns the nodes that matter between two values of log₂ ρ², with the
// largest weight 1, and the logarithm of their integral.
func sample(logDensity func(float64) float64, low, high, step float64) (atoms []Atom, logMass float64, err error) {
	top := math.Inf(-1)
	for at := low; at <= high; at += step {
		log := logDensity(math.Exp2(at)) + at*math.Ln2
		if !(log < math.Inf(1)) {
			return nil, 0, fault.BadModel.Errorf("the law's log density is %v at %g, but must be finite or −Inf", log, math.Exp2(at))
		}
		atoms, top = append(atoms, Atom{Log2: at, Weight: log}), max(top, log)
	}
	if math.IsInf(top, -1) {
		return nil, 0, fault.BadModel.Errorf("the law's density is 0 wherever it was tried: for a very narrow law, use a point")
	}
	mass := 0.0
	for i := range atoms {
		atoms[i].Weight = math.Exp(atoms[i].Weight - top)
		mass += atoms[i].Weight
	}
	return slices.DeleteFunc(atoms, func(a Atom) bool { return a.Weight < negligible }), top + math.Log(mass*step), nil
}
