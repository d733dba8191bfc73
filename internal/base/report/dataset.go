package report

// What the rows of a data set are like, whatever file they came from.

// The codes of the notices that cease to hold when other rows are chosen.
const (
	DuplicatesCode  = "duplicates"
	OnePlaceCode    = "one-place"
	OneTimeCode     = "one-time"
	LargeRegionCode = "large-region"
)

// KeptDuplicates counts the observations beyond the first at one place and time.
func KeptDuplicates(count int) Notice {
	return warning(DuplicatesCode, Facts{"count": count},
		"Kept %s at a place and time that already had one; the nugget accounts for their differences.", counted(count, "observation"))
}

// AllAtOnePlace says what a single site cannot tell.
func AllAtOnePlace() Notice {
	return warning(OnePlaceCode, nil, "All observations are at one place, so they say nothing about space or drift.")
}

// AllAtOneTime says what a single time cannot tell.
func AllAtOneTime() Notice {
	return warning(OneTimeCode, nil, "All observations are at one time, so they say nothing about time or drift.")
}

// LargeRegion says that the places reach too many km from the centre of their projection.
func LargeRegion(km float64) Notice {
	return warning(LargeRegionCode, Facts{"km": km}, "The places reach %.0f km from their centre, which is too large a region for a plane: "+
		"far from the centre, distances and directions are distorted. Fit smaller regions one at a time.", km)
}
