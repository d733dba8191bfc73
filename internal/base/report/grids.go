package report

import (
	"cmp"
	"fmt"
	"strings"
)

// What had to be assumed about a NetCDF file, a raster or a map.

// EmptyCells counts the cells that a NetCDF file marks as missing.
func EmptyCells(count int, variable string) Notice {
	return warning("missing-values", Facts{"count": count, "column": variable}, "Left out %s in which %q has no value.", counted(count, "cell"), variable)
}

// UnplacedCells counts the cells whose coordinates are missing.
func UnplacedCells(count int) Notice {
	return warning("missing-place-or-time", Facts{"count": count}, "Left out %s with a missing place or time.", counted(count, "cell"))
}

// ModelCalendar says that times of a climate model's calendar could not become dates.
func ModelCalendar(calendar, first, unit string, daysInYear float64) Notice {
	return warning("model-calendar", Facts{"calendar": calendar, "first": first, "daysInYear": daysInYear},
		"The file's calendar is %s, whose dates are not evenly spaced in the real one. So t counts its %ss from %s, and has no dates. "+
			"To take out the seasons, give them a period of %g days.", calendar, unit, first, daysInYear)
}

// ModelDatesKept says that times of a climate model's calendar became the real dates that are written alike.
func ModelDatesKept(calendar string) Notice {
	return note("model-dates", Facts{"calendar": calendar}, "The file's calendar is %s. Its times were taken as the real dates that are written alike.", calendar)
}

// TimesCounted says that a dimension of time has no variable to give its values.
func TimesCounted(dimension string) Notice {
	return warning("times-counted", Facts{"column": dimension}, "The file gives no times along %q, so they were taken to be evenly spaced, and counted from 0.", dimension)
}

// RepeatedColumn says that a grid has a meridian twice.
func RepeatedColumn(axis string) Notice {
	return note("repeated-meridian", Facts{"column": axis}, "Along %q the grid comes to the same place twice, as at 0° and 360°. Only the first was read.", axis)
}

// ProjectedAxes says that a file's map projection was not undone.
func ProjectedAxes(projection string) Notice {
	return note("projected-axes", Facts{"projection": projection},
		"The places are the x and y of the file's projection, %s, and directions are measured along those axes.", strings.ReplaceAll(projection, "_", " "))
}

// CovariateStill says that a covariate of one time serves for all.
func CovariateStill(name string) Notice {
	return note("covariate-still", Facts{"covariate": name}, "The covariate %q has only one time, so its values serve for all times.", name)
}

// RasterThinnedCode is the code of [RasterThinned].
const RasterThinnedCode = "raster-thinned"

// RasterThinned gives the stride at which a large raster was read.
func RasterThinned(stride int) Notice {
	return note(RasterThinnedCode, Facts{"stride": stride},
		"The raster is large, so only one cell in %d was read along each axis. Give bounds to read a smaller region in full.", stride)
}

// CellsOffRaster counts the cells of a map at which a raster gives no covariate.
func CellsOffRaster(count, cells int, name string) Notice {
	return warning("cells-off-raster", Facts{"count": count, "covariate": name},
		"The raster of %q has no value at %d of the map's %d cells, so the map is blank there.", name, count, cells)
}

// RasterDisagrees says that a raster is far from what the data record at their own places.
func RasterDisagrees(name string, difference, spread float64) Notice {
	return warning("raster-disagrees", Facts{"covariate": name, "difference": difference},
		"At the data's own places, the raster of %q differs from the data by %.3g on average, while the data's values have a standard deviation of %.3g. "+
			"Check that the two have the same unit and meaning.", name, difference, spread)
}

// CovariateFromRaster says where the command line found a covariate.
func CovariateFromRaster(name, file string) string {
	return fmt.Sprintf("Took %q from %s.", name, file)
}

// MapTitle names a map of some value, whose name may be unknown.
func MapTitle(value string) string { return "Map of " + cmp.Or(value, "the readings") + ", by kriging" }

// MapLayerTitles describes the prediction of a reading, its standard deviation, and the two ends of its interval.
func MapLayerTitles(value string, level float64) [4]string {
	interval := fmt.Sprintf(" end of the %.6g%% prediction interval", 100*level)
	return [4]string{"Predicted " + cmp.Or(value, "reading"), "Standard deviation of the prediction", "Lower" + interval, "Upper" + interval}
}

// ChanceTitle describes a layer of chances.
func ChanceTitle(threshold float64, unit string) string {
	return strings.TrimSpace(fmt.Sprintf("Chance of a reading above %g %s", threshold, unit))
}

// QuantileTitle describes a layer of quantiles.
func QuantileTitle(probability float64) string {
	return fmt.Sprintf("The %.6g%% quantile of a reading", 100*probability)
}
