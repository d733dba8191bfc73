package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// The texts of a recipe's steps, and the notices of preparing and restoring.

// NumberNotDateCode is the code of [NumberNotDate], which holds only for the options that gave it.
const NumberNotDateCode = "number-not-date"

// NumberNotDate says that a moment which may be meant as a date in some year was taken as a value of t.
func NumberNotDate(t float64, year int) Notice {
	return warning(NumberNotDateCode, Facts{"value": t},
		"%.0f was taken as a value of t, not as a date. Write a date like %d-01-31, or a whole month like %[2]d-01.", t, year)
}

// SelectionStep describes a choice of sites and of a period. It names the omitted sites if they are few.
func SelectionStep(sites int, omitted []string, period string, dropped int) string {
	text := "Kept " + counted(sites, "site")
	if len(omitted) > 0 && len(omitted) <= 4 {
		text += ", without " + inWords(omitted) + ","
	}
	return fmt.Sprintf("%s %s, which leaves out %s.", text, period, counted(dropped, "observation"))
}

// SitesKept counts the sites of a selection, for the name of a data set.
func SitesKept(sites int) string { return counted(sites, "site") }

// TransformStep describes taking a function, such as the "square root".
func TransformStep(function string, offset float64) string {
	if offset != 0 {
		return fmt.Sprintf("Added %g to each value, and took the %s.", offset, function)
	}
	return "Took the " + function + " of each value."
}

// CensorStep describes censoring so many of all the readings.
func CensorStep(limit float64, censored, all int) string {
	return fmt.Sprintf("Censored the %s at or below %.6g, which is %.0f%% of them. Each says only that the field is no higher there.",
		counted(censored, "reading"), limit, 100*float64(censored)/float64(all))
}

// TransformName names a transform, given as an option of a recipe, with the exponent of a power.
func TransformName(transform string, power float64) string {
	switch transform {
	case "sqrt":
		return "square root"
	case "cbrt":
		return "cube root"
	case "log":
		return "logarithm"
	case "normal-scores":
		return "normal score"
	}
	if power == 0 {
		return "power"
	}
	return fmt.Sprintf("power %g", power)
}

// CycleName names a cycle by its period in a unit of time, which may be unknown. The period 0 is a year.
func CycleName(period float64, unit string) string {
	switch {
	case period == 0:
		return "yearly cycle"
	case unit == "":
		return fmt.Sprintf("cycle of length %g", period)
	}
	return fmt.Sprintf("%g-%s cycle", period, unit)
}

// Harmonics writes a number of them.
func Harmonics(n int) string { return counted(n, "harmonic") }

// CycleText describes one cycle, given its [CycleName].
func CycleText(cycle string, harmonics int) string {
	return "a " + cycle + " with " + Harmonics(harmonics)
}

// TrendText describes a trend, by its slope in a unit of time that may be unknown. The sites may have slopes of their own.
func TrendText(slope float64, unit string, bySite bool) string {
	if bySite {
		return "a trend in time"
	}
	return "a trend of " + threeDigits(slope) + " per " + cmp.Or(unit, "unit of t")
}

// CycleStep describes subtracting cycles and a trend that explain a share of the variance.
func CycleStep(parts []string, explained float64, partial bool) string {
	return fmt.Sprintf("Subtracted %s, fitted to all sites together, %s.", inWords(parts), heldShare(explained)) + partOfCycle(partial)
}

// SiteCycleStep is [CycleStep] for each site's own, where some sites had to borrow theirs.
func SiteCycleStep(parts []string, explained float64, partial bool, interpolated int) string {
	text := fmt.Sprintf("Subtracted %s, fitted to each site on its own, %s.", inWords(append([]string{"a level"}, parts...)), heldShare(explained))
	if interpolated > 0 {
		text += " For " + counted(interpolated, "site") + " with too short a record, all but the level was interpolated from the others."
	}
	return text + partOfCycle(partial)
}

func partOfCycle(partial bool) string {
	if partial {
		return " The data cover only part of a cycle, so it should not be carried far beyond them."
	}
	return ""
}

// SeasonalScaleStep describes dividing by a standard deviation that follows the named cycles.
func SeasonalScaleStep(cycles []string, least, greatest float64) string {
	return "Divided by a standard deviation that follows the " + inWords(cycles) + ", " + groupRange([]float64{least, greatest}, 0, "")
}

// ReadingText names one observation.
func ReadingText(value float64, site, moment string) string {
	return fmt.Sprintf("%.6g at %s (%s)", value, site, moment)
}

// ExclusionStep describes leaving out single readings. It names them if they are few.
func ExclusionStep(readings []string) string {
	if len(readings) > 3 {
		return "Left out " + counted(len(readings), "named reading") + "."
	}
	return "Left out " + counted(len(readings), "reading") + ": " + inWords(readings) + "."
}

// ReadingsNotFoundCode is the code of [ReadingsNotFound], which holds only for the options that gave it.
const ReadingsNotFoundCode = "readings-not-found"

// ReadingsNotFound counts the readings that were to be left out, but are not in the data.
func ReadingsNotFound(count int) Notice {
	return warning(ReadingsNotFoundCode, Facts{"count": count},
		"The recipe names %s to leave out that these data do not hold, at that place and time and with that value.", counted(count, "reading"))
}

// RecipeDroppedCode is the code of [RecipeDropped], which holds only for the options that gave it.
const RecipeDroppedCode = "recipe-dropped"

// RecipeDropped is for options that only choose rows, given with data whose values had been prepared.
func RecipeDropped() Notice {
	return warning(RecipeDroppedCode, nil, "These options only choose rows, so the values are back in their original units, "+
		"and a model of the prepared ones does not suit them. Set keepRecipe to keep the earlier steps.")
}

// HoldOutStep describes keeping some observations, after a moment, from the recipe and from any fit.
func HoldOutStep(count int, moment string) string {
	if count == 0 {
		return "Held out nothing, because the data end at " + moment + "."
	}
	return "Held out the " + counted(count, "observation") + " after " + moment + ". They stay in the data for scoring forecasts, but neither the recipe nor a fit uses them."
}

// SiteCyclesInterpolated is for restoring values away from the stations.
func SiteCyclesInterpolated() Notice {
	return warning("site-cycles-interpolated", nil, "Away from the stations, their levels and cycles are interpolated, and the intervals allow for that.")
}

// CalendarDaysStep describes subtracting a climatology.
func CalendarDaysStep() string {
	return "Subtracted the mean of each day of the year, over all sites and years."
}

// RegressionStep describes subtracting a regression that explains a share of the variance.
func RegressionStep(names []string, slopes []float64, explained float64) string {
	terms := make([]string, len(names))
	for j, name := range names {
		terms[j] = fmt.Sprintf("%s (slope %s)", name, threeDigits(slopes[j]))
	}
	return fmt.Sprintf("Subtracted a regression on %s, %s.", inWords(terms), heldShare(explained))
}

// SiteMeansStep describes subtracting the means of the sites, of which some had to be interpolated.
func SiteMeansStep(means []float64, interpolated int) string {
	return "Subtracted each site’s mean, " + groupRange(means, interpolated, "site")
}

// SiteScalesStep is [SiteMeansStep] for dividing by standard deviations.
func SiteScalesStep(scales []float64, interpolated int) string {
	return "Divided by each site’s standard deviation, " + groupRange(scales, interpolated, "site")
}

// TimeScalesStep is [SiteScalesStep] for the times, which may be days.
func TimeScalesStep(scales []float64, interpolated int, daily bool) string {
	noun := "time"
	if daily {
		noun = "day"
	}
	return "Divided by each " + noun + "’s standard deviation over the sites, " + groupRange(scales, interpolated, noun)
}

// EstimatedUpTo adds to the text of a step the last moment of its training data.
func EstimatedUpTo(step, moment string) string {
	return step + " Estimated from the data up to " + moment + "."
}

// SiteMeansInterpolated is for restoring values away from the stations.
func SiteMeansInterpolated() Notice {
	return warning("site-means-interpolated", nil, "Away from the stations, their means are interpolated, and the intervals allow for that.")
}

// SiteScalesInterpolated is for restoring values away from the stations.
func SiteScalesInterpolated() Notice {
	return warning("site-scales-interpolated", nil, "Away from the stations, their standard deviations are interpolated.")
}

// TimeScalesExtrapolated is for restoring values outside the record, by the scales of so many times.
func TimeScalesExtrapolated(times int) Notice {
	return warning("time-scales-extrapolated", Facts{"count": times},
		"Outside the record, a time's scale is unknown: that of the nearest %s stands in.", counted(times, "time"))
}

// RegressorInterpolated is for a covariate of the recipe's regression, away from the stations.
func RegressorInterpolated(name string) Notice {
	return warning("regressor-interpolated", Facts{"covariate": name},
		"Away from the stations, %q is interpolated, and the intervals allow for that. Its true values would do better.", name)
}

// CovariateInterpolated is for a covariate of the model's mean, away from the stations.
func CovariateInterpolated(name string) Notice {
	return warning("covariate-interpolated", Facts{"covariate": name},
		"Away from the stations, the covariate %q is interpolated, and the intervals do not allow for that.", name)
}

func groupRange(values []float64, interpolated int, noun string) string {
	text := "from " + threeDigits(slices.Min(values)) + " to " + threeDigits(slices.Max(values)) + "."
	if interpolated > 0 {
		text += " For " + counted(interpolated, noun) + " with too little data, it was interpolated from the others."
	}
	return text
}

func heldShare(explained float64) string {
	if explained < 0.01 {
		return "which held under 1% of the variance"
	}
	return fmt.Sprintf("which held %.0f%% of the variance", 100*explained)
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return numeral.Count(n) + " " + noun
}

func inWords(names []string) string {
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// threeDigits keeps three digits, or all those before the point.
func threeDigits(v float64) string {
	text := fmt.Sprintf("%.3g", v)
	if size := math.Abs(v); size >= 100 && size < 1e9 {
		text = fmt.Sprintf("%.0f", v)
	}
	return strings.ReplaceAll(text, "-", "−")
}
