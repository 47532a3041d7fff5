package search

import (
	"cmp"
	"fmt"
	"slices"
)

// A Setting gives a parameter a new value from one circuit on.
type Setting struct {
	Circuit int    `json:"circuit"`
	Key     string `json:"key"`
	Value   string `json:"value"`
}

// String returns the form "130:kt=5".
func (c Setting) String() string { return fmt.Sprintf("%d:%s=%s", c.Circuit, c.Key, c.Value) }

// A Schedule lists the changes made during a run.
type Schedule []Setting

// ScheduleOf lists the changes that records hold.
func ScheduleOf(records []*Record) Schedule {
	var s Schedule
	for _, r := range records {
		for _, c := range r.Changes {
			s = append(s, Setting{r.Circuit, c.Key, c.To})
		}
	}
	return s
}

// Apply returns p with the changes that are due just before a circuit. The
// schedule must have passed Validate.
func (s Schedule) Apply(p Params, circuit int) Params {
	for _, c := range s {
		if c.Circuit == circuit {
			_ = p.Set(c.Key, c.Value)
		}
	}
	return p
}

// Validate checks a run's first parameters, and those after every change.
func (s Schedule) Validate(start Params) error { return s.ValidateFor(start, 1) }

// ValidateFor is Validate, and also refuses a change that is too large for a
// problem of n variables.
func (s Schedule) ValidateFor(start Params, n int) error {
	if err := start.Validate(); err != nil {
		return err
	}
	p, earlier := start, start
	ordered := slices.SortedStableFunc(slices.Values(s), func(a, b Setting) int { return a.Circuit - b.Circuit })
	for i, c := range ordered {
		err := p.Set(c.Key, c.Value)
		if lastOfCircuit := i+1 == len(ordered) || ordered[i+1].Circuit != c.Circuit; err == nil && lastOfCircuit {
			err = cmp.Or(p.CanFollow(earlier), p.checkHeldBits(max(n, 1)))
			earlier = p
		}
		if err != nil {
			return fmt.Errorf("the change %q: %w", c, err)
		}
	}
	return nil
}

// Measurements counts the quantum circuits that a run has left after a state,
// and their shots, unless it stops early or a rule chooses a classical step. On a
// device each circuit is a job.
func (s Schedule) Measurements(from *State) (circuits, shots int) {
	p, n := *from.Params, from.Frontier[0].Bits.Len()
	for circuit := from.Circuit + 1; ; circuit++ {
		p = s.Apply(p, circuit)
		if circuit > p.Budget(n) {
			return circuits, shots
		}
		if p.MayMeasure(circuit, n) {
			circuits++
			shots += p.Shots
		}
	}
}

// ProposerAt returns the mode of one circuit in a search of n variables. It is
// p.Mode unless that is a hybrid. A rule or a policy may choose another.
func (p Params) ProposerAt(circuit, n int) Mode { return p.proposerAt(circuit, p.Budget(n)) }

// MayMeasure reports whether one circuit in a search of n variables can be a quantum one.
func (p Params) MayMeasure(circuit, n int) bool {
	if p.RuleProposer == "" && p.Policy == "" {
		return p.ProposerAt(circuit, n).Measures()
	}
	return p.Measures()
}
