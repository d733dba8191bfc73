package dataset

import (
	"slices"
	"strings"
	"unicode"
)

// vocabulary is the names that a role goes by, in the common languages, best first.
type vocabulary []string

var (
	longitudeNames = vocabulary{"longitude", "lon", "long", "lng", "longitud", "longitudine", "längengrad", "laengengrad",
		"länge", "laenge", "geolaenge", "lengtegraad", "долгота", "经度", "経度"}
	latitudeNames = vocabulary{"latitude", "lat", "latitud", "latitudine", "breitengrad", "breite", "geobreite",
		"breedtegraad", "широта", "纬度", "緯度"}
	eastingNames  = vocabulary{"easting", "east", "utmx", "utme", "rechtswert"}
	northingNames = vocabulary{"northing", "north", "utmy", "utmn", "hochwert"}
	xNames        = vocabulary{"x", "xcoord", "s1", "position", "distance"}
	yNames        = vocabulary{"y", "ycoord", "s2"}

	dateNames = vocabulary{"datetime", "timestamp", "date", "datahora", "fechahora", "zeitstempel", "datum", "fecha",
		"data", "epoch", "unixtime", "yyyymmdd", "дата", "日期", "日付"}
	timeNames = vocabulary{"time", "t", "zeit", "uhrzeit", "temps", "tiempo", "tempo", "tijd", "время", "时间", "時刻",
		"timestep", "step", "week", "frame"}
	yearNames   = vocabulary{"year", "yr", "yyyy", "yy", "jahr", "année", "annee", "año", "ano", "anno", "jaar"}
	monthNames  = vocabulary{"month", "mo", "mon", "mm", "monat", "mois", "mes", "mês", "mese", "maand"}
	dayNames    = vocabulary{"day", "dy", "dd", "tag", "jour", "día", "dia", "giorno", "dag"}
	yearDays    = vocabulary{"doy", "yday", "dayofyear", "julian", "jday"}
	hourNames   = vocabulary{"hour", "hr", "hh", "stunde", "heure", "hora", "ora", "uur"}
	minuteNames = vocabulary{"minute", "mn", "minuto"}
	secondNames = vocabulary{"second", "sec", "ss", "sekunde", "seconde", "segundo"}

	// These can be the whole time. Beside a date they are a measurement, such as hours of sunshine.
	elapsedNames = vocabulary{"days", "hours", "minutes", "seconds"}

	valueNames = vocabulary{"value", "val", "valor", "valeur", "valore", "wert", "messwert", "waarde", "measurement",
		"response", "значение", "值", "値"}
	siteNames = vocabulary{"sitename", "stationname", "nomeestacao", "stationsname", "locationname", "name", "station",
		"site", "location", "estación", "estacion", "estação", "estacao", "stazione", "sensor", "stationid", "siteid"}
	elevationNames = vocabulary{"elevation", "elev", "altitude", "alt", "height", "höhe", "hoehe", "stationshoehe", "altitud", "altura", "hoogte"}
	variableNames  = vocabulary{"parameter", "parametername", "variable", "element", "pollutant", "datatype", "variablename", "param",
		"var", "metric", "measure", "indicator", "species", "quantity", "analyte", "paramètre", "parametre", "parámetro", "parametro",
		"polluant", "contaminante", "poluente", "inquinante", "variável", "variavel", "variabile", "messgröße", "komponente", "schadstoff"}
	unitNames = vocabulary{"unit", "units", "unitsofmeasure", "uom", "einheit", "unité", "unite", "unidad", "unidade", "unità", "eenheid"}

	identifierWords = slices.Concat(siteNames, vocabulary{"id", "code", "stn", "usaf", "wmo"})

	// Columns of numbers with these words in their names describe a row, and are not what was measured.
	labelWords = vocabulary{"id", "code", "index", "unnamed", "row", "station", "site", "sensor", "flag", "qc",
		"quality", "elevation", "elev", "altitude", "alt", "fid", "objectid"}

	placeAndTimeNames = []vocabulary{longitudeNames, latitudeNames, eastingNames, northingNames, xNames, yNames,
		dateNames, timeNames, yearNames, monthNames, dayNames, yearDays, hourNames, minuteNames, secondNames}
)

// qualifiers are words that can stand beside a role's name without changing it, as in "site_lat" or "time_utc".
var qualifiers = vocabulary{"site", "station", "location", "sensor", "gps", "geo", "decimal", "deg", "degree", "degrees",
	"dd", "wgs84", "coord", "coordinate", "utm", "point", "utc", "gmt", "local", "obs", "observation", "sample", "valid",
	"start", "mess", "km", "m", "s", "h", "ms", "n", "e", "in", "of", "unix", "days", "hours", "minutes", "seconds"}

// words splits a column's name at punctuation and inner capitals, leaving out what is in brackets.
func words(name string) []string {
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

// rank says how well a name fits the vocabulary: the lower the better, and −1 for not at all.
func (v vocabulary) rank(name string) int {
	all := words(name)
	if i := slices.Index(v, strings.Join(all, "")); i >= 0 {
		return i
	}
	core := slices.DeleteFunc(all, func(word string) bool { return slices.Contains(qualifiers, word) })
	if i := slices.Index(v, strings.Join(core, "")); i >= 0 {
		return len(v) + i
	}
	return -1
}

func (v vocabulary) has(name string) bool { return v.rank(name) >= 0 }

func (v vocabulary) hasWordOf(name string) bool {
	return slices.ContainsFunc(words(name), func(word string) bool { return slices.Contains(v, word) })
}

func namesPlaceOrTime(name string) bool {
	return slices.ContainsFunc(placeAndTimeNames, func(v vocabulary) bool { return v.has(name) })
}

// isMeasurement rules out the names of what describes a row. Beside a time, a column called T is a temperature.
func isMeasurement(name string) bool {
	return !labelWords.hasWordOf(name) && !siteNames.has(name) && !variableNames.has(name) && !unitNames.has(name) &&
		(!namesPlaceOrTime(name) || name == "T")
}

func isFamiliar(name string) bool {
	return namesPlaceOrTime(name) || valueNames.has(name) || siteNames.has(name)
}
