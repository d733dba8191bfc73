package table

import (
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
	"unsafe"

	"github.com/driftfield/driftfield/internal/base/report"
)

// decode returns a file as UTF-8. What is UTF-8 already is not copied.
func decode(file []byte) (text string, notices []report.Notice) {
	if order := utf16Order(file); order != nil {
		text = fromUTF16(file, order)
	} else if utf8.Valid(file) {
		text = unsafe.String(unsafe.SliceData(file), len(file))
	} else {
		text = fromWindows1252(file)
		notices = []report.Notice{report.NotUTF8()}
	}
	return strings.TrimPrefix(text, "\ufeff"), notices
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
