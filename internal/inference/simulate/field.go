package simulate

import (
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
	"github.com/driftfield/driftfield/kernels"
)

// Raster is the points Origin + i·Across + j·Up, for i below Width and j below Height.
type Raster struct {
	Origin, Across, Up form.Point
	Width, Height      int
}

// fieldStrata is the number of scales in each component of a picture. Each has 6 to 15 waves.
const fieldStrata = 512

// Field returns a realisation of a model on a raster, row by row, without the nugget.
// A seed fixes one function of space and time, whatever the raster, and that function
// changes gradually with the model's parameters.
func Field(model kernels.Model, dim int, seed uint64, raster Raster) ([]float64, error) {
	compiled, err := covariance.Compile(model, dim)
	if err != nil {
		return nil, err
	}
	spectra := compiled.Waves()
	if spectra == nil {
		return nil, errNoWaves
	}
	canvas := newCanvas(raster.Width, raster.Height)
	for i, components := range spectra {
		for j, c := range components {
			origin := driftedBy(&c, dim, raster.Origin)
			across, up := driftedBy(&c, dim, raster.Across), driftedBy(&c, dim, raster.Up)
			for _, w := range ladderWaves(c, dim, fieldStrata, spectrum.Hash(seed, uint64(i), uint64(j))) {
				canvas.add(w.amplitude, w.phase+w.advance(origin), w.advance(across), w.advance(up))
			}
		}
	}
	return finite(canvas.sum())
}
