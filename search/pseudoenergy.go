package search

import "math"

// An Outcome is all that the controller sees of a circuit's shots.
type Outcome struct {
	Shots   int `json:"shots"`
	NSeed   int `json:"n_seed"`   // shots that returned the seed
	NUnique int `json:"n_unique"` // distinct bitstrings
}

// A Window holds the preferred ranges of n_seed and n_unique.
type Window struct {
	SeedMin, SeedMax     int
	UniqueMin, UniqueMax int
}

// ceiling rounds up, except for the error that makes 0.07 × 100 exceed 7.
func ceiling(x float64) int { return int(math.Ceil(x - 1e-9)) }

// Window returns the preferred ranges for a number of shots.
func (p *Params) Window(shots int) Window {
	w := Window{SeedMin: ceiling(p.SeedMin * float64(shots)), SeedMax: ceiling(p.SeedMax * float64(shots))}
	w.UniqueMin = 1 + ceiling(float64(shots-w.SeedMax)/p.RepeatsHigh)
	w.UniqueMax = 1 + ceiling(float64(shots-w.SeedMin)/p.RepeatsLow)
	return w
}

// Qualifies reports whether an outcome is localized but diverse. SeedMax plays no part.
func (w Window) Qualifies(o Outcome) bool {
	return o.NSeed >= w.SeedMin && w.UniqueMin <= o.NUnique && o.NUnique <= w.UniqueMax
}

// offCentre returns how far each count is from the middle of its range, as a share of the shots.
func (w Window) offCentre(o Outcome) (seed, unique float64) {
	off := func(count, low, high int) float64 { return (float64(count) - float64(low+high)/2) / float64(o.Shots) }
	return off(o.NSeed, w.SeedMin, w.SeedMax), off(o.NUnique, w.UniqueMin, w.UniqueMax)
}

// A PseudoEnergy scores an [Outcome], term by term. Lower is better localized.
type PseudoEnergy struct {
	SeedWell      float64 `json:"seed_well"`      // E_DS⁽⁰⁾
	SeedPenalty   float64 `json:"seed_penalty"`   // P_DS
	UniqueWell    float64 `json:"unique_well"`    // E_NU⁽⁰⁾
	UniquePenalty float64 `json:"unique_penalty"` // P_NU
	Boost         float64 `json:"boost"`          // B_NU, the factor on UniqueWell

	// Ruled says that rule_energy gave ByRule in place of the sum of those terms.
	Ruled  bool    `json:"ruled,omitzero"`
	ByRule float64 `json:"by_rule,omitzero"`
}

// Seed returns E_DS.
func (e PseudoEnergy) Seed() float64 { return e.SeedWell + e.SeedPenalty }

// Unique returns E_NU.
func (e PseudoEnergy) Unique() float64 { return e.Boost*e.UniqueWell + e.UniquePenalty }

// Total returns E_QIP.
func (e PseudoEnergy) Total() float64 {
	if e.Ruled {
		return e.ByRule
	}
	return e.Seed() + e.Unique()
}

// PseudoEnergy scores an outcome. Where rule_energy fails, the total is NaN.
func (p *Params) PseudoEnergy(o Outcome) PseudoEnergy {
	e, err := p.score(o)
	if err != nil {
		e.Ruled, e.ByRule = true, math.NaN()
	}
	return e
}

// score gives the paper's score where rule_energy fails.
func (p *Params) score(o Outcome) (PseudoEnergy, *RuleError) {
	e := p.paperEnergy(o)
	if p.RuleEnergy == "" {
		return e, nil
	}
	counts := &Record{Params: p, Outcome: o, Decision: &Decision{Energy: e}}
	value, err := evaluate("rule_energy", &scope{Row: Row{Record: counts}, paper: e.Total()})
	e.ByRule, e.Ruled = value.(float64)
	return e, err
}

// paperEnergy has penalties that act on percentages of the shots.
func (p *Params) paperEnergy(o Outcome) PseudoEnergy {
	shots := float64(o.Shots)
	well := func(delta float64) float64 {
		square := delta * delta
		return p.WellQuadratic*square + p.WellQuartic*square*square
	}
	penalty := func(count int, strength, threshold float64) float64 {
		short := max(threshold-100*float64(count)/shots, 0)
		return strength * short * short
	}
	deltaSeed, deltaUnique := p.Window(o.Shots).offCentre(o)
	return PseudoEnergy{
		SeedWell:      well(deltaSeed),
		SeedPenalty:   penalty(o.NSeed, p.SeedPenalty, p.SeedPenaltyAt),
		UniqueWell:    well(deltaUnique),
		UniquePenalty: penalty(o.NUnique, p.UniquePenalty, p.UniquePenaltyAt),
		Boost:         max(1, -p.NarrowBoost*deltaUnique),
	}
}
