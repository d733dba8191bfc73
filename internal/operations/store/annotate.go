package store

import (
	"encoding/json"

	"github.com/driftfield/driftfield/internal/base/fault"
)

type annotateRequest struct {
	ID      string          `json:"id"`
	Details json.RawMessage `json:"details"` // an object: each of its keys replaces the stored one, and null deletes it
}

// Annotate changes some keys of a record's details and nothing else, so that it cannot undo what another tab has saved.
func (s *Store) Annotate(req annotateRequest) (e entry, err error) {
	var changes map[string]json.RawMessage
	if json.Unmarshal(req.Details, &changes) != nil {
		return e, fault.BadOption.Errorf("details must be an object")
	}
	err = s.backend.Transact(true, func(tx Transaction) error {
		if e, err = getEntry(tx, req.ID); err != nil {
			return err
		}
		var details map[string]json.RawMessage
		if json.Unmarshal(e.Details, &details) != nil || details == nil {
			details = map[string]json.RawMessage{}
		}
		for key, value := range changes {
			if details[key] = value; string(value) == "null" {
				delete(details, key)
			}
		}
		if e.Details, err = json.Marshal(details); err != nil {
			return err
		}
		return putEntry(tx, e)
	})
	return e, err
}
