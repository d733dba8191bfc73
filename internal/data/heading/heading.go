// Package heading knows what the name of a column says about its role.
package heading

import (
	"slices"
	"strings"
	"unicode"

	"github.com/driftfield/driftfield/internal/base/locale"
)

// Vocabulary is the names that a role goes by, in the common languages, best first.
type Vocabulary []string

// The vocabularies of the roles.
var (
	Longitude = Vocabulary{"longitude", "lon", "long", "lng", "longitud", "longitudine", "längengrad", "laengengrad",
		"länge", "laenge", "geolaenge", "lengtegraad", "долгота", "经度", "経度", "經度",
		"东经", "東経", "東經", "경도", "długość", "dlugosc", "boylam", "lengdegrad"}
	Latitude = Vocabulary{"latitude", "lat", "latitud", "latitudine", "breitengrad", "breite", "geobreite",
		"breedtegraad", "широта", "纬度", "緯度", "北纬", "北緯", "위도", "szerokość", "szerokosc", "enlem", "breddegrad"}
	Easting  = Vocabulary{"easting", "east", "utmx", "utme", "rechtswert"}
	Northing = Vocabulary{"northing", "north", "utmy", "utmn", "hochwert"}
	X        = Vocabulary{"x", "xcoord", "s1", "position", "distance"}
	Y        = Vocabulary{"y", "ycoord", "s2"}

	Date = Vocabulary{"datetime", "timestamp", "date", "datahora", "fechahora", "zeitstempel", "datum", "fecha",
		"data", "epoch", "unixtime", "yyyymmdd", "дата", "日期", "日付", "日時", "年月日", "일시", "날짜", "tarih", "dato", "yyyymm", "yearmonth"}
	Time = Vocabulary{"time", "t", "zeit", "uhrzeit", "temps", "tiempo", "tempo", "tijd", "время", "时间", "時刻",
		"時間", "시간", "czas", "timestep", "step", "week", "frame"}
	Year  = Vocabulary{"year", "yr", "yyyy", "yy", "jahr", "année", "annee", "año", "ano", "anno", "jaar", "år", "rok", "год", "年", "isoyear", "epiyear"}
	Month = Vocabulary{"month", "mo", "mon", "mm", "monat", "mois", "mes", "mês", "mese", "maand", "månad", "miesiąc", "месяц", "月"}
	Day   = Vocabulary{"day", "dy", "dd", "tag", "jour", "día", "dia", "giorno", "dag", "dzień", "день", "日"}
	Week  = Vocabulary{"week", "wk", "ww", "isoweek", "epiweek", "weekofyear", "woy", "woche", "kw", "kalenderwoche",
		"semaine", "semana", "settimana", "vecka", "uke", "uge", "týden", "tydzień", "неделя", "周", "週"}
	Quarter   = Vocabulary{"quarter", "qtr", "quartal", "trimestre", "kwartaal"}
	DayOfYear = Vocabulary{"doy", "yday", "dayofyear", "julian", "jday"}
	Hour      = Vocabulary{"hour", "hr", "hh", "stunde", "heure", "hora", "ora", "uur",
		"timme", "godzina", "час", "時", "时", "小时", "hodina", "óra", "hourofday", "timeofday", "hhmm", "hrmn", "hhmmss"}
	Minute = Vocabulary{"minute", "mn", "minuto", "minuut", "minuta", "минута", "分"}
	Second = Vocabulary{"second", "sec", "ss", "sekunde", "seconde", "segundo"}

	// These can be the whole time. Beside a date they are a measurement, such as hours of sunshine.
	Elapsed = Vocabulary{"days", "hours", "minutes", "seconds"}

	Value = Vocabulary{"value", "val", "valor", "valeur", "valore", "wert", "messwert", "waarde", "measurement",
		"response", "значение", "值", "値", "数值", "數值"}
	Site = Vocabulary{"sitename", "stationname", "nomeestacao", "stationsname", "locationname", "name", "station",
		"site", "location", "estación", "estacion", "estação", "estacao", "stazione", "sensor", "stationid", "siteid",
		"станция", "站点", "站名", "地点", "観測所", "測站", "지점"}
	Elevation = Vocabulary{"elevation", "elev", "altitude", "alt", "height", "höhe", "hoehe", "stationshoehe", "altitud", "altura", "hoogte"}
	Variable  = Vocabulary{"parameter", "parametername", "variable", "element", "pollutant", "datatype", "variablename", "param",
		"var", "metric", "measure", "indicator", "species", "quantity", "analyte", "paramètre", "parametre", "parámetro", "parametro",
		"polluant", "contaminante", "poluente", "inquinante", "variável", "variavel", "variabile", "messgröße", "komponente", "schadstoff"}
	Unit = Vocabulary{"unit", "units", "unitsofmeasure", "uom", "einheit", "unité", "unite", "unidad", "unidade", "unità", "eenheid"}

	// Level and Lead name what sets readings at one place and time apart as different quantities. Any word of a name may say so.
	Level = Vocabulary{"level", "lev", "plev", "isobaric", "pressure", "depth", "height", "layer", "member", "ensemble", "realization",
		"scenario", "model", "band", "niveau", "nivel", "tiefe", "profondeur", "profundidad", "profundidade", "profondità"}
	Lead = Vocabulary{"lead", "leadtime", "step", "horizon", "fhour", "fhr", "fxx", "forecast", "échéance", "echeance"}
	// Instrument names what sets apart repeated readings of one quantity.
	Instrument = Vocabulary{"poc", "monitor", "instrument", "sensor", "device", "serial", "replicate", "rep", "duplicate", "sample", "observer",
		"station", "site", "id"}

	// Columns of numbers with these words in their names describe a row, and are not what was measured.
	labelWords = Vocabulary{"id", "code", "index", "unnamed", "row", "station", "site", "sensor", "flag", "qc",
		"quality", "elevation", "elev", "altitude", "alt", "fid", "objectid", "stn", "usaf", "wban", "wmo", "poste"}

	placeAndTimeNames = []Vocabulary{Longitude, Latitude, Easting, Northing, X, Y,
		Date, Time, Year, Month, Day, DayOfYear, Hour, Minute, Second}
)

// qualifiers are words that can stand beside a role's name without changing it, as in "site_lat" or "time_utc".
var qualifiers = Vocabulary{"site", "station", "location", "sensor", "gps", "geo", "decimal", "deg", "degree", "degrees",
	"dd", "wgs84", "coord", "coordinate", "utm", "point", "utc", "gmt", "local", "obs", "observation", "sample", "valid",
	"start", "begin", "beginning", "ending",
	"the", "no", "nr", "number", "iso", "epi", "mess", "km", "m", "s", "h", "ms", "n", "e", "in", "of", "unix", "days", "hours", "minutes", "seconds"}

// Words splits a column's name at punctuation and inner capitals, leaving out what is in brackets.
func Words(name string) []string {
	name, _, _ = strings.Cut(locale.Normalize(name), " #") // as a table tells apart the columns of one name
	if bracket := strings.IndexAny(name, "(["); bracket > 0 {
		name = name[:bracket]
	}
	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// Rank says how well a name fits the vocabulary: the lower the better, and −1 for not at all.
func (v Vocabulary) Rank(name string) int {
	all := Words(name)
	if i := slices.Index(v, strings.Join(all, "")); i >= 0 {
		return i
	}
	core := slices.DeleteFunc(all, func(word string) bool { return slices.Contains(qualifiers, word) })
	if i := slices.Index(v, strings.Join(core, "")); i >= 0 {
		return len(v) + i
	}
	return -1
}

// Has reports whether a name fits the vocabulary at all.
func (v Vocabulary) Has(name string) bool { return v.Rank(name) >= 0 }

// HasWordOf reports whether any word of a name is in the vocabulary.
func (v Vocabulary) HasWordOf(name string) bool {
	return slices.ContainsFunc(Words(name), func(word string) bool { return slices.Contains(v, word) })
}

func namesPlaceOrTime(name string) bool {
	return slices.ContainsFunc(placeAndTimeNames, func(v Vocabulary) bool { return v.Has(name) })
}

// IsMeasurement rules out the names of what describes a row. Beside a time, a column called T is a temperature.
func IsMeasurement(name string) bool {
	return !labelWords.HasWordOf(name) && !Site.Has(name) && !Variable.Has(name) && !Unit.Has(name) && !IsZone(name) &&
		(!namesPlaceOrTime(name) || name == "T")
}

// IsFamiliar reports whether a name is that of any role, which marks its row as the header.
func IsFamiliar(name string) bool {
	return namesPlaceOrTime(name) || Value.Has(name) || Site.Has(name)
}

// IsIdentifier reports whether a name suggests the names or the numbers of stations.
func IsIdentifier(name string) bool {
	return Site.HasWordOf(name) || Vocabulary{"id", "code", "stn", "usaf", "wmo", "sta", "poste", "stanice", "codigo", "código"}.HasWordOf(name)
}
