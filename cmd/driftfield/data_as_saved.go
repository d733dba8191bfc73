package main

import (
	"cmp"
	"encoding/json"
	"maps"

	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/operations/intake"
	"github.com/driftfield/driftfield/internal/operations/store"
)

// readTables reads files as the flags say, and otherwise as a saved fit's was read.
// Where the file lacks the columns of that one, they are guessed.
func (d *dataFlags) readTables(files []intake.File) (set dataset.Set, err error) {
	if d.need(d.recipe.Regress...); !d.follows() {
		return intake.ReadFiles(files, d.options)
	}
	saved, flags := d.given.data, d.options
	reading := map[string]any{}
	if saved.Units.TimeOrigin != "" {
		reading["timeUnit"] = saved.Units.Time
	}
	maps.Copy(reading, saved.Reading)
	maps.Copy(reading, readingOf(flags))
	var o intake.Options
	if text, err := json.Marshal(reading); err != nil || json.Unmarshal(text, &o) != nil {
		return set, store.Damaged.Errorf("the reading options in %s are damaged: save the fit again", d.given.name)
	}
	o.X, o.Y, o.Z, o.Time, o.Value, o.Site, o.Sites = flags.X, flags.Y, flags.Z, flags.Time, flags.Value, flags.Site, flags.Sites
	o.Timeless = flags.Timeless || saved.Units.Timeless && flags.Time == ""
	if d.options = o; saved.Preparation != nil && d.recipe.Regress == nil {
		d.need(saved.Preparation.Regress...)
	}
	attempts := []intake.Options{d.options}
	if c := saved.Columns; c != (dataset.Columns{}) {
		value := d.options
		value.Value = cmp.Or(o.Value, c.Value)
		all := value
		all.X, all.Time = cmp.Or(o.X, c.X), cmp.Or(o.Time, c.Time)
		all.Y, all.Z, all.Site = cmp.Or(o.Y, &c.Y), cmp.Or(o.Z, &c.Z), cmp.Or(o.Site, &c.Site)
		attempts = []intake.Options{all, value, d.options}
	}
	if o.Sheet != flags.Sheet {
		attempts = append(attempts, d.options)
		attempts[len(attempts)-1].Sheet = ""
	}
	for _, attempt := range attempts {
		if set, err = intake.ReadFiles(files, attempt); err == nil {
			break
		}
	}
	return set, err
}
