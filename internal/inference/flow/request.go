package flow

import (
	"encoding/json"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
)

// Request says how a term's velocity may vary.
type Request struct {
	Kind       report.FlowKind
	Covariates []string // the known winds, one for each dimension of space
}

type knownWinds struct {
	Covariates []string `json:"covariates"`
}

// MarshalJSON writes the kind, or {"covariates": [...]}.
func (r Request) MarshalJSON() ([]byte, error) {
	if r.Kind == report.FlowOfWinds {
		return json.Marshal(knownWinds{r.Covariates})
	}
	return json.Marshal(r.Kind)
}

// UnmarshalJSON reads what [Request.MarshalJSON] writes.
func (r *Request) UnmarshalJSON(text []byte) error {
	var winds map[string][]string
	switch {
	case json.Unmarshal(text, &r.Kind) == nil && slices.Contains([]report.FlowKind{report.FlowInSpace, report.FlowInTime, report.FlowInBoth}, r.Kind):
	case json.Unmarshal(text, &winds) == nil && len(winds) == 1 && len(winds["covariates"]) > 0:
		r.Kind, r.Covariates = report.FlowOfWinds, winds["covariates"]
	default:
		return fault.BadOption.Errorf(`flow is %.60s, but must be "space", "time", "space-time" or {covariates: [names]}`, text)
	}
	return nil
}
