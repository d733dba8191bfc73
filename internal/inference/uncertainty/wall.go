package uncertainty

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// wall is the edge at 0 of a parameter whose estimate lies inside it. The curvature knows
// nothing of it, and would let the other numbers go where only a negative nugget could take them.
type wall struct {
	inward   []float64 // a unit vector over the stiff directions, in standard errors
	distance float64   // likewise
}

func newWall(value float64, slopes [][]float64) (w wall) {
	for _, slope := range slopes {
		w.inward = append(w.inward, slope[0])
	}
	standardError := floats.Norm(w.inward, 2)
	floats.Scale(1/standardError, w.inward)
	w.distance = value / standardError
	return w
}

// shares returns how much of its margin the wall leaves to the ith number of a quantity, below and above.
// That is the number's extreme over the part of the confidence ellipsoid that lies inside the wall.
func (w wall) shares(slopes [][]float64, i int) (below, above float64) {
	const itself = 0.999 // the parameter's own interval simply ends at 0
	var product, square float64
	for k, slope := range slopes {
		product, square = product+slope[i]*w.inward[k], square+slope[i]*slope[i]
	}
	correlation := math.Abs(product) / math.Sqrt(square)
	if !(correlation*Z95 > w.distance && correlation < itself) {
		return 1, 1
	}
	share := (correlation*w.distance + math.Sqrt((1-correlation*correlation)*(Z95*Z95-w.distance*w.distance))) / Z95
	if product > 0 {
		return share, 1
	}
	return 1, share
}
