package locale

import (
	"math"
	"strconv"
	"strings"
	"syscall/js"
	"time"
)

// construct returns undefined where JavaScript throws, as it does for a name that it does not know.
func construct(class js.Value, args ...any) (made js.Value) {
	defer func() { _ = recover() }()
	return class.New(args...)
}

// Decode converts text in one of [Encodings] to UTF-8, with U+FFFD for each sequence that is not valid.
// It reports whether the encoding is known here.
func Decode(name string, text []byte) (string, bool) {
	decoder := construct(js.Global().Get("TextDecoder"), name)
	if decoder.IsUndefined() {
		return "", false
	}
	bytes := js.Global().Get("Uint8Array").New(len(text))
	js.CopyBytesToJS(bytes, text)
	return decoder.Call("decode", bytes).String(), true
}

func normalize(text string) string {
	return js.Global().Get("String").Get("prototype").Get("normalize").Call("call", text, "NFKC").String()
}

// ZoneCalled finds a zone by a name such as Europe/Dublin, or returns nil.
func ZoneCalled(name string) Zone {
	options := map[string]any{"timeZone": name, "hourCycle": "h23"}
	for _, part := range []string{"year", "month", "day", "hour", "minute", "second"} {
		options[part] = "numeric"
	}
	format := construct(js.Global().Get("Intl").Get("DateTimeFormat"), "en-US", options)
	if format.IsUndefined() {
		return nil
	}
	return func(moment float64) float64 {
		moment = math.Floor(moment)
		var n [6]int // as in 3/31/2024, 14:05:00
		parts := strings.FieldsFunc(format.Call("format", 1000*moment).String(), func(r rune) bool { return r < '0' || r > '9' })
		for i := range min(len(parts), len(n)) {
			n[i], _ = strconv.Atoi(parts[i])
		}
		return float64(time.Date(n[2], time.Month(n[0]), n[1], n[3], n[4], n[5], 0, time.UTC).Unix()) - moment
	}
}
