package diagnose

import (
	"slices"

	"github.com/qips-explorer/qips/search"
)

// A Spell is all the time that a run spent under one alarm.
type Spell struct {
	Finding         // as it was when the alarm began
	First, Last int // circuits
	Circuits    int // how many from First to Last had the alarm
}

// Alarms diagnoses every moment of a run, and lists its alarms in the order in
// which they began.
func (d *Doctor) Alarms(records []*search.Record) (spells []Spell) {
	for i, r := range records {
		for _, f := range d.At(records[:i+1]) {
			if !f.Alarm {
				continue
			}
			k := slices.IndexFunc(spells, func(s Spell) bool { return s.Kind == f.Kind })
			if k < 0 {
				k, spells = len(spells), append(spells, Spell{Finding: f, First: r.Circuit})
			}
			spells[k].Last = r.Circuit
			spells[k].Circuits++
		}
	}
	return spells
}
