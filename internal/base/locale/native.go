//go:build !js

package locale

import (
	"slices"
	"time"
	_ "time/tzdata" // for Windows, and for containers without a database of zones

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/unicode/norm"
)

// decoders is in the order of [Encodings]. The standard decodes GBK as GB18030, which contains it.
var decoders = []encoding.Encoding{
	simplifiedchinese.GB18030, japanese.ShiftJIS, korean.EUCKR, traditionalchinese.Big5, japanese.EUCJP, charmap.Windows1251, charmap.Windows1250,
}

// Decode converts text in one of [Encodings] to UTF-8, with U+FFFD for each sequence that is not valid.
// It reports whether the encoding is known here.
func Decode(name string, text []byte) (string, bool) {
	decoded, err := decoders[slices.Index(Encodings, name)].NewDecoder().Bytes(text)
	return string(decoded), err == nil
}

func normalize(text string) string { return norm.NFKC.String(text) }

// ZoneCalled finds a zone by a name such as Europe/Dublin, or returns nil.
func ZoneCalled(name string) Zone {
	location, err := time.LoadLocation(name)
	if err != nil {
		return nil
	}
	return func(moment float64) float64 {
		_, offset := time.Unix(int64(moment), 0).In(location).Zone()
		return float64(offset)
	}
}
