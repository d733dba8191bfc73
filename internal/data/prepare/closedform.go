package prepare

import "math"

// SquaredBelow returns the integrals of Φ(s)² and of s·Φ(s)² up to z, for the standard normal distribution function Φ.
func SquaredBelow(z float64) (plain, weighted float64) {
	below, density := normalBelow(z), normalDensity(z)
	return z*below*below + 2*density*below - normalBelow(math.Sqrt2*z)/math.SqrtPi, ((z*z-1)*below*below+density*density)/2 + z*density*below
}

// squaredCRPS scores y against the square of the positive part of a normal variable.
// It is the integral of (F − 1{above y})² over the squares, written as one over their roots.
func squaredCRPS(m, sd, y float64) float64 {
	if sd <= 1e-100*math.Abs(m) {
		return math.Abs(max(m, 0)*max(m, 0) - y)
	}
	z := (math.Sqrt(max(y, 0)) - m) / sd
	plain, weighted := SquaredBelow(z)
	plainBeyond, weightedBeyond := SquaredBelow(-z)
	if plain, weighted = plain+plainBeyond, weighted-weightedBeyond; m < 8*sd {
		plainCut, weightedCut := SquaredBelow(-m / sd)
		plain, weighted = plain-plainCut, weighted-weightedCut
	}
	return max(2*sd*(m*plain+sd*weighted), 0) + max(-y, 0)
}

// lognormalCRPS scores y against the exponential of a normal variable.
func lognormalCRPS(m, sd, y float64) float64 {
	if sd == 0 {
		return math.Abs(math.Exp(m) - y)
	}
	z := (math.Log(max(y, 0)) - m) / sd
	return max(y*math.Erf(z/math.Sqrt2)-2*math.Exp(m+sd*sd/2)*(normalBelow(z-sd)-normalBelow(-sd/math.Sqrt2)), 0)
}
