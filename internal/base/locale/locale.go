// Package locale knows the world's encodings, normal forms and time zones. Their tables would double
// a download, so in WebAssembly the answers come from the browser or from Node, which have their own.
package locale

import (
	"strings"
	"unicode/utf8"
)

// Encodings lists what [Decode] knows, by the names that the Encoding Standard gives them.
var Encodings = []string{"gbk", "shift_jis", "euc-kr", "big5", "euc-jp", "windows-1251", "windows-1250"}

// Normalize gives one spelling to text that differs only in how its accents are composed,
// or in the width of its letters: Unicode's form NFKC.
func Normalize(text string) string {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return normalize(text)
		}
	}
	return text
}

// Same reports whether two names differ at most in case and in normal form.
func Same(a, b string) bool { return strings.EqualFold(Normalize(a), Normalize(b)) }

// Zone gives the seconds by which a time zone is ahead of UTC, at a moment in seconds from 1970.
type Zone func(moment float64) float64
