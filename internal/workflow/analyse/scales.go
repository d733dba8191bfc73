package analyse

import (
	"math"
	"slices"
	"strconv"

	"github.com/driftfield/driftfield/internal/data/dataset"
)

// transformEvidence is why a transform was chosen.
type transformEvidence struct {
	gain    float64 // in log-likelihood, over the values as they are
	offsets map[string]float64
}

// chooseTransform scores each transform with the mean as it stands. The root comes between no transform and the
// logarithm, and the best of the two must be convincingly ahead of none.
func (c *chooser) chooseTransform() {
	c.transform = transformEvidence{offsets: offsetsFor(c.whole.set.Data.Value)}
	with := func(transform string) dataset.Preparation {
		o := c.options
		if o.Transform, o.Offset = transform, c.transform.offsets[transform]; transform == none {
			o.Transform = ""
		}
		return o
	}
	if c.Transform != "" {
		c.options = with(c.Transform)
		return
	}
	c.options = with(none)
	plain, ok := c.score(c.options)
	for _, transform := range []string{squareRoot, logarithm} {
		if !ok || transform == logarithm && heapsAtLeast(c.set.Data.Value) {
			return
		}
		o := with(transform)
		s, possible := c.score(o)
		if !possible {
			continue
		}
		if gain, convincing := c.gain(s, plain, 1); convincing && gain > c.transform.gain {
			c.options, c.transform.gain = o, gain
		}
	}
}

// heapsAtLeast reports whether many values equal the least, as dry days do. A logarithm would set them
// apart from the rest by a gap that only its offset decides.
func heapsAtLeast(values []float64) bool {
	least, count := slices.Min(values), 0
	for _, v := range values {
		if v == least {
			count++
		}
	}
	return count > max(2, len(values)/20)
}

// offsetsFor returns what to add to some values before each transform. Positive values need nothing. Others are lifted
// until the least is as far above 0 as it is below the lowest tenth, and so does not stand far out after a logarithm.
func offsetsFor(values []float64) map[string]float64 {
	least := slices.Min(values)
	if least > 0 {
		return nil
	}
	var sample []float64
	for i := 0; i < len(values); i += 1 + len(values)/4096 {
		if values[i] > least {
			sample = append(sample, values[i])
		}
	}
	if slices.Sort(sample); len(sample) == 0 {
		return map[string]float64{squareRoot: -least, logarithm: 1 - least}
	}
	margin := sample[len(sample)/10] - least
	offsets := map[string]float64{logarithm: roundedUp(margin/2-least, margin)}
	if least < 0 {
		offsets[squareRoot] = roundedUp(-least, margin)
	}
	return offsets
}

// roundedUp returns a number just above a value, with no more digits than it takes to tell a tenth of size.
func roundedUp(value, size float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(size))-1)
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat((math.Floor(value/unit)+1)*unit, 'e', 14, 64), 64)
	return rounded
}

// scaleEvidence is why the values were scaled.
type scaleEvidence struct {
	gain     float64 // in log-likelihood, over the values unscaled
	bySeason bool    // whether there is a cycle for the variance to follow
}

// chooseScale tries a variance that follows the cycles, and then one for each site. A scale for each time
// is never chosen, because a forecast would need that of the future.
func (c *chooser) chooseScale() {
	c.scale.bySeason = len(c.options.Cycles) > 0 || c.spansYears()
	if c.Scale != "" {
		c.options = withScale(c.options, c.Scale)
		return
	}
	if !c.scale.bySeason && !hasLongStations(c.design) {
		return
	}
	best, ok := c.score(c.options)
	try := func(o dataset.Preparation, parameters int) {
		if s, possible := c.score(o); possible {
			if gain, convincing := c.gain(s, best, parameters); convincing {
				c.options, best, c.scale.gain = o, s, c.scale.gain+gain
			}
		}
	}
	if ok && c.scale.bySeason {
		const perCycle = 4 // two harmonics
		try(withScale(c.options, perSeason), perCycle*max(1, len(c.options.Cycles)))
	}
	if o := c.options; ok && hasLongStations(c.design) {
		o.Scale = perSite
		try(o, len(c.design.Sites)-1)
	}
}

// spansYears reports whether the record shows each season twice.
func (c *chooser) spansYears() bool {
	unit, known := dataset.TimeUnitCalled(c.set.Units.Time)
	return known && c.design.Size.T*unit.Seconds >= 2*dataset.Year && c.design.Step()*unit.Seconds < dataset.Year/8
}

func withScale(o dataset.Preparation, scale string) dataset.Preparation {
	switch scale {
	case perSite, eachTime:
		o.Scale = scale
	case perBoth:
		o.Scale, o.SeasonalVariance = perSite, new(true)
	case perSeason:
		o.SeasonalVariance = new(true)
	}
	return o
}
