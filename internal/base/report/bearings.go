package report

import (
	"fmt"
	"math"
	"strings"
)

// BearingAtCentre says that bearings are true at one longitude and latitude, and off by up to turn degrees at the sites.
// They are within a tolerance up to some km from there, which is 0 for degrees that were not projected.
// It is a warning where a direction may be nearer to another point of the compass.
func BearingAtCentre(longitude, latitude, turn, km, tolerance float64) Notice {
	facts := Facts{"longitude": longitude, "latitude": latitude, "degrees": turn}
	where := fmt.Sprintf("latitude %.1f°, because a degree of longitude has another length elsewhere.", latitude)
	if km > 0 {
		facts["km"] = km
		where = fmt.Sprintf("the centre of the map, longitude %.1f° and latitude %.1f°. They hold to %g° within %s km of it.",
			longitude, latitude, tolerance, threeDigits(math.Floor(km/10)*10))
	}
	say := note
	if turn > 22.5 {
		say = warning
	}
	return say("bearing-at-centre", facts, "Bearings are true at %s At the outermost sites they are off by up to %.0f°.", strings.ReplaceAll(where, "-", "−"), turn)
}

// NearPole says why a region whose centre has this latitude gets no bearing.
func NearPole(latitude float64) Notice {
	return warning("near-pole", Facts{"latitude": latitude}, "The sites lie near a pole, where a straight path keeps changing its bearing, "+
		"so no compass word holds. A direction is given by the places that it joins, or by the axes of the map.")
}
