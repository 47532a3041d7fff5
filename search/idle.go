package search

import "slices"

// Idle reports whether the other settings leave a parameter without effect on the proposals.
// If they do, wake is a change of the mode or of a switch that it needs.
func (p Params) Idle(key string) (wake Change, idle bool) {
	parameter, _ := FindParameter(key) // an unknown one has no conditions
	for _, c := range parameter.conditions {
		if !c.met(p) {
			return Change{c.key, p.Get(c.key), c.value}, true
		}
	}
	return Change{}, false
}

// A condition is something without which a parameter is idle. Setting key to value meets it.
type condition struct {
	met        func(Params) bool
	key, value string
}

// inModes is met by the modes of a kind, such as the example.
func inModes(example Mode, ofKind func(Mode) bool) condition {
	return condition{func(p Params) bool { return ofKind(p.Mode) }, "mode", string(example)}
}

// only is met by the modes listed.
func only(modes ...Mode) condition {
	return inModes(modes[0], func(m Mode) bool { return slices.Contains(modes, m) })
}

// The conditions that several parameters share.
var (
	controlled = inModes(Quantum, Mode.Controlled)
	measured   = inModes(Quantum, Mode.Measures)
	kicked     = inModes(Classical, func(m Mode) bool { return m == Classical || m.Hybrid() })
	seeded     = inModes(Quantum, func(m Mode) bool { return !m.proposer().seedless })
	seedsDrawn = inModes(Quantum, func(m Mode) bool { return !m.proposer().seedless && m.proposer().seed == nil })
	// Only the paper's circuit has random deviations, and a phase that w shares out.
	paperCircuit = inModes(Quantum, func(m Mode) bool { return m.Hybrid() || m.proposer().circuit == &paperDesign })

	jittered      = condition{func(p Params) bool { return p.Jitter }, "jitter", "true"}
	seedFree      = condition{func(p Params) bool { return !p.FixedSeed }, "fixed_seed", "false"}
	kTConstant    = condition{func(p Params) bool { return !p.AnnealKT }, "anneal_kt", "false"}
	kTAnnealed    = condition{func(p Params) bool { return p.AnnealKT }, "anneal_kt", "true"}
	gammaAnnealed = condition{func(p Params) bool { return p.AnnealGamma }, "anneal_gamma", "true"}
)

// needs makes a parameter idle unless the conditions are met.
func (d Parameter) needs(conditions ...condition) Parameter {
	d.conditions = slices.Concat(d.conditions, conditions)
	return d
}

// needing is group for members that share a condition, which comes before their own.
func needing(shared condition, name string, members ...Parameter) []Parameter {
	for i, member := range members {
		members[i].conditions = slices.Concat([]condition{shared}, member.conditions)
	}
	return group(name, members...)
}
