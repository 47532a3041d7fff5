package search

import (
	"fmt"
	"slices"
	"strings"
)

// The names are CSV columns and appear in users' breakpoints: add to them, and rename none.
var fields = slices.Concat(
	[]Field{
		everyStep("circuit", "Number of the circuit, from 1.", func(r Row) int { return r.Circuit }),
		everyStep("round", "Number of its round, from 1.", func(r Row) int { return r.Round }),
		everyStep("proposer", `The mode of this step, such as "quantum" or "classical".`,
			func(r Row) string { return string(r.Proposer) }),
		everyStep("changed", "A parameter changed just before this circuit.",
			func(r Row) bool { return len(r.Changes) > 0 }),
		everyStep("changes", `Those changes, as in "kt=5 target=0.7".`,
			func(r Row) string { return changes(r.Record) }),
		everyStep("seed_bits", "The seed, variable 0 leftmost.", func(r Row) string { return r.Seed.Bits.String() }),
		everyStep("seed_place", "Its place in the frontier when drawn, from 1; 0 if held fixed.",
			func(r Row) int { return r.Seed.Place }),
		everyStep("seed_objective", "Its objective, in the problem's units.",
			func(r Row) float64 { return r.Problem.Value(r.Seed.Bits) }),
		everyStep("shots", "Proposals made.", func(r Row) int { return r.Outcome.Shots }),
		everyStep("n_seed", "Shots that returned the seed.", func(r Row) int { return r.Outcome.NSeed }),
		everyStep("n_unique", "Distinct states among the shots.", func(r Row) int { return r.Outcome.NUnique }),

		decided("qualified", "n_seed and n_unique are in the qualifying window.",
			func(r Row) bool { return r.Decision.Qualified }),
		decided("too_broad", "Not qualified: too few seed returns or too many distinct states.",
			func(r Row) bool { return !r.Decision.Qualified && !r.TooNarrow() }),
		decided("too_narrow", "Not qualified: too few distinct states.", func(r Row) bool { return r.TooNarrow() }),
		decided("f_qip", "Smoothed qualification rate, after this circuit.",
			func(r Row) float64 { return r.Decision.Next.Rate }),
		decided("alarm", "f_qip is more than alarm_margin under its target.",
			func(r Row) bool { return r.Decision.Next.Rate < r.Params.AlarmLevel() }),
		decided("s", "Step size S, after this circuit.", func(r Row) float64 { return r.Decision.Next.S }),
		decided("s_change", "The update of S, before clamping.", func(r Row) float64 { return r.Decision.SChange }),
		decided("s_at_min", "S is at its lower clamp.", func(r Row) bool { return r.Decision.Next.S <= r.Params.SMin }),
		decided("s_at_max", "S is at its upper clamp.", func(r Row) bool { return r.Decision.Next.S >= r.Params.SMax }),

		decided("e_seed", "E_DS, the pseudo-energy of n_seed.",
			func(r Row) float64 { return r.Decision.Energy.Seed() }),
		decided("e_unique", "E_NU, the pseudo-energy of n_unique.",
			func(r Row) float64 { return r.Decision.Energy.Unique() }),
		decided("e_qip", "The trial's pseudo-energy: in the paper, their sum.",
			func(r Row) float64 { return r.Decision.Energy.Total() }),
		compared("e_retained", "Pseudo-energy that the trial had to match; the first has none.",
			func(v Verdict) float64 { return v.RetainedEnergy }),
		compared("delta_e", "ΔE = e_qip − e_retained.", func(v Verdict) float64 { return v.Delta }),
		decided("kt", "Temperature of this verdict.", func(r Row) float64 { return r.Decision.Verdict.KT }),
		decided("p_accept", "Chance of acceptance: in the paper, min(1, exp(−ΔE/kT)).",
			func(r Row) float64 { return r.Decision.Verdict.Probability }),
		decided("draw", "The uniform draw; under p_accept accepts.",
			func(r Row) float64 { return r.Decision.Verdict.Draw }),
		decided("accepted", "The trial latents were accepted.",
			func(r Row) bool { return r.Decision.Verdict.Accepted }),
		decided("since_accepted", "Circuits since the last accepted one; 0 if this is.",
			func(r Row) int { return r.Circuit - r.Decision.Next.AcceptedAt }),
		decided("corrected", "A retained latent was corrected.",
			func(r Row) bool { return len(r.Decision.Corrections) > 0 }),
		decided("correction", `Which: any of "contract-t", "expand-t" and "restore-w".`,
			func(r Row) string { return corrections(r.Decision) }),
	},
	latentFields("", "Trial %s.", func(d *Decision) Latents { return d.Trial }),
	latentFields("_retained", "Retained %s, after this circuit.", func(d *Decision) Latents { return d.Next.Retained }),
	[]Field{
		decided("gamma1", "γ of layer 1, in radians.", func(r Row) float64 { return r.Decision.Scales[0].Gamma }),
		decided("gamma2", "γ of layer 2, in radians.", func(r Row) float64 { return r.Decision.Scales[1].Gamma }),

		decided("jittered", "The cost operator was jittered.", func(r Row) bool { return r.Decision.Jitter.Used }),
		decided("p_jitter", "Chance that it had of being so.",
			func(r Row) float64 { return r.Decision.Jitter.Probability }),
		decided("jitter_locked", "Both success rates were under jitter_floor.",
			func(r Row) bool { return r.Decision.Jitter.LockedOut }),
		decided("jitter_amplitude", "The amplitude A.", func(r Row) float64 { return r.Decision.Jitter.Amplitude }),
		decided("f_jit", "Success rate of jittered circuits, after this one.",
			func(r Row) float64 { return r.Decision.Next.RateJit }),
		decided("f_0", "Success rate of plain circuits, after this one.",
			func(r Row) float64 { return r.Decision.Next.RatePlain }),

		everyStep("joined", "States that entered the frontier.", func(r Row) int { return r.Joined }),
		everyStep("contracted", "The frontier's worst member got better.", func(r Row) bool { return r.Contracted }),
		everyStep("since_contracted", "Circuits since it last did; 0 if now.",
			func(r Row) int { return r.Circuit - r.After.ContractedAt }),
		everyStep("improved", "This circuit found a better objective than any before.", improved),
		everyStep("best", "Best objective so far, in the problem's units.",
			func(r Row) float64 { return r.Problem.Value(r.After.Frontier[0].Bits) }),
		everyStep("worst", "Objective of the frontier's worst member.",
			func(r Row) float64 { return r.Problem.Value(r.After.Frontier[len(r.After.Frontier)-1].Bits) }),
		everyStep("unchecked", "An approximate engine ran it, outside the range where its error is known.",
			func(r Row) bool { return r.Unchecked }),
	},
)

// latentNames are the six controls, in the order of controls.
var latentNames = [6]string{"t", "u1", "u2", "v1", "v2", "w"}

// controls lists the bounded controls that latent angles give.
func controls(l Latents) [6]float64 {
	c := l.Controls()
	return [6]float64{c.T, c.U[0], c.U[1], c.V[0], c.V[1], c.W}
}

func latentFields(suffix, sentence string, of func(*Decision) Latents) (list []Field) {
	meanings := [6]string{
		"deviation scale", "displacement of layer 1", "displacement of layer 2",
		"scatter of layer 1", "scatter of layer 2", "share of the phase in layer 1",
	}
	for i, name := range latentNames {
		get := func(r Row) float64 { return controls(of(r.Decision))[i] }
		list = append(list, decided(name+suffix, fmt.Sprintf(sentence, meanings[i]), get))
	}
	return list
}

func corrections(d *Decision) string {
	var kinds []string
	for _, c := range d.Corrections {
		kinds = append(kinds, string(c.Kind))
	}
	return strings.Join(kinds, " ")
}

// improved reports whether a row lowered the best energy, and did not merely tie it.
func improved(r Row) bool {
	before, after := r.Before.Frontier[0].Bits, r.After.Frontier[0].Bits
	if before == after {
		return false
	}
	model := r.Problem.Model()
	return model.Energy(after) < model.Energy(before)-r.Problem.Tolerance()
}

// changes lists the parameters that changed just before a record, as key=value.
func changes(r *Record) string {
	var settings []string
	for _, c := range r.Changes {
		settings = append(settings, c.Key+"="+c.To)
	}
	return strings.Join(settings, " ")
}
