package table

import (
	"strings"
	"time"
)

const secondsInDay = 86400

// Date returns the seconds from 1970 to the start of a day, and whether there is such a day.
func Date(year, month, day int) (float64, bool) {
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return float64(date.Unix()), year >= 0 && year <= 9999 && month >= 1 && month <= 12 &&
		day >= 1 && day <= 31 && (day <= 28 || date.Day() == day)
}

// Date360 is [Date] for the calendar of some climate models, in which every month has 30 days.
func Date360(year, month, day int) (float64, bool) {
	return float64(360*(year-1970)+30*(month-1)+day-1) * secondsInDay, year >= 0 && month >= 1 && month <= 12 && day >= 1 && day <= 30
}

// WithCentury puts a year of two digits between 1950 and 2049.
func WithCentury(year int) int { return 1950 + (year+50)%100 }

// DayOfYear is [Date] for a day that is counted from 1 January.
func DayOfYear(year, day int) (float64, bool) {
	start, ok := Date(year, 1, 1)
	end, _ := Date(year, 12, 31)
	seconds := start + float64(day-1)*secondsInDay
	return seconds, ok && seconds >= start && seconds <= end
}

// Week is [Date] for the Monday of a week of ISO 8601, whose first week is the one with 4 January.
func Week(year, week int) (float64, bool) {
	fourth, ok := Date(year, 1, 4)
	sinceMonday := (int(time.Unix(int64(fourth), 0).UTC().Weekday()) + 6) % 7
	return fourth + float64(7*(week-1)-sinceMonday)*secondsInDay, ok && week >= 0 && week <= 53
}

// Quarter is [Date] for the first day of a quarter.
func Quarter(year, quarter int) (float64, bool) { return Date(year, 3*quarter-2, 1) }

// takePartOfYear reads a date such as 2024-W10-3, 2024W10, 2024-065, A2024065, 2024Q1 or 2024M03, and returns the rest of the text.
func (s *stamp) takePartOfYear(text string) string {
	digits, rest := leadingDigits(strings.TrimPrefix(text, "A"))
	if len(digits) == 7 && text[0] == 'A' {
		digits, rest = digits[:4], text[5:]
	} else if len(digits) != 4 || text[0] == 'A' || len(rest) < 2 {
		return text
	}
	mark, rest := leadingWord(strings.TrimLeft(rest, "- "))
	number, rest := leadingDigits(rest)
	year, n := wholeNumber(digits), wholeNumber(number[:min(len(number), 3)])
	var seconds float64
	var ok, isPeriod bool
	switch {
	case mark == "" && len(number) == 3:
		seconds, ok = DayOfYear(year, n)
	case mark == "q" && len(number) == 1:
		seconds, ok = Quarter(year, n)
		isPeriod = true
	case mark == "m" && len(number) == 2:
		seconds, ok = Date(year, n, 1)
		isPeriod = true
	case mark == "w" && number != "" && len(number) <= 3:
		day := 1
		if len(number) == 3 {
			n, day = n/10, n%10
		} else if isPeriod = len(rest) < 2 || rest[0] != '-'; !isPeriod {
			day, rest = int(rest[1]-'0'), rest[2:]
		}
		seconds, ok = Week(year, n)
		seconds, ok = seconds+float64(day-1)*secondsInDay, ok && day >= 1 && day <= 7
	}
	if !ok || year < 1800 || year > 2200 {
		return text
	}
	y, m, d := time.Unix(int64(seconds), 0).UTC().Date()
	s.parts, s.widths, s.n, s.isPeriod = [3]int{y, int(m), d}, [3]int{4, 2, 2}, 3, isPeriod
	return rest
}

// elapsed reads a length of time that no clock shows, such as 30:00:00 or "1 days 06:00:00", as seconds.
func elapsed(cell string) (seconds float64, ok bool) {
	digits, rest := leadingDigits(cell)
	if digits == "" || len(digits) > 7 || rest == "" || rest[0] != ':' && rest[0] != ' ' {
		return 0, false
	}
	var clock stamp
	n := float64(wholeNumber(digits))
	if rest[0] == ':' {
		ok = n >= 24 && len(rest) >= len(":00") && clock.takeClock("0"+rest)
		return 3600*n + clock.seconds, ok && !clock.hasZone
	}
	word, rest := leadingWord(rest[1:])
	rest = strings.TrimLeft(rest, ", ")
	ok = (word == "day" || word == "days") && (rest == "" || strings.Contains(rest, ":") && clock.takeClock(rest))
	return secondsInDay*n + clock.seconds, ok && !clock.hasZone
}

// markedClock respells a time of day that has no colon, but shows what it is, as 1405 UTC, 1405Z and 14h05 do.
func markedClock(cell string) (clock string, ok bool) {
	switch digits, rest := leadingDigits(cell); {
	case len(digits) == 4 && (rest == "Z" || rest == " UTC" || rest == " GMT"):
		return cell, true
	case len(digits) >= 1 && len(digits) <= 2 && len(rest) == 3 && rest[0] == 'h':
		return digits + ":" + rest[1:], true
	}
	return "", false
}
