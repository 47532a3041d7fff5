package course

import (
	"context"
	"errors"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
)

// Name is what the lesson calls a kind of search.
func Name(mode search.Mode) string {
	return map[search.Mode]string{
		search.Quantum:         "circuit",
		search.Classical:       "kick and repair",
		search.Blind:           "blind",
		search.PairFlip:        "pair-flip",
		search.Steered:         "steered",
		search.SteeredPairFlip: "imitation",
		search.Kicks:           "kicks",
		search.Annealing:       "annealing",
	}[mode]
}

// A Duel sets a changed search against the paper's.
type Duel struct {
	Name           string
	Changed, Paper *lab.Results
}

// duel gives both searches some settings, and then one of them a change.
func duel(ctx context.Context, l *lab.Lab, problems int, name string, both, change func(*search.Params)) (Duel, error) {
	paper, err := l.Race(ctx, problems, both)
	if err != nil {
		return Duel{}, err
	}
	changed, err := l.Race(ctx, problems, func(p *search.Params) { both(p); change(p) })
	return Duel{name, changed, paper}, err
}

func unchanged(*search.Params) {}

func freezeControls(p *search.Params) { p.FixedDeviations = true }

func withoutController(l *lab.Lab, ctx context.Context, t float64) (Duel, error) {
	return duel(ctx, l, lab.RaceProblems, "no controller", func(p *search.Params) { p.StartT = t }, freezeControls)
}

// A Removal is a part of the search, and how to take it away.
type Removal struct {
	Name   string
	Lesson string // what its race shows
	change func(*search.Params)
}

// Removals are the parts that the search can do without. A student is asked about one of the first, which are
// the lesson's reasons.
var Removals = []Removal{
	{"no likeness: energies shuffled", "If neighbours are not alike, staying near a seed is no use.",
		func(p *search.Params) { p.Shuffle = true }},
	{"no pair flips: no E in the phase", "Pair flips are the smallest of the three reasons.",
		func(p *search.Params) { p.CostPhase = false }},
	{"no selection: one seed for ever", "Without selection the search stays where it began.",
		func(p *search.Params) { p.FixedSeed = true }},
	{"no controller: one shake for ever",
		"This t starts well, so a controller has nothing to mend, and its trials can cost a little.", freezeControls},
	{"no jitter", "Jitter varies the peaks, but adds little.", func(p *search.Params) { p.Jitter = false }},
}

// A Prediction asks how many of the best states a search finds without one of its parts.
type Prediction struct {
	Duel          // of the part that the knob has chosen
	Lesson string // of that one
	Asked  string // the name of the student's own
	lab.Expected
}

func remove(l *lab.Lab, ctx context.Context, row float64) (Prediction, error) {
	const within = 10
	without := func(r Removal) (Duel, error) {
		return duel(ctx, l.Examining(), lab.RaceProblems, r.Name, unchanged, r.change)
	}
	asked, err := without(Removals[l.AskReason()])
	if err != nil {
		return Prediction{}, err
	}
	chosen, err := without(Removals[int(row)])
	want := lab.Expected{Want: asked.Changed.Coverage(), Within: within}
	return Prediction{chosen, Removals[int(row)].Lesson, asked.Name, want}, err
}

// A Challenge is a student's rule against the paper's.
type Challenge struct {
	Duel    // which is empty until a rule has run
	Lead    lab.Lead
	Failure string // of the rule, on some circuit
}

// ChallengeProblems are enough to tell a good rule from a lucky one.
const ChallengeProblems = 24

// winningRule is the handout's answer.
const winningRule = "place + 100*uses"

// Won reports whether the rule's lead is more than chance.
func (c Challenge) Won() bool { return c.Lead.Low > 0 }

func challenge(ctx context.Context, l *lab.Lab, s Setting) (any, error) {
	if s.Given == "" {
		return Challenge{}, nil
	}
	d, err := duel(ctx, l.Examining(), ChallengeProblems, "yours", unchanged,
		func(p *search.Params) { p.RuleSeed = s.Given })
	if failure, ok := errors.AsType[*search.RuleError](err); ok {
		return Challenge{Failure: failure.Error()}, nil
	}
	if err != nil {
		return nil, err
	}
	return Challenge{Duel: d, Lead: d.Changed.Over(d.Paper)}, nil
}

func race(ctx context.Context, l *lab.Lab, problems, rounds int, modes ...search.Mode) ([]*lab.Results, error) {
	var results []*lab.Results
	for _, mode := range modes {
		result, err := l.Race(ctx, problems, func(p *search.Params) {
			p.Mode, p.Rounds = mode, rounds
			if mode == search.Steered || mode == search.SteeredPairFlip {
				p.SteerPhase = downhill
			}
		})
		if err != nil {
			return nil, err
		}
		results = append(results, result)
	}
	return results, nil
}

// raceSteered races the two circuits, and then so many classical searches too.
func raceSteered(l *lab.Lab, ctx context.Context, searches float64) ([]*lab.Results, error) {
	modes := []search.Mode{search.Quantum, search.Steered, search.SteeredPairFlip, search.Classical, search.Annealing}
	return race(ctx, l, lab.RaceProblems, lab.RaceRounds, modes[:int(searches)]...)
}

func racePaper(l *lab.Lab, ctx context.Context, rounds float64) ([]*lab.Results, error) {
	return race(ctx, l, lab.RaceProblems, int(rounds), search.Quantum, search.Classical, search.Kicks, search.Blind)
}

// Hits are the paper's two searches, over its whole budget.
type Hits struct{ Quantum, Classical *lab.Results }

func countHits(l *lab.Lab, ctx context.Context, _ float64) (Hits, error) {
	results, err := race(ctx, l, lab.RaceProblems, lab.RaceBits, search.Quantum, search.Classical)
	if err != nil {
		return Hits{}, err
	}
	return Hits{results[0], results[1]}, nil
}

// An Imitation is the circuit and pair-flip, with the circuit's lead.
type Imitation struct {
	lab.Lead
	Results []*lab.Results
}

func imitate(l *lab.Lab, ctx context.Context, problems float64) (Imitation, error) {
	results, err := race(ctx, l, int(problems), lab.RaceRounds, search.Quantum, search.PairFlip)
	if err != nil {
		return Imitation{}, err
	}
	return Imitation{results[0].Over(results[1]), results}, nil
}
