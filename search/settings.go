package search

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

var defaults = func() (p Params) {
	for _, d := range table {
		if err := d.set(&p, d.Default); err != nil {
			panic(err)
		}
	}
	return p
}()

// tableIndex spares a search of the table, since diagnoses look parameters up at every circuit.
var tableIndex = func() map[string]int {
	index := make(map[string]int, len(table))
	for i, d := range table {
		index[d.Key] = i
	}
	return index
}()

// FindParameter returns the parameter with a key. Case does not matter, and a dash
// can stand for an underscore.
func FindParameter(key string) (Parameter, error) {
	spelled := strings.ReplaceAll(strings.ToLower(strings.TrimSpace(key)), "-", "_")
	if i, ok := tableIndex[spelled]; ok {
		return table[i].withPolicies(), nil
	}
	nearest := slices.MinFunc(table, func(a, b Parameter) int {
		return levenshtein.ComputeDistance(spelled, a.Key) - levenshtein.ComputeDistance(spelled, b.Key)
	})
	return Parameter{}, fmt.Errorf("there is no parameter %q; the nearest is %q", key, nearest.Key)
}

// Get returns a parameter's value as text that [Params.Set] reads back exactly,
// or "" if there is no such key. A rule that is the paper's is "" too.
func (p Params) Get(key string) string {
	d, err := FindParameter(key)
	if err != nil {
		return ""
	}
	return d.text(&p)
}

// Set changes one parameter, or nothing if the key or value is bad. Parameters
// that must agree with each other are checked by [Params.Validate].
func (p *Params) Set(key, value string) error {
	d, err := FindParameter(key)
	if err != nil {
		return err
	}
	// Stored parameters may name a policy of another program, but nobody can choose one.
	if name := strings.ToLower(strings.TrimSpace(value)); d.Key == policyKey && name != p.Policy && name != "" {
		if _, err := findPolicy(name); err != nil {
			return err
		}
	}
	return d.set(p, value)
}

// Nudge moves one parameter by a number of small steps, within its range.
func (p *Params) Nudge(key string, steps int) error {
	d, err := FindParameter(key)
	if err != nil {
		return err
	}
	return d.set(p, d.nudged(p, steps))
}

// Validate checks every range, and that the parameters agree with each other.
func (p Params) Validate() error {
	for _, d := range table {
		if err := d.set(new(Params), d.text(&p)); err != nil {
			return err
		}
		if d.Formula && d.text(&p) != "" && tidied(d.text(&p)) == "" {
			return fmt.Errorf("%s is only spaces; make it empty for the paper's rule", d.Key)
		}
	}
	for _, pair := range []struct {
		low, high string
		ordered   bool
	}{
		{"s_min", "s_max", p.SMin <= p.SMax},
		{"seed_min", "seed_max", p.SeedMin <= p.SeedMax},
		{"repeats_low", "repeats_high", p.RepeatsLow <= p.RepeatsHigh},
		{"kick_long_min", "kick_long_max", p.KickLongMin <= p.KickLongMax},
	} {
		if !pair.ordered {
			return fmt.Errorf("%s (%s) cannot be above %s (%s); change one of them", pair.low, p.Get(pair.low), pair.high, p.Get(pair.high))
		}
	}
	return p.validateEngine()
}

// A Change is a new value of one parameter.
type Change struct {
	Key, From, To string
}

// Shown returns the change as people read it, with words for a rule that is empty.
func (c Change) Shown() Change {
	const empty = "the paper's"
	return Change{c.Key, cmp.Or(c.From, empty), cmp.Or(c.To, empty)}
}

// ChangesFrom lists the parameters in which p differs from earlier.
func (p Params) ChangesFrom(earlier Params) []Change {
	var changes []Change
	for _, d := range table {
		if from, to := d.text(&earlier), d.text(&p); from != to {
			changes = append(changes, Change{d.Key, from, to})
		}
	}
	return changes
}

// CanFollow checks that a run with the valid parameters earlier can go on with p.
func (p Params) CanFollow(earlier Params) error {
	if p == earlier {
		return nil
	}
	for _, d := range table {
		if d.Restart && d.text(&p) != d.text(&earlier) {
			return fmt.Errorf("%s cannot change during a run; start a new search to set it", d.Key)
		}
	}
	if p.Measures() && !earlier.Measures() {
		return errors.New("rule_proposer cannot bring quantum circuits into a run that has no simulator; " +
			"start a new search to set it")
	}
	return p.Validate()
}

// MarshalJSON writes an object with every parameter under its key, but for rules that are the paper's.
func (p Params) MarshalJSON() ([]byte, error) {
	values := make(map[string]any, len(table))
	for _, d := range table {
		if d.Group != rulesGroup || d.text(&p) != d.Default {
			values[d.Key] = d.field(&p)
		}
	}
	return json.Marshal(values)
}

// UnmarshalJSON reads what MarshalJSON writes. A missing key takes its default,
// so stored parameters still open after new ones are added.
func (p *Params) UnmarshalJSON(data []byte) error {
	var values map[string]any
	if err := json.Unmarshal(data, &values); err != nil {
		return err
	}
	read := Defaults()
	for _, key := range slices.Sorted(maps.Keys(values)) {
		d, err := FindParameter(key)
		if err == nil {
			err = d.set(&read, fmt.Sprint(values[key]))
		}
		if err != nil {
			return err
		}
	}
	if err := read.Validate(); err != nil {
		return err
	}
	*p = read
	return nil
}
