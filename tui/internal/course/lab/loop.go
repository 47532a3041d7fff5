package lab

import (
	"context"
	"math"
	"slices"

	"github.com/qips-explorer/qips/search"
)

// A Moment is the run after some circuits.
type Moment struct {
	Record   *search.Record // the last of them, or nil
	Frontier []float64      // its energies, the lowest first
	Found    int            // how many of its states belong there at the end of a perfect search
}

// Best is the frontier's lowest energy.
func (m Moment) Best() float64 { return m.Frontier[0] }

// Worst is its highest.
func (m Moment) Worst() float64 { return m.Frontier[len(m.Frontier)-1] }

// After is the run after so many circuits.
func (l *Lab) After(circuits int) Moment {
	var m Moment
	state := l.Records[0].Before
	if circuits > 0 {
		m.Record = l.Records[circuits-1]
		state = m.Record.After
	}
	m.Frontier = mapped(state.Frontier, func(member search.Member) float64 { return member.Energy })
	limit := l.Energies[l.Ranked[len(m.Frontier)-1]] + l.Problem.Tolerance()
	m.Found, _ = slices.BinarySearch(m.Frontier, limit)
	return m
}

// A Score is the controller's view of one circuit.
type Score struct {
	search.Outcome
	Energy search.PseudoEnergy
	Others []search.Outcome // of the circuits before it

	IdealSeed, IdealUnique float64 // the counts that score 0
}

// ScoreOf scores an outcome.
func (l *Lab) ScoreOf(o search.Outcome) Score {
	p := l.Record.Params
	w := p.Window(o.Shots)
	return Score{Outcome: o, Energy: p.PseudoEnergy(o),
		IdealSeed: float64(w.SeedMin+w.SeedMax) / 2, IdealUnique: float64(w.UniqueMin+w.UniqueMax) / 2}
}

// ScoreCircuit scores a circuit of the run, counted from 1.
func (l *Lab) ScoreCircuit(circuit int) Score {
	const remembered = 20
	s := l.ScoreOf(l.Records[circuit-1].Outcome)
	for _, r := range l.Records[max(circuit-1-remembered, 0) : circuit-1] {
		s.Others = append(s.Others, r.Outcome)
	}
	return s
}

// Judge is the followed circuit's verdict at another temperature, with the same random draw.
func (l *Lab) Judge(kT float64) search.Verdict { return judged(l.Record.Decision.Verdict, kT) }

func judged(v search.Verdict, kT float64) search.Verdict {
	v.KT, v.Probability = kT, min(math.Exp(-v.Delta/kT), 1)
	v.Accepted = v.Draw < v.Probability
	return v
}

// A History is what a controller did over a run.
type History struct {
	Target       float64
	Rates, Steps []float64 // f and S after each circuit
	Qualified    float64   // the share of the circuits in the later half
	Step         float64   // the mean S there
}

func historyOf(records []*search.Record) History {
	h := History{Target: records[0].Params.Target}
	later := float64(len(records) - len(records)/2)
	for i, r := range records {
		next := r.Decision.Next
		if h.Rates, h.Steps = append(h.Rates, next.Rate), append(h.Steps, next.S); i < len(records)/2 {
			continue
		}
		if h.Step += next.S / later; r.Decision.Qualified {
			h.Qualified += 1 / later
		}
	}
	return h
}

// Aim repeats the run with another target for the qualification rate.
func (l *Lab) Aim(ctx context.Context, target float64) (History, error) {
	p := l.Params
	p.Target = target
	_, records, err := run(ctx, l.Problem, p, l.RandomSeed(), longestRun)
	if err != nil {
		return History{}, err
	}
	return historyOf(records), nil
}
