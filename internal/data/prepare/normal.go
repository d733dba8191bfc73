package prepare

import "math"

func normalBelow(z float64) float64   { return math.Erfc(-z/math.Sqrt2) / 2 }
func normalDensity(z float64) float64 { return math.Exp(-z*z/2) / (math.Sqrt2 * math.SqrtPi) }

// TruncatedMoments returns the mean and variance of a standard normal variable that is known to be at most a limit.
func TruncatedMoments(limit float64) (mean, variance float64) {
	if limit < -30 { // where the tail is exponential, and its chance is about to underflow
		return limit + 1/limit, 1 / (limit * limit)
	}
	mean = -normalDensity(limit) / normalBelow(limit)
	return mean, 1 + mean*(limit-mean)
}

// overNormal visits the nodes and weights of a quadrature against the standard normal density between two ends,
// by Gauss's three-point rule on panels. It reaches further up than down, since a restored value grows fast.
func overNormal(from, to float64, visit func(z, weight float64)) {
	const lowest, highest, widest = -6, 9, 0.75
	from, to = max(from, lowest), min(to, highest)
	panels := math.Ceil((to - from) / widest)
	half := (to - from) / panels / 2
	for k := 0.0; k < panels; k++ {
		for _, node := range [3][2]float64{{-math.Sqrt(0.6), 5.0 / 9}, {0, 8.0 / 9}, {math.Sqrt(0.6), 5.0 / 9}} {
			z := from + half*(2*k+1+node[0])
			visit(z, half*node[1]*normalDensity(z))
		}
	}
}
