package course

import (
	"context"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/stage"
)

// An experiment is what makes a page live.
type experiment struct {
	knob func(*lab.Lab) Dial // nil if it has none
	run  func(ctx context.Context, l *lab.Lab, s Setting) (any, error)
	slow bool
}

// slow is an experiment that runs searches, and so can be cancelled.
func slow[T any](knob func(*lab.Lab) Dial, run func(*lab.Lab, context.Context, float64) (T, error)) experiment {
	return experiment{knob: knob, slow: true, run: func(ctx context.Context, l *lab.Lab, s Setting) (any, error) {
		return run(l, ctx, s.Value)
	}}
}

func quick[T any](knob func(*lab.Lab) Dial, run func(*lab.Lab, float64) T) experiment {
	return experiment{knob: knob, run: func(_ context.Context, l *lab.Lab, s Setting) (any, error) {
		return run(l, s.Value), nil
	}}
}

// counted is a quick experiment whose knob is a whole number.
func counted[T any](knob func(*lab.Lab) Dial, run func(*lab.Lab, int) T) experiment {
	return quick(knob, func(l *lab.Lab, value float64) T { return run(l, int(value)) })
}

// posed is an exercise that has no knob, and whose numbers are the same whatever the answer.
func posed[T any](pose func(*lab.Lab) T) experiment {
	return quick(nil, func(l *lab.Lab, _ float64) T { return pose(l) })
}

// A Walkthrough is a stage of the circuit that the lesson follows.
type Walkthrough struct {
	*stage.Circuit
	At int
}

// Name is the stage's.
func (w Walkthrough) Name() string { return w.Stages[w.At].Name }

// walkthrough goes down the stages from one to another.
func walkthrough(first, last string) experiment {
	from := stage.Index(first)
	return experiment{
		knob: fixed(downList(stage.Index(last) - from + 1)),
		run: func(ctx context.Context, l *lab.Lab, s Setting) (any, error) {
			at := from + int(s.Value)
			c, err := stage.Work(ctx, l.Search(), l.Record, stage.NeedsStates(at))
			return Walkthrough{c, at}, err
		},
	}
}

// A Recap is the reasons, of which so many are uncovered.
type Recap struct {
	All   []string
	Shown int
}

// downhill is the steered circuit's Φ, in degrees, at a stop of its knobs near the default.
const downhill = -100

// experiments are by the ID of their page. Where a page has choices, they are its knob.
func (b *Book) experiments() map[string]experiment {
	halfTurn, wholeTurn := fixed(among(0, steps(0, 180, 15)...)), fixed(among(0, steps(0, 360, 15)...))
	return map[string]experiment{
		"aims": quick(fixed(downList(2)), func(*lab.Lab, float64) []string { return b.Aims }),
		"cut": counted(func(l *lab.Lab) Dial {
			// The other half of the states are these with the two sides swapped.
			return among(0, steps(0, float64(int(1)<<(l.CutProblem().N()-1)-1), 1)...)
		}, (*lab.Lab).Split),
		"problem": counted(func(l *lab.Lab) Dial { return among(-1, steps(0, float64(l.Small.N()-1), 1)...) },
			(*lab.Lab).Flip),
		"energy": posed((*lab.Lab).AskEnergy),
		"hard": counted(func(l *lab.Lab) Dial { return among(0, steps(0, float64(l.Descend(0).Length), 1)...) },
			(*lab.Lab).Descend),

		"qubit": quick(halfTurn, func(_ *lab.Lab, tilt float64) lab.Qubit { return lab.Tilted(tilt) }),
		"phase": quick(wholeTurn, func(_ *lab.Lab, turn float64) lab.Qubit { return lab.Turned(turn) }),
		"mixer": quick(wholeTurn, func(_ *lab.Lab, turn float64) lab.Mixed { return lab.Mix(lab.Turned(turn)) }),
		"cancel": {run: func(_ context.Context, l *lab.Lab, s Setting) (any, error) {
			return l.AskTurn(s.number()), nil
		}},
		"pair": quick(fixed(among(30, steps(0, 90, 10)...)),
			func(_ *lab.Lab, gamma float64) lab.Pair { return lab.Couple(gamma, 1) }),
		"stronger": posed((*lab.Lab).AskStronger),

		"wires": counted(func(l *lab.Lab) Dial { return downList(l.N) },
			func(l *lab.Lab, qubit int) lab.Wiring { return l.Wire(0, qubit) }),
		"seed": counted(fixed(among(0, steps(0, 9, 1)...)),
			func(l *lab.Lab, place int) lab.Wiring { return l.Wire(place, -1) }),
		"shake": quick(func(l *lab.Lab) Dial {
			return among(l.Record.Decision.Trial.Controls().T, 0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1)
		}, (*lab.Lab).Shaken),
		"shots": counted(fixed(among(1, steps(1, 9, 1)...)), (*lab.Lab).Measure),
		"qaoa": slow(fixed(among(1, 10, 30, 60, 100)),
			func(l *lab.Lab, ctx context.Context, runs float64) (lab.Training, error) {
				return l.Train(ctx, int(runs))
			}),

		"frontier": counted(func(l *lab.Lab) Dial {
			return among(0, upTo(len(l.Records), 1, 2, 5, 10, 15, 20, 30, 40, 60, 100, 200)...)
		}, (*lab.Lab).After),
		"propose": walkthrough("start", "update the frontier"),
		"score": counted(func(l *lab.Lab) Dial {
			return among(float64(l.Typical.Circuit), steps(1, float64(len(l.Records)), 1)...)
		}, (*lab.Lab).ScoreCircuit),
		"lucky": posed(func(l *lab.Lab) lab.Score {
			shots := l.Record.Params.Shots
			return l.ScoreOf(search.Outcome{Shots: shots, NUnique: shots - shots/20})
		}),
		"metropolis": quick(func(l *lab.Lab) Dial {
			return among(l.Record.Decision.Verdict.KT, 0.1, 1, 2, 5, 10, 20, 50, 200, 10_000)
		}, (*lab.Lab).Judge),
		"trial": posed((*lab.Lab).AskTrial),
		"step":  slow(func(l *lab.Lab) Dial { return among(l.Params.Target, 0.5, 0.65, 0.8, 0.95) }, (*lab.Lab).Aim),
		"judge": walkthrough("score", "correct"),
		"fault": slow(nil, func(l *lab.Lab, ctx context.Context, _ float64) (lab.Ledger, error) {
			return l.AskFault(ctx)
		}),
		"purpose": slow(fixed(among(0.02, 0.1, 0.3, 1)), withoutController),
		"jitter":  quick(fixed(among(0, 1, 3, 10, 30)), (*lab.Lab).Jitter),

		"near":  counted(func(l *lab.Lab) Dial { return among(1, steps(1, float64(l.N/2), 1)...) }, (*lab.Lab).Around),
		"pairs": quick(fixed(among(0, 0.25, 0.5, 0.75, 1)), (*lab.Lab).FlipPairs),
		"bonds": counted(func(l *lab.Lab) Dial { return downList(len(l.Pairs())) }, (*lab.Lab).Bonds),
		"selection": slow(func(l *lab.Lab) Dial { return among(1, upTo(l.Params.Shots, 2, 3, 5, 10, 30, 100)...) },
			func(l *lab.Lab, ctx context.Context, shots float64) (lab.Walks, error) {
				return l.Walk(ctx, int(shots))
			}),
		"break": slow(func(l *lab.Lab) Dial {
			dial := downList(len(Removals))
			dial.Home -= l.AskReason()
			return dial
		}, remove),
		"where": posed(func(l *lab.Lab) lab.Wiring { return l.Wire(0, -1) }),
		"surprise": counted(func(l *lab.Lab) Dial {
			all := float64(len(l.Ranked))
			return among(1, 10, all/8, all/4, all/2, all-all/4, all-all/8, all-9, all)
		}, (*lab.Lab).Reseed),

		"results": slow(fixed(among(lab.RaceRounds, 2, 8, lab.RaceBits)), racePaper),
		"hit":     slow(nil, countHits),
		"hits":    slow(fixed(among(0, 1)), countHits),
		"control": slow(fixed(among(12, 24, 48)), imitate),
		"rule":    {run: challenge, slow: true},
		"recap": counted(fixed(among(0, steps(0, float64(len(b.Reasons)), 1)...)),
			func(_ *lab.Lab, shown int) Recap { return Recap{b.Reasons, shown} }),

		"steered": counted(func(l *lab.Lab) Dial { return among(0, steps(0, float64(l.N-1), 1)...) },
			func(l *lab.Lab, place int) lab.Steering { return l.Steer(downhill, place) }),
		"angle": quick(fixed(among(downhill, steps(-175, 175, 25)...)),
			func(l *lab.Lab, phi float64) lab.Steering { return l.Steer(phi, 0) }),
		"advantage": slow(fixed(among(2, 3, 4, 5)), raceSteered),
	}
}
