package store

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/data/dataset"
)

// The latest version of each format. This release reads every version up to these.
//
// A version rises only where an earlier release would misjudge the record. A data set's contents are read strictly, so
// an earlier release would call those with a further field damaged, and not newer. Entries and fit files are read
// leniently, so they may gain fields, and are written in the earliest version whose readers understand all that matters.
const (
	contentsVersion = 3
	entryVersion    = 2
	fitFileVersion  = 3
)

// The names that the readers of earlier fit files know. Those of version 1 know the first list of a recipe's options.
const (
	firstRecipeOptions  = "preset only omit from to transform offset harmonics period calendarDays regress siteMeans scale trainTo"
	secondRecipeOptions = firstRecipeOptions + " valueUnit without cycles trend cyclesBySite krigeSites seasonalVariance holdOutAfter"
	readingOptions      = "x y z time value site coordinates dateOrder decimal timeUnit valueUnit variable missing covariates asWritten like sheet"
	unitFields          = "length time value timeOrigin kmPerUnit centre"
)

// version is the earliest whose readers would read and prepare the data as this fit's were, and know its model.
func (f FitFile) version() int {
	d := *cmp.Or(f.Data, new(FittedData))
	recipe := cmp.Or(d.Preparation, new(dataset.Preparation))
	switch {
	case hasLaterModel(f.Fit), !hasOnly(d.Reading, readingOptions), !hasOnly(d.Units, unitFields), !hasOnly(recipe, secondRecipeOptions),
		!slices.Contains([]string{"", "none", "sqrt", "log"}, recipe.Transform):
		return fitFileVersion
	case !hasOnly(recipe, firstRecipeOptions):
		return 2
	}
	return 1
}

// hasOnly reports whether the JSON of a value sets no field but those that are named.
func hasOnly(value any, names string) bool {
	var fields map[string]any
	if text, err := json.Marshal(value); err != nil || json.Unmarshal(text, &fields) != nil {
		return false
	}
	for name, field := range fields {
		if field != nil && !slices.Contains(strings.Fields(names), name) {
			return false
		}
	}
	return true
}

// hasLaterModel reports whether a fit has what the first entries and fit files never held: a velocity
// field, a mixture, or the likelihood of censored readings.
func hasLaterModel(text json.RawMessage) bool {
	var fit struct {
		Model struct {
			Terms []struct {
				Family string
				Flow   any
			}
		}
		Censored int
	}
	_ = json.Unmarshal(text, &fit) // what does not parse is not there
	for _, term := range fit.Model.Terms {
		if term.Flow != nil || term.Family == "mixture" {
			return true
		}
	}
	return fit.Censored > 0
}
