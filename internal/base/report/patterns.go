package report

import (
	"cmp"
	"fmt"
	"math"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// Pattern is how the patterns of one size behave. The lifetime may be +Inf.
type Pattern struct{ Size, Speed, Lifetime float64 }

// PatternsText compares the small and the large patterns of a term. Units that are unknown are empty.
func PatternsText(small, large Pattern, sizeUnit, speedUnit, timeUnit string) string {
	const alike = 0.9 // the ratio above which two speeds or lifetimes are given as one
	size := func(p Pattern) string { return numeral.Significant(p.Size) + " " + cmp.Or(sizeUnit, "units") }
	speed := func(p Pattern) string { return numeral.Significant(p.Speed) + " " + speedUnit }
	life := func(p Pattern) string {
		number, unit := numeral.Significant(p.Lifetime), cmp.Or(timeUnit, "time unit")
		if number != "1" {
			unit += "s"
		}
		return number + " " + unit
	}
	motion := fmt.Sprintf("Large patterns, of about %s, travel at %s, while small ones, of about %s, travel at %s.", size(large), speed(large), size(small), speed(small))
	if large.Speed == 0 {
		motion = fmt.Sprintf("Patterns of every size, from about %s to %s, stay where they are.", size(small), size(large))
	} else if small.Speed > alike*large.Speed {
		motion = fmt.Sprintf("Patterns of every size, from about %s to %s, travel at about %s.", size(small), size(large), speed(large))
	}
	switch {
	case math.IsInf(large.Lifetime, 1):
		return motion + " None of them fades."
	case small.Lifetime > alike*large.Lifetime:
		return fmt.Sprintf("%s All fade by half in about %s.", motion, life(large))
	}
	return fmt.Sprintf("%s The large ones fade by half in %s, and the small ones in %s.", motion, life(large), life(small))
}
