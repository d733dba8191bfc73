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

// OwnStationInRecipe says that leaving a station out still used its readings, through the recipe.
func OwnStationInRecipe() Notice {
	return warning("own-station-in-recipe", nil, "The recipe used each station's own mean or scale, which a new place lacks: errors there will be larger.")
}

// Baseline describes the naive rule of a cross-validation.
func Baseline(forecast, stations bool) string {
	switch {
	case forecast && stations:
		return "the station's latest reading"
	case forecast:
		return "the nearest earlier reading"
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
