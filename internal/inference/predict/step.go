package predict

import (
	"slices"
	"strconv"

	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// Step returns the median time between two readings at a site. Where sites are seldom
// revisited, it is about a fiftieth of the record. It is 0 if there is only one time.
func Step(layout *likelihood.Layout) float64 {
	series := make([][]float64, len(layout.Sites))
	for row, site := range layout.SiteOf {
		series[site] = append(series[site], layout.Points[row].T)
	}
	var gaps []float64
	for _, times := range series {
		slices.Sort(times)
		for i, t := range times[1:] {
			if t > times[i] {
				gaps = append(gaps, t-times[i])
			}
		}
	}
	if 4*len(gaps) < len(layout.Points) {
		round, _ := strconv.ParseFloat(strconv.FormatFloat(layout.Size.T/50, 'e', 0, 64), 64)
		return round
	}
	slices.Sort(gaps)
	return gaps[(len(gaps)-1)/2]
}
