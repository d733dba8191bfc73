package engine

import (
	"math"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/kernels"
)

// varyingPreset is a pattern of parameters over the square [−3, 3]².
type varyingPreset struct {
	ID      string `json:"id"`
	Name    string `json:"name"`
	Summary string `json:"summary"`

	// size runs from −1, where patterns are small and rough, to 1, where they are large and smooth.
	size func(x, y, t float64) float64
	wind func(x, y, t float64) (east, north float64)
}

var varyingPresets = []varyingPreset{
	{
		ID: "gradient", Name: "Gradient",
		Summary: "Patterns are small and rough in the west, and large and smooth in the east. The wind freshens toward the north.",
		size:    func(x, _, _ float64) float64 { return math.Tanh(x / 2) },
		wind:    func(_, y, _ float64) (float64, float64) { return 0.8 + 0.8*math.Tanh(y/2.5), 0 },
	},
	{
		ID: "front", Name: "Front",
		Summary: "A sharp line creeps eastward, with rough air from the north-west behind it and smooth air from the " +
			"south-west ahead. Little correlation crosses it.",
		size: sideOfFront,
		wind: func(x, y, t float64) (float64, float64) { return 0.6, 0.8 * sideOfFront(x, y, t) },
	},
	{
		ID: "vortex", Name: "Vortex",
		Summary: "The wind circles the centre anticlockwise, so correlation is carried round with it. " +
			"Patterns are smallest in the eye.",
		size: func(x, y, _ float64) float64 { return -0.6 * math.Exp(-(x*x+y*y)/2) },
		wind: func(x, y, _ float64) (float64, float64) {
			spin := 0.9 / (1 + (x*x+y*y)/6)
			return -spin * y, spin * x
		},
	},
}

// sideOfFront is −1 behind the front and 1 ahead of it.
func sideOfFront(x, y, t float64) float64 { return math.Tanh(5 * (x - 0.3*y - 0.3*t)) }

// findVaryingPreset also checks the strength with which it is to be used.
func findVaryingPreset(id string, strength float64) (varyingPreset, error) {
	if strength < 0 || strength > 1 {
		return varyingPreset{}, fault.BadOption.Errorf("strength is %v, but must be from 0 to 1", strength)
	}
	var ids []string
	for _, preset := range varyingPresets {
		if preset.ID == id {
			return preset, nil
		}
		ids = append(ids, preset.ID)
	}
	return varyingPreset{}, fault.BadOption.Errorf("unknown preset %q: choose one of %s", id, strings.Join(ids, ", "))
}

// steadySpeed is that of the eastward wind with which the presets are blended.
const steadySpeed = 0.6

func (p varyingPreset) windAt(strength float64) func(x, y, t float64) (east, north float64) {
	return func(x, y, t float64) (float64, float64) {
		east, north := p.wind(x, y, t)
		return steadySpeed + strength*(east-steadySpeed), strength * north
	}
}

// kernel blends the preset, by its strength, with a stationary model that drifts east.
func (p varyingPreset) kernel(family string, strength float64) kernels.Nonstationary {
	const length, smoothness, tail, spread = 0.7, 1.0, 1.5, 0.4
	wind := p.windAt(strength)
	graded := func(middle, factor float64) func(s []float64, t float64) float64 {
		rate := strength * math.Log(factor)
		return func(s []float64, t float64) float64 { return middle * math.Exp(rate*p.size(s[0], s[1], t)) }
	}
	n := kernels.Nonstationary{
		Base: kernels.Term{Family: family, Params: kernels.Params{
			"variance": {1}, "range": {length}, "smoothness": {smoothness},
			"velocity": {steadySpeed, 0}, "spread": {spread, 0, 0, spread},
		}},
		Smoothness: graded(smoothness, 1.6),
		Velocity: func(s []float64, t float64) []float64 {
			east, north := wind(s[0], s[1], t)
			return []float64{east, north}
		},
	}
	if family == "l-ch" {
		// This range matches the Matérn's reach. A smaller tail makes larger patterns.
		n.Base.Params["range"], n.Base.Params["tail"], n.Tail = []float64{2 * length}, []float64{tail}, graded(tail, 0.4)
	} else {
		n.Range = graded(length, 2)
	}
	return n
}
