package fault

import (
	"errors"
	"fmt"
	"testing"
)

func TestReasonLeavesOutTheContextButNotTheCause(t *testing.T) {
	inner := BadModel.Errorf("range is -1")
	for want, err := range map[string]error{
		"range is -1":             fmt.Errorf("term 2: %w", fmt.Errorf("l-matern: %w", inner)),
		"no start: range is -1":   fmt.Errorf("fit: %w", BadOption.Errorf("no start: %w", inner)),
		"seed must be whole":      fmt.Errorf("field: %w", BadOption.Optionf("seed", "must be whole")),
		"context: without a code": fmt.Errorf("context: %w", errors.New("without a code")),
	} {
		if got := ReasonOf(err); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
