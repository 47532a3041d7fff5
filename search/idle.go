package search

import "slices"

// Idle reports whether the other settings leave a parameter without effect on the proposals.
// If they do, wake is a change of the mode, of a switch or of a rule that it needs.
func (p Params) Idle(key string) (wake Change, idle bool) {
	parameter, _ := FindParameter(key) // an unknown one has no conditions
	flow := p.flow()
	for _, reader := range flow.namedBy[parameter.Key] {
		if _, idle := p.Idle(reader); !idle {
			return Change{}, false
		}
	}
	for _, c := range parameter.conditions {
		if !c.met(p) {
			return p.waking(c), true
		}
	}
	if rule, cut := flow.cutOffBy[parameter.Key]; cut {
		return Change{rule, p.Get(rule), ""}, true
	}
	return Change{}, false
}

// waking returns the change that meets a condition, or that first gives the mode its say back.
func (p Params) waking(c condition) Change {
	changed := p
	_ = changed.Set(c.key, c.value) // a value of the table
	switch {
	case c.met(changed):
		return Change{c.key, p.Get(c.key), c.value}
	case p.proposesAlone():
		return Change{policyKey, p.Policy, paperPolicy}
	}
	return Change{"rule_proposer", p.RuleProposer, ""}
}

// A condition is something without which a parameter is idle. Setting key to value meets it.
type condition struct {
	met        func(Params) bool
	key, value string
}

// inModes is met by the modes of a kind, such as the example.
func inModes(example Mode, ofKind func(Mode) bool) condition {
	return condition{func(p Params) bool { return slices.ContainsFunc(p.modes(), ofKind) }, "mode", string(example)}
}

// only is met by the modes listed.
func only(modes ...Mode) condition {
	return inModes(modes[0], func(m Mode) bool { return slices.Contains(modes, m) })
}

// The conditions that several parameters share.
var (
	controlled     = inModes(Quantum, Mode.Controlled)
	measured       = inModes(Quantum, Mode.Measures)
	kicked         = inModes(Classical, func(m Mode) bool { return m == Classical || m == Kicks || m.Hybrid() })
	repaired       = inModes(Classical, func(m Mode) bool { return m == Classical || m.Hybrid() })
	seeded         = inModes(Quantum, func(m Mode) bool { return !m.proposer().seedless })
	seedsDrawn     = inModes(Quantum, func(m Mode) bool { return !m.proposer().seedless && m.proposer().seed == nil })
	steeredCircuit = inModes(Steered, func(m Mode) bool { return m.proposer().circuit == &steeredDesign })
	// Only the paper's circuit has random deviations, and a phase that w shares out.
	paperCircuit = inModes(Quantum, func(m Mode) bool { return m.Hybrid() || m.proposer().circuit == &paperDesign })

	jittered       = condition{func(p Params) bool { return p.Jitter }, "jitter", "true"}
	seedFree       = condition{func(p Params) bool { return !p.FixedSeed }, "fixed_seed", "false"}
	deviationsFree = condition{func(p Params) bool { return !p.FixedDeviations }, "fixed_deviations", "false"}
	kTConstant     = condition{func(p Params) bool { return !p.AnnealKT }, "anneal_kt", "false"}
	kTAnnealed     = condition{func(p Params) bool { return p.AnnealKT }, "anneal_kt", "true"}
	gammaAnnealed  = condition{func(p Params) bool { return p.AnnealGamma }, "anneal_gamma", "true"}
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
