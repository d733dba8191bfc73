package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// ExactKriging describes kriging from all the observations.
func ExactKriging() string { return "Exact kriging" }

// WindowKriging describes kriging from a window of a panel, which for a forecast lies on one side.
func WindowKriging(lags int, twoSided bool) string {
	steps := "time steps"
	if lags == 1 {
		steps = "time step"
	}
	if twoSided {
		return fmt.Sprintf("Kriging from every site at up to %d %s on each side", lags, steps)
	}
	return fmt.Sprintf("Kriging from every site at up to %d earlier %s", lags, steps)
}

// NeighbourKriging describes kriging from each point's nearest observations.
func NeighbourKriging(neighbours int, alongDrift bool) string {
	text := fmt.Sprintf("Kriging from the %d nearest neighbours or more", neighbours)
	if alongDrift {
		text += ", chosen along the drift"
	}
	return text
}

// NuggetAdded says that kriging needed a nugget, given as a share of the variance.
func NuggetAdded(share float64) Notice {
	return warning("nugget-added", Facts{"share": share},
		"The covariance matrix was singular, as it is when readings are repeated or the field is very smooth, "+
			"so a nugget of %.0e of the variance was added. Give the model a nugget of its own.", share)
}

// NotRestored says why a prediction is not in the original units.
func NotRestored(why error) Notice {
	return warning("not-restored", nil, "Readings stay in the prepared units, because %v.", why)
}

// CovariateHeld says that a forecast's maps give a covariate one value everywhere.
func CovariateHeld(name string, average float64) Notice {
	return warning("covariate-held", Facts{"covariate": name, "value": average},
		"“%s” is unknown away from the data, so it is held at its average, %s.", name, numeral.Significant(average))
}

// StationEffectsUnmapped says that a model's station term cannot show on a map.
func StationEffectsUnmapped() Notice {
	return note("station-effects-unmapped", nil,
		"The maps leave out what belongs to one station alone, so a station’s series can differ from the map around it.")
}

// WindowReplaced says that kriging took neighbours where a window was asked for.
func WindowReplaced() Notice {
	return note("window-replaced", nil, "The gaps in the data make every window different, and too slow for this many predictions, "+
		"so each point was kriged from its nearest neighbours instead.")
}

// Outlying describes the points of a prediction that lie far outside the data.
type Outlying struct {
	Count, Points int     // the far ones, and all
	Furthest      float64 // beyond the data
	Unit          string
}

// InSpace says that the points lie far from the data's region.
func (o Outlying) InSpace() Notice {
	return o.notice("space", "up to "+strings.TrimSpace(numeral.Significant(o.Furthest)+" "+o.Unit)+" beyond their region",
		"the coordinates and units")
}

// InTime says that the points lie long before or after the data's period, which is given in words.
func (o Outlying) InTime(period string) Notice {
	return o.notice("time", fmt.Sprintf("up to %s beyond the record, which runs %s", Duration{o.Furthest, o.Unit}, period), "the unit and origin of time")
}

func (o Outlying) notice(in, where, check string) Notice {
	which := fmt.Sprintf("%d of the %d points lie", o.Count, o.Points)
	switch {
	case o.Points == 1:
		which = "The point lies"
	case o.Count == 1:
		which = fmt.Sprintf("One of the %d points lies", o.Points)
	}
	return warning("outside-data", Facts{"in": in, "count": o.Count, "distance": o.Furthest},
		"%s far outside the data, %s. A prediction there is an extrapolation, and often just the mean. Check that the points have %s of the data.",
		which, where, check)
}

// OwnStationInRecipeCode is the code of [OwnStationInRecipe].
const OwnStationInRecipeCode = "own-station-in-recipe"

// OwnStationInRecipe says that leaving a station out still used its readings, through the recipe.
func OwnStationInRecipe(why error) Notice {
	return warning(OwnStationInRecipeCode, nil,
		"A station that was left out had to stay in the recipe, so errors at a new place will be larger. Without it, %v.", why)
}

// StationsInGroups says that several stations were left out at a time.
func StationsInGroups(stations, groups int) Notice {
	return note("stations-in-groups", Facts{"groups": groups},
		"The %d stations were left out in %d random groups, because the recipe is estimated again each time.", stations, groups)
}

// SharedStepsKept says that leaving a station out did not estimate all of the recipe again.
func SharedStepsKept(stations int) Notice {
	return note("shared-steps-kept", Facts{"stations": stations},
		"Each station that was left out lost its own mean and scale. What all %d share, such as a season, was not estimated again without it.", stations)
}

// ScoredAfterHoldOut says that a cross-validation kept to the readings after a time, which is also given in words.
func ScoredAfterHoldOut(t float64, moment string) Notice {
	return note("held-out", Facts{"after": t}, "Only the readings after %s are scored. They are held out of the recipe and the mean, "+
		"and of any fit made with this hold-out date.", moment)
}

// Baseline describes the naive rule of a cross-validation.
func Baseline(forecast, stations, oneTime bool) string {
	switch {
	case forecast && stations:
		return "the station's latest reading"
	case forecast:
		return "the nearest earlier reading"
	case oneTime:
		return "the nearest other reading"
	case stations:
		return "the nearest station's reading"
	}
	return "the reading nearest in time"
}

// Calibration says whether prediction intervals hold the share of readings that they should.
type Calibration string

// The verdicts on a set of intervals.
const (
	Calibrated         Calibration = "calibrated"
	IntervalsTooWide   Calibration = "too-wide"
	IntervalsTooNarrow Calibration = "too-narrow"
)

// Horizon is a length of time in the data's unit, or in months or years if it stands for some calendar months.
func Horizon(length float64, months int, unit string) Duration {
	switch {
	case months == 0:
		return Duration{length, unit}
	case months%12 == 0:
		return Duration{float64(months / 12), "year"}
	}
	return Duration{float64(months), "month"}
}

// CrossValidation is the facts of a cross-validation's conclusion.
type CrossValidation struct {
	Horizon            Duration // 0 if stations were left out
	RMSE, BaselineRMSE float64
	Unit               string // of the values
	Baseline           string // as [Baseline] describes it
	Level, Coverage    float64
	Calibration        Calibration
}

// Conclusion sets the model's error beside the baseline's, and judges its intervals.
func (v CrossValidation) Conclusion() string {
	where, against, width := "At a station that is left out", "against "+numeral.Significant(v.BaselineRMSE), ""
	if v.Horizon.Length > 0 {
		where = fmt.Sprintf("Forecasting %s ahead", v.Horizon)
	}
	if gain := math.Round(100 * (1 - v.RMSE/v.BaselineRMSE)); gain > 0 {
		against = fmt.Sprintf("%.0f%% less than", gain)
	} else if gain < 0 && v.BaselineRMSE > 0 {
		against = fmt.Sprintf("%.0f%% more than", -gain)
	}
	switch v.Calibration {
	case IntervalsTooWide:
		width = ", so they are too wide"
	case IntervalsTooNarrow:
		width = ", so they are too narrow"
	}
	return fmt.Sprintf("%s, the typical error is %s, %s from simply taking %s. The %.6g%% intervals hold %.0f%% of the readings%s.",
		where, strings.TrimSpace(numeral.Significant(v.RMSE)+" "+v.Unit), against, v.Baseline, 100*v.Level, math.Round(100*v.Coverage), width)
}
