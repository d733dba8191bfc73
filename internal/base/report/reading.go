package report

import (
	"strconv"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// What had to be assumed about a file, and what was left out of it.

// NotUTF8 says how a file in another encoding was read.
func NotUTF8(encoding string) Notice {
	return warning("not-utf-8", Facts{"encoding": encoding},
		"The file is not UTF-8, so its names were read in the encoding %s. Numbers are not affected. If the names look wrong, set the option encoding.", encoding)
}

// SheetChosen names the sheet that was read, of several.
func SheetChosen(sheet string, sheets int) Notice {
	return warning("sheet-chosen", Facts{"sheet": sheet, "sheets": sheets}, "Read %q, the only one of the file's %d tables that has times.", sheet, sheets)
}

// SitesFromSheet names the sheet that served as the file of sites.
func SitesFromSheet(sheet string) Notice {
	return warning("sites-from-sheet", Facts{"sheet": sheet}, "Took the stations' coordinates from %q.", sheet)
}

// VariableChosen counts the rows of the other variables in a table that mixes several.
func VariableChosen(variable string, others int) Notice {
	return warning("variable-chosen", Facts{"variable": variable, "count": others},
		"Kept the variable %q, and passed over %s of others.", variable, counted(others, "row"))
}

// UnlistedColumns names the columns of a wide table that are not stations of the file of sites.
func UnlistedColumns(columns []string) Notice {
	return warning("unlisted-columns", Facts{"columns": columns},
		"Left out %s that the file of sites does not list: %s.", counted(len(columns), "column"), fault.Quoted(columns))
}

// ReadingFlagsUnused says that an example took no notice of the command line's flags for reading.
func ReadingFlagsUnused() Notice {
	return warning("flags-unused", nil, "An example is read in its own way, so the flags for reading were not used.")
}

// TwoDigitYears gives the century of years such as 61.
func TwoDigitYears() Notice {
	return warning("two-digit-years", Facts{"from": 1950, "to": 2049}, "Years of two digits were taken to lie from 1950 to 2049.")
}

// MixedZones says how times without a zone were read, beside some that have one.
func MixedZones() Notice {
	return warning("mixed-zones", nil, "Some times have a zone, and those without a time zone were taken as UTC.")
}

// NumbersAsTimes says that a column of numbers was read as dates or times, of a format that has a word and a description.
func NumbersAsTimes(column, format, description string) Notice {
	return warning("numbers-as-times", Facts{"column": column, "format": format}, "The numbers in column %q were read as %s.", column, description)
}

// Omission is some rows that were left out of a file. Its methods give the causes.
type Omission struct {
	Count  int
	Wide   bool   // whether the table is wide, so that cells are counted and not rows
	Column string // of the values
}

func (o Omission) because(code string, facts Facts, cause string, args ...any) Notice {
	noun := "row"
	if o.Wide {
		noun = "cell"
	}
	facts["count"] = o.Count
	return warning(code, facts, "Left out %s "+cause+".", append([]any{counted(o.Count, noun)}, args...)...)
}

func (o Omission) inColumn() (Facts, string) {
	if o.Wide {
		return Facts{}, ""
	}
	return Facts{"column": o.Column}, " in column " + strconv.Quote(o.Column)
}

// NoValue is for values that are blank, or a word such as NA.
func (o Omission) NoValue() Notice {
	facts, where := o.inColumn()
	return o.because("missing-values", facts, "with a missing value%s", where)
}

// FillValue is for a number that stands for a missing value.
func (o Omission) FillValue(value float64) Notice {
	facts, where := o.inColumn()
	facts["value"] = value
	return o.because("fill-value", facts, "with %g%s, which was taken as a code for a missing value", value, where)
}

// NoPlaceOrTime is for rows that lack either, and names the first.
func (o Omission) NoPlaceOrTime(firstRow int) Notice {
	return o.because("missing-place-or-time", Facts{"row": firstRow}, "with a missing place or time, first in row %d", firstRow)
}

// UnlistedStations is for stations that the file of sites lacks, and names a few.
func (o Omission) UnlistedStations(names []string) Notice {
	return o.because("unlisted-stations", Facts{"stations": names}, "at stations that the file of sites lacks, such as %s", fault.Quoted(names))
}

// NoCovariate is for rows that lack a covariate that was asked for.
func (o Omission) NoCovariate(name string) Notice {
	return o.because("missing-covariate", Facts{"covariate": name}, "with no value for the covariate %q", name)
}

// PlacesOnALine says that no second coordinate was found, though some column could be one.
func PlacesOnALine() Notice {
	return warning("places-on-a-line", nil, "No column is called y, so the places were taken to lie on a line. Name the y column if there is one.")
}

// LooksLikeDegrees names planar coordinates that may be a longitude and a latitude.
func LooksLikeDegrees(x, y string) Notice {
	return warning("looks-like-degrees", Facts{"columns": []string{x, y}},
		`Columns %q and %q look like degrees of longitude and latitude, but were taken as planar. Set coordinates to "geographic" to project them to km.`, x, y)
}

// DegreesNotProjected names a longitude and a latitude that were taken in the unit of some other data.
func DegreesNotProjected(x, y, unit string) Notice {
	return warning("degrees-not-projected", Facts{"columns": []string{x, y}, "unit": unit},
		"Columns %q and %q were taken to be in %s like the data, which has no longitudes and latitudes to place them by.", x, y, unit)
}

// HeightNotProjected names a third coordinate beside projected ones.
func HeightNotProjected(column string) Notice {
	return warning("height-not-projected", Facts{"column": column}, "Column %q was taken as it is, so it should be in km like the projected x and y.", column)
}

// FillCoordinate names a coordinate that was kept, though it may stand for a missing one.
func FillCoordinate(column string, value float64) Notice {
	return warning("fill-coordinate", Facts{"column": column, "value": value},
		"Column %q holds %g, which was taken as a coordinate. If it means that the place is unknown, list it in the option missing.", column, value)
}
