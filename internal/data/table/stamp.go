package table

import (
	"strconv"
	"strings"
	"unicode"
)

// stamp is a date and time taken apart, before the order of day and month is known.
type stamp struct {
	parts             [3]int  // the numbers of the date, as written
	widths            [3]int  // their counts of digits; 0 for the name of a month
	n                 int     // how many there are; 0 for a time of day alone
	seconds           float64 // since midnight, less the zone's offset
	hasClock, hasZone bool
	isPeriod          bool // whether the date is the first day of a week or a quarter

	calendar func(year, month, day int) (float64, bool) // nil for [Date]
}

var monthNames = [12]string{
	"january januar janvier enero janeiro gennaio januari jänner",
	"february februar février fevrier febrero fevereiro febbraio februari",
	"march märz maerz mrz mars marzo março marco maart mrt",
	"april avril abril aprile",
	"may mai mayo maio maggio mei",
	"june juni juin junio junho giugno",
	"july juli juillet julio julho luglio",
	"august août aout agosto augustus",
	"september septembre septiembre setembro settembre",
	"october oktober octobre octubre outubro ottobre",
	"november novembre noviembre novembro",
	"december dezember décembre decembre diciembre dezembro dicembre",
}

// zoneHours holds the names of time zones that have one meaning.
var zoneHours = map[string]float64{
	"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "jst": 9,
	"est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, "aest": 10, "aedt": 11,
	"akst": -9, "akdt": -8, "hst": -10, "adt": -3, "mez": 1, "mesz": 2, "msk": 3, "kst": 9, "nzst": 12, "nzdt": 13,
	"acst": 9.5, "acdt": 10.5, "awst": 8, "brt": -3, "sast": 2,
}

// MonthCalled returns the month whose name starts with a word in lower case, or 0 if there is not just one.
func MonthCalled(word string) int {
	month := 0
	for i, names := range monthNames {
		if len(word) >= 3 && (strings.HasPrefix(names, word) || strings.Contains(names, " "+word)) {
			if month != 0 {
				return 0
			}
			month = i + 1
		}
	}
	return month
}

func isFiller(word string) bool {
	return word == "de" || word == "of" || word == "st" || word == "nd" || word == "rd" || word == "th" ||
		word == "年" || word == "月" || word == "日" || word == "년" || word == "월" || word == "일" ||
		len(word) >= 3 && strings.Contains(" monday tuesday wednesday thursday friday saturday sunday", " "+word)
}

func isStamp(cell string) bool {
	s, ok := parseStamp(cell)
	return ok && s.possibleOrders() != 0
}

// parseStamp reads a date, a time of day, or one and then the other.
func parseStamp(cell string) (s stamp, ok bool) {
	const longest = 64
	if len(cell) > longest {
		return s, false
	}
	rest := cell
	if isISO := len(cell) >= len("2024-03-31") && cell[4] == '-' && cell[7] == '-'; !isISO {
		if seconds, ok := elapsed(cell); ok {
			return stamp{seconds: seconds, hasClock: true}, true
		}
		if clock, ok := markedClock(cell); ok {
			ok = s.takeClock(clock)
			return s, ok
		}
		rest = s.takePartOfYear(cell)
	}
	for rest != "" {
		digits, after := leadingDigits(rest)
		if digits != "" && strings.HasPrefix(after, ":") || s.n == 3 && digits != "" {
			ok = s.takeClock(rest)
			return s, ok && (s.n == 0 || s.n == 3)
		}
		if rest, ok = s.takePart(rest); !ok {
			return s, false
		}
	}
	return s, s.n >= 2
}

// takePart reads one number, word or separator of the date.
func (s *stamp) takePart(text string) (rest string, ok bool) {
	if digits, rest := leadingDigits(text); digits != "" {
		if len(digits) == 8 && s.n == 0 {
			return rest, s.add(digits[:4]) && s.add(digits[4:6]) && s.add(digits[6:])
		}
		return rest, s.add(digits)
	}
	if strings.IndexByte("-/., ", text[0]) >= 0 || s.n == 3 && (text[0] == 'T' || text[0] == '_') {
		return text[1:], s.n > 0 || text[0] == ',' || text[0] == ' ' || text[0] == '.'
	}
	word, rest := leadingWord(text)
	if month := MonthCalled(word); month != 0 && s.n < 2 {
		s.parts[s.n] = month
		s.n++
		return rest, true
	}
	return rest, isFiller(word) || s.n == 3 && (word == "z" || word == "utc")
}

func (s *stamp) add(digits string) bool {
	if s.n == 3 || len(digits) == 3 || len(digits) > 4 {
		return false
	}
	s.parts[s.n], s.widths[s.n] = wholeNumber(digits), len(digits)
	s.n++
	return true
}

// takeClock reads 14:05, 2:05:30.5 pm, 140530 or 14, with any zone, as seconds since midnight UTC.
func (s *stamp) takeClock(text string) bool {
	hour, minute, second, rest, ok := clockFields(text)
	if len(text)-len(rest) <= 2 && strings.HasPrefix(rest, "-") {
		return false // 14-05 is more likely a time than an hour with an offset
	}
	rest = strings.TrimLeft(rest, " \u202f")
	if word, after := leadingWord(rest); word == "am" || word == "pm" {
		ok = ok && hour >= 1 && hour <= 12
		if hour %= 12; word == "pm" {
			hour += 12
		}
		rest = after
	}
	offset, known := ParseZone(strings.TrimSpace(rest))
	seconds := float64(3600*hour+60*minute) + second
	s.seconds, s.hasClock, s.hasZone = seconds-offset, true, rest != ""
	return ok && known && minute < 60 && second < 61 && seconds <= 86400
}

func clockFields(text string) (hour, minute int, second float64, rest string, ok bool) {
	var fields [3]int
	digits, rest := leadingDigits(text)
	n := 0
	if len(digits) == 4 || len(digits) == 6 {
		for ; digits != ""; digits, n = digits[2:], n+1 {
			fields[n] = wholeNumber(digits[:2])
		}
	}
	for ; digits != "" && len(digits) <= 2; n++ {
		fields[n], digits = wholeNumber(digits), ""
		if n < 2 && strings.HasPrefix(rest, ":") {
			digits, rest = leadingDigits(rest[1:])
		}
	}
	second, ok = float64(fields[2]), n > 0 && digits == ""
	if n == 3 && rest != "" && (rest[0] == '.' || rest[0] == ',') {
		digits, rest = leadingDigits(rest[1:])
		fraction, _ := strconv.ParseFloat("0."+digits, 64)
		second += fraction
	}
	return fields[0], fields[1], second, rest, ok
}

// ParseZone reads Z, CET, +01:00, UTC-3 and the like, as seconds ahead of UTC.
func ParseZone(text string) (float64, bool) {
	word, rest := leadingWord(text)
	hours, known := zoneHours[word]
	if rest == "" {
		return 3600 * hours, known || word == ""
	}
	if word != "" && word != "utc" && word != "gmt" || rest[0] != '+' && rest[0] != '-' {
		return 0, false
	}
	hour, minute, _, after, ok := clockFields(rest[1:])
	offset := float64(3600*hour + 60*minute)
	if rest[0] == '-' {
		offset = -offset
	}
	return offset, ok && after == "" && hour <= 14 && minute < 60
}

// order says which parts of a date are its year, month and day.
type order struct {
	name, example    string
	year, month, day int
}

var orders = [...]order{
	{"day-first", "Day, month, year", 2, 1, 0},
	{"month-first", "Month, day, year", 2, 0, 1},
	{"year-first", "Year, month, day", 0, 1, 2},
}

// possibleOrders has a bit for each of orders under which the stamp is a real date.
func (s stamp) possibleOrders() (set int) {
	for i, o := range orders {
		if _, ok := s.unix(o); ok {
			set |= 1 << i
		}
	}
	return set
}

// speaksForItself reports whether a four-digit year in front, or a month's name, settles the order.
func (s stamp) speaksForItself() bool {
	return s.n < 3 || s.widths[0] == 4 || s.widths[0] == 0 || s.widths[1] == 0
}

// ownOrder returns the order of a whole date that speaks for itself, and otherwise the given one.
func (s stamp) ownOrder(given order) order {
	switch {
	case s.widths[0] == 4:
		return orders[2]
	case s.widths[0] == 0:
		return orders[1]
	case s.widths[1] == 0:
		return orders[0]
	}
	return given
}

// unix returns the seconds since 1970, reading the date in the given order unless it speaks for itself.
func (s stamp) unix(o order) (float64, bool) {
	date := s.calendar
	if date == nil {
		date = Date
	}
	switch {
	case s.n == 0:
		return s.seconds, true
	case s.n == 2 && s.widths[0] == 4:
		return date(s.parts[0], s.parts[1], 1)
	case s.n == 2:
		seconds, ok := date(s.parts[1], s.parts[0], 1)
		return seconds, ok && s.widths[1] == 4
	}
	o = s.ownOrder(o)
	year := s.parts[o.year]
	if s.widths[o.year] == 2 {
		year = WithCentury(year)
	}
	seconds, ok := date(year, s.parts[o.month], s.parts[o.day])
	return seconds + s.seconds, ok && s.widths[o.year] >= 2 && s.widths[o.day] > 0 && s.widths[o.day] <= 2
}

func leadingDigits(text string) (digits, rest string) {
	i := 0
	for i < len(text) && isDigit(text[i]) {
		i++
	}
	return text[:i], text[i:]
}

// leadingWord returns the letters that the text starts with, in lower case.
func leadingWord(text string) (word, rest string) {
	rest = strings.TrimLeftFunc(text, unicode.IsLetter)
	return strings.ToLower(text[:len(text)-len(rest)]), rest
}

func wholeNumber(digits string) int {
	n := 0
	for i := range len(digits) {
		n = 10*n + int(digits[i]-'0')
	}
	return n
}
