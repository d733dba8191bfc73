package report

import "fmt"

// ExactLikelihood describes a likelihood that leaves out no dependence.
func ExactLikelihood(byRecursion bool) string {
	if byRecursion {
		return "Exact likelihood, by the block-Toeplitz recursion"
	}
	return "Exact likelihood, from the full covariance matrix"
}

// WindowLikelihood describes the likelihood of a panel by a window of time steps.
func WindowLikelihood(lags int, evened bool) string {
	text := fmt.Sprintf("Window likelihood: each time step given the %d before it", lags)
	if evened {
		text += ", with the steps taken as equally long"
	}
	return text
}

// VecchiaLikelihood describes Vecchia's approximation.
func VecchiaLikelihood(grouped bool, neighbours int, ordering string, alongDrift bool) string {
	text := fmt.Sprintf("Vecchia likelihood: %d neighbours, in %s order", neighbours, ordering)
	if grouped {
		text = "Grouped " + text
	}
	if alongDrift {
		text += ", chosen along the drift"
	}
	return text
}

// TiledLikelihood describes Vecchia's approximation by tiles.
func TiledLikelihood(neighbours int, alongDrift bool) string {
	text := fmt.Sprintf("Vecchia likelihood: %d neighbours, in tiles", neighbours)
	if alongDrift {
		text += ", chosen along the drift"
	}
	return text
}

// CensoredLikelihood adds to the description of a likelihood that some readings are censored.
func CensoredLikelihood(text string, censored int) string {
	return fmt.Sprintf("%s, with expectation propagation for the readings that are censored (%d)", text, censored)
}
