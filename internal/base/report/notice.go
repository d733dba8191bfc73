// Package report makes every sentence about a result. Other packages establish the facts and
// pass them to a function here, which returns a coded [Notice] or the text of a field.
//
// It imports none of them, so each WebAssembly file links only the sentences that it can say.
package report

import (
	"encoding/json"
	"fmt"
	"maps"
)

// Level says how much a notice matters.
type Level string

// The levels of a notice.
const (
	Note    Level = "note"    // worth knowing
	Warning Level = "warning" // may change a conclusion
)

// Facts are the numbers and names behind a notice.
type Facts map[string]any

// Notice is something that the reader of a result should know. Programs branch on its code
// and its facts. Its text is for people, and may change in any release.
type Notice struct {
	Code  string
	Level Level
	Text  string
	Facts Facts // written beside the other three
}

func note(code string, facts Facts, format string, args ...any) Notice {
	return Notice{code, Note, fmt.Sprintf(format, args...), facts}
}

func warning(code string, facts Facts, format string, args ...any) Notice {
	return Notice{code, Warning, fmt.Sprintf(format, args...), facts}
}

// MarshalJSON writes {"code": ..., "level": ..., "text": ...} and a field for each fact.
func (n Notice) MarshalJSON() ([]byte, error) {
	fields := Facts{"code": n.Code, "level": n.Level, "text": n.Text}
	maps.Copy(fields, n.Facts)
	return json.Marshal(fields)
}

// UnmarshalJSON reads what [Notice.MarshalJSON] writes.
func (n *Notice) UnmarshalJSON(text []byte) error {
	err := json.Unmarshal(text, &n.Facts)
	take := func(name string) string {
		value, _ := n.Facts[name].(string)
		delete(n.Facts, name)
		return value
	}
	n.Code, n.Level, n.Text = take("code"), Level(take("level")), take("text")
	return err
}

// Remarks is the part that every result has.
type Remarks struct {
	Notices  []Notice `json:"notices"`  // what a reader of this result should know
	Warnings []string `json:"warnings"` // the texts of the notices whose level is "warning"
}

// Add appends some notices.
func (r *Remarks) Add(notices ...Notice) {
	for _, n := range notices {
		if r.Notices = append(r.Notices, n); n.Level == Warning {
			r.Warnings = append(r.Warnings, n.Text)
		}
	}
}

// Has reports whether any notice has the code.
func (r Remarks) Has(code string) bool {
	for _, n := range r.Notices {
		if n.Code == code {
			return true
		}
	}
	return false
}
