package table

import (
	"fmt"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// Question is the error of a file that can be read in several ways. Setting Option answers it.
type Question struct {
	Option  string   `json:"option"` // the option that answers it
	Text    string   `json:"text"`
	Choices []Choice `json:"choices"`
	Cure    string   `json:"-"` // what to set the option to, where that is not one of Choices
}

// Choice is one answer to a Question.
type Choice struct {
	Value string `json:"value"` // what to set the option to
	Label string `json:"label"`
}

// Choices offers names that are their own labels.
func Choices(names []string) (choices []Choice) {
	for _, name := range names {
		choices = append(choices, Choice{name, name})
	}
	return choices
}

func (q *Question) Error() string {
	values := make([]string, len(q.Choices))
	for i, choice := range q.Choices {
		values[i] = choice.Value
	}
	if q.Cure != "" {
		return fmt.Sprintf("%s Set the option %s to %s.", q.Text, q.Option, q.Cure)
	}
	if len(values) == 0 {
		return q.Text
	}
	return fmt.Sprintf("%s Set the option %s to one of %s.", q.Text, q.Option, fault.Quoted(values))
}

// Unwrap gives a question its code.
func (q *Question) Unwrap() error { return Ambiguous.Errorf("%s", q.Text) }
