package lab

import (
	"cmp"
	"context"
	"crypto/sha256"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// An Expected is the right answer to an exercise, and how near an answer must come.
type Expected struct {
	Want, Within float64
	Period       float64 // of an angle; otherwise 0
}

// Expectation makes whatever embeds an Expected an exercise's numbers.
func (e Expected) Expectation() Expected { return e }

// MetBy reports whether a number is a right answer.
func (e Expected) MetBy(answer float64) bool {
	miss := answer - e.Want
	if e.Period > 0 {
		miss = math.Remainder(miss, e.Period)
	}
	return math.Abs(miss) <= e.Within+1e-9
}

// own returns a student's random numbers for an exercise. They are the same in every lab, release and machine.
func (l *Lab) own(exercise string) *rand.Rand {
	return rand.New(rand.NewChaCha8(sha256.Sum256([]byte(exercise + " " + l.Student))))
}

func oneOf[T any](rng *rand.Rand, values ...T) T { return values[rng.Uint64()%uint64(len(values))] }

// Examining returns the lab with races of the student's own.
func (l *Lab) Examining() *Lab {
	other := *l
	other.raceSeed = 1 + l.own("races").Uint64()>>32
	return &other
}

// An EnergySum asks for the energy of a state.
type EnergySum struct {
	Puzzle
	Expected
}

// AskEnergy gives the first problem's graph other couplings, and a state.
func (l *Lab) AskEnergy() EnergySum {
	rng, n := l.own("energy"), Pens().N()
	model := ising.Model{H: make([]float64, n), J: slices.Clone(Pens().Model().J)}
	for k := range model.J {
		model.J[k].Weight = oneOf(rng, -3.0, -2, -1, 1, 2, 3)
	}
	p := Puzzle{Problem: Pens(), Model: model, State: ising.FromIndex(n, 1+rng.Uint64()%(1<<n-2)), Flipped: -1}
	return EnergySum{p, Expected{Want: p.Energy()}}
}

// A Cancelling asks for the turn, in degrees, that makes the outcome 0 impossible.
type Cancelling struct {
	Stray float64
	Mixed // with the student's turn
	Expected
}

// AskTurn turns the qubit by a stray angle, and then by the student's.
func (l *Lab) AskTurn(turn float64) Cancelling {
	stray := float64(10 + 5*(l.own("turn").Uint64()%33))
	return Cancelling{stray, Mix(Turned(stray + turn)), Expected{Want: 180 - stray, Within: 1, Period: 360}}
}

// A Stronger asks how often, in per cent, a coupling flips its pair, given a weaker one.
type Stronger struct {
	Weaker float64 // the chance of that one
	Pair           // whose J is the ratio
	Expected
}

// AskStronger allows for the small-angle rule, which is up to a tenth too high here.
func (l *Lab) AskStronger() Stronger {
	rng := l.own("stronger")
	weaker := oneOf(rng, 0.002, 0.003, 0.004, 0.005, 0.006, 0.008, 0.01, 0.012, 0.015)
	p := Couple(math.Asin(math.Sqrt(weaker))*180/math.Pi, oneOf(rng, 2.0, 3, 4))
	return Stronger{weaker, p, Expected{Want: 100 * p.Both(), Within: 12 * p.Both()}}
}

// A Trial asks for the chance, in per cent, that the paper's controller keeps a circuit.
type Trial struct {
	search.Outcome
	Energy search.PseudoEnergy
	search.Verdict
	Expected
}

// AskTrial keeps to counts that have no penalty and no boost.
func (l *Lab) AskTrial() Trial {
	rng, p := l.own("trial"), search.Defaults()
	o := search.Outcome{Shots: p.Shots, NSeed: oneOf(rng, 15, 18, 20, 22, 25), NUnique: oneOf(rng, 46, 51, 54, 56)}
	energy := p.PseudoEnergy(o)
	v := search.Verdict{RetainedEnergy: oneOf(rng, 0.0, 1, 2), Draw: rng.Float64()}
	v.Delta = energy.Total() - v.RetainedEnergy
	v = judged(v, p.KT)
	return Trial{o, energy, v, Expected{Want: 100 * v.Probability, Within: 2}}
}

// A fault is a slip in one line of the controller.
type fault struct {
	key, value string
	story      string
	// shows reports whether a reader can tell the slip from the numbers of one circuit.
	shows func(r *search.Record, paper *search.Params) bool
}

// faults are in the order of the choices on their page.
var faults = []fault{
	{"rule_energy", "e_seed", "The score leaves out the term for n_unique.",
		func(r *search.Record, _ *search.Params) bool { return r.Decision.Energy.Unique() > 3 }},
	{"rule_qualify", "n_seed >= 10 && n_seed <= 45 && n_unique >= 11 && n_unique <= 61",
		"Circuits with over 45 returns of the seed do not qualify, though n_seed has no upper limit.",
		func(r *search.Record, p *search.Params) bool {
			return r.Qualified() != p.Window(p.Shots).Qualifies(r.Outcome)
		}},
	{"rate_memory", "0.8", "f keeps 0.8 of its past, not 0.95.",
		func(r *search.Record, _ *search.Params) bool {
			return math.Abs(r.Decision.Next.Rate-r.Before.Controller.Rate) > 0.02
		}},
	{"rule_accept", "delta_e <= 0 ? 1 : 0", "A worse trial is never kept, even when the draw is under exp(−Δ/20).",
		func(r *search.Record, p *search.Params) bool {
			v := r.Decision.Verdict
			return !v.Accepted && v.Draw < judged(v, p.KT).Probability-0.1
		}},
	{"rule_step", "2*s_before - paper", "S moves the wrong way: it grows while f is under 0.8.",
		func(r *search.Record, _ *search.Params) bool {
			return math.Abs(r.Decision.Next.S-r.Before.Controller.S) > 0.003
		}},
}

// A Ledger is some circuits in a row of a controller with one fault. It asks which, counted from 1.
type Ledger struct {
	Records []*search.Record
	Story   string
	Expected
}

const ledgerRows = 8

// AskFault picks the circuits of a faulty run in which the fault shows most often.
func (l *Lab) AskFault(ctx context.Context) (Ledger, error) {
	rng, paper := l.own("fault"), search.Defaults()
	which := int(rng.Uint64() % uint64(len(faults)))
	f, p := faults[which], paper
	problem, err := generate("sk", UsualBits, 1)
	if err = cmp.Or(err, p.Set(f.key, f.value)); err != nil {
		return Ledger{}, err
	}
	_, records, err := run(ctx, problem, p, rng.Uint64(), longestRun)
	if err != nil {
		return Ledger{}, err
	}
	ledger, most := Ledger{Story: f.story, Expected: Expected{Want: float64(which + 1)}}, -1
	for first := 1; first+ledgerRows <= len(records); first++ {
		rows, shown := records[first:first+ledgerRows], 0
		for _, r := range rows[1:] { // the first has no row above it to be checked against
			if f.shows(r, &paper) {
				shown++
			}
		}
		// Each verdict is against the last kept trial, so that must be in view.
		if shown > most && rows[0].Decision.Verdict.Accepted {
			ledger.Records, most = rows, shown
		}
	}
	return ledger, nil
}

// AskReason picks one of the three reasons why the search works, counted from 0.
func (l *Lab) AskReason() int { return oneOf(l.own("removal"), 0, 1, 2) }
