package censor

import (
	"math"
	"sync"
)

// Below returns the log of the probability that a standard normal is at most z, and its mean and variance given that it is.
func Below(z float64) (logProbability, mean, variance float64) {
	ratio, variance := moments(z)
	return logBelow(z), -ratio, variance
}

// reach is the distance from 0 within which the moments come from a table, at knotsPerUnit knots to a unit.
// Above it, a limit cuts off less than 1e-15 of the distribution.
const reach, knotsPerUnit = 8, 16

const rootTwoPi = 2.5066282746310005024

func logBelow(z float64) float64 {
	if z > -reach {
		return math.Log(math.Erfc(-z/math.Sqrt2) / 2)
	}
	ratio, _ := moments(z)
	return -z*z/2 - math.Log(rootTwoPi*ratio)
}

// moments returns the inverse Mills ratio φ(z)/Φ(z), and the variance of a standard normal that is at most z.
func moments(z float64) (ratio, variance float64) {
	switch {
	case z >= reach:
		return 0, 1
	case z > -reach:
		knot := int((z+reach)*knotsPerUnit + 0.5)
		c, h := &taylor()[knot], z+reach-float64(knot)/knotsPerUnit
		ratio = c[0] + h*(c[1]+h*(c[2]+h*(c[3]+h*(c[4]+h*c[5]))))
		return ratio, 1 - ratio*(ratio+z)
	}
	// Laplace's continued fraction, ratio = −z + 1/(−z + 2/(−z + …)), whose tails give the variance with no cancellation.
	tail := 0.0
	for k := 20.0; k >= 2; k-- {
		tail = k / (tail - z)
	}
	excess := 1 / (tail - z)
	return excess - z, excess * (tail - excess)
}

// taylor holds the ratio's series about each knot, from its equation r′ = −r·(r + z). An error function and an
// exponential for each update would take as long as all the rest of expectation propagation.
var taylor = sync.OnceValue(func() [][6]float64 {
	table := make([][6]float64, 2*reach*knotsPerUnit+1)
	for knot := range table {
		z, c := float64(knot)/knotsPerUnit-reach, &table[knot]
		c[0] = math.Exp(-z*z/2) / rootTwoPi / (math.Erfc(-z/math.Sqrt2) / 2)
		for k := range len(c) - 1 {
			sum := z * c[k]
			if k > 0 {
				sum += c[k-1]
			}
			for j := range k + 1 {
				sum += c[j] * c[k-j]
			}
			c[k+1] = -sum / float64(k+1)
		}
	}
	return table
})
