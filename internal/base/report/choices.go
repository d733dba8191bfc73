package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// Topic is something that an analysis decides.
type Topic string

// The topics, in the order in which an analysis lists them.
const (
	TopicOutliers  Topic = "outliers"   // whether wild readings are left out
	TopicCensoring Topic = "censoring"  // whether the readings at the least value are censored
	TopicTransform Topic = "transform"  // the function to take of the values
	TopicCycles    Topic = "cycles"     // the cycles to subtract
	TopicTrend     Topic = "trend"      // the straight trends to subtract
	TopicSiteMeans Topic = "site-means" // whether each site's mean is subtracted
	TopicScale     Topic = "scale"      // the standard deviations to divide by
	TopicFlow      Topic = "flow"       // how the velocity varies
	TopicModel     Topic = "model"      // the covariance
)

// Title names a topic.
func (t Topic) Title() string {
	if t == TopicOutliers {
		return "Wild readings"
	}
	if t == TopicFlow {
		return "Velocity"
	}
	return capitalised(strings.ReplaceAll(string(t), "-", " "))
}

func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// Label names one of a topic's values.
func (t Topic) Label(value string) string {
	switch {
	case t == TopicFlow && value == "none":
		return "Constant"
	case t == TopicFlow:
		return "Varies " + FlowKind(value).words()
	case value == "time" && t == TopicScale:
		return "By time"
	case value == "time":
		return "In time"
	}
	for _, pair := range [][2]string{
		{"leave-out", "Left out"}, {"keep", "Kept"}, {"remove", "Subtracted"}, {"sqrt", "Square root"}, {"log", "Logarithm"},
		{"censor", "Censored at a limit"}, {"cbrt", "Cube root"}, {"power", "Fitted power"}, {"normal-scores", "Normal scores"},
		{"pooled", "The same at all sites"}, {"by-site", "Site by site"}, {"space", "In space"}, {"space-time", "In space and time"},
		{"site", "By site"}, {"season", "By season"}, {"site-season", "By site and season"},
	} {
		if pair[0] == value {
			return pair[1]
		}
	}
	return capitalised(value)
}

// The reasons that need no facts.
const (
	ChoiceGiven      = "You chose this."
	NoOutliersReason = "No reading stands far apart from its neighbours in space and time."
	NoCyclesReason   = "No daily, yearly or other cycle stands out from the ordinary ups and downs."
)

func shareWords(share float64) string {
	if share < 0.005 {
		return "under 1%"
	}
	return wholePercent(share)
}

// OutliersReason says why some readings were left out. The wildest is first.
func OutliersReason(readings []Reading) string {
	const harm = " One such reading can bend the whole fit."
	if len(readings) == 1 {
		return "The reading of " + readings[0].String() + " lies far from its neighbours in space and time." + harm
	}
	return fmt.Sprintf("%s readings lie far from their neighbours in space and time, most of all that of %s.%s", numeral.Count(len(readings)), readings[0].String(), harm)
}

// OutliersLeftOut names the readings that an analysis has left out.
func OutliersLeftOut(readings []Reading, share float64) Notice {
	text := "The wild reading of %s was left out. If it is real, you can keep it."
	if len(readings) > 1 {
		text = numeral.Count(len(readings)) + " wild readings were left out, the wildest being that of %s. If they are real, you can keep them."
	}
	facts := WildReadings(readings, share, false).Facts
	facts["leftOut"] = true
	return note(OutlierCode, facts, text, readings[0].String())
}

// CensoringReason explains a limit by the share of the readings that have the least value.
func CensoringReason(value, share, limit float64) string {
	meaning := "below a limit of detection"
	if value == 0 {
		meaning = "in dry weather or " + meaning
	}
	return fmt.Sprintf("%s of the readings are %.6g, the least value, as happens %s. Each is taken to say only that the field is at most %g there.", wholePercent(share), value, meaning, limit)
}

// TransformReason explains a transform by its gain in log-likelihood, the Jacobian included.
func TransformReason(transform string, offset, gain float64) string {
	if transform == "none" {
		return "Neither a square root nor a logarithm brings the values convincingly closer to a normal distribution."
	}
	if transform == "normal-scores" {
		return fmt.Sprintf("No root or logarithm makes the values as nearly normal as their normal scores, which raise the log-likelihood by about %s.", roughly(gain))
	}
	name := strings.ToLower(TopicTransform.Label(transform))
	if offset != 0 {
		name += fmt.Sprintf(", taken after adding %g,", offset)
	}
	return fmt.Sprintf("The values are skewed, with a long tail of high ones. Their %s is closer to a normal distribution, and raises the log-likelihood by about %s.",
		name, roughly(gain))
}

// roughly writes a gain in log-likelihood to two digits.
func roughly(gain float64) string {
	unit := math.Pow(10, max(0, math.Floor(math.Log10(max(gain, 1)))-1))
	return numeral.Decimal(unit*math.Round(gain/unit), 0)
}

// FoundCycle is a cycle that screening has found.
type FoundCycle struct {
	Period  float64
	Unit    string  // of time; empty if unknown
	Seconds float64 // in that unit
	Share   float64 // of the variance
	Travels bool    // whether it peaks at different times in different places
}

func (c FoundCycle) name() string {
	const day = 24 * 60 * 60
	for _, known := range []struct {
		days float64
		name string
	}{{1, "daily"}, {7, "weekly"}, {365.25, "yearly"}} {
		if math.Abs(c.Period*c.Seconds/(day*known.days)-1) < 0.002 {
			return "a " + known.name + " cycle"
		}
	}
	if c.Unit == "" {
		return "a cycle of period " + numeral.Significant(c.Period)
	}
	return fmt.Sprintf("a cycle of %s %ss", numeral.Significant(c.Period), c.Unit)
}

// CyclesReason says which cycles were subtracted, and why site by site if so.
func CyclesReason(cycles []FoundCycle, bySite bool) string {
	var parts []string
	travels := false
	for _, c := range cycles {
		parts, travels = append(parts, fmt.Sprintf("%s, with %s of the variance", c.name(), shareWords(c.Share))), travels || c.Travels
	}
	text := "The values follow " + strings.Join(parts, ", and ") + "."
	switch {
	case bySite && travels:
		return text + " The peak comes later at some sites than at others, which would pass for a drift, so each site's own cycle is subtracted."
	case bySite:
		return text + " It differs between sites, which could pass for a drift, so each site's own cycle is subtracted."
	}
	return text + " One curve serves for all sites."
}

// TrendReason explains the trends by their shares of the variance, which are 0 where none was found.
// A slope in space may have been found and yet not be subtracted, because each site has its own level.
func TrendReason(ofTime, ofSpace float64, slopeSubtracted bool) string {
	var sentences []string
	if ofTime > 0 {
		sentences = append(sentences, fmt.Sprintf("A steady rise or fall over the record holds %s of the variance.", shareWords(ofTime)))
	}
	if ofSpace > 0 && slopeSubtracted {
		sentences = append(sentences, fmt.Sprintf("A lasting slope across the region holds %s of the variance.", shareWords(ofSpace)))
	} else if ofSpace > 0 {
		sentences = append(sentences, "The slope across the region goes out with the sites' own levels.")
	}
	if len(sentences) == 0 {
		return "No steady rise or fall, over time or across the region, stands out from the ordinary ups and downs."
	}
	return strings.Join(sentences, " ")
}

// SiteMeansReason explains the site means by the ratio of their variance to what chance would give.
func SiteMeansReason(subtracted, withCycles bool, ratio float64) string {
	const harm = " Left in, they would look like a pattern that never moves, and hide a drift."
	switch {
	case withCycles:
		return "Each site's own level is subtracted with its cycle."
	case subtracted:
		return fmt.Sprintf("Some sites read higher than others throughout: their means scatter %s times as widely as chance would make them.%s",
			numeral.Decimal(math.Sqrt(ratio), 1), harm)
	}
	return "The sites' means differ no more than their slow ups and downs would make them by chance."
}

// ShortRecordsReason says why site means were not considered.
func ShortRecordsReason(fewest int) string {
	return fmt.Sprintf("Most sites have fewer than %d readings, too few to tell a site's own level from the patterns that passed over it.", fewest)
}

// ScaleReason explains a scaling by its gain in log-likelihood, the Jacobian included.
func ScaleReason(bySite, bySeason bool, gain float64) string {
	where := "at some sites than at others"
	switch {
	case bySite && bySeason:
		where = "at some sites, and in some parts of the cycle, than in others"
	case bySeason:
		where = "in some parts of the cycle than in others"
	case !bySite:
		return "Dividing by a standard deviation for each site or season would not describe the values convincingly better."
	}
	return fmt.Sprintf("The values swing more widely %s. Evening that out raises the log-likelihood by about %s.", where, roughly(gain))
}

// FlowReason says why a velocity that varies was kept or not, given its gain in log-likelihood and its description.
func FlowReason(tried FlowKind, helps bool, gain float64, description string) string {
	if helps {
		return fmt.Sprintf("%s That raises the log-likelihood by about %s.", description, roughly(gain))
	}
	return fmt.Sprintf("A velocity that varies %s was tried, and does not describe the data convincingly better than a constant one.", tried.words())
}

// FlowUntriedReason offers a velocity that varies, for data that could show one but would take long over it.
func FlowUntriedReason(kind FlowKind) string {
	return fmt.Sprintf("These data could show a velocity that varies %s. It was not tried, because that can take a minute or more, but you can choose it.", kind.words())
}
