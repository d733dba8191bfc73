package unpack

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// style is what a cell's format says about its number.
type style int

const (
	plainNumber style = iota
	date
	timeOfDay
	elapsed // hours, minutes or seconds that run on past a day
)

func cellStyles(xml string) (styles []style) {
	custom, listing := map[string]style{}, false
	for t := range tags(xml) {
		switch t.name {
		case "numFmt":
			if !listing && styles == nil {
				custom[t.get("numFmtId")] = styleOfCode(t.get("formatCode"))
			}
		case "cellXfs", "/cellXfs":
			listing = t.name == "cellXfs"
		case "xf":
			if listing {
				s, isCustom := custom[t.get("numFmtId")]
				if !isCustom {
					s = builtInStyle(t.get("numFmtId"))
				}
				styles = append(styles, s)
			}
		}
	}
	return styles
}

func builtInStyle(id string) style {
	switch n, _ := strconv.Atoi(id); {
	case n == 46:
		return elapsed
	case n >= 18 && n <= 21, n == 32, n == 33, n == 45, n == 47:
		return timeOfDay
	case n >= 14 && n <= 22, n >= 27 && n <= 36, n >= 50 && n <= 58:
		return date
	}
	return plainNumber
}

// styleOfCode reads a format such as dd/mm/yyyy, passing over what is quoted, escaped or in brackets.
func styleOfCode(code string) style {
	var letters []byte
	for code = strings.ToLower(code); code != ""; {
		c := code[0]
		switch code = code[1:]; c {
		case '"':
			_, code, _ = strings.Cut(code, `"`)
		case '[':
			var inside string
			if inside, code, _ = strings.Cut(code, "]"); inside != "" && strings.Trim(inside, "hms") == "" {
				return elapsed
			}
		case '\\', '_', '*':
			code = code[min(1, len(code)):]
		default:
			letters = append(letters, c)
		}
	}
	switch {
	case strings.ContainsAny(string(letters), "#?"), strings.Contains(string(letters), "general"):
		return plainNumber
	case strings.ContainsAny(string(letters), "yd"):
		return date
	case strings.ContainsAny(string(letters), "hs"):
		return timeOfDay
	case strings.Contains(string(letters), "m") && !strings.Contains(string(letters), "0"):
		return date
	}
	return plainNumber
}

// dateText writes a serial number in ISO form, to the millisecond. Anything else stays as it is.
func (b *workbook) dateText(number string, s style) string {
	days, err := strconv.ParseFloat(number, 64)
	const firstDay, lastDay = -693593, 2958465 // of the years 1 to 9999
	if err != nil || !(days >= firstDay && days <= lastDay) || days < 0 && s != date {
		return number
	}
	const firstOfMarch = 61 // in 1900. A time of day with a smaller number has run past midnight.
	if s == elapsed || s == timeOfDay && days < firstOfMarch {
		clock := time.UnixMilli(int64(math.Round(days * 864e5))).UTC()
		return fmt.Sprintf("%02d", clock.Unix()/3600) + clock.Format(":04:05.999")
	}
	layout := "2006-01-02T15:04:05.999"
	if days == math.Trunc(days) {
		layout = time.DateOnly
	}
	epoch := 25569.0 // the serial number of 1 January 1970
	switch {
	case b.from1904:
		epoch = 24107
	case days < 0:
		b.hasEarlyDates = true // as LibreOffice counts them: Excel has no such dates
	case days < firstOfMarch:
		epoch-- // Excel counts a 29 February 1900
	}
	return time.UnixMilli(int64(math.Round((days - epoch) * 864e5))).UTC().Format(layout)
}
