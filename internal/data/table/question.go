package table

import (
	"fmt"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// Question is the error of a file that can be read in several ways. Setting Option answers it.
type Question struct {
	Option  string   `json:"option"`           // the option that answers it
	Column  string   `json:"column,omitempty"` // the entry of the option select that answers it
	Text    string   `json:"text"`
	Choices []Choice `json:"choices"`
	Cure    string   `json:"-"` // what to set the option to, where that is not one of Choices

	// Flag spells the name of an option, where it is given on a command line.
	Flag func(option string) string `json:"-"`
}

// Choice is one answer to a Question.
type Choice struct {
	Value  string `json:"value"` // what to set the option to
	Label  string `json:"label"`
	Option string `json:"option,omitempty"` // the option to set, where it is not the question's
}

// Choices offers names that are their own labels.
func Choices(names []string) (choices []Choice) {
	for _, name := range names {
		choices = append(choices, Choice{Value: name, Label: name})
	}
	return choices
}

func (q *Question) Error() string {
	spell, entry := func(option string) string { return option }, fmt.Sprintf("{%q: VALUE}", q.Column)
	if q.Flag != nil {
		spell, entry = q.Flag, q.Column+"=VALUE"
	}
	var values []string
	others := ""
	for _, choice := range q.Choices {
		if choice.Option == "" {
			values = append(values, choice.Value)
		} else {
			others += fmt.Sprintf(" Or set %s to %q.", spell(choice.Option), choice.Value)
		}
	}
	cure := "one of " + fault.Quoted(values)
	switch {
	case q.Cure != "":
		cure = q.Cure
	case len(values) == 0:
		return q.Text + others
	case q.Option == "select":
		cure = entry + ", where VALUE is " + cure
	case q.Column != "":
		cure += ", or " + spell("select") + " to " + entry
	}
	return fmt.Sprintf("%s Set the option %s to %s.%s", q.Text, spell(q.Option), cure, others)
}

// Unwrap gives a question its code.
func (q *Question) Unwrap() error { return Ambiguous.Errorf("%s", q.Text) }
