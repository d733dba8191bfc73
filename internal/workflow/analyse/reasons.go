package analyse

import (
	"cmp"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

// choices gives each step of the recipe with its reason, but for those that the design rules out.
func (c *chooser) choices() []Choice {
	o, d := c.options, c.design
	choices := slices.Concat([]Choice{c.outlierChoice()}, c.censoringChoices(), []Choice{c.transformChoice()})
	if len(d.Times) > 1 {
		choices = append(choices, c.cycleChoice())
	}
	choices = append(choices, c.trendChoice())
	if hasLongStations(d) || c.SiteMeans != "" {
		choices = append(choices, newChoice(report.TopicSiteMeans, siteMeansOf(o), c.SiteMeans != "" && c.SiteMeans == siteMeansOf(o),
			report.SiteMeansReason(dataset.IsOn(o.SiteMeans), dataset.IsOn(o.CyclesBySite), c.levels.ratio), keep, remove))
	} else if len(d.Sites) > 1 && d.HasStations() {
		choices = append(choices, newChoice(report.TopicSiteMeans, keep, false, report.ShortRecordsReason(fewestForLevel), keep, remove))
	}
	scales := []string{none}
	if hasLongStations(d) {
		scales = append(scales, perSite)
	}
	if c.scale.bySeason {
		scales = append(scales, perSeason)
	}
	if len(scales) == 3 {
		scales = append(scales, perBoth)
	}
	if len(scales) > 1 || c.Scale != "" {
		if scale := scaleOf(o); !slices.Contains(scales, scale) {
			scales = append(scales, scale)
		}
		choices = append(choices, newChoice(report.TopicScale, scaleOf(o), c.Scale != "",
			report.ScaleReason(o.Scale == perSite, dataset.IsOn(o.SeasonalVariance), c.scale.gain), scales...))
	}
	return choices
}

func (c *chooser) transformChoice() Choice {
	chosen, options := transformOf(c.options), []string{none, squareRoot, logarithm}
	if c.isCensored() || !slices.Contains(options, chosen) {
		options = []string{none, squareRoot, cubeRoot, logarithm, anyPower, normalScores}
	}
	return newChoice(report.TopicTransform, chosen, c.Transform != "", report.TransformReason(chosen, c.options.Offset, c.transform.gain), options...)
}

func (c *chooser) outlierChoice() Choice {
	if len(c.outliers) == 0 {
		return newChoice(report.TopicOutliers, none, false, report.NoOutliersReason)
	}
	return newChoice(report.TopicOutliers, cmp.Or(c.Outliers, leaveOut), c.Outliers != "", report.OutliersReason(c.wildReadings()), leaveOut, keep)
}

func (c *chooser) wildReadings() (readings []report.Reading) {
	for _, o := range c.outliers {
		readings = append(readings, o.Reading)
	}
	return readings
}

func (c *chooser) cycleChoice() Choice {
	if len(c.cycles) == 0 {
		return newChoice(report.TopicCycles, none, false, report.NoCyclesReason)
	}
	var found []report.FoundCycle
	for _, cycle := range c.cycles {
		unit, _ := dataset.TimeUnitCalled(c.set.Units.Time)
		found = append(found, report.FoundCycle{Period: cycle.Period, Unit: unit.Name, Seconds: unit.Seconds, Share: cycle.Share, Travels: cycle.PhaseDiffers})
	}
	options := []string{none, pooled}
	if hasLongStations(c.design) || c.Cycles == bySite {
		options = append(options, bySite)
	}
	return newChoice(report.TopicCycles, cyclesOf(c.options), c.Cycles != "", report.CyclesReason(found, dataset.IsOn(c.options.CyclesBySite)), options...)
}

func (c *chooser) trendChoice() Choice {
	var ofTime, ofSpace float64
	for _, trend := range c.trends {
		if isInTime(trend) {
			ofTime = trend.Share
		} else {
			ofSpace = trend.Share
		}
	}
	options := []string{none}
	if len(c.design.Times) > 1 {
		options = append(options, inTime)
	}
	if len(c.design.Sites) > c.design.Dim {
		options = append(options, inSpace)
	}
	if len(options) == 3 {
		options = append(options, inBoth)
	}
	return newChoice(report.TopicTrend, trendOf(c.options), c.Trend != "", report.TrendReason(ofTime, ofSpace, len(c.options.Regress) > len(c.set.Indicators())), options...)
}

// notices tell of the readings that were left out, and of whatever screening finds in what is left.
func (c *chooser) notices() []report.Notice {
	if len(c.without()) == 0 {
		return c.left
	}
	share := 0.0
	for _, o := range c.outliers {
		share += o.Share
	}
	return append([]report.Notice{report.OutliersLeftOut(c.wildReadings(), min(share, 1))}, c.left...)
}

// givenChoices describes a recipe that the request gave.
func givenChoices(o dataset.Preparation) []Choice {
	outliers := keep
	if len(o.Without) > 0 {
		outliers = leaveOut
	}
	choices := []Choice{
		newChoice(report.TopicOutliers, outliers, true, ""), newChoice(report.TopicTransform, transformOf(o), true, ""),
		newChoice(report.TopicCycles, cyclesOf(o), true, ""), newChoice(report.TopicTrend, trendOf(o), true, ""),
		newChoice(report.TopicSiteMeans, siteMeansOf(o), true, ""), newChoice(report.TopicScale, scaleOf(o), true, ""),
	}
	if o.CensorAt != nil {
		choices = slices.Insert(choices, 1, newChoice(report.TopicCensoring, censor, true, ""))
	}
	return choices
}

func censoringOf(o dataset.Preparation) string {
	if o.CensorAt != nil {
		return censor
	}
	return none
}

func transformOf(o dataset.Preparation) string { return cmp.Or(o.Transform, none) }

func cyclesOf(o dataset.Preparation) string {
	switch {
	case len(o.AllCycles()) == 0 && !dataset.IsOn(o.CalendarDays):
		return none
	case dataset.IsOn(o.CyclesBySite):
		return bySite
	}
	return pooled
}

func trendOf(o dataset.Preparation) string {
	time := dataset.IsOn(o.Trend) || slices.Contains(o.Regress, "t")
	switch space := slices.ContainsFunc(o.Regress, func(name string) bool { return name != "t" && !dataset.IsIndicator(name) }); {
	case time && space:
		return inBoth
	case time:
		return inTime
	case space:
		return inSpace
	}
	return none
}

func siteMeansOf(o dataset.Preparation) string {
	if dataset.IsOn(o.SiteMeans) || dataset.IsOn(o.CyclesBySite) {
		return remove
	}
	return keep
}

func scaleOf(o dataset.Preparation) string {
	switch {
	case dataset.IsOn(o.SeasonalVariance) && o.Scale == perSite:
		return perBoth
	case dataset.IsOn(o.SeasonalVariance) && o.Scale != eachTime:
		return perSeason
	}
	return cmp.Or(o.Scale, none)
}
