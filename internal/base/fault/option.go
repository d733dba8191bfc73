package fault

import (
	"fmt"
	"slices"
	"strings"
)

// OptionError is an error whose message names an option. The name is kept apart,
// so that a host can spell it in its own way: the command line turns trainTo into --train-to.
type OptionError struct {
	Code                  Code
	Before, Option, After string
}

func (e *OptionError) Error() string { return e.Before + e.Option + e.After }

// Unwrap gives [CodeOf] the code.
func (e *OptionError) Unwrap() error { return e.Code.Errorf("%s", e.Error()) }

// Optionf returns an [OptionError] whose message starts with the option's name.
func (c Code) Optionf(option, format string, args ...any) error {
	return &OptionError{Code: c, Option: option, After: " " + fmt.Sprintf(format, args...)}
}

// OneOf refuses an option that is given, but is none of the allowed words.
func OneOf(option, value string, allowed ...string) error {
	if value == "" || slices.Contains(allowed, value) {
		return nil
	}
	return BadOption.Optionf(option, "must be one of %s, not %q", Quoted(allowed), value)
}

// Quoted lists names for a message, and cuts a long list short.
func Quoted(names []string) string {
	const longest = 24
	var quoted []string
	for _, name := range names[:min(len(names), longest)] {
		quoted = append(quoted, fmt.Sprintf("%.60q", name))
	}
	if len(names) > longest {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-longest)
	}
	return strings.Join(quoted, ", ")
}
