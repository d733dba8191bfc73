package cf

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Calendar names a way to count days. A moment is the seconds from 1 January 1970 of its own calendar.
type Calendar string

// The calendars. Times that are plain numbers have none, "".
const (
	Real    Calendar = "standard"
	noLeap  Calendar = "noleap"
	allLeap Calendar = "all_leap"
	days360 Calendar = "360_day"
	julian  Calendar = "julian"
)

const day = 86400

var calendars = map[string]Calendar{
	"": Real, "standard": Real, "gregorian": Real, "proleptic_gregorian": Real, "utc": Real, "tai": Real, "julian": julian,
	"noleap": noLeap, "no_leap": noLeap, "365_day": noLeap, "365": noLeap, "all_leap": allLeap, "366_day": allLeap, "360_day": days360, "360": days360,
}

// monthStart returns the moment at which a month begins. Months count on from January of the year 0.
func (c Calendar) monthStart(months int) float64 {
	year := int(math.Floor(float64(months) / 12))
	month := months - 12*year
	daysBefore := func(likeYear int) int {
		return time.Date(likeYear, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC).YearDay() - 1
	}
	switch c {
	case days360:
		return float64(30*(months-12*1970)) * day
	case noLeap:
		return float64(365*(year-1970)+daysBefore(2001)) * day
	case allLeap:
		return float64(366*(year-1970)+daysBefore(2000)) * day
	case julian:
		return float64(365*(year-1970)+(year-1969)>>2+daysBefore(2000+year&3)) * day
	}
	return float64(time.Date(year, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC).Unix())
}

// split returns the month of a moment, and the seconds into it.
func (c Calendar) split(moment float64) (months int, seconds float64) {
	months = 12*1970 + int(moment/(c.monthStart(12*2370)/4800))
	for c.monthStart(months) > moment {
		months--
	}
	for c.monthStart(months+1) <= moment {
		months++
	}
	return months, moment - c.monthStart(months)
}

// Text writes a moment as 1996-01-05 or 1996-01-05T06:00, and a plain time as a number.
func (c Calendar) Text(moment float64) string {
	if c == "" {
		return strconv.FormatFloat(moment, 'g', -1, 64)
	}
	months, seconds := c.split(moment)
	month := time.Unix(int64(Real.monthStart(months)), 0).UTC().Format("2006-01-")
	rest := time.Unix(int64(seconds), 0).UTC().Format("02T15:04:05")
	return month + strings.TrimSuffix(strings.TrimSuffix(rest, ":00"), "T00:00")
}

// span reads a date such as "1996-1-5 6:00 -05:00". One without a time of day lasts for its whole day, month or year.
func (c Calendar) span(text string) (start, end float64, ok bool) {
	parts, zone, ok := dateParts(text)
	if !ok {
		return 0, 0, false
	}
	p := [6]float64{0, 1, 1}
	copy(p[:], parts)
	months := 12*int(p[0]) + int(p[1]) - 1
	start = c.monthStart(months) + (p[2]-1)*day
	if p[0] > 1e6 || p[1] < 1 || p[1] > 12 || p[2] < 1 || start >= c.monthStart(months+1) || p[3] > 24 || p[4] > 59 || p[5] > 61 {
		return 0, 0, false
	}
	start += p[3]*3600 + p[4]*60 + p[5] - zone
	const tick = 1e-3
	switch len(parts) {
	case 1:
		return start, c.monthStart(months+12) - tick, true
	case 2:
		return start, c.monthStart(months+1) - tick, true
	case 3:
		return start, start + day - tick, true
	}
	return start, start, true
}

// dateParts returns up to six numbers, from the year down, and the seconds by which the zone is ahead of UTC.
func dateParts(text string) (parts []float64, zone float64, ok bool) {
	text = strings.ToUpper(strings.TrimSpace(text))
	for _, name := range []string{"UTC", "GMT", "Z"} {
		text = strings.TrimSpace(strings.Replace(text, name, "", 1))
	}
	if sign := strings.LastIndexAny(text, "+-"); sign >= 0 && (text[sign] == '+' || strings.ContainsAny(text[:sign], ": T")) {
		hours, minutes, _ := strings.Cut(text[sign+1:], ":")
		if len(hours) > 2 {
			hours, minutes = hours[:len(hours)-2], hours[len(hours)-2:]
		}
		h, err := strconv.Atoi(hours)
		m, _ := strconv.Atoi(minutes)
		if zone = float64(3600*h + 60*m); err != nil || h > 14 {
			return nil, 0, false
		}
		if text[sign] == '-' {
			zone = -zone
		}
		text = text[:sign]
	}
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("-/:T_ ", r) })
	if len(words) > 0 && len(words[0]) == 8 {
		words = append([]string{words[0][:4], words[0][4:6], words[0][6:]}, words[1:]...)
	}
	for i, word := range words {
		number, err := strconv.ParseFloat(word, 64)
		if err != nil || !(number < 1e7) || i < 3 && number != math.Trunc(number) || i > 5 && number != 0 {
			return nil, 0, false
		}
		parts = append(parts, number)
	}
	return parts[:min(len(parts), 6)], zone, len(parts) > 0 && text[0] != '-'
}

// DaysInYear returns the mean length of the calendar's years.
func (c Calendar) DaysInYear() float64 { return c.monthStart(12*2370) / 400 / day }

// ToReal replaces moments by the real ones whose dates are written alike, unless that would make even steps uneven,
// as a 29 February that the calendar lacks does to daily data. Monthly data are uneven anyway. It reports whether it did.
func (c Calendar) ToReal(moments []float64) bool {
	if c == Real || len(moments) == 0 {
		return true
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(slices.Compact(slices.Clone(moments)))))
	dates := make([]float64, len(distinct))
	inStep, monthly := true, true
	for i, moment := range distinct {
		months, seconds := c.split(moment)
		start := Real.monthStart(months)
		dates[i] = start + seconds
		exists := dates[i] < Real.monthStart(months+1)
		if !exists { // 30 February is the last day of its month
			dates[i] = Real.monthStart(months+1) - day + math.Mod(seconds, day)
		}
		inStep = inStep && exists && math.Abs(dates[i]-dates[0]-(moment-distinct[0])) < 1
		monthly = monthly && (i == 0 || moment-distinct[i-1] >= 28*day)
	}
	if !inStep && !monthly {
		return false
	}
	for i, moment := range moments {
		at, _ := slices.BinarySearch(distinct, moment)
		moments[i] = dates[at]
	}
	return true
}
