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

// chooseTransform scores each transform with the mean as it stands. The best of the roots and the logarithm
// must be convincingly ahead of none, and normal scores, which have many parameters, ahead of that.
func (c *chooser) chooseTransform() {
	least := min(slices.Min(c.set.Data.Value), c.leastHeldOut)
	if c.options.CensorAt != nil {
		least = *c.options.CensorAt
	}
	c.transform = transformEvidence{offsets: offsetsFor(c.set.Data.Value, least)}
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
	plain, ok := c.scoring().score(c.options)
	best := plain
	for _, transform := range c.suitableTransforms() {
		o := with(transform)
		s, possible := c.scoring().score(o)
		if !ok || !possible {
			continue
		}
		gain, convincing := c.scoring().gain(s, plain, 1)
		if transform == normalScores {
			const knots = 12 // as many as the readings above a limit usually have
			_, convincing = c.scoring().gain(s, best, knots)
		}
		if convincing && gain > c.transform.gain {
			c.options, best, c.transform.gain = o, s, gain
		}
	}
}

// suitableTransforms leaves out those that a heap of equal readings would mislead: a transform gains without limit by
// being steep at the heap. A root is still fair for a heap at the least value, such as dry days.
func (c *chooser) suitableTransforms() []string {
	if c.isCensored() { // where a heap counts by its chance, which no transform can inflate
		return []string{squareRoot, cubeRoot, logarithm, normalScores}
	}
	const heaped = 0.1
	values := c.set.Data.Value
	counts, mode := map[float64]int{}, values[0]
	sampled := 0.0
	for i := 0; i < len(values); i, sampled = i+1+2*(len(values)/4096), sampled+1 {
		if counts[values[i]]++; counts[values[i]] > counts[mode] {
			mode = values[i]
		}
	}
	// Coarse rounding also repeats values, but then the next most common is not far behind.
	second := 0
	for v, count := range counts {
		if v != mode {
			second = max(second, count)
		}
	}
	switch {
	case float64(counts[mode]) < heaped*sampled || counts[mode] <= 2*second:
		return []string{squareRoot, logarithm}
	case mode == slices.Min(values):
		return []string{squareRoot}
	}
	return nil
}

// offsetsFor returns what to add to some values before each transform. Positive values need nothing. Others are lifted
// until the least is as far above 0 as it is below the lowest tenth, and so does not stand far out after a logarithm.
func offsetsFor(values []float64, least float64) map[string]float64 {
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
		return map[string]float64{squareRoot: -least, cubeRoot: -least, anyPower: -least, logarithm: 1 - least}
	}
	margin := sample[len(sample)/10] - least
	offsets := map[string]float64{logarithm: roundedUp(margin/2-least, margin)}
	if least < 0 {
		lift := roundedUp(-least, margin)
		offsets[squareRoot], offsets[cubeRoot], offsets[anyPower] = lift, lift, lift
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
	c.scale.bySeason = len(c.options.Cycles) > 0
	if c.Scale != "" {
		c.options = withScale(c.options, c.Scale)
		return
	}
	if !c.scale.bySeason && !hasLongStations(c.design) {
		return
	}
	best, ok := c.scoring().score(c.options)
	try := func(o dataset.Preparation, parameters int) {
		if s, possible := c.scoring().score(o); possible {
			if gain, convincing := c.scoring().gain(s, best, parameters); convincing {
				c.options, best, c.scale.gain = o, s, c.scale.gain+gain
			}
		}
	}
	if ok && c.scale.bySeason {
		const perCycle = 4 // two harmonics
		try(withScale(c.options, perSeason), perCycle*len(c.options.Cycles))
	}
	if o := c.options; ok && hasLongStations(c.design) {
		o.Scale = perSite
		try(o, c.scoring().sites-1)
	}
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
