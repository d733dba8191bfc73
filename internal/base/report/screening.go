package report

import (
	"fmt"
	"strings"

	"github.com/driftfield/driftfield/internal/base/numeral"
)

// What a look at the data finds before any model is fitted.

// The codes of the notices of a screening.
const (
	OutlierCode = "outlier"
	TrendCode   = "trend"
	CycleCode   = "cycle"
	HeapCode    = "heap"
)

// Reading is one observation, as a person would look it up in the file.
type Reading struct {
	Place    []float64
	Degrees  []float64 // the longitude and latitude, if the file had them
	T, Value float64   // the value is in the original units
	Site     string    // empty if the sites have no names
	Date     string
}

// Where names the site, or gives its coordinates.
func (r Reading) Where() string {
	switch {
	case r.Site != "":
		return r.Site
	case r.Degrees != nil:
		return fmt.Sprintf("longitude %.6g, latitude %.6g", r.Degrees[0], r.Degrees[1])
	}
	return strings.ReplaceAll(fmt.Sprintf("(%s)", strings.Trim(fmt.Sprintf("%.7g", r.Place), "[]")), " ", ", ")
}

// String writes a reading such as "999.9 at Birr (3 May 1961)".
func (r Reading) String() string { return fmt.Sprintf("%.6g at %s (%s)", r.Value, r.Where(), r.Date) }

// WildReadings names readings that stand apart, the wildest first. They hold a share of the squared departures.
func WildReadings(readings []Reading, share float64, harmful bool) Notice {
	const mostNamed = 3
	var named, sites, dates []string
	var exact []Facts
	for i, r := range readings {
		if i < mostNamed {
			named = append(named, r.String())
		}
		one := Facts{"t": r.T, "value": r.Value}
		for axis, x := range r.Place {
			one["xyz"[axis:axis+1]] = x
		}
		exact, sites, dates = append(exact, one), append(sites, r.Where()), append(dates, r.Date)
	}
	if more := len(readings) - mostNamed; more > 0 {
		named = append(named, numeral.Count(more)+" more")
	}
	subject, them := "One reading stands", "it"
	if len(readings) > 1 {
		subject, them = counted(len(readings), "reading")+" stand", "them"
	}
	facts := Facts{"readings": exact, "sites": sites, "dates": dates, "share": share}
	if !harmful {
		return note(OutlierCode, facts, "%s far from the rest: %s. Among so many readings that hardly moves a fit, but check %s.", subject, inWords(named), them)
	}
	return warning(OutlierCode, facts, "%s far from the rest: %s. That can decide a fit and its drift. Check %s, and fit again without %[3]s.", subject, inWords(named), them)
}

func wholePercent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

// TrendInTime says that a line holds a share of the variance in time.
func TrendInTime(share float64, rising bool) Notice {
	verb := "fall"
	if rising {
		verb = "rise"
	}
	return warning(TrendCode, Facts{"names": []string{"t"}, "share": share},
		"The values %s steadily through the record, which accounts for %s of their variance in time. "+
			"A model takes that for a long memory, and can miss the drift. Remove the trend in time first.", verb, wholePercent(share))
}

// TrendInSpace says that a plane along some axes holds a share of the variance.
func TrendInSpace(axes []string, share float64, stations bool) Notice {
	cure := "Regress on " + inWords(axes) + " first."
	if stations {
		cure = "Subtract the site means first, or regress on " + inWords(axes) + "."
	}
	return warning(TrendCode, Facts{"names": axes, "share": share},
		"The values slope across the region in the same way at all times, which accounts for %s of their variance. "+
			"A model takes that for a large pattern that stands still, and can miss the drift. %s", wholePercent(share), cure)
}

// CycleFacts describe a cycle that is still in the data.
type CycleFacts struct {
	Period               Duration
	Yearly               bool
	Harmonics            int
	Share                float64 // of the variance in time
	BySite, PhaseDiffers bool
	// Removed is set if the recipe subtracts a cycle of which this is a harmonic, and RemovedBySite if it does so at each site.
	Removed, RemovedBySite bool
}

// CycleLeft says that a cycle is still in the data, and what the recipe lacks to remove it.
func CycleLeft(c CycleFacts) Notice {
	name := "A cycle of " + c.Period.String()
	if c.Yearly {
		name = "A yearly cycle"
	}
	harm, cure := "A model takes it for a long memory, and can miss the drift.", "Remove it first, with "+Harmonics(c.Harmonics)+"."
	if c.PhaseDiffers {
		harm = "It peaks at different times at different sites, which passes for a drift."
	}
	switch {
	case c.Removed && c.BySite && !c.RemovedBySite:
		cure = "The recipe removes only the part that all sites share: remove the cycle site by site."
	case c.Removed:
		cure = "The recipe removes only part of it: take more harmonics, or estimate them from more of the record."
	case c.BySite:
		cure = "Remove it first, site by site, with " + Harmonics(c.Harmonics) + "."
	}
	return warning(CycleCode, Facts{"period": c.Period.Length, "harmonics": c.Harmonics, "share": c.Share, "bySite": c.BySite, "phaseDiffers": c.PhaseDiffers},
		"%s is still in the data, and accounts for %s of their variance in time. %s %s", name, wholePercent(c.Share), harm, cure)
}

// HeapOfReadings says that a share of the readings have one value, given the transform of the recipe.
func HeapOfReadings(value, share float64, transform string) Notice {
	cure := "A square root shortens the upper tail, but no transform spreads a heap."
	if name := transformName(transform); name != "" {
		cure = "The " + name + " does not spread the heap, and no other transform would."
	} else if value != 0 {
		cure = "No transform spreads a heap."
	}
	return warning(HeapCode, Facts{"value": value, "share": share},
		"%s of the readings are exactly %.6g, which a Gaussian field never repeats. %s "+
			"The drift is still a fair guide, but do not trust the intervals of predictions near that value. "+
			"If it stands for dry weather or a limit of detection, censor the readings there with censorAt.", wholePercent(share), value, cure)
}

// transformName is empty for values that were not transformed.
func transformName(transform string) string {
	switch transform {
	case "", "none":
		return ""
	case "sqrt":
		return "square root"
	case "log":
		return "logarithm"
	}
	return "transform"
}
