package search

import (
	"slices"
	"strings"
)

// A Stage is one part of a circuit.
type Stage struct {
	Name      string
	Sentence  string // what it does, in plain words
	Equations []Equation

	worked func(Row) []Line
}

// An Equation is one of the paper's, as we read it.
type Equation struct {
	Text string
	// Reads and Gives name fields and parameters, and those parts of a circuit
	// that are no number: the frontier, the angles, the state and the proposals.
	Reads, Gives []string
	Rule         string // the key of the parameter that replaces it, if any
}

// Stages lists what one circuit does, in order. A step that is not [Mode.Controlled]
// chooses its proposer and seed, makes its proposals and updates the frontier.
func Stages() []Stage {
	all := slices.Clone(stages)
	for i := range all {
		all[i].Equations = slices.Clone(all[i].Equations)
		for j, e := range all[i].Equations {
			all[i].Equations[j].Reads, all[i].Equations[j].Gives = slices.Clone(e.Reads), slices.Clone(e.Gives)
		}
	}
	return all
}

func equation(text, gives, reads string) Equation {
	return Equation{Text: text, Gives: strings.Fields(gives), Reads: strings.Fields(reads)}
}

func (e Equation) replacedBy(rule string) Equation { e.Rule = rule; return e }

func stage(name, sentence string, worked func(Row) []Line, equations ...Equation) Stage {
	return Stage{Name: name, Sentence: sentence, Equations: equations, worked: worked}
}

const (
	windowKeys     = " shots seed_min seed_max repeats_low repeats_high "
	trialFields    = " t u1 u2 v1 v2 w "
	retainedFields = " t_retained u1_retained u2_retained v1_retained v2_retained w_retained "
)

// stages is the one description of the algorithm. The names that a rule may use, the parameters
// that a rule leaves idle, the explorer's Decision pane and docs/rules.md all come from it.
var stages = []Stage{
	stage("choose the proposer", "The mode says where this step's proposals come from.", workProposer,
		equation("circuit = the last + 1, in rounds of seeds_per_round",
			"circuit round changed changes", "seeds_per_round"),
		equation("proposer = the mode, or a hybrid's choice for this circuit",
			"proposer", "circuit").replacedBy("rule_proposer"),
	),
	stage("choose a seed", "One member of the frontier is drawn, the better ones more often.", workSeed,
		equation("P(place j) = (1 − r)·r^(j − 1) + tail/N_F, where r = tail^(1/N_F), drawn a round at a time",
			"seed_bits seed_place seed_objective", "frontier tail").replacedBy("rule_seed"),
	),
	stage("try new controls", "Each latent angle takes a random step from the retained one.", workTrial,
		equation("a_x = retained a_x + S·step_x·Z, and x = sin²(a_x), for x in t, u₁, u₂, v₁, v₂, w",
			trialFields, retainedFields+"s_before step_t step_u step_v step_w"),
	),
	stage("jitter or not", "The cost may be perturbed, the more often the better that has paid.", workJitter,
		equation("A = jitter_base^((2·f_jit − 1)(jitter_span − (jitter_span − 1)·f_0))",
			"jitter_amplitude", "f_jit f_0 jitter_base jitter_span"),
		equation("jitter_locked = f_jit < jitter_floor and f_0 < jitter_floor",
			"jitter_locked", "f_jit f_0 jitter_floor"),
		equation("p_jitter = f_jit/(f_jit + f_0), or 0 while jitter is locked out",
			"p_jitter", "f_jit f_0 jitter_locked").replacedBy("rule_jitter"),
		equation("jittered = a uniform draw < p_jitter", "jittered", "p_jitter"),
	),
	stage("set the angles", "The controls set how far the angles stray from those that return the seed.", workAngles,
		equation("factor = 1 or, if γ is annealed, from gamma_start to gamma_end",
			"factor", "circuit anneal_gamma gamma_start gamma_end").replacedBy("rule_gamma"),
		equation("γ₁ = C·w and γ₂ = C·(1 − w), where C = factor·(a + (b + c + d)·t)",
			"gamma1 gamma2", "factor t w angle_a angle_b angle_c angle_d"),
		equation("deviation = ±(A + B·R) + σ·Z, where A = (a + b·u)·t, B = (c + d·u)·t and σ = (a + (c + d)·v)·t",
			"angles", trialFields+"seed_bits angle_a angle_b angle_c angle_d"),
	),
	stage("phase 1", "From |+…+⟩, each string's amplitude turns by its cost.", nil,
		equation("ψ ← exp(−iγ₁(K + Σ δ·Z)) ψ, where K = 2π(E + A·jitter)/E_ref",
			"state", "gamma1 angles jittered jitter_amplitude"),
	),
	stage("mixer 1", "Each qubit turns from near |+⟩ to near |0⟩.", nil,
		equation("ψ ← Π exp(−iα n·σ) ψ", "state", "state angles"),
	),
	stage("phase 2", "Each string's amplitude turns by its cost again.", nil,
		equation("ψ ← exp(−iγ₂(K + Σ δ·Z)) ψ", "state", "state gamma2 angles jittered jitter_amplitude"),
	),
	stage("mixer 2", "The qubits of the seed's 1s flip, which brings the state near the seed.", nil,
		equation("ψ ← Π exp(−iα n·σ) ψ", "state", "state angles"),
	),
	stage("measure", "The shots are the step's proposals. The controller sees only two counts of them.", workShots,
		equation("P(x) = |ψ(x)|², for each shot", "proposals shots unchecked", "proposer seed_bits state shots"),
		equation("n_seed = shots that return the seed, and n_unique = distinct strings",
			"n_seed n_unique", "proposals seed_bits"),
	),
	stage("update the frontier", "The lowest states seen stay, and the jitter's choice gets the credit.", workFrontier,
		equation("frontier = the N_F lowest of the frontier and the shots",
			"frontier joined contracted since_contracted improved best worst", "frontier proposals"),
		equation("f ← success_memory·f + (1 − success_memory)·contracted, for f_jit if jittered, or else f_0",
			"f_jit f_0", "f_jit f_0 jittered contracted success_memory"),
	),
	stage("score", "The counts get a pseudo-energy, which is low for a localized but diverse output.", workScore,
		equation("E_DS = well(n_seed) + penalty, and E_NU = boost·well(n_unique) + penalty, "+
			"where well = well_quadratic·Δ² + well_quartic·Δ⁴ and Δ is the share of the shots off the window's middle",
			"e_seed e_unique", "n_seed n_unique"+windowKeys+"well_quadratic well_quartic narrow_boost "+
				"seed_penalty seed_penalty_at unique_penalty unique_penalty_at"),
		equation("e_qip = E_DS + E_NU = e_seed + e_unique", "e_qip", "e_seed e_unique").replacedBy("rule_energy"),
		equation("ΔE = e_qip − that of the last accepted trial", "e_retained delta_e", "e_qip accepted"),
	),
	stage("qualify", "A circuit qualifies if its counts are in the window, and a rate follows that.", workQualify,
		equation("qualified = n_seed ≥ seed_min·shots, and n_unique in its window (11 to 61 by default)",
			"qualified", "n_seed n_unique"+windowKeys).replacedBy("rule_qualify"),
		equation("a miss is too narrow with too few distinct strings, and otherwise too broad",
			"too_broad too_narrow", "qualified n_unique"+windowKeys),
		equation("f_qip = rate_memory·f_qip_before + (1 − rate_memory)·qualified",
			"f_qip", "f_qip_before qualified rate_memory start_f_qip"),
		equation("alarm = f_qip < target − alarm_margin", "alarm", "f_qip target alarm_margin"),
	),
	stage("accept or reject", "The Metropolis rule keeps a better trial, and sometimes a worse one.", workVerdict,
		equation("kT = kt or, if it is annealed, from kt_start to kt_end", "kt", "circuit anneal_kt kt_start kt_end"),
		equation("p_accept = min(1, exp(−delta_e/kt)), or 1 for the first trial",
			"p_accept", "delta_e kt").replacedBy("rule_accept"),
		equation("accepted = a uniform draw < p_accept", "draw accepted since_accepted", "p_accept"),
	),
	stage("adapt the step", "Steps grow while more than the target qualify, and shrink otherwise.", workStep,
		equation("S = s_before + (f_qip − target)·s_gain·exp(s_noise·Z), with s_gain in radians",
			"s_change", "s_before f_qip target s_gain s_noise").replacedBy("rule_step"),
		equation("s = clamp(S, s_min, s_max)", "s s_at_min s_at_max", "s_change s_min s_max"),
	),
	stage("correct", "In an alarm t is pushed towards the window, and a starved layer 1 gets phase back.", workCorrect,
		equation("t = the trial's if accepted, or else t_before; in an alarm, a_t ← t_contract·a_t if too many "+
			"strings are distinct, or a_t + t_expand·(π/2 − a_t) if too few",
			"t_retained", "t t_before accepted alarm n_unique t_contract t_expand"+windowKeys).replacedBy("rule_t"),
		equation("u, v and w = the trial's if accepted; if w < w_floor, a_w ← a_w + w_pull·(π/4 − a_w)",
			"u1_retained u2_retained v1_retained v2_retained w_retained", trialFields+"accepted w_floor w_pull"),
		equation("corrected = t or w was pushed", "corrected correction", "t_retained w_retained"),
	),
}
