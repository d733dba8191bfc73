package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/solvers/likelihood"
)

// hasStations reports whether several sites are read often enough to show a memory of their own.
func hasStations(layout *likelihood.Layout) bool {
	return len(layout.Sites) > 1 && len(layout.Points) >= 3*len(layout.Sites)
}

// siteGap is the usual distance from a site to the nearest other, and 0 if there is none.
func (f *fitter) siteGap() float64 {
	sites := f.data.Sites
	if len(sites) == 1 {
		return 0
	}
	gaps := make([]float64, min(len(sites), 15))
	for i := range gaps {
		from, least := sites[i*len(sites)/len(gaps)], math.Inf(1)
		for _, site := range sites {
			if e := site.Sub(from); site != from {
				least = min(least, e.X*e.X+e.Y*e.Y+e.Z*e.Z)
			}
		}
		gaps[i] = math.Sqrt(least)
	}
	slices.Sort(gaps)
	return gaps[len(gaps)/2]
}

// timeStep is the usual gap between successive times.
func (f *fitter) timeStep() float64 {
	times := f.data.Times
	if len(times) == 1 {
		return 1
	}
	gaps := floats.SubTo(make([]float64, min(len(times)-1, 999)), times[1:min(len(times), 1000)], times[:min(len(times)-1, 999)])
	slices.Sort(gaps)
	return gaps[len(gaps)/2]
}
