package report

import "fmt"

// What was moved to make a record the regular panel that it was meant to be.

// TimesAligned says that some stamps moved onto a beat, by up to some amount. That and the step are in seconds, or else in units of t.
func TimesAligned(count int, most, step float64, inSeconds bool) Notice {
	amount, every, unit := threeDigits(most), fmt.Sprintf("%.6g", step), "t"
	if inSeconds {
		amount, every, unit = duration(most), duration(step), "second"
	}
	return note("times-aligned", Facts{"count": count, "most": most, "step": step, "unit": unit},
		"The time stamps just miss a regular step of %s. Moved %s onto it, by at most %s.", every, counted(count, "reading"), amount)
}

// SitesMerged names the stations whose coordinates wobbled, by up to some distance in a unit that may be unknown.
func SitesMerged(names []string, most float64, unit string) Notice {
	which, amount := counted(len(names), "named station"), threeDigits(most)
	if len(names) <= 3 {
		which = inWords(names)
	}
	if unit == "km" {
		amount = threeDigits(1000*most) + " m"
	}
	return note("sites-merged", Facts{"count": len(names), "most": most, "unit": unit},
		"The coordinates of %s wobble from row to row. Moved each station’s readings to its median place, by at most %s.", which, amount)
}

// duration writes a number of seconds in the longest unit that it fills.
func duration(seconds float64) string {
	length, name := 0.001, "millisecond"
	for i, unit := range []float64{1, 60, 3600, 86400} {
		if seconds >= unit {
			length, name = unit, []string{"second", "minute", "hour", "day"}[i]
		}
	}
	if number := threeDigits(seconds / length); number != "1" {
		return number + " " + name + "s"
	}
	return "1 " + name
}
