package search

import (
	"cmp"
	"math"
)

// constants are the names in the table of stages that follow from the problem and the parameters alone.
var constants = map[string]func(*scope) any{
	"N_F":         func(sc *scope) any { return sc.Params.FrontierSize() },
	"E_ref":       func(sc *scope) any { return sc.search.ReferenceEnergy() },
	"seed_low":    func(sc *scope) any { return sc.window().SeedMin },
	"seed_high":   func(sc *scope) any { return sc.window().SeedMax },
	"unique_low":  func(sc *scope) any { return sc.window().UniqueMin },
	"unique_high": func(sc *scope) any { return sc.window().UniqueMax },
}

// symbols are its names for those values of a circuit that are no field.
var symbols = map[string]func(*scope) any{
	"r": func(sc *scope) any { return math.Pow(sc.Params.Tail, 1/float64(sc.Params.FrontierSize())) },
	"P": func(sc *scope) any {
		// A seed that was drawn before the frontier shrank may have no place now.
		if weights := sc.Params.SeedWeights(sc.Params.FrontierSize()); sc.Seed.Place > 0 &&
			sc.Seed.Place <= len(weights) {
			return weights[sc.Seed.Place-1]
		}
		return nil
	},

	"a_before": func(sc *scope) any { return inDegrees(sc.Before.Controller.Retained.T) },
	"a_t":      func(sc *scope) any { return inDegrees(sc.Decision.Trial.T) },
	"Z_t":      func(sc *scope) any { return stream(sc.search.seed, forLatents, sc.Circuit).NormFloat64() },
	"R_jit":    func(sc *scope) any { return sc.Decision.Jitter.Draw },

	"factor": func(sc *scope) any { return sc.Decision.GammaFactor },
	"C":      func(sc *scope) any { return inDegrees(sc.Decision.Scales[0].Gamma + sc.Decision.Scales[1].Gamma) },
	"γ₁":     func(sc *scope) any { return inDegrees(sc.Decision.Scales[0].Gamma) },
	"γ₂":     func(sc *scope) any { return inDegrees(sc.Decision.Scales[1].Gamma) },
	"A":      func(sc *scope) any { return inDegrees(sc.Decision.Scales[0].A) },
	"B":      func(sc *scope) any { return inDegrees(sc.Decision.Scales[0].B) },
	"σ":      func(sc *scope) any { return inDegrees(sc.Decision.Scales[0].Sigma) },
	"g":      func(sc *scope) any { return inDegrees(steeredDrive(sc.Params, sc.Decision.Trial)) },
	"τ":      func(sc *scope) any { return inDegrees(sc.circuit.Layers[1].Theta[0]) },

	"E_seed": func(sc *scope) any { return sc.Seed.Energy },
	"K":      func(sc *scope) any { return sc.search.cost().normalised(sc.Params, Jitter{}).Energy(sc.Seed.Bits) },
	"α₁":     func(sc *scope) any { return inDegrees(sc.circuit.Layers[0].Alpha[0]) },
	"θ₁":     func(sc *scope) any { return inDegrees(sc.circuit.Layers[0].Theta[0]) },
	"φ₁":     func(sc *scope) any { return inDegrees(sc.circuit.Layers[0].Phi[0]) },
	"α₂":     func(sc *scope) any { return inDegrees(sc.circuit.Layers[1].Alpha[0]) },
	"θ₂":     func(sc *scope) any { return inDegrees(sc.circuit.Layers[1].Theta[0]) },
	"φ₂":     func(sc *scope) any { return inDegrees(sc.circuit.Layers[1].Phi[0]) },

	"the_proposer": func(sc *scope) any { return cmp.Or(sc.Proposer.Meaning(), "A program's own proposer stands in.") },
	"f_before":     func(sc *scope) any { return sc.Before.Controller.successRate(sc.Decision.Jitter) },
	"f":            func(sc *scope) any { return sc.Decision.Next.successRate(sc.Decision.Jitter) },

	"x": func(sc *scope) any { x, _ := sc.window().offCentre(sc.Outcome); return x },
	"y": func(sc *scope) any { _, y := sc.window().offCentre(sc.Outcome); return y },

	"s_free": func(sc *scope) any { return sc.Before.Controller.S + sc.Decision.SChange },
	"Z_s":    func(sc *scope) any { _, normal := sc.search.verdictDraws(sc.Circuit); return normal },

	"a_kept": func(sc *scope) any { return inDegrees(sc.kept().T) },
	"a_w":    func(sc *scope) any { return inDegrees(sc.kept().W) },
	"wild":   func(sc *scope) any { return sc.correctsT(ContractT) },
	"timid":  func(sc *scope) any { return sc.correctsT(ExpandT) },
	"a_next": func(sc *scope) any { angle, _ := sc.correctedT(); return inDegrees(angle) },
}

func inDegrees(radians float64) Degrees { return Degrees(radians * 180 / math.Pi) }

func (sc *scope) window() Window { return sc.Params.Window(sc.Params.Shots) }

// correctsT reports whether the paper's rule makes a kind of correction.
func (r *Record) correctsT(kind CorrectionKind) bool {
	_, made := r.correctedT()
	return made != nil && made[0].Kind == kind
}

// successRate is that of the channel which a circuit chose.
func (c Controller) successRate(j Jitter) float64 { return either(j.Used, c.RateJit, c.RatePlain) }
