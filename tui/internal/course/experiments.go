package course

import (
	"context"
	"math"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
)

// An experiment is what makes a page live.
type experiment struct {
	knob   func(*lab.Lab) Dial
	run    func(ctx context.Context, l *lab.Lab, value float64) (any, error)
	solved func(l *lab.Lab, numbers any) bool // of an exercise
	slow   bool
}

// slow is an experiment that runs searches, and so can be cancelled.
func slow[T any](knob func(*lab.Lab) Dial, run func(*lab.Lab, context.Context, float64) (T, error)) experiment {
	return experiment{knob: knob, slow: true, run: func(ctx context.Context, l *lab.Lab, value float64) (any, error) {
		return run(l, ctx, value)
	}}
}

func quick[T any](knob func(*lab.Lab) Dial, run func(*lab.Lab, float64) T) experiment {
	return experiment{knob: knob, run: func(_ context.Context, l *lab.Lab, value float64) (any, error) {
		return run(l, value), nil
	}}
}

// counted is a quick experiment whose knob is a whole number.
func counted[T any](knob func(*lab.Lab) Dial, run func(*lab.Lab, int) T) experiment {
	return quick(knob, func(l *lab.Lab, value float64) T { return run(l, int(value)) })
}

// exercise gives an experiment a goal.
func exercise[T any](e experiment, solved func(*lab.Lab, T) bool) experiment {
	e.solved = func(l *lab.Lab, numbers any) bool { return solved(l, numbers.(T)) }
	return e
}

// The goals of the exercises that have a threshold. Their words repeat them.
const (
	RescueKept      = 0.25
	RescueQualified = 0.6
	ClimbShare      = 0.1
	BeatBy          = 12
)

// ClimbGoal is the energy that the walks of that exercise must reach.
func ClimbGoal(l *lab.Lab, w lab.Walks) float64 { return w.Start() + ClimbShare*(l.Worst()-w.Start()) }

// A Recap is the reasons, of which so many are uncovered.
type Recap struct {
	All   []string
	Shown int
}

// downhill is the steered circuit's Φ, in degrees, at a stop of its knobs near the default.
const downhill = -100

// experiments are by the ID of their page. A question's knob is its choices.
func (b *Book) experiments() map[string]experiment {
	halfTurn, wholeTurn := fixed(among(0, steps(0, 180, 15)...)), fixed(among(0, steps(0, 360, 15)...))
	ts := []float64{0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1}
	eachBit := func(l *lab.Lab) Dial { return downList(l.N) }
	return map[string]experiment{
		"aims": quick(fixed(downList(2)), func(*lab.Lab, float64) []string { return b.Aims }),
		"problem": counted(func(l *lab.Lab) Dial { return among(-1, steps(0, float64(l.N-1), 1)...) },
			(*lab.Lab).Flip),
		"hard": counted(func(l *lab.Lab) Dial { return among(0, steps(0, float64(l.Descend(0).Length), 1)...) },
			(*lab.Lab).Descend),

		"qubit": quick(halfTurn, func(_ *lab.Lab, tilt float64) lab.Qubit { return lab.Tilted(tilt) }),
		"phase": quick(wholeTurn, func(_ *lab.Lab, turn float64) lab.Qubit { return lab.Turned(turn) }),
		"mixer": quick(wholeTurn, func(_ *lab.Lab, turn float64) lab.Mixed { return lab.Mix(lab.Turned(turn)) }),
		"cancel-zero": exercise(
			quick(wholeTurn, func(_ *lab.Lab, turn float64) lab.Mixed { return lab.Mix(lab.Turned(60 + turn)) }),
			func(_ *lab.Lab, m lab.Mixed) bool { return m.Zero.Chance() < 1e-9 }),
		"pair": quick(fixed(among(0, steps(0, 90, 10)...)),
			func(_ *lab.Lab, gamma float64) lab.Pair { return lab.Couple(gamma, 1) }),
		"ask-double": quick(nil, func(*lab.Lab, float64) lab.Pair { return lab.Couple(math.Asin(0.1)*180/math.Pi, 2) }),
		"quarter": exercise(
			quick(fixed(among(0, steps(0, 45, 2.5)...)),
				func(_ *lab.Lab, gamma float64) lab.Pair { return lab.Couple(gamma, 2) }),
			func(_ *lab.Lab, p lab.Pair) bool { return math.Abs(p.Both()-0.25) < 1e-9 }),

		"wires": counted(eachBit, func(l *lab.Lab, qubit int) lab.Wiring { return l.Wire(0, qubit) }),
		"seed": counted(fixed(among(0, steps(0, 9, 1)...)),
			func(l *lab.Lab, place int) lab.Wiring { return l.Wire(place, -1) }),
		"shake": quick(fixed(among(0, ts...)), (*lab.Lab).Shaken),
		"cancel-peak": exercise(quick(wholeTurn, (*lab.Lab).Cancel),
			func(_ *lab.Lab, c lab.Cancelling) bool { return c.Left() < 1e-6 }),
		"shots": counted(fixed(among(1, steps(1, 9, 1)...)), (*lab.Lab).Measure),
		"qaoa": slow(fixed(among(1, 10, 30, 60, 100)),
			func(l *lab.Lab, ctx context.Context, runs float64) (lab.Training, error) {
				return l.Train(ctx, int(runs))
			}),

		"frontier": counted(func(l *lab.Lab) Dial {
			return among(0, upTo(len(l.Records), 1, 2, 5, 10, 15, 20, 30, 40, 60, 100, 200)...)
		}, (*lab.Lab).After),
		"draw": quick(func(l *lab.Lab) Dial { return among(l.Record.Params.Tail, 0.00001, 0.001, 0.05, 0.3, 0.9) },
			(*lab.Lab).Draw),
		"score": counted(func(l *lab.Lab) Dial {
			return among(float64(l.Typical.Circuit), steps(1, float64(len(l.Records)), 1)...)
		}, (*lab.Lab).ScoreCircuit),
		"qualify": exercise(quick(fixed(among(1, ts...)), (*lab.Lab).ScoreShaken),
			func(_ *lab.Lab, s lab.Shaking) bool { return s.Qualifies }),
		"ask-lucky": quick(nil, func(l *lab.Lab, _ float64) lab.Score {
			shots := l.Record.Params.Shots
			return l.ScoreOf(search.Outcome{Shots: shots, NUnique: shots - shots/20})
		}),
		"metropolis": quick(func(l *lab.Lab) Dial {
			return among(l.Record.Decision.Verdict.KT, 0.1, 1, 2, 5, 10, 20, 50, 200, 10_000)
		}, (*lab.Lab).Judge),
		"step": slow(func(l *lab.Lab) Dial { return among(l.Params.Target, 0.5, 0.65, 0.8, 0.95) }, (*lab.Lab).Aim),
		"rescue": exercise(slow(fixed(among(0.01, 0.1, 1, 3, 10, 20, 50, 100, 300, 10_000)), (*lab.Lab).Rescue),
			func(_ *lab.Lab, h lab.History) bool {
				return h.Accepted >= RescueKept && h.Qualified >= RescueQualified
			}),
		"jitter": quick(fixed(among(0, 1, 3, 10, 30)), (*lab.Lab).Jitter),

		"near":  counted(func(l *lab.Lab) Dial { return among(1, steps(1, float64(l.N/2), 1)...) }, (*lab.Lab).Around),
		"pairs": quick(fixed(among(0, 0.25, 0.5, 0.75, 1)), (*lab.Lab).FlipPairs),
		"bonds": counted(func(l *lab.Lab) Dial { return downList(len(l.Pairs())) }, (*lab.Lab).Bonds),
		"selection": slow(func(l *lab.Lab) Dial { return among(1, upTo(l.Params.Shots, 2, 3, 5, 10, 30, 100)...) },
			func(l *lab.Lab, ctx context.Context, shots float64) (lab.Walks, error) {
				return l.Walk(ctx, int(shots), false)
			}),
		"break": exercise(slow(fixed(downList(len(Removals))), remove),
			func(_ *lab.Lab, d Duel) bool { return d.Changed.Coverage() < d.Paper.Coverage()/2 }),
		"ask-seed": quick(nil, func(l *lab.Lab, _ float64) lab.Wiring { return l.Wire(0, -1) }),
		"surprise": counted(func(l *lab.Lab) Dial {
			all := float64(len(l.Ranked))
			return among(1, 10, all/8, all/4, all/2, all-all/4, all-all/8, all-9, all)
		}, (*lab.Lab).Reseed),
		"ask-worst": slow(nil, func(l *lab.Lab, ctx context.Context, _ float64) (lab.Walks, error) {
			return l.Walk(ctx, l.Params.Shots, true)
		}),

		"steered": counted(func(l *lab.Lab) Dial { return among(0, steps(0, float64(l.N-1), 1)...) },
			func(l *lab.Lab, place int) lab.Steering { return l.Steer(downhill, place) }),
		"angle": quick(fixed(among(downhill, steps(-175, 175, 25)...)),
			func(l *lab.Lab, phi float64) lab.Steering { return l.Steer(phi, 0) }),
		"climb": exercise(slow(fixed(among(downhill, steps(-150, 150, 50)...)), (*lab.Lab).Drift),
			func(l *lab.Lab, w lab.Walks) bool { return w.End() >= ClimbGoal(l, w) }),
		"beat": exercise(slow(fixed(among(-downhill, steps(-150, 100, 50)...)), steer),
			func(_ *lab.Lab, d Duel) bool { return d.Changed.Coverage() >= d.Paper.Coverage()+BeatBy }),
		"advantage": slow(fixed(among(2, 3, 4)), challenge),

		"results":  slow(fixed(among(lab.RaceRounds, 2, 8, lab.RaceBits)), racePaper),
		"ask-hits": slow(nil, countHits),
		"hits":     slow(fixed(among(0, 1)), countHits),
		"control":  slow(fixed(among(12, 24, 48)), imitate),
		"recap": counted(fixed(among(0, steps(0, float64(len(b.Reasons)), 1)...)),
			func(_ *lab.Lab, shown int) Recap { return Recap{b.Reasons, shown} }),
	}
}
