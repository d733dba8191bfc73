package engine

import (
	"context"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

type locateRequest struct {
	Units     dataset.Units `json:"units"` // those of a data set
	X         Floats        `json:"x"`     // planar places, to be given in degrees
	Y         Floats        `json:"y"`
	Longitude Floats        `json:"longitude"` // or else places in degrees, to be projected
	Latitude  Floats        `json:"latitude"`
}

// locateResult gives some places in both ways.
type locateResult struct {
	X         Floats `json:"x"`
	Y         Floats `json:"y"`
	Longitude Floats `json:"longitude,omitempty"` // absent where the data were not in degrees
	Latitude  Floats `json:"latitude,omitempty"`
	report.Remarks
}

func locate(_ context.Context, _ Host, req locateRequest) (locateResult, error) {
	r := locateResult{X: req.X, Y: req.Y, Longitude: req.Longitude, Latitude: req.Latitude}
	if len(r.X) != len(r.Y) || len(r.Longitude) != len(r.Latitude) || (len(r.X) == 0) == (len(r.Longitude) == 0) {
		return r, fault.BadOption.Errorf("give either x and y, or longitude and latitude, as arrays of equal length")
	}
	if slices.ContainsFunc(slices.Concat(r.X, r.Y), func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
		return r, fault.BadOption.Errorf("x and y must hold finite numbers only")
	}
	if len(r.X) > 0 {
		r.Longitude, r.Latitude = req.Units.Degrees(r.X, r.Y)
		return r, nil
	}
	for i, longitude := range r.Longitude {
		if !(longitude >= -180 && longitude <= 360 && math.Abs(r.Latitude[i]) <= 90) {
			return r, fault.BadOption.Errorf("place %d is (%g, %g), but a longitude runs from −180 to 360 and a latitude from −90 to 90", i, longitude, r.Latitude[i])
		}
		x, y, ok := req.Units.FromLonLat(longitude, r.Latitude[i])
		if !ok {
			return r, fault.BadOption.Optionf("units", "do not come from data in longitude and latitude: give x and y instead")
		}
		r.X, r.Y = append(r.X, x), append(r.Y, y)
	}
	return r, nil
}
