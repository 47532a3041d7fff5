package search

// opening is what a search begins with. It comes before the stages, and no rule or field is of it.
var opening = stage("start", "frontier ← random states",
	"The search looks for the states of lowest energy. It keeps a list of the best so far, the frontier.", nil,
	equation("", "",
		says("E", "−Σ J·spin·spin′ − Σ h·spin, the energy of a state, where spin = 2·bit − 1"),
		is("N_F", "frontier_depth·max(seeds_per_round, target_size)"),
		says("frontier", "N_F different random states, or all if there are fewer"),
		is("budget", "rounds·seeds_per_round").noting("circuits, after which the frontier is the answer"),
		says("E_ref", "the median |E| of {eref_samples} random states"),
		says("controls", "they size a circuit's random deviations, and each is the sin² of an angle that begins "+
			"in 0–90°. t = {start_t} sizes them all, u = {start_u} what a layer's qubits share, v = {start_v} each "+
			"qubit's own, and w = {start_w} is layer 1's share of the phase").unless(uncontrolled),
		says("", "The step size begins as s = {start_s}, and the running rates as f_qip = {start_f_qip}, "+
			"f_jit = {start_f_jit} and f_0 = {start_f_0}").unless(uncontrolled),
		is("seed_low", "ceil(seed_min·shots)").unless(uncontrolled),
		is("seed_high", "ceil(seed_max·shots)").unless(uncontrolled),
		is("unique_low", "1 + ceil((shots − seed_high)/repeats_high)").unless(uncontrolled),
		is("unique_high", "1 + ceil((shots − seed_low)/repeats_low)").unless(uncontrolled).
			noting("These four are the window in which the controller wants its two counts"),
	),
).inEveryMode()

// stages is the one description of the algorithm. The names that a rule may use, the parameters that a rule
// leaves idle, [Search.Explain], the explorer's Decision pane and docs/rules.md all come from it.
var stages = []Stage{
	stage("choose the proposer", "choose the proposer",
		"The mode says where this step's proposals come from.", workProposer,
		equation("circuit round changed changes", "seeds_per_round",
			is("round", "ceil(circuit/seeds_per_round)")),
		equation("proposer", "circuit",
			says("proposer", "the mode, or in a mode that mixes two, the one whose turn it is").planned()).replacedBy("rule_proposer"),
	).giving("proposer").inEveryMode(),

	stage("choose a seed", "seed ← draw(frontier)",
		"The seed is the state that this step starts from: a member of the frontier, the better ones more often.",
		workSeed,
		equation("seed_bits seed_place seed_objective", "frontier tail",
			says("", "Nothing is drawn: the seed is held fixed, or is where the annealing has got to").only(undrawn),
			is("r", "tail^(1/N_F)").noting("tail is the share of draws that ignore the order").unless(undrawn),
			is("P", "(1 − r)·r^(seed_place − 1) + tail/N_F").noting("the chance of that place").unless(undrawn),
			says("seed_place", "drawn with chance P. A round draws all {seeds_per_round} of its seeds as it begins, "+
				"with replacement, and uses the worst first").planned().unless(undrawn),
		).replacedBy("rule_seed"),
	).giving("seed_place").inEveryMode(),

	stage("try new controls", "trial ← kept + S·noise",
		"Six controls shape a circuit; t sets how hard it is shaken. Each is the sin² of an angle, "+
			"which takes a random step from the kept one.", workTrial,
		equation(trialFields, retainedFields+"s_before step_t step_u step_v step_w",
			says("", "The controls are frozen, so the trial's are the kept ones").only(frozen),
			is("a_t", "a_before + s_before·step_t·Z_t").planned().unless(frozen).
				noting("Z_t is a standard normal draw"),
			is("t", "sin²(a_t)"),
			says("", "u1, u2, v1, v2 and w step likewise, with draws of their own: u by {step_u}, v by {step_v} and "+
				"w by {step_w}").unless(frozen),
			says("", "Then v2 is set to v1").unless(func(r Row) bool { return frozen(r) || !r.Params.TieV }),
		),
	).giving("t"),

	stage("jitter or not", "jitter J, or not",
		"Some circuits are built from slightly wrong couplings J. f_jit and f_0 are the success rates with "+
			"and without that.", workJitter,
		equation("jitter_amplitude", "f_jit f_0 jitter_base jitter_span",
			is("jitter_amplitude", "jitter_base^((2·f_jit − 1)·(jitter_span − (jitter_span − 1)·f_0))").
				unless(unjittered)),
		equation("jitter_locked", "f_jit f_0 jitter_floor",
			is("jitter_locked", "f_jit < jitter_floor and f_0 < jitter_floor").unless(unjittered)),
		equation("p_jitter", "f_jit f_0 jitter_locked",
			says("p_jitter", "jitter is switched off").only(unjittered),
			is("p_jitter", "if jitter_locked then 0 else f_jit/(f_jit + f_0)").planned().unless(unjittered),
		).replacedBy("rule_jitter"),
		equation("jittered", "p_jitter",
			is("jittered", "R_jit < p_jitter").noting("R_jit is a uniform draw"),
			says("", "If so, each J, but no h, gains jitter_amplitude·Σ weight·noise, a sum of four terms").
				unless(unjittered),
			says("noise", "four normal draws for each J, made once. Their widths are d, √(d·D), √(d·√(d·D)) and D, "+
				"where d = {disorder}·|J|, and D is the geometric mean of all d").unless(unjittered),
			says("weight", "0 at first. Jittered or not, each circuit begins by making each weight "+
				"m·weight + (1 − m)·sign(Z)·√|Z|, with a new normal Z and m = {jitter_memory}").unless(unjittered),
		),
	).giving("jittered"),

	stage("set the angles", "angles ← trial, seed",
		"The canonical angles would return the seed for certain. The controls say how far to stray from them.",
		workAngles,
		equation("factor", "circuit anneal_gamma gamma_start gamma_end",
			says("factor", "1, unless anneal_gamma makes it change over the run").planned()).replacedBy("rule_gamma"),
		equation("gamma1 gamma2", "factor t w angle_a angle_b angle_c angle_d",
			is("C", "factor·(angle_a + (angle_b + angle_c + angle_d)·t)").unless(steering),
			is("γ₁", "C·w").unless(steering),
			is("γ₂", "C·(1 − w)").noting("γ₁ and γ₂ are the strengths of the two phase steps").unless(steering),
			is("g", "(angle_b + angle_c + angle_d)·t").only(steering),
			is("γ₁", "factor·steer_gamma1·g").only(steering),
			is("γ₂", "factor·steer_gamma2·sqrt(n/16)").noting("a bare number is in radians").only(steering),
		),
		equation("angles", trialFields+"seed_bits angle_a angle_b angle_c angle_d",
			is("A", "(angle_a + angle_b·u1)·t").unless(steering),
			is("B", "(angle_c + angle_d·u1)·t").unless(steering),
			is("σ", "(angle_a + (angle_c + angle_d)·v1)·t").noting("Layer 2 has u2 and v2").unless(steering),
			says("", "In each layer, a qubit has α, θ and φ for its mixer, and a small field δ for its phase"),
			says("each of the four", "canonical ± (A + B·R) + σ·Z, with a fair coin for ± and a uniform R in 0–1 "+
				"for the layer, and a normal Z for each qubit, less their mean").unless(steering),
			says("canonical", "α = 90° and φ = δ = 0; θ = 45° in layer 1, and 90°·(the seed's bit) in layer 2").
				unless(steering),
			is("τ", "steer_tilt·g/sqrt(n)").only(steering),
			says("", "α = 90° and δ = 0. Where the seed has a 0, layer 1 has θ = 45° + τ and layer 2 "+
				"φ = {steer_phase}; where it has a 1, 135° − τ and 180° less that φ. Layer 2 has θ = τ").only(steering),
		),
	).giving("γ₁"),

	stage("phase 1", "ψ ← phase₁ |+…+⟩",
		"The state ψ has an amplitude for each string, at first all alike. Each turns by its string's energy, "+
			"which changes no chance.", nil,
		equation("state", "gamma1 angles jittered jitter_amplitude",
			is("K", "2·π·phase_turns·E_seed/E_ref").unless(costless).
				noting("K is a string's energy as an angle, here the seed's; the start gives E_ref. A jittered "+
					"circuit uses its own J"),
			says("K", "the energy is left out of the phase").only(costless),
			says("ψ(x)", "times exp(−i·γ₁·(K − Σ δ·spin)), with the K and the spins of x"),
			says("", "Here γ₁ = {γ₁}").example(),
		),
	),
	stage("mixer 1", "ψ ← mixer₁ ψ",
		"Each qubit's two amplitudes are added and subtracted, so phases become chances.", nil,
		equation("state", "state angles",
			says("each qubit", "times cos α − i·sin α·(n·Pauli), a turn by 2α about the axis n at polar angle θ and "+
				"azimuth φ"),
			says("", "Qubit 0 has α = {α₁}, θ = {θ₁} and φ = {φ₁}").example(),
			says("", "With no deviations, |+⟩ would become |0⟩").unless(steering),
			says("", "With τ = 0, |+⟩ would become the seed's bit").only(steering),
		),
	),
	stage("phase 2", "ψ ← phase₂ ψ", "Each string's amplitude turns by its energy again.", nil,
		equation("state", "state gamma2 angles jittered jitter_amplitude",
			says("ψ(x)", "times exp(−i·γ₂·(K − Σ δ·spin)), with the δ of layer 2"),
			says("", "Here γ₂ = {γ₂}").example(),
		),
	),
	stage("mixer 2", "ψ ← mixer₂ ψ",
		"The second mixer brings the state near the seed, unless the circuit is shaken too hard.", nil,
		equation("state", "state angles",
			says("each qubit", "turns as in mixer 1, with the angles of layer 2"),
			says("", "Qubit 0 has α = {α₂}, θ = {θ₂} and φ = {φ₂}").example(),
			says("", "With no deviations, the qubits of the seed's 1s would flip, and the others stay").
				unless(steering),
		),
	),

	stage("measure", "shots ← measure ψ",
		"The shots are the step's proposals. The controller sees only two counts of them.", workShots,
		equation("proposals shots unchecked", "proposer seed_bits state shots",
			says("", "Each shot, of {shots}, gives a string x with chance |ψ(x)|²").unless(unmeasured),
			says("", "No circuit is measured. {the_proposer} It makes {shots} proposals").only(unmeasured),
		),
		equation("n_seed n_unique", "proposals seed_bits",
			says("n_seed", "the shots that are the seed"),
			says("n_unique", "the different strings, the seed among them"),
		),
	).giving("n_unique").inEveryMode(),

	stage("update the frontier", "frontier ← best of both",
		"Every shot's true energy is worked out, and the lowest states stay, whatever the controller decides.",
		workFrontier,
		equation("frontier joined contracted since_contracted improved best worst", "frontier proposals",
			says("frontier", "the {N_F} lowest different states of the frontier and the shots"),
			says("joined", "the shots that are new in it"),
			says("contracted", "its worst member got better"),
		),
		equation("f_jit f_0", "f_jit f_0 jittered contracted success_memory",
			is("f", "success_memory·f_before + (1 − success_memory)·contracted").unless(undecided).
				noting("f is f_jit if this circuit was jittered, and otherwise f_0")),
	).giving("joined").inEveryMode(),

	stage("score", "e_qip ← score(counts)",
		"The counts get a score, the pseudo-energy, which is lowest between too wild and too timid.", workScore,
		equation("e_seed e_unique", "n_seed n_unique"+windowKeys+"well_quadratic well_quartic narrow_boost "+
			"seed_penalty seed_penalty_at unique_penalty unique_penalty_at",
			is("x", "(n_seed − (seed_low + seed_high)/2)/shots"),
			is("y", "(n_unique − (unique_low + unique_high)/2)/shots"),
			is("e_seed", "well_quadratic·x² + well_quartic·x⁴ + "+
				"seed_penalty·max(0, seed_penalty_at − 100·n_seed/shots)²").noting("100 makes it per cent"),
			is("e_unique", "max(1, −narrow_boost·y)·(well_quadratic·y² + well_quartic·y⁴) + "+
				"unique_penalty·max(0, unique_penalty_at − 100·n_unique/shots)²"),
		),
		equation("e_qip", "e_seed e_unique", is("e_qip", "e_seed + e_unique")).replacedBy("rule_energy"),
		equation("e_retained delta_e", "e_qip accepted",
			is("delta_e", "e_qip − e_retained").noting("e_retained is the score of the kept trial")),
	).giving("e_qip"),

	stage("qualify", "f_qip ← mean qualified",
		"A circuit qualifies if its counts are in the window. f_qip is a running mean of that.", workQualify,
		equation("qualified", "n_seed n_unique"+windowKeys,
			is("qualified", "n_seed ≥ seed_low and n_unique ≥ unique_low and n_unique ≤ unique_high"),
		).replacedBy("rule_qualify"),
		equation("too_broad too_narrow", "qualified n_unique"+windowKeys,
			says("", "A miss is too narrow with too few different strings, and otherwise too broad").
				unless(Row.Qualified)),
		equation("f_qip", "f_qip_before qualified rate_memory start_f_qip",
			is("f_qip", "rate_memory·f_qip_before + (1 − rate_memory)·qualified")),
		equation("alarm", "f_qip target alarm_margin", is("alarm", "f_qip < target − alarm_margin")),
	).giving("f_qip"),

	stage("accept or reject", "if accepted, keep trial",
		"The Metropolis rule keeps a trial that scores better, and sometimes one that scores worse.", workVerdict,
		equation("kt", "circuit anneal_kt kt_start kt_end",
			says("kt", "if annealed, it goes geometrically from {kt_start} to {kt_end} over the budget").
				unless(func(r Row) bool { return !r.Params.AnnealKT })),
		equation("p_accept", "delta_e kt",
			is("p_accept", "min(1, exp(−delta_e/kt))").noting("It is 1 for the first trial")).replacedBy("rule_accept"),
		equation("draw accepted since_accepted", "p_accept",
			is("accepted", "draw < p_accept").noting("draw is uniform"),
			is("a_kept", "if accepted then a_t else a_before").
				noting("So too for the other five angles, and for e_retained"),
		),
	).giving("accepted"),

	stage("adapt the step", "S += gain·(f − target)",
		"The step size S, which formulas call s, grows while more circuits qualify than the target, "+
			"and shrinks otherwise.", workStep,
		equation("s_change", "s_before f_qip target s_gain s_noise",
			is("s_free", "s_before + (f_qip − target)·s_gain·exp(s_noise·Z_s)").
				noting("Degrees count in radians here: 1° is 0.01745. Z_s is a standard normal draw"),
		).replacedBy("rule_step"),
		equation("s s_at_min s_at_max", "s_change s_min s_max", is("s", "min(max(s_free, s_min), s_max)")),
	).giving("s"),

	stage("correct", "if alarm: push kept t",
		"In an alarm the kept t is pushed towards the window. A low w is pushed up at any time.", workCorrect,
		equation("t_retained", "t t_before accepted alarm n_unique t_contract t_expand"+windowKeys,
			says("", "The controls are frozen, so nothing is pushed").only(frozen),
			is("wild", "alarm and n_unique > unique_high").unless(frozen),
			is("timid", "alarm and n_unique < unique_low").unless(frozen),
			is("a_next", "if wild then t_contract·fold(a_kept) else if timid then "+
				"(1 − t_expand)·fold(a_kept) + t_expand·90° else a_kept").unless(frozen).
				noting("It is the next circuit's a_before. fold gives the angle in 0–90° that has the same sin²"),
			is("t_retained", "sin²(a_next)").unless(frozen),
		).replacedBy("rule_t"),
		equation("u1_retained u2_retained v1_retained v2_retained w_retained", trialFields+"accepted w_floor w_pull",
			is("w_retained", "sin²(if sin²(a_w) < w_floor then (1 − w_pull)·fold(a_w) + w_pull·45° else a_w)").
				noting("a_w is the kept angle of w").unless(frozen)),
		equation("corrected correction", "t_retained w_retained",
			says("corrected", "t or w was pushed")),
	).giving("t_retained"),
}

// The cases in which clauses differ from the paper's.

func uncontrolled(r Row) bool { return !r.Params.Controlled() }
func undecided(r Row) bool    { return r.Decision == nil }
func undrawn(r Row) bool      { return r.Params.FixedSeed || r.Proposer.proposer().seed != nil }
func frozen(r Row) bool       { return r.Params.FixedDeviations }
func unjittered(r Row) bool   { return !r.Params.Jitter }
func costless(r Row) bool     { return !r.Params.CostPhase }
func steering(r Row) bool     { return r.Proposer.proposer().circuit == &steeredDesign }
func unmeasured(r Row) bool   { return !r.Proposer.Measures() }
