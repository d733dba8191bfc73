package diagnose

import (
	"cmp"
	"encoding/json"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/compass"
	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

// Direction is an azimuth, in degrees clockwise from north or from the y axis, or else a vector in the data's coordinates.
//
// TypeScript: number | number[]
type Direction struct {
	azimuth float64
	vector  []float64
}

// UnmarshalJSON implements json.Unmarshaler.
func (d *Direction) UnmarshalJSON(text []byte) error {
	if string(text) == "null" || json.Unmarshal(text, &d.azimuth) != nil && json.Unmarshal(text, &d.vector) != nil {
		return fault.BadOption.Errorf("directions holds %.40s, but each entry must be degrees clockwise from north, or a vector such as [1, 0]", text)
	}
	return nil
}

// DirectionalVariogram is the variogram of the pairs whose later reading lies in one direction from
// the earlier. At lag 0 neither is later, so it takes the pairs that lie either way along that line.
type DirectionalVariogram struct {
	Direction []float64        `json:"direction"`         // a unit vector in the data's coordinates
	Bearing   *float64         `json:"bearing,omitempty"` // degrees clockwise from north, where north is known
	Toward    string           `json:"toward"`            // such as "toward the east"
	Lags      []VariogramCurve `json:"lags"`
}

const (
	mostDirections = 8
	// defaultTolerance, in degrees, shares the pairs of a plane out among four lines, or eight directions.
	defaultTolerance = 22.5
)

// cone is the lags within some angle of a direction. Where x and y are degrees of longitude and
// latitude, angles are those on the ground.
type cone struct {
	scale, axis [3]float64 // the length of a unit of each coordinate, and the direction in those lengths
	cosine      float64    // of the widest angle
}

// holds reports whether a lag lies in the cone, or with eitherWay in it or in the opposite one.
// Every cone holds a lag of no distance.
func (c *cone) holds(lag form.Point, eitherWay bool) bool {
	x, y, z := lag.X*c.scale[0], lag.Y*c.scale[1], lag.Z*c.scale[2]
	along := x*c.axis[0] + y*c.axis[1] + z*c.axis[2]
	if eitherWay {
		along = math.Abs(along)
	}
	return along >= c.cosine*math.Sqrt(x*x+y*y+z*z)
}

// cones returns a cone for each direction, and its variogram without any curves.
func (r *Record) cones(rose compass.Rose, directions []Direction, tolerance *float64) (cones []cone, variograms []DirectionalVariogram, err error) {
	degrees, dim := *cmp.Or(tolerance, new(defaultTolerance)), r.design.Dim
	switch {
	case len(directions) > mostDirections:
		return nil, nil, fault.BadOption.Errorf("directions has %d entries, and the limit is %d", len(directions), mostDirections)
	case tolerance != nil && len(directions) == 0:
		return nil, nil, fault.BadOption.Errorf("tolerance goes only with directions")
	case !(degrees > 0 && degrees <= 90):
		return nil, nil, fault.BadOption.Errorf("tolerance is %v, but must be above 0 and at most 90 degrees", degrees)
	}
	// The slack keeps rounding from dropping a grid's pairs that lie just on the edge.
	c := cone{scale: [3]float64{1, 1, 1}, cosine: math.Cos(degrees*math.Pi/180) - 1e-12}
	if km := r.units.KmPerUnit; dim == 2 && len(km) == 2 && min(km[0], km[1]) > 0 {
		c.scale = [3]float64{1, km[1] / km[0], 1}
	}
	for i, d := range directions {
		vector := d.vector
		if vector == nil {
			east, north := math.Sincos(math.Mod(d.azimuth, 360) * math.Pi / 180)
			exact := func(x float64) float64 { return math.Round(x*1e15)/1e15 + 0 } // so that due south has no part to the east
			vector = []float64{exact(east) / c.scale[0], exact(north) / c.scale[1], 0}[:dim]
		}
		size := floats.Norm(vector, 2)
		if len(vector) != dim || !(size > 1e-300 && size < 1e300) {
			return nil, nil, fault.BadOption.Errorf("directions[%d] must be %s", i, [...]string{
				"90 or 270, as the data lie along x", "an angle, or 2 numbers that are not both 0", "an angle, or 3 numbers that are not all 0",
			}[dim-1])
		}
		v := DirectionalVariogram{Direction: floats.ScaleTo(make([]float64, dim), 1/size, vector)}
		v.Toward, v.Bearing = rose.Describe(v.Direction)
		axis := floats.MulTo(c.axis[:dim], v.Direction, c.scale[:dim])
		floats.Scale(1/floats.Norm(axis, 2), axis)
		cones, variograms = append(cones, c), append(variograms, v)
	}
	return cones, variograms, nil
}
