package search

import (
	"fmt"
	"math"

	"github.com/qips-explorer/qips/sim"
)

// Degrees is an angle as the paper writes it. Everything else is in radians.
type Degrees float64

func (d Degrees) radians() float64 { return float64(d) * math.Pi / 180 }

// Params holds every constant of the algorithm. Start from [Defaults];
// [Parameters] gives the meaning and range of each field.
type Params struct {
	// Budget.
	Mode            Mode
	Rounds          int // 0 means one for each variable
	SeedsPerRound   int
	Shots           int
	SwitchAt        float64
	StopStaleRounds int
	StopAtGround    bool

	// Metropolis and step size.
	KT                           float64
	Target, RateMemory           float64
	SGain                        Degrees
	SNoise, SMin, SMax           float64
	AlarmMargin                  float64
	TContract, TExpand           float64
	WFloor, WPull                float64
	AnnealKT, AnnealGamma        bool
	KTStart, KTEnd               float64
	GammaStart, GammaEnd         float64
	StartS, StartRate            float64
	StartRateJit, StartRatePlain float64

	// Pseudo-energy.
	SeedMin, SeedMax               float64
	RepeatsHigh, RepeatsLow        float64
	WellQuadratic, WellQuartic     float64
	SeedPenalty, SeedPenaltyAt     float64
	UniquePenalty, UniquePenaltyAt float64
	NarrowBoost                    float64

	// Latents and deviations.
	StartT, StartU, StartV, StartW float64
	StepT, StepU, StepV, StepW     Degrees
	AngleA, AngleB, AngleC, AngleD Degrees
	TieV                           bool

	// Jitter.
	JitterMemory, SuccessMemory         float64
	JitterFloor, JitterBase, JitterSpan float64

	// Frontier.
	FrontierDepth, TargetSize int
	Tail                      float64

	// Cost operator.
	StaticEpsilon, Disorder, EnergyTolerance float64
	ERefSamples                              int
	ERefFloor, PhaseTurns                    float64

	// Kick and repair.
	KickMax, RepairSteps     int
	KickDecay, KickShort     float64
	KickLongMin, KickLongMax float64

	// The steered circuit.
	SteerPhase                          Degrees
	SteerTilt, SteerGamma1, SteerGamma2 float64

	// Simulated annealing.
	AnnealingHot, AnnealingCold float64

	// Ablations.
	CostPhase, MixerY, Fields, Jitter   bool
	Shuffle, FixedSeed, FixedDeviations bool
	Truncated                           bool

	// Device.
	Engine                  sim.Engine
	ReadoutError, GateError float64

	// Rules: formulas that take the place of the paper's equations. Empty is the paper's.
	RuleProposer, RuleSeed, RuleJitter, RuleGamma string
	RuleEnergy, RuleQualify, RuleAccept           string
	RuleStep, RuleT                               string

	// Policy is a name given to [Register]. Empty is the paper's controller.
	Policy string
}

// Defaults returns the paper's production settings.
func Defaults() Params { return defaults }

// Budget returns the number of circuits in a search of n variables.
func (p Params) Budget(n int) int {
	if p.Rounds == 0 {
		return n * p.SeedsPerRound
	}
	return p.Rounds * p.SeedsPerRound
}

// FrontierSize returns N_F, the number of states that the frontier keeps.
func (p Params) FrontierSize() int { return p.FrontierDepth * max(p.SeedsPerRound, p.TargetSize) }

// maxHeldBits limits the states in a frontier, or in one circuit's shots, to
// 64 MiB. A line of a recording spells them out in eight times that.
const maxHeldBits = 1 << 29

// checkHeldBits refuses settings that are in range, but too large for n variables.
func (p Params) checkHeldBits(n int) error {
	switch most := maxHeldBits / n; {
	case p.Shots > most:
		return fmt.Errorf("at n = %d a circuit holds at most %d shots, not %d; lower shots", n, most, p.Shots)
	case p.FrontierSize() > most:
		return fmt.Errorf("at n = %d the frontier holds at most %d states, not %d; lower frontier_depth", n, most, p.FrontierSize())
	}
	return nil
}

// annealedAt returns kT and the factor on both γ for one circuit of a budget.
func (p Params) annealedAt(circuit, budget int) (kT, gammaFactor float64) {
	progress := min(float64(circuit-1)/float64(max(budget-1, 1)), 1)
	geometric := func(start, end float64) float64 { return start * math.Pow(end/start, progress) }
	kT, gammaFactor = p.KT, 1
	if p.AnnealKT {
		kT = geometric(p.KTStart, p.KTEnd)
	}
	if p.AnnealGamma {
		gammaFactor = geometric(p.GammaStart, p.GammaEnd)
	}
	return kT, gammaFactor
}

// AlarmLevel is the qualification rate under which t is corrected.
func (p *Params) AlarmLevel() float64 { return p.Target - p.AlarmMargin }
