package prepare

import (
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Forget returns a recipe that has lost the means, cycles and scales of some sites, and so interpolates them.
// Unlike [Refitter.Without] it keeps what all the sites share, and the other readings keep their prepared values.
// That takes no pass through the data, and changes little where there are many sites.
func Forget(r *dataset.Recipe, sites []form.Point) (*dataset.Recipe, error) {
	rest := *r
	rest.Steps = slices.Clone(r.Steps)
	for i, step := range r.Steps {
		if !isWhole(step.Sites) {
			continue
		}
		var kept []int32
		var coefficients []float64
		size := len(step.Coefficients) / len(step.Sites.X)
		for j, station := range stationsOf(step.Sites) {
			if !slices.Contains(sites, station) {
				kept, coefficients = append(kept, int32(j)), append(coefficients, step.Coefficients[j*size:][:size]...)
			}
		}
		if kept == nil {
			return nil, fault.TooFewData.Errorf("no other station has enough observations for a mean or a scale of its own")
		}
		surface := newSurface(dataset.Data{X: step.Sites.X, Y: step.Sites.Y, Z: step.Sites.Z}, kept, dataset.Pick(step.Sites.Values, kept))
		if step.Sites.Kriged != nil {
			krigeIfBetter(surface)
		}
		rest.Steps[i].Sites, rest.Steps[i].Coefficients = surface, coefficients
	}
	return &rest, nil
}
