package dataset

import (
	"maps"
	"slices"
	"strings"
)

// Indicator names the covariate that is 1 in the rows of one category, and 0 in the others.
func Indicator(covariate, category string) string { return covariate + "=" + category }

// WithIndicators replaces each name of a covariate of categories by the names of its indicators.
func (d Data) WithIndicators(names []string) (expanded []string) {
	for _, name := range names {
		indicators := slices.DeleteFunc(slices.Sorted(maps.Keys(d.Covariates)), func(other string) bool {
			return !strings.HasPrefix(other, Indicator(name, ""))
		})
		if d.Covariates[name] != nil || len(indicators) == 0 {
			indicators = []string{name}
		}
		expanded = append(expanded, indicators...)
	}
	return expanded
}

// Indicators names the indicators of all the covariates of categories.
func (s Set) Indicators() (names []string) {
	names = s.Data.WithIndicators(slices.Sorted(maps.Keys(s.Units.Categories)))
	return slices.DeleteFunc(names, func(name string) bool { return s.Data.Covariates[name] == nil })
}

// IsIndicator reports whether a covariate is named as [Indicator] names them.
func IsIndicator(name string) bool { return strings.Contains(name, "=") }
