package table

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
	"unsafe"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/locale"
	"github.com/driftfield/driftfield/internal/base/report"
)

// Western is the encoding of text that is neither Unicode nor, by the look of it, one of [locale.Encodings].
const Western = "windows-1252"

// decode returns a file as UTF-8. What is UTF-8 already is not copied.
func decode(file []byte, h Hints) (text string, notices []report.Notice, err error) {
	if order := utf16Order(file); order != nil {
		return strings.TrimPrefix(fromUTF16(file, order), "\ufeff"), nil, nil
	}
	if utf8.Valid(file) {
		return strings.TrimPrefix(unsafe.String(unsafe.SliceData(file), len(file)), "\ufeff"), nil, nil
	}
	encoding, known := h.Encoding, true
	if encoding == "" {
		encoding = guessEncoding(file, h.Familiar)
		notices = []report.Notice{report.NotUTF8(encoding)}
	}
	if encoding == Western {
		text = fromWindows1252(file)
	} else if text, known = locale.Decode(encoding, file); !known {
		return "", nil, fault.Unsupported.Errorf("the encoding %s cannot be read here: save the file as UTF-8", encoding)
	}
	return strings.TrimPrefix(text, "\ufeff"), notices, nil
}

// guessEncoding takes the encoding that gives the most familiar names. Failing that, it goes by the bytes.
func guessEncoding(file []byte, familiar func(string) bool) string {
	const enough = 4096
	var sample []byte
	for line := range bytes.Lines(file) {
		if len(sample) < enough && !utf8.Valid(line) {
			sample = append(sample, line[:min(len(line), enough)]...)
		}
	}
	names := func(text string) int {
		return count(strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",;|\"\t\r\n :", r) }), familiar)
	}
	best, most := Western, 2*names(fromWindows1252(sample))
	for _, encoding := range locale.Encodings {
		text, known := locale.Decode(encoding, sample)
		if !known || strings.Count(text, "\ufffd") > len(sample)/enough {
			continue
		}
		score := 2 * names(text)
		if suitsEncoding(encoding, sample, text) {
			score++
		}
		if score > most {
			best, most = encoding, score
		}
	}
	return best
}

// suitsEncoding reports whether some bytes, and the text that they give, are typical of an encoding.
// An accent stands alone among plain letters, but the letters of other scripts come in runs.
func suitsEncoding(encoding string, sample []byte, text string) bool {
	var letters, inRuns, hangul, kana int
	previous := ' '
	for _, r := range text {
		if r >= utf8.RuneSelf {
			if letters++; previous >= utf8.RuneSelf {
				inRuns++
			}
			if r >= '가' && r <= '힣' {
				hangul++
			} else if r >= 'ぁ' && r <= 'ヺ' {
				kana++
			}
		}
		previous = r
	}
	var high, low, lowerCase, oddRuns, run int // bytes past ASCII, those below 0xa1, and those of Cyrillic's lower case
	for _, b := range append(sample, ' ') {
		switch {
		case b < utf8.RuneSelf:
			oddRuns, run = oddRuns+run%2, 0
			continue
		case b < 0xa1:
			low++
		case b >= 0xe0:
			lowerCase++
		}
		high, run = high+1, run+1
	}
	inPairs, isCyrillic := low == 0 && oddRuns == 0, 4*lowerCase >= 3*high
	korean, _ := locale.Decode("euc-kr", sample)
	isKorean := inPairs && !strings.ContainsFunc(korean, func(r rune) bool { return r >= '一' && (r < '가' || r > '힣') })
	typical := map[string]bool{
		"gbk": inPairs && !isKorean && !isCyrillic && kana == 0, "euc-jp": inPairs && kana > 0, "euc-kr": isKorean && hangul > 0,
		"shift_jis": 4*low >= high, "big5": low == 0 && !inPairs && !isCyrillic, "windows-1251": isCyrillic && 3*inRuns >= 2*letters,
	}
	return typical[encoding] && 3*inRuns >= letters
}

// utf16Order knows UTF-16 by its byte-order mark, or by the zero bytes of its first letters.
func utf16Order(file []byte) binary.ByteOrder {
	switch {
	case len(file) < 4:
		return nil
	case file[0] == 0xff && file[1] == 0xfe, file[0] != 0 && file[1] == 0 && file[3] == 0:
		return binary.LittleEndian
	case file[0] == 0xfe && file[1] == 0xff, file[0] == 0 && file[1] != 0 && file[2] == 0:
		return binary.BigEndian
	}
	return nil
}

func fromUTF16(file []byte, order binary.ByteOrder) string {
	var text strings.Builder
	text.Grow(len(file) / 2)
	for i := 0; i+1 < len(file); i += 2 {
		r := rune(order.Uint16(file[i:]))
		if utf16.IsSurrogate(r) && i+3 < len(file) {
			if pair := utf16.DecodeRune(r, rune(order.Uint16(file[i+2:]))); pair != utf8.RuneError {
				r, i = pair, i+2
			}
		}
		text.WriteRune(r)
	}
	return text.String()
}

// windows1252 is the bytes 0x80 to 0x9f, the only ones that differ from their code points.
// golang.org/x/text would add every other code page to the download.
var windows1252 = []rune("€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ")

// fromWindows1252 converts only the bytes that are not UTF-8, since joined files mix the two.
func fromWindows1252(file []byte) string {
	var text strings.Builder
	text.Grow(len(file) + len(file)/16)
	for len(file) > 0 {
		r, size := utf8.DecodeRune(file)
		if r == utf8.RuneError && size == 1 {
			if r = rune(file[0]); r < 0xa0 {
				r = windows1252[r-0x80]
			}
		}
		text.WriteRune(r)
		file = file[size:]
	}
	return text.String()
}
