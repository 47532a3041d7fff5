package search

import "slices"

// A Mode says where proposals come from.
type Mode string

// The modes. A hybrid's steps are each Quantum or Classical.
const (
	Quantum          Mode = "quantum"
	Classical        Mode = "classical" // kick and repair
	Blind            Mode = "blind"
	QuantumClassical Mode = "quantum-classical"
	ClassicalQuantum Mode = "classical-quantum"
	Interleaved      Mode = "interleaved"
	PairFlip         Mode = "pairflip"         // a classical imitation of the circuit, not a simulation
	Steered          Mode = "steered"          // our circuit, which favours downhill flips
	SteeredPairFlip  Mode = "steered-pairflip" // the same imitation of that circuit
	Annealing        Mode = "annealing"        // simulated annealing
	Kicks            Mode = "kicks"            // the kicks of Classical, with no repair
	Pairwise         Mode = "pairwise"         // a closer classical imitation of the circuit, from pairs of qubits
	SteeredPairwise  Mode = "steered-pairwise" // the same of the steered circuit

	// Custom marks the records of a [Proposer]. It cannot be set as a parameter.
	Custom Mode = "custom"
)

// A proposer describes one mode. It has a circuit that is measured, a circuit
// that propose imitates, propose alone, or else pick.
type proposer struct {
	mode           Mode
	meaning        string
	ours           bool // not in the paper
	seedless       bool // its proposals ignore the seed
	walks          bool // a proposal depends on those before it in the step
	readsCouplings bool // every shot visits them all

	circuit *design                          // the circuit that the controller drives
	propose func(t turn) []Shot              // makes and scores one step's proposals with no simulator
	seed    func(t turn) Member              // replaces the drawn seed, given the step before
	pick    func(at progress) (quantum bool) // chooses between Quantum and Classical for a step
}

// proposers describes each mode once. The choices of the mode parameter, the
// checks of recordings, a sweep's contenders and every list of modes come from it.
var proposers = []proposer{
	{
		mode: Quantum, circuit: &paperDesign,
		meaning: "The paper's two-layer circuit.",
	},
	{
		mode: Classical, walks: true, propose: proposeKicks,
		meaning: "The paper's classical search: kick and repair.",
	},
	{
		mode: Blind, seedless: true, propose: proposeBlind,
		meaning: "Uniform states.",
	},
	{
		mode: QuantumClassical, pick: progress.early,
		meaning: "The paper's circuit, then kick and repair.",
	},
	{
		mode: ClassicalQuantum, pick: progress.late,
		meaning: "Kick and repair, then the paper's circuit.",
	},
	{
		mode: Interleaved, pick: progress.odd,
		meaning: "The paper's circuit and kick and repair in turn.",
	},
	{
		mode: PairFlip, ours: true, circuit: &paperDesign, propose: proposePairFlips,
		meaning: "Our control, not the paper's: a classical imitation of its circuit, not a simulation.",
	},
	{
		mode: Steered, ours: true, circuit: &steeredDesign,
		meaning: "Our circuit, not the paper's: the same gates, with interference that favours downhill flips.",
	},
	{
		mode: SteeredPairFlip, ours: true, circuit: &steeredDesign, propose: proposePairFlips,
		meaning: "Our control, not the paper's: a classical imitation of our steered circuit, not a simulation.",
	},
	{
		mode: Annealing, ours: true, walks: true, propose: proposeAnnealing, seed: annealedTo,
		meaning: "Our baseline, not the paper's: simulated annealing on the same number of evaluations.",
	},
	{
		mode: Kicks, ours: true, walks: true, propose: proposeBareKicks,
		meaning: "Our control, not the paper's: the random kicks of its classical search, with no repair.",
	},
	{
		mode: Pairwise, ours: true, circuit: &paperDesign, propose: proposePairwise, readsCouplings: true,
		meaning: "Our closer control: a classical imitation of the paper's circuit from pairs of qubits.",
	},
	{
		mode: SteeredPairwise, ours: true, circuit: &steeredDesign, propose: proposePairwise, readsCouplings: true,
		meaning: "Our closer control: a classical imitation of our steered circuit from pairs of qubits.",
	},
}

// Modes lists the values of the mode parameter. The first is the default.
func Modes() []Mode {
	var modes []Mode
	for _, p := range proposers {
		modes = append(modes, p.mode)
	}
	return modes
}

// proposer returns the mode's entry, which is empty for Custom.
func (m Mode) proposer() proposer {
	i := slices.IndexFunc(proposers, func(p proposer) bool { return p.mode == m })
	if i < 0 {
		return proposer{}
	}
	return proposers[i]
}

// Measures reports whether the mode ever measures a quantum circuit.
func (m Mode) Measures() bool { return m.Controlled() && m.proposer().propose == nil }

// Controlled reports whether the controller ever takes part, so that a step has a [Decision].
func (m Mode) Controlled() bool { return m.Hybrid() || m.proposer().circuit != nil }

// Hybrid reports whether the mode mixes Quantum and Classical steps. No record
// has such a mode as its Proposer.
func (m Mode) Hybrid() bool { return m.proposer().pick != nil }

// modes lists those that decide the steps: the mode, unless a rule or a policy overrides it, and any that a rule names.
func (p Params) modes() (modes []Mode) {
	if p.proposesAlone() {
		return []Mode{Custom}
	}
	rule, _ := compiled("rule_proposer", p.RuleProposer)
	if rule == nil {
		return []Mode{p.Mode}
	}
	if slices.Contains(rule.Names, "paper") {
		modes = append(modes, p.Mode)
	}
	for _, word := range rule.Words {
		modes = append(modes, Mode(word))
	}
	return modes
}

// Measures reports whether a search with these parameters has a simulator or a device: whether its
// mode measures a quantum circuit, or rule_proposer names one that does.
func (p Params) Measures() bool {
	return !p.proposesAlone() && (p.Mode.Measures() || slices.ContainsFunc(p.modes(), Mode.Measures))
}

// Controlled reports whether a step with these parameters can have a [Decision].
func (p Params) Controlled() bool { return slices.ContainsFunc(p.modes(), Mode.Controlled) }

// Walks reports whether a step's proposals follow from each other, so that a
// longer step strays further from its seed. Otherwise they are independent draws.
func (m Mode) Walks() bool { return m.proposer().walks }

// Ours reports whether the mode is an addition to the paper.
func (m Mode) Ours() bool { return m.proposer().ours }

// Label returns the name to show people, such as "quantum" or "steered (ours)".
func (m Mode) Label() string {
	if m.Ours() {
		return string(m) + " (ours)"
	}
	return string(m)
}

// Meaning says in one sentence what the mode proposes.
func (m Mode) Meaning() string { return m.proposer().meaning }

// A progress is the place of one circuit in a budget.
type progress struct {
	circuit, budget int
	switchAt        float64
}

func (s progress) early() bool { return float64(s.circuit) <= s.switchAt*float64(s.budget) }
func (s progress) late() bool  { return !s.early() }
func (s progress) odd() bool   { return s.circuit%2 == 1 }

// proposerAt resolves a hybrid mode for one circuit of a budget.
func (p Params) proposerAt(circuit, budget int) Mode {
	pick := p.Mode.proposer().pick
	switch {
	case pick == nil:
		return p.Mode
	case pick(progress{circuit, budget, p.SwitchAt}):
		return Quantum
	}
	return Classical
}
