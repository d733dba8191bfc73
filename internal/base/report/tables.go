package report

import "github.com/driftfield/driftfield/internal/base/fault"

// What the checks on a table found, and how tables were put together.

// DatesBefore1900 is for a workbook with negative serial numbers.
func DatesBefore1900() Notice {
	return warning("dates-before-1900", nil, "The workbook has dates before 1900, which Excel does not define. They were counted back from 30 December 1899, "+
		"as LibreOffice does, so those near the start of 1900 may be a day out. Dates that are written as text have no such doubt.")
}

// FilesJoined counts the tables that were read as one.
func FilesJoined(count int) Notice {
	return note("files-joined", Facts{"count": count}, "Read %d tables as one.", count)
}

// FilesUnused names the files that were neither observations nor a list of sites.
func FilesUnused(names []string) Notice {
	return warning("files-unused", Facts{"files": names}, "Passed over %s with no observations that fit the rest: %s.", counted(len(names), "file"), fault.Quoted(names))
}

// PlaceFromAbove says that lines over the header gave the coordinates.
func PlaceFromAbove() Notice {
	return note("place-from-above", nil, "Took the coordinates from the lines above the table.")
}

// PlaceFromCell names a column whose cells hold both coordinates.
func PlaceFromCell(column string) Notice {
	return note("place-from-cell", Facts{"column": column}, "Took the coordinates from the points in column %q.", column)
}

// RowsAboveHeader counts the rows of numbers that stand above the header, and were of no use.
func RowsAboveHeader(count, header int) Notice {
	return warning("rows-above-header", Facts{"count": count, "row": header}, "Passed over %s of numbers above the header, which is in row %d.", counted(count, "row"), header)
}

// RowsPassedOver counts the lines among the data that were taken for notes. It warns if they have numbers.
func RowsPassedOver(count, first int, haveNumbers bool) Notice {
	level := note
	if haveNumbers {
		level = warning
	}
	return level("rows-passed-over", Facts{"count": count, "row": first},
		"Passed over %s, first in row %d, as comments or notes. If one is an observation, remove its # or give it all its cells.", counted(count, "row"), first)
}

// RowsSelected counts the rows that the option select passed over.
func RowsSelected(column, value string, others int) Notice {
	return note("rows-selected", Facts{"column": column, "value": value, "count": others},
		"Kept the rows with %q in column %q, and passed over %s.", value, column, counted(others, "other"))
}

// OutsideBounds counts the readings that the option bounds passed over.
func OutsideBounds(count int) Notice {
	return note("outside-bounds", Facts{"count": count}, "Passed over %s outside the bounds.", counted(count, "reading"))
}

// RepeatsDifferIn names a column that tells apart readings which were kept at one place and time.
func RepeatsDifferIn(column string) Notice {
	return warning("repeats-differ", Facts{"column": column},
		"The readings that share a place and a time differ in column %q, and were kept as repeats of one quantity. If they are not, keep one kind with the option select.", column)
}

// TimeCompleted names a column that was added to the time because it tells repeated readings apart.
func TimeCompleted(column, time string) Notice {
	return warning("time-completed", Facts{"column": column, "time": time},
		"Column %q tells apart the readings at one place and time, and runs as a clock or a calendar does, so the time was taken as %q.", column, time)
}

// ZonesApplied names the column by which local times were brought to UTC.
func ZonesApplied(column string) Notice {
	return note("zones-applied", Facts{"column": column}, "The times were taken as local, and brought to UTC by the zones in column %q.", column)
}

// ZonesUnused names a column of several time zones that the time does not use.
func ZonesUnused(column string) Notice {
	return warning("zones-unused", Facts{"column": column}, "Column %q has several time zones, but the times were all taken on one clock. "+
		"If they are local times, add that column to the option time, after a +.", column)
}

// Calendar360 is for the dates of a climate model.
func Calendar360() Notice {
	return warning("calendar-360", nil, "The dates include 30 February and no 31st, so they were read in a climate model's calendar of 360 days. "+
		"Time counts from the first of them, and results have no dates.")
}

// FlagsRemoved names a column of values whose cells also held a flag of quality.
func FlagsRemoved(column string) Notice {
	return warning("flags-removed", Facts{"column": column}, `Column %q has a number, a comma and a flag of quality in each cell, and only the number was read. `+
		`Such numbers are often in tenths, so check their scale. If the comma is a decimal mark, set the option decimal to ",".`, column)
}

// MayBeFlags names a column whose decimal commas may set off a flag.
func MayBeFlags(column string) Notice {
	return warning("may-be-flags", Facts{"column": column}, "The commas in column %q were read as decimal marks, but other columns use points and few different digits follow them. "+
		"If these are flags of quality, give them a column of their own.", column)
}

// SuspectValue names a value that was kept, though it is heaped far from the rest.
func SuspectValue(column string, value float64, count int) Notice {
	return warning("suspect-value", Facts{"column": column, "value": value, "count": count},
		"Kept %s of exactly %g in column %q, far from the other values. If it is a code for a missing value, list it in the option missing.", counted(count, "reading"), value, column)
}

// Indicators says how a covariate of categories was coded.
func Indicators(covariate string, categories []string) Notice {
	return note("indicators", Facts{"covariate": covariate, "categories": categories},
		"The covariate %q has the categories %s. Each but the first became a column of zeros and ones, so its coefficient is a difference from %q.", covariate, fault.Quoted(categories), categories[0])
}
