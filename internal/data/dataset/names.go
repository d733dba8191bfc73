package dataset

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// OriginalUnit returns the unit that the values had before any recipe, or "".
func (s Set) OriginalUnit() string {
	if s.Recipe != nil {
		return s.Recipe.Unit
	}
	return s.Units.Value
}

// CheckValueUnit refuses a unit that would not fit beside a number.
func CheckValueUnit(unit string) error {
	const longest = 40
	if utf8.RuneCountInString(unit) > longest || strings.ContainsFunc(unit, unicode.IsControl) {
		return fault.BadOption.Optionf("valueUnit", "must be one line of at most %d characters, such as mm or °C", longest)
	}
	return nil
}
