package search

import (
	"slices"

	"github.com/qips-explorer/qips/sim"
)

// table describes each parameter once. Validation, the defaults, [Params.Idle],
// settings files, the explorer's panel and docs/parameters.md all come from it.
var table = slices.Concat(
	group("Search",
		choice("mode", Modes(), func(p *Params) any { return &p.Mode }).restarts().
			major().
			means("Where proposals come from."),
		number("rounds", 0, span{0, 1_000_000, 1}, func(p *Params) any { return &p.Rounds }).written("N_round").
			major().
			means("Rounds in the budget; 0 means one for each variable."),
		number("seeds_per_round", 20, span{1, 1000, 1}, func(p *Params) any { return &p.SeedsPerRound }).written("N_seed").restarts().
			major().
			means("Seeds drawn for a round, one circuit each."),
		number("shots", 100, span{1, 100_000, 10}, func(p *Params) any { return &p.Shots }).written("N_shots").
			major().
			means("Proposals in one circuit or classical step."),
		number("switch_at", 0.5, span{0, 1, 0.05}, func(p *Params) any { return &p.SwitchAt }).ours().
			needs(only(QuantumClassical, ClassicalQuantum)).
			means("Share of the budget after which a two-stage hybrid changes proposer."),
		number("stop_stale_rounds", 0, span{0, 1_000_000, 1}, func(p *Params) any { return &p.StopStaleRounds }).
			means("Stop after this many rounds in a row with no frontier contraction; 0 never does."),
		toggle("stop_at_ground", false, func(p *Params) any { return &p.StopAtGround }).
			means("Stop once the ground state (or the best-known state) is found."),
	),
	needing(controlled, "Metropolis and step size",
		number("kt", 20, span{0.001, 1_000_000, 2}, func(p *Params) any { return &p.KT }).written("kT").
			needs(kTConstant).
			means("Temperature of the Metropolis rule; higher accepts worse patterns."),
		number("target", 0.8, span{0, 1, 0.05}, func(p *Params) any { return &p.Target }).written("f_target").
			means("Share of circuits that should qualify."),
		number("rate_memory", 0.95, span{0, 1, 0.01}, func(p *Params) any { return &p.RateMemory }).
			means("Weight of the past in the smoothed qualification rate."),
		number("s_gain", 5, span{0, 180, 1}, func(p *Params) any { return &p.SGain }).
			means("Change in S for each unit of rate above the target."),
		number("s_noise", 0.2, span{0, 5, 0.05}, func(p *Params) any { return &p.SNoise }).
			means("Log-normal width of the update of S."),
		number("s_min", 0.08, span{0, 20, 0.02}, func(p *Params) any { return &p.SMin }).written("S_min").
			means("Lower clamp of S."),
		number("s_max", 2, span{0, 20, 0.1}, func(p *Params) any { return &p.SMax }).written("S_max").
			means("Upper clamp of S."),
		number("alarm_margin", 0.2, span{0, 1, 0.05}, func(p *Params) any { return &p.AlarmMargin }).
			means("How far the rate may fall below its target before t is corrected."),
		number("t_contract", 0.9, span{0, 1, 0.02}, func(p *Params) any { return &p.TContract }).ours().
			means("Factor on a_t in an alarm when too many states are distinct."),
		number("t_expand", 0.1, span{0, 1, 0.02}, func(p *Params) any { return &p.TExpand }).ours().
			means("Share of the way that a_t moves to π/2 in an alarm when too few are."),
		number("w_floor", 0.2, span{0, 1, 0.05}, func(p *Params) any { return &p.WFloor }).
			needs(paperCircuit).
			means("Retained w below which layer 1 counts as starved and a_w is corrected."),
		number("w_pull", 0.1, span{0, 1, 0.02}, func(p *Params) any { return &p.WPull }).ours().
			needs(paperCircuit).
			means("Share of the way that a_w then moves to π/4."),
		number("start_s", 1, span{0, 20, 0.1}, func(p *Params) any { return &p.StartS }).written("S").restarts().ours().
			means("First step size."),
		number("start_f_qip", 0.8, span{0, 1, 0.05}, func(p *Params) any { return &p.StartRate }).written("f_QIP").restarts().ours().
			means("First qualification rate."),
	),
	needing(controlled, "Pseudo-energy",
		number("seed_min", 0.1, span{0, 1, 0.02}, func(p *Params) any { return &p.SeedMin }).
			major().
			means("Least share of shots that must return the seed."),
		number("seed_max", 0.7, span{0, 1, 0.02}, func(p *Params) any { return &p.SeedMax }).
			major().
			means("Greatest preferred share of seed returns; it places the well and does not disqualify."),
		number("repeats_high", 3, span{1, 100, 0.25}, func(p *Params) any { return &p.RepeatsHigh }).
			means("Mean repeats of a non-seed state that give the least n_unique."),
		number("repeats_low", 1.5, span{1, 100, 0.1}, func(p *Params) any { return &p.RepeatsLow }).
			major().
			means("Mean repeats of a non-seed state that give the greatest n_unique."),
		number("well_quadratic", 30, span{0, 1_000_000, 5}, func(p *Params) any { return &p.WellQuadratic }).
			means("Quadratic coefficient of both wells."),
		number("well_quartic", 7000, span{0, 10_000_000, 500}, func(p *Params) any { return &p.WellQuartic }).
			means("Quartic coefficient of both wells."),
		number("seed_penalty", 20, span{0, 1_000_000, 2}, func(p *Params) any { return &p.SeedPenalty }).
			means("Strength of the penalty on too few seed returns."),
		number("seed_penalty_at", 6, span{0, 100, 1}, func(p *Params) any { return &p.SeedPenaltyAt }).
			means("Seed returns, in per cent of the shots, below which it acts."),
		number("unique_penalty", 12, span{0, 1_000_000, 2}, func(p *Params) any { return &p.UniquePenalty }).
			means("Strength of the penalty on too few distinct states."),
		number("unique_penalty_at", 11, span{0, 100, 1}, func(p *Params) any { return &p.UniquePenaltyAt }).
			means("Distinct states, in per cent of the shots, below which it acts."),
		number("narrow_boost", 10, span{0, 1000, 1}, func(p *Params) any { return &p.NarrowBoost }).
			means("Slope of B_NU, which steepens the well on its narrow side."),
	),
	needing(controlled, "Latents and deviations",
		number("start_t", 0.3, span{0, 1, 0.05}, func(p *Params) any { return &p.StartT }).written("t").restarts().
			major().
			means("First deviation scale."),
		number("start_u", 0.3, span{0, 1, 0.05}, func(p *Params) any { return &p.StartU }).written("u").restarts().
			needs(paperCircuit).
			means("First layer-wide displacement control, in both layers."),
		number("start_v", 0.3, span{0, 1, 0.05}, func(p *Params) any { return &p.StartV }).written("v").restarts().
			needs(paperCircuit).
			means("First qubit scatter control, in both layers."),
		number("start_w", 0.7, span{0, 1, 0.05}, func(p *Params) any { return &p.StartW }).written("w").restarts().
			needs(paperCircuit).
			means("First share of the phase that goes to layer 1."),
		number("step_t", 5, span{0, 180, 1}, func(p *Params) any { return &p.StepT }).written("Δa_t").
			means("Trial step of a_t at S = 1."),
		number("step_u", 10, span{0, 180, 1}, func(p *Params) any { return &p.StepU }).written("Δa_u").
			needs(paperCircuit).
			means("Trial step of a_u1 and a_u2 at S = 1."),
		number("step_v", 10, span{0, 180, 1}, func(p *Params) any { return &p.StepV }).written("Δa_v").
			needs(paperCircuit).
			means("Trial step of a_v1 and a_v2 at S = 1."),
		number("step_w", 20, span{0, 180, 2}, func(p *Params) any { return &p.StepW }).written("Δa_w").
			needs(paperCircuit).
			means("Trial step of a_w at S = 1."),
		number("angle_a", 1, span{0, 180, 0.5}, func(p *Params) any { return &p.AngleA }).written("a").
			needs(paperCircuit).
			means("Base of the displacement, the scatter and the phase."),
		number("angle_b", 4, span{0, 180, 1}, func(p *Params) any { return &p.AngleB }).written("b").
			means("Growth of the least displacement with u."),
		number("angle_c", 5, span{0, 180, 1}, func(p *Params) any { return &p.AngleC }).written("c").
			means("Base of the displacement's random part."),
		number("angle_d", 20, span{0, 180, 2}, func(p *Params) any { return &p.AngleD }).written("d").
			means("Growth of that random part with u."),
		toggle("tie_v", true, func(p *Params) any { return &p.TieV }).written("v₂=v₁").
			needs(paperCircuit).
			means("Give both layers the same scatter control."),
	),
	needing(controlled, "Jitter",
		number("jitter_memory", 0.9, span{0, 1, 0.02}, func(p *Params) any { return &p.JitterMemory }).
			needs(jittered).
			means("Weight of the past in the four jitter weights."),
		number("success_memory", 0.95, span{0, 1, 0.01}, func(p *Params) any { return &p.SuccessMemory }).
			needs(jittered).
			means("Weight of the past in the success rates f_jit and f_0."),
		number("jitter_floor", 0.2, span{0, 1, 0.05}, func(p *Params) any { return &p.JitterFloor }).
			needs(jittered).
			means("Jitter is never chosen while both success rates are below this."),
		number("jitter_base", 10, span{1, 1000, 1}, func(p *Params) any { return &p.JitterBase }).
			major().needs(jittered).
			means("Base of the amplitude A = base^p."),
		number("jitter_span", 3, span{1, 6, 0.25}, func(p *Params) any { return &p.JitterSpan }).
			needs(jittered).
			means("Largest size of p = (2 f_jit − 1)(span − (span − 1) f_0)."),
		number("start_f_jit", 0.5, span{0, 1, 0.05}, func(p *Params) any { return &p.StartRateJit }).written("f_jit").restarts().ours().
			needs(jittered).
			means("First success rate of jittered circuits."),
		number("start_f_0", 0.5, span{0, 1, 0.05}, func(p *Params) any { return &p.StartRatePlain }).written("f_0").restarts().ours().
			needs(jittered).
			means("First success rate of plain circuits."),
	),
	group("Frontier",
		number("frontier_depth", 5, span{1, 100, 1}, func(p *Params) any { return &p.FrontierDepth }).written("D").
			major().
			means("The frontier keeps D times the larger of N_seed and N_target states."),
		number("target_size", 10, span{1, 1000, 1}, func(p *Params) any { return &p.TargetSize }).written("N_target").
			means("Size of the target frontier."),
		number("tail", 0.05, span{1e-06, 0.99, 0.01}, func(p *Params) any { return &p.Tail }).written("q_tail").
			major().needs(seedsDrawn, seedFree).
			means("Share of seeds drawn uniformly instead of by rank."),
	),
	group("Cost operator",
		number("phase_turns", 1, span{0, 100, 0.1}, func(p *Params) any { return &p.PhaseTurns }).
			major().needs(controlled).
			means("Turns of phase for each E_ref of energy: K = 2π·turns·E/E_ref."),
		number("eref_samples", 1000, span{1, 1_000_000, 100}, func(p *Params) any { return &p.ERefSamples }).restarts().
			needs(controlled).
			means("Uniform states whose median size of energy gives E_ref."),
		number("eref_floor", 0.1, span{1e-09, 1_000_000, 0.05}, func(p *Params) any { return &p.ERefFloor }).restarts().
			needs(controlled).
			means("Least E_ref."),
		number("static_epsilon", 1e-09, span{0, 1e-06, 1e-09}, func(p *Params) any { return &p.StaticEpsilon }).written("ε_stat").restarts().
			means("Size of the static perturbation that orders degenerate states."),
		number("disorder", 0.3, span{0, 10, 0.05}, func(p *Params) any { return &p.Disorder }).restarts().
			means("Width of the static and jitter disorder, relative to a coupling."),
		number("energy_tolerance", 1e-05, span{1e-15, 1, 1e-05}, func(p *Params) any { return &p.EnergyTolerance }).written("ΔE_tol").restarts().
			means("Four times the least coupling size that the disorder widths assume."),
	),
	needing(controlled, "Annealing",
		toggle("anneal_kt", false, func(p *Params) any { return &p.AnnealKT }).
			means("Move kT geometrically from kt_start to kt_end over the budget."),
		number("kt_start", 80, span{0.001, 1_000_000, 5}, func(p *Params) any { return &p.KTStart }).ours().
			needs(kTAnnealed).
			means("Annealed kT at the first circuit."),
		number("kt_end", 5, span{0.001, 1_000_000, 1}, func(p *Params) any { return &p.KTEnd }).ours().
			needs(kTAnnealed).
			means("Annealed kT at the last circuit."),
		toggle("anneal_gamma", false, func(p *Params) any { return &p.AnnealGamma }).
			means("Scale both γ by a factor that goes geometrically from gamma_start to gamma_end."),
		number("gamma_start", 2, span{0.001, 100, 0.1}, func(p *Params) any { return &p.GammaStart }).ours().
			needs(gammaAnnealed).
			means("That factor at the first circuit."),
		number("gamma_end", 0.5, span{0.001, 100, 0.1}, func(p *Params) any { return &p.GammaEnd }).ours().
			needs(gammaAnnealed).
			means("That factor at the last circuit."),
	),
	needing(kicked, "Kick and repair",
		number("kick_max", 8, span{1, 1000, 1}, func(p *Params) any { return &p.KickMax }).
			means("Most bits in a short kick."),
		number("kick_decay", 0.45, span{0, 20, 0.05}, func(p *Params) any { return &p.KickDecay }).
			means("A short kick of K bits has weight exp(−decay·(K − 1))."),
		number("kick_short", 0.85, span{0, 1, 0.05}, func(p *Params) any { return &p.KickShort }).
			means("Share of kicks that are short."),
		number("kick_long_min", 0.25, span{0, 1, 0.05}, func(p *Params) any { return &p.KickLongMin }).
			means("Least share of the bits in a long kick."),
		number("kick_long_max", 0.5, span{0, 1, 0.05}, func(p *Params) any { return &p.KickLongMax }).
			means("Greatest share of the bits in a long kick."),
		number("repair_steps", 4, span{0, 1000, 1}, func(p *Params) any { return &p.RepairSteps }).
			needs(repaired).
			means("Most greedy one-bit moves after a kick."),
	),
	needing(steeredCircuit, "Steered circuit (ours)",
		number("steer_phase", -103, span{-180, 180, 10}, func(p *Params) any { return &p.SteerPhase }).
			written("Φ").ours().
			means("Phase between a bit's early and late flip; negative favours downhill flips, positive uphill."),
		number("steer_tilt", 2, span{0, 20, 0.25}, func(p *Params) any { return &p.SteerTilt }).ours().
			means("Tilt of both mixers: τ = tilt·g/√n, where g = (b + c + d)·t."),
		number("steer_gamma1", 0.2, span{0, 10, 0.05}, func(p *Params) any { return &p.SteerGamma1 }).ours().
			means("γ₁ as a share of g; it flips coupled pairs."),
		number("steer_gamma2", 0.15, span{0, 10, 0.025}, func(p *Params) any { return &p.SteerGamma2 }).ours().
			means("γ₂ at n = 16, growing as √n; it does the steering."),
	),
	needing(only(Annealing), "Simulated annealing (ours)",
		number("annealing_hot", 0.3, span{0.001, 100, 0.05}, func(p *Params) any { return &p.AnnealingHot }).ours().
			means("First temperature, over the mean cost of a flip out of a local minimum."),
		number("annealing_cold", 0.3, span{0.001, 100, 0.05}, func(p *Params) any { return &p.AnnealingCold }).ours().
			means("Last temperature, over the lowest decile of those costs."),
	),
	group("Ablations",
		toggle("cost_phase", true, func(p *Params) any { return &p.CostPhase }).written("K").
			needs(controlled).
			means("Keep the cost operator in both phase layers."),
		toggle("mixer_y", true, func(p *Params) any { return &p.MixerY }).written("φ").
			needs(controlled).
			means("Let mixer axes leave the XZ plane; off sets every φ to 0."),
		toggle("fields", true, func(p *Params) any { return &p.Fields }).written("δ").
			needs(paperCircuit).
			means("Keep the random longitudinal fields."),
		toggle("jitter", true, func(p *Params) any { return &p.Jitter }).
			needs(controlled).
			means("Allow jittered circuits."),
		toggle("shuffle", false, func(p *Params) any { return &p.Shuffle }).restarts().
			means("Permute which state has which energy, in the scoring and the phase (n ≤ 24)."),
		toggle("fixed_seed", false, func(p *Params) any { return &p.FixedSeed }).
			needs(seeded).
			means("Reuse the last seed; at the start, the first frontier's best state."),
		toggle("fixed_deviations", false, func(p *Params) any { return &p.FixedDeviations }).
			needs(controlled).
			means("Freeze the latents and reuse one set of angle deviations."),
		toggle("truncated", false, func(p *Params) any { return &p.Truncated }).restarts().ours().
			needs(measured).
			means("Use the paper's approximate sampler, whose tail is uniform, instead of exact shots."),
	),
	needing(measured, "Device",
		choice("engine", sim.Engines(), func(p *Params) any { return &p.Engine }).restarts().ours().
			means("Simulator: auto is exact; any, where run and the explorer start, approximates if need be; quick, if it pays."),
		number("readout_error", 0, span{0, 0.5, 0.002}, func(p *Params) any { return &p.ReadoutError }).
			means("Chance that each measured bit is read inverted."),
		number("gate_error", 0, span{0, 1, 0.0002}, func(p *Params) any { return &p.GateError }).
			means("Chance that each CX gate fails and randomises the bits of its two qubits."),
	),
	group(rulesGroup,
		formulaFor("rule_proposer", "", span{}, func(p *Params) any { return &p.RuleProposer }).
			means("The mode of each step."),
		formulaFor("rule_seed", 0.0, anyNumber, func(p *Params) any { return &p.RuleSeed }).
			needs(seedsDrawn, seedFree).
			means("A score for each member of the frontier; the lowest is the next seed."),
		formulaFor("rule_jitter", 0.0, span{max: 1}, func(p *Params) any { return &p.RuleJitter }).
			needs(controlled, jittered).
			means("The chance that a circuit is jittered."),
		formulaFor("rule_gamma", 0.0, span{max: 100}, func(p *Params) any { return &p.RuleGamma }).
			needs(controlled).
			means("A factor on both γ."),
		formulaFor("rule_energy", 0.0, anyNumber, func(p *Params) any { return &p.RuleEnergy }).
			needs(controlled).
			means("The pseudo-energy, from the counts of the shots alone."),
		formulaFor("rule_qualify", false, span{}, func(p *Params) any { return &p.RuleQualify }).
			needs(controlled).
			means("Whether a circuit qualifies."),
		formulaFor("rule_accept", 0.0, span{max: 1}, func(p *Params) any { return &p.RuleAccept }).
			needs(controlled).
			means("The chance that the trial is accepted."),
		formulaFor("rule_step", 0.0, anyNumber, func(p *Params) any { return &p.RuleStep }).
			needs(controlled).
			means("The next step size S, before its clamps."),
		formulaFor("rule_t", 0.0, span{max: 1}, func(p *Params) any { return &p.RuleT }).
			needs(controlled, deviationsFree).
			means("The retained deviation scale t, in place of its correction."),
		choice(policyKey, []string{paperPolicy}, func(p *Params) any { return &p.Policy }).restarts().
			means("A controller or proposer in Go, which a program of your own has registered."),
	),
)
