package unpack

import (
	"iter"
	"strconv"
	"strings"
)

// tag is an opening or closing tag of XML. encoding/xml would add to the download of the page,
// and the parts of a workbook are regular enough to do without it.
type tag struct {
	name       string // without its namespace, and after a slash if the tag closes
	attributes string
	text       string // up to the next tag, still escaped
}

// tags visits each tag in turn. One that closes itself is visited as it opens and as it closes.
func tags(xml string) iter.Seq[tag] {
	return func(yield func(tag) bool) {
		_, rest := textUpToTag(xml)
		for end := endOfTag(rest); end >= 0; end = endOfTag(rest) {
			inside, empty := strings.CutSuffix(rest[:end], "/")
			inside, closing := strings.CutPrefix(inside, "/")
			t := tag{name: inside}
			if space := strings.IndexAny(inside, " \t\r\n"); space >= 0 {
				t.name, t.attributes = inside[:space], inside[space:]
			}
			t.name = t.name[strings.IndexByte(t.name, ':')+1:]
			t.text, rest = textUpToTag(rest[end+1:])
			if empty {
				t.text = ""
			}
			if !closing && !yield(t) || (closing || empty) && !yield(tag{name: "/" + t.name}) {
				return
			}
		}
	}
}

// textUpToTag returns the text before the next tag, without comments and with sections of CDATA escaped, and what follows its <.
func textUpToTag(xml string) (text, rest string) {
	text, rest, _ = strings.Cut(xml, "<")
	if !strings.HasPrefix(rest, "!") {
		return text, rest
	}
	var whole strings.Builder
	for {
		whole.WriteString(text)
		if after, found := strings.CutPrefix(rest, "![CDATA["); found {
			text, rest, _ = strings.Cut(after, "]]>")
			whole.WriteString(strings.ReplaceAll(text, "&", "&amp;"))
		} else if strings.HasPrefix(rest, "!--") {
			_, rest, _ = strings.Cut(rest, "-->")
		} else {
			return whole.String(), rest
		}
		text, rest, _ = strings.Cut(rest, "<")
	}
}

// endOfTag finds the first > outside quotation marks, or returns −1.
func endOfTag(text string) int {
	var quote byte
	for i := range len(text) {
		switch c := text[i]; {
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			return i
		}
	}
	return -1
}

// get returns an attribute in any namespace, or "".
func (t tag) get(name string) string {
	for rest := t.attributes; ; {
		key, after, _ := strings.Cut(rest, "=")
		if after = strings.TrimSpace(after); after == "" {
			return ""
		}
		value, after, _ := strings.Cut(after[1:], after[:1])
		if before, found := strings.CutSuffix(strings.TrimSpace(key), name); found && (before == "" || before[len(before)-1] == ':') {
			return unescape(value)
		}
		rest = after
	}
}

var entities = map[string]rune{"amp": '&', "lt": '<', "gt": '>', "quot": '"', "apos": '\''}

func unescape(text string) string {
	if !strings.Contains(text, "&") {
		return text
	}
	parts := strings.Split(text, "&")
	for i, part := range parts[1:] {
		name, rest, _ := strings.Cut(part, ";")
		r := entities[name]
		if number, numbered := strings.CutPrefix(name, "#"); numbered {
			base := 10
			if hex, ok := strings.CutPrefix(number, "x"); ok {
				number, base = hex, 16
			}
			code, _ := strconv.ParseInt(number, base, 32)
			r = rune(code)
		}
		if parts[i+1] = "&" + part; r > 0 {
			parts[i+1] = string(r) + rest
		}
	}
	return strings.Join(parts, "")
}
