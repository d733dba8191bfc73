package table

import (
	"strconv"
	"strings"
)

// Angle reads degrees as maps and station lists write them: 53.43°, 6.25 W, S 33.9, 53°26'N or 6d21'25.1"W.
// It also returns the hemisphere, or 0 if none is given.
func Angle(cell string) (degrees float64, hemisphere byte, ok bool) {
	const longest = 40
	if cell == "" || len(cell) > longest {
		return 0, 0, false
	}
	if last := cell[len(cell)-1]; strings.IndexByte("NSEW", last) >= 0 {
		hemisphere, cell = last, cell[:len(cell)-1]
	} else if strings.IndexByte("NSEW", cell[0]) >= 0 {
		hemisphere, cell = cell[0], cell[1:]
	} else if !strings.Contains(cell, "°") && !strings.Contains(cell, "º") {
		return 0, 0, false
	}
	cell, negative := strings.CutPrefix(strings.Replace(cell, "−", "-", 1), "-")
	parts := strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(`°ºd'’′"”″: `, r) })
	if len(parts) == 0 || len(parts) > 3 || negative && hemisphere != 0 {
		return 0, 0, false
	}
	for i, part := range parts {
		part = strings.Replace(part, ",", ".", 1)
		number, err := strconv.ParseFloat(part, 64)
		isWhole := allDigits(part)
		if err != nil || !isWhole && (i < len(parts)-1 || strings.Trim(part, "0123456789") != ".") || i > 0 && number > 60 {
			return 0, 0, false
		}
		degrees += number / [...]float64{1, 60, 3600}[i]
	}
	if negative || hemisphere == 'S' || hemisphere == 'W' {
		degrees = -degrees
	}
	return degrees, hemisphere, degrees >= -360 && degrees <= 360
}

func isAngle(cell string) bool {
	_, _, ok := Angle(cell)
	return ok && len(cell) > len("S100") // which is more likely a name
}
