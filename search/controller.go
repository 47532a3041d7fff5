package search

import (
	"math"
)

// Controller is what the feedback loop carries from one circuit to the next.
type Controller struct {
	Retained Latents `json:"retained"`

	// Accepted is the outcome of the last accepted trial, and AcceptedAt its
	// circuit, or 0 before the first. Keeping the outcome instead of its
	// pseudo-energy lets a changed landscape judge both sides of the next verdict.
	Accepted   Outcome `json:"accepted"`
	AcceptedAt int     `json:"accepted_at"`

	S    float64 `json:"s"`     // the step size
	Rate float64 `json:"f_qip"` // f_QIP, the smoothed share of circuits that qualify

	RateJit       float64    `json:"f_jit"` // the smoothed share of jittered circuits that contract the frontier
	RatePlain     float64    `json:"f_0"`   // and of the others
	JitterWeights [4]float64 `json:"jitter_weights"`
}

// A Verdict is one application of the Metropolis rule.
type Verdict struct {
	First          bool    `json:"first,omitzero"`  // there was nothing to compare with, so the paper accepts the trial
	RetainedEnergy float64 `json:"retained_energy"` // E_QIP of the last accepted trial
	Delta          float64 `json:"delta"`           // the trial's E_QIP less that
	KT             float64 `json:"kt"`
	Probability    float64 `json:"probability"`
	Draw           float64 `json:"draw"` // uniform; the trial is Accepted if it is below Probability
	Accepted       bool    `json:"accepted"`
}

// A Correction is a direct push on a retained latent, outside the Metropolis
// rule. From and To are angles in [0, π/2].
type Correction struct {
	Kind CorrectionKind `json:"kind"`
	From float64        `json:"from"`
	To   float64        `json:"to"`
}

// CorrectionKind says which latent was corrected, and why.
type CorrectionKind string

// The corrections.
const (
	ContractT CorrectionKind = "contract-t" // too few circuits qualify, and this one was too broad
	ExpandT   CorrectionKind = "expand-t"   // too few circuits qualify, and this one was too narrow
	RestoreW  CorrectionKind = "restore-w"  // layer 1 has too little of the phase
)

// A Decision is everything that the controller did around one circuit.
type Decision struct {
	// Chosen before the shots.
	Trial       Latents   `json:"trial"`
	GammaFactor float64   `json:"gamma_factor"` // 1 unless γ is annealed or ruled
	Scales      [2]Scales `json:"scales"`
	Jitter      Jitter    `json:"jitter"`

	// Drawn from them.
	Energy      PseudoEnergy `json:"energy"`
	Qualified   bool         `json:"qualified"`
	Verdict     Verdict      `json:"verdict"`
	SChange     float64      `json:"s_change"` // the update of S, before clamping
	Corrections []Correction `json:"corrections,omitzero"`
	Next        Controller   `json:"next"`

	// SkippedRules are the keys of those for which the paper's stood in: they failed after
	// the shots, or named a comparison before there was an accepted trial to compare with.
	SkippedRules []string `json:"skipped_rules,omitzero"`
}

func newController(p *Params) Controller {
	start := Controls{p.StartT, [2]float64{p.StartU, p.StartU}, [2]float64{p.StartV, p.StartV}, p.StartW}
	return Controller{
		Retained:  start.Latents(),
		S:         min(max(p.StartS, p.SMin), p.SMax),
		Rate:      p.StartRate,
		RateJit:   p.StartRateJit,
		RatePlain: p.StartRatePlain,
	}
}

// plan makes the controller's choices that come before the shots.
func (st *step) plan() {
	r, p, c, seed := st.Record, st.Params, st.Before.Controller, st.search.seed
	d := &Decision{
		// Clamping here lets a moved clamp act on this very circuit.
		Trial:  c.Retained.trial(min(max(c.S, p.SMin), p.SMax), p, stream(seed, forLatents, r.Circuit)),
		Jitter: chooseJitter(c, p, stream(seed, forJitter, r.Circuit)),
		Next:   c,
	}
	r.Decision = d
	if p.Jitter {
		d.Jitter.setChance(ruled(st, "rule_jitter", p.RuleJitter, d.Jitter.Probability))
	}
	d.Verdict.KT, d.GammaFactor = p.annealedAt(r.Circuit, p.Budget(st.search.model.N()))
	d.GammaFactor = ruled(st, "rule_gamma", p.RuleGamma, d.GammaFactor)
}

// judge completes the decision from the outcome. A rule sees the record as far as it has been filled in.
func (st *step) judge() {
	r, p, d := st.Record, st.Params, st.Decision
	c, v := &d.Next, &d.Verdict
	c.creditChannel(d.Jitter, r.Contracted, p)

	v.First = c.AcceptedAt == 0
	st.score()
	d.Qualified = ruled(st, "rule_qualify", p.RuleQualify, p.Window(r.Outcome.Shots).Qualifies(r.Outcome))
	c.Rate = smooth(c.Rate, indicator(d.Qualified), p.RateMemory)

	var noise float64
	v.Draw, noise = st.search.verdictDraws(r.Circuit)
	v.Probability = ruled(st, "rule_accept", p.RuleAccept, v.metropolis())
	if v.Accepted = v.Draw < v.Probability; v.Accepted {
		c.Retained, c.Accepted, c.AcceptedAt = d.Trial, r.Outcome, r.Circuit
	}

	d.SChange = p.stepChange(c.Rate, noise)
	s := ruled(st, "rule_step", p.RuleStep, c.S+d.SChange)
	if s != c.S+d.SChange {
		d.SChange = s - c.S
	}
	c.S = min(max(s, p.SMin), p.SMax)

	if !p.FixedDeviations {
		st.correct()
	}
}

// score finds the pseudo-energy of the trial, and that of the last accepted one.
func (st *step) score() {
	p, d, v := st.Params, st.Decision, &st.Decision.Verdict
	trial, err := p.score(st.Outcome)
	var retained PseudoEnergy
	if err == nil && !v.First {
		retained, err = p.score(d.Next.Accepted)
	}
	if err != nil {
		st.skip("rule_energy", err)
		trial = p.paperEnergy(st.Outcome)
		retained = p.paperEnergy(d.Next.Accepted)
	}
	if d.Energy = trial; !v.First {
		v.RetainedEnergy = retained.Total()
		v.Delta = trial.Total() - v.RetainedEnergy
	}
}

// verdictDraws returns the uniform draw that decides a trial, and the normal one in the update of S.
func (s *Search) verdictDraws(circuit int) (uniform, normal float64) {
	rng := stream(s.seed, forVerdict, circuit)
	return rng.Float64(), rng.NormFloat64()
}

// metropolis is the paper's chance of acceptance.
func (v Verdict) metropolis() float64 {
	if v.First {
		return 1
	}
	return min(math.Exp(-v.Delta/v.KT), 1)
}

// stepChange is the paper's update of S.
func (p *Params) stepChange(rate, noise float64) float64 {
	return (rate - p.Target) * p.SGain.radians() * math.Exp(p.SNoise*noise)
}

// correct applies the corrections that are due, and lists them.
func (st *step) correct() {
	p, d := st.Params, st.Decision
	retained := &d.Next.Retained
	retained.T, d.Corrections = st.correctedT()
	if p.RuleT != "" {
		paper := sinSquared(retained.T)
		if t := ruled(st, "rule_t", p.RuleT, paper); t != paper {
			retained.T, d.Corrections = Controls{T: t}.Latents().T, nil
		}
	}
	if sinSquared(retained.W) < p.WFloor {
		c := correction(RestoreW, retained.W, math.Pi/4, p.WPull)
		retained.W, d.Corrections = c.To, append(d.Corrections, c)
	}
}

// kept returns the latents that the verdict leaves.
func (r *Record) kept() Latents {
	return either(r.Decision.Verdict.Accepted, r.Decision.Trial, r.Before.Controller.Retained)
}

// correctedT returns the latent of t that the verdict leaves, after the paper's correction if that is due.
func (r *Record) correctedT() (angle float64, made []Correction) {
	p, d, window := r.Params, r.Decision, r.Params.Window(r.Outcome.Shots)
	angle = r.kept().T
	var c Correction
	switch alarm := d.Next.Rate < p.AlarmLevel(); {
	case alarm && r.Outcome.NUnique > window.UniqueMax:
		c = correction(ContractT, angle, 0, 1-p.TContract)
	case alarm && r.Outcome.NUnique < window.UniqueMin:
		c = correction(ExpandT, angle, math.Pi/2, p.TExpand)
	default:
		return angle, nil
	}
	return c.To, []Correction{c}
}

// correction moves an angle a share of the way to a goal.
func correction(kind CorrectionKind, angle, goal, share float64) Correction {
	from := math.Abs(math.Remainder(angle, math.Pi)) // the same sin², in [0, π/2]
	return Correction{kind, from, from + share*(goal-from)}
}

func smooth(past, now, memory float64) float64 { return memory*past + (1-memory)*now }

func indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
