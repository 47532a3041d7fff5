package course

import (
	"context"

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
	}[mode]
}

// A Duel sets a changed search against the paper's.
type Duel struct {
	Name           string
	Changed, Paper *lab.Results
}

func duel(ctx context.Context, l *lab.Lab, name string, change func(*search.Params)) (Duel, error) {
	paper, err := l.Race(ctx, lab.RaceProblems, func(*search.Params) {})
	if err != nil {
		return Duel{}, err
	}
	changed, err := l.Race(ctx, lab.RaceProblems, change)
	return Duel{name, changed, paper}, err
}

// A Removal is a part of the search, and how to take it away.
type Removal struct {
	Name   string
	change func(*search.Params)
}

// Removals are the choices of the exercise that breaks the search.
var Removals = []Removal{
	{"take nothing away", func(*search.Params) {}},
	{"no jitter", func(p *search.Params) { p.Jitter = false }},
	{"no pair flips: no E in the phase", func(p *search.Params) { p.CostPhase = false }},
	{"no selection: one seed for ever", func(p *search.Params) { p.FixedSeed = true }},
	{"no controller: one shake for ever", func(p *search.Params) { p.FixedDeviations = true }},
	{"no likeness: energies shuffled", func(p *search.Params) { p.Shuffle = true }},
}

func remove(l *lab.Lab, ctx context.Context, row float64) (Duel, error) {
	removal := Removals[int(row)]
	return duel(ctx, l, removal.Name, removal.change)
}

func steer(l *lab.Lab, ctx context.Context, phi float64) (Duel, error) {
	return duel(ctx, l, Name(search.Steered), lab.Steered(phi))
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

// challenge races the two circuits, and then so many classical searches too.
func challenge(l *lab.Lab, ctx context.Context, searches float64) ([]*lab.Results, error) {
	modes := []search.Mode{search.Quantum, search.Steered, search.SteeredPairFlip, search.Classical}
	return race(ctx, l, lab.RaceProblems, lab.RaceRounds, modes[:int(searches)]...)
}

func racePaper(l *lab.Lab, ctx context.Context, rounds float64) ([]*lab.Results, error) {
	return race(ctx, l, lab.RaceProblems, int(rounds), search.Quantum, search.Classical, search.Blind)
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
