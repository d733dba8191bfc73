package prepare

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/heading"
	"github.com/driftfield/driftfield/internal/data/table"
)

// Presets lists the names of the ready-made recipes.
func Presets() []string { return []string{"wind", "wind-anomalies", "temperature", "forecast"} }

// WithPreset fills in what the preset asks for and the options leave open.
func WithPreset(o dataset.Preparation, d dataset.Data) dataset.Preparation {
	var preset dataset.Preparation
	switch o.Preset {
	case "wind":
		preset = dataset.Preparation{Transform: squareRoot, Harmonics: new(3)}
	case "wind-anomalies":
		preset = dataset.Preparation{Transform: squareRoot, Harmonics: new(3), SiteMeans: new(true)}
	case "temperature":
		preset = dataset.Preparation{Harmonics: new(3), Regress: []string{"x", "y", "z"}[:d.Dim()], Scale: "time"}
		if names := slices.DeleteFunc(slices.Sorted(maps.Keys(d.Covariates)), func(name string) bool {
			return !heading.Elevation.Has(name)
		}); len(names) > 0 {
			preset.Regress = append(preset.Regress, names[0])
		}
	case "forecast":
		preset = dataset.Preparation{Transform: squareRoot, CalendarDays: new(true), SiteMeans: new(true), Scale: "site"}
	}
	return o.Over(preset)
}

const mostHarmonics, mostCycles = 24, 6

func validate(o dataset.Preparation) error {
	var err error
	switch harmonics := orZero(o.Harmonics); {
	case harmonics < 0 || harmonics > mostHarmonics:
		err = fault.BadOption.Optionf("harmonics", "must be from 0 to %d, not %d", mostHarmonics, harmonics)
	case !(o.Period >= 0) || math.IsInf(o.Period, 0):
		err = fault.BadOption.Optionf("period", "must be a positive number, not %g", o.Period)
	case o.Period > 0 && harmonics == 0:
		err = fault.BadOption.Optionf("period", "is the length of the seasonal cycle: also say how many harmonics it has")
	case math.IsNaN(o.Offset) || math.IsInf(o.Offset, 0):
		err = fault.BadOption.Optionf("offset", "must be a finite number, not %g", o.Offset)
	case o.Offset != 0 && o.Transform == normalScores:
		err = fault.BadOption.Optionf("offset", "makes no difference to normal scores: leave it out")
	case o.Offset != 0 && !transforms(o):
		err = fault.BadOption.Optionf("offset", "is added before a root or a logarithm: also set transform")
	case o.Power != 0 && o.Transform != anyPower:
		err = fault.BadOption.Optionf("power", `is the exponent of a transform: also set transform to "power"`)
	case o.Power != 0 && !(o.Power >= leastPower && o.Power <= greatestPower):
		err = fault.BadOption.Optionf("power", "must be from %g to %g, not %g: in place of a smaller one, take the logarithm", leastPower, greatestPower, o.Power)
	case math.IsNaN(orZero(o.CensorAt)) || math.IsInf(orZero(o.CensorAt), 0):
		err = fault.BadOption.Optionf("censorAt", "must be a finite number, not %g", *o.CensorAt)
	case orZero(o.CyclesBySite) && len(o.AllCycles()) == 0 && !orZero(o.Trend):
		err = fault.BadOption.Optionf("cyclesBySite", "says how cycles and a trend are fitted: also ask for one of them, or take site means instead")
	case len(o.Cycles) > mostCycles:
		err = fault.BadOption.Optionf("cycles", "has %d entries, and the limit is %d", len(o.Cycles), mostCycles)
	}
	for _, c := range o.Cycles {
		if c.Harmonics < 1 || c.Harmonics > mostHarmonics {
			err = fault.BadOption.Optionf("cycles", "must each have from 1 to %d harmonics, not %d", mostHarmonics, c.Harmonics)
		} else if !(c.Period >= 0) || math.IsInf(c.Period, 0) {
			err = fault.BadOption.Optionf("cycles", "must each have a positive period, or none for a year, not %g", c.Period)
		}
	}
	return cmp.Or(err, dataset.CheckValueUnit(o.ValueUnit),
		fault.OneOf("preset", o.Preset, Presets()...),
		fault.OneOf("transform", o.Transform, "none", squareRoot, cubeRoot, logarithm, anyPower, normalScores),
		fault.OneOf("scale", o.Scale, "none", "site", "time"),
	)
}

func transforms(o dataset.Preparation) bool {
	return o.Transform != "" && o.Transform != "none"
}

func orZero[T any](pointer *T) (value T) {
	if pointer != nil {
		value = *pointer
	}
	return value
}

// Moment returns the first and last t of a date or a value of t, which differ for a whole day or month.
func Moment(u dataset.Units, option string, given any, absent float64) (first, last float64, err error) {
	if given == nil {
		return absent, absent, nil
	}
	text := strings.TrimSpace(fmt.Sprint(given))
	if t, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(t) {
		return t, t, nil
	}
	start, end, ok := table.Span(text)
	c, dated := u.Calendar()
	switch {
	case !ok:
		return 0, 0, fault.BadOption.Optionf(option, "is %.60q, but must be a date such as 2024-03-31, or a value of t", text)
	case !dated:
		return 0, 0, fault.BadOption.Optionf(option, "is a date, but the times of the data are plain numbers: give a value of t")
	}
	const slack = 1e-4 // seconds
	return (start - slack - c.Origin) / c.Unit, (max(end-2*slack, start) + slack - c.Origin) / c.Unit, nil
}
