package heading

import (
	"slices"
	"strings"
	"unicode"

	"github.com/driftfield/driftfield/internal/base/locale"
)

// The words by which a name says which of a table's several times it is.
var (
	Valid     = Vocabulary{"valid", "validity", "validtime", "validdate", "verification", "target"}
	Universal = Vocabulary{"utc", "gmt", "zulu"}
	Local     = Vocabulary{"local", "lst", "lokal", "locale", "ortszeit"}

	// NotObserved marks a time that is not when the value held.
	NotObserved = Vocabulary{"init", "initial", "reference", "ref", "reftime", "issue", "issued", "run", "base", "created", "updated", "modified",
		"sunrise", "sunset", "duration"}
)

// Marks reports whether any word of a name, even in brackets, is in the vocabulary.
func (v Vocabulary) Marks(name string) bool {
	return v.HasWordOf(strings.NewReplacer("(", " ", "[", " ").Replace(name))
}

// MarksTime reports whether a name is that of a time or a part of one, with such a mark, or is the mark alone.
func (v Vocabulary) MarksTime(name string) bool {
	rest := strings.Join(slices.DeleteFunc(Words(name), func(word string) bool { return slices.Contains(v, word) }), " ")
	return v.Marks(name) && (rest == "" || namesPlaceOrTime(rest))
}

// IsZone reports whether a name is that of a time zone, or of an offset from UTC.
func IsZone(name string) bool {
	joined := strings.Join(Words(name), "")
	return Vocabulary{"tz", "tzone", "zeitzone", "fuseau", "fuso", "tijdzone"}.HasWordOf(name) ||
		strings.Contains(joined, "timezone") || joined == "zonahoraria" ||
		strings.Contains(joined, "offset") && (strings.Contains(joined, "utc") || strings.Contains(joined, "gmt"))
}

// AreDegrees reports whether two names are those of a longitude and a latitude. They may have other words,
// as "lon.cell" and "cell_lat" do, or other letters if these are the same in both, as in "XLONG" and "XLAT".
func AreDegrees(x, y string) bool {
	if Longitude.Has(x) && Latitude.Has(y) {
		return true
	}
	ofLength := Vocabulary{"long", "länge", "laenge", "długość", "dlugosc"} // these have a common meaning too
	if Longitude.HasWordOf(x) && !ofLength.HasWordOf(x) && !Latitude.HasWordOf(x) && Latitude.HasWordOf(y) && !Longitude.HasWordOf(y) {
		return true
	}
	others := Latitude.remainders(y)
	return slices.ContainsFunc(Longitude.remainders(x), func(rest string) bool {
		return slices.Contains(others, rest) && rest != "r|" // rlon and rlat are about a rotated pole
	})
}

// HasDegreeWord reports whether a name could be one of a pair for [AreDegrees].
func HasDegreeWord(name string) bool {
	return len(Longitude.remainders(name))+len(Latitude.remainders(name)) > 0
}

// remainders lists what is left of a name without each of the vocabulary's words that it holds.
func (v Vocabulary) remainders(name string) (rests []string) {
	letters := strings.Join(Words(name), "")
	for _, word := range v {
		if before, after, found := strings.Cut(letters, word); found {
			rests = append(rests, before+"|"+after)
		}
	}
	return rests
}

// Tokens splits any text into its runs of letters and its runs of digits.
func Tokens(text string) (tokens []string) {
	for text = locale.Normalize(text); text != ""; {
		rest := strings.TrimLeftFunc(text, unicode.IsLetter)
		if rest == text {
			rest = strings.TrimLeftFunc(text, unicode.IsDigit)
		}
		if rest != text {
			tokens = append(tokens, text[:len(text)-len(rest)])
		}
		text = strings.TrimLeftFunc(rest, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	}
	return tokens
}

// Resembles reports whether a word of a name begins as one of the vocabulary does, as "horario" and "sett" do.
func (v Vocabulary) Resembles(name string) bool {
	const stem = 4
	return v.HasWordOf(name) || slices.ContainsFunc(Words(name), func(word string) bool {
		return slices.ContainsFunc(v, func(known string) bool {
			return min(len(word), len(known)) >= stem && (strings.HasPrefix(word, known) || strings.HasPrefix(known, word))
		})
	})
}
