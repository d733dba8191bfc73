package main

import (
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// harmless passes on text that cannot command a terminal. Names come from files, and an escape sequence in one could
// rewrite the screen. A pipe may end at a terminal too, so everything that the command prints goes through it.
type harmless struct {
	out     io.Writer
	partial []byte // the first bytes of a character that the last write cut short
}

func (h *harmless) Write(text []byte) (int, error) {
	whole := append(h.partial, text...)
	end := len(whole)
	for i := max(0, end-utf8.UTFMax+1); i < end; i++ {
		if !utf8.FullRune(whole[i:]) {
			end = i
		}
	}
	_, err := h.out.Write(escapeControls(whole[:end]))
	h.partial = append(whole[:0], whole[end:]...)
	return len(text), err
}

// escapeControls writes each control character but the newline and the tab as JSON does, so JSON keeps its meaning.
func escapeControls(text []byte) []byte {
	safe := make([]byte, 0, len(text))
	for _, r := range string(text) {
		reorders := r >= '\u202a' && r <= '\u202e' || r >= '\u2066' && r <= '\u2069'
		if r != '\n' && r != '\t' && unicode.IsControl(r) || reorders {
			safe = fmt.Appendf(safe, `\u%04x`, r)
		} else {
			safe = utf8.AppendRune(safe, r)
		}
	}
	return safe
}

// oneLine makes a sentence harmless, and keeps a name in it from starting a line of its own.
func oneLine(sentence string) string {
	return strings.ReplaceAll(string(escapeControls([]byte(sentence))), "\n", " ")
}
