package course

import (
	"flag"
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
)

var randomSeeds = flag.Uint64("random-seeds", 0, "test every claim, those of the races too, for this many random seeds")

// raced are the pages that search problems of their own. By default only the first random seed takes their time.
var raced = []string{"rescue", "break", "beat", "advantage", "results", "ask-hits", "hits", "control"}

// A trial is one page's claims being checked in one lab.
type trial struct {
	*testing.T
	*lab.Lab
	page *Page
}

// at returns the page's numbers at a stop of its knob.
func at[T any](t trial, value float64) T {
	t.Helper()
	if !slices.Contains(t.page.Dial(t.Lab).Stops, value) {
		t.Fatalf("the knob does not stop at %v", value)
	}
	return must(t.page.Work(t.Context(), t.Lab, value)).Numbers.(T)
}

// along returns them at every stop.
func along[T any](t trial) (stops []float64, numbers []T) {
	stops = t.page.Dial(t.Lab).Stops
	for _, stop := range stops {
		numbers = append(numbers, at[T](t, stop))
	}
	return stops, numbers
}

func (t trial) says(claim string, holds bool, evidence ...any) {
	t.Helper()
	if !holds {
		t.Errorf("it is not so that %s: %v", claim, evidence)
	}
}

func (t trial) equals(what string, got, want float64) {
	t.Helper()
	t.says(fmt.Sprint(what, " is ", want), math.Abs(got-want) < 1e-9, got)
}

// rightChoice checks a question's answer.
func (t trial) rightChoice(choice string) {
	t.Helper()
	t.says("the right choice is "+choice, t.page.Choices[t.page.Right-1] == choice)
}

func sin2(degrees float64) float64 { return math.Pow(math.Sin(degrees*math.Pi/180), 2) }

func TestEveryPageAgreesWithItsNumbers(t *testing.T) {
	for randomSeed := uint64(1); randomSeed <= max(*randomSeeds, 3); randomSeed++ {
		l := usual(randomSeed)
		for _, p := range Read().Pages {
			if randomSeed > max(*randomSeeds, 1) && slices.Contains(raced, p.ID) {
				continue
			}
			t.Run(fmt.Sprint(p.ID, "/", randomSeed), func(t *testing.T) {
				if p.IsExercise() {
					checkUnsolved(trial{t, l, p})
				}
				claims[p.ID](trial{t, l, p})
			})
		}
	}
}

// checkUnsolved checks the start of an exercise. Its claims check that it can be solved.
func checkUnsolved(t trial) {
	dial := t.page.Dial(t.Lab)
	t.says("it starts unsolved", !t.solvedAt(dial.Stops[dial.Home]))
}

func (t trial) solvable() bool { return must(t.page.Solve(t.Context(), t.Lab)) != nil }

func (t trial) solvedAt(value float64) bool {
	return must(t.page.Work(t.Context(), t.Lab, value)).Solved
}

var claims = map[string]func(trial){
	"aims": func(t trial) {
		short := slices.DeleteFunc(slices.Clone(Read().Pages), func(p *Page) bool { return !p.Short })
		t.says("the short route has under a minute a page, and over half of one", len(short) > 10 && len(short) < 20,
			len(short))
	},
	"problem": func(t trial) {
		_, flips := along[lab.Flip](t)
		for _, f := range flips {
			t.equals("the energy", f.Energy, t.Problem.Model().Energy(t.Bits(f.State)))
			t.says("the knob changes the energy", (f.Energy != f.Was) == (f.Bit >= 0), f)
		}
	},
	"hard": func(t trial) {
		_, walk := along[lab.Descent](t)
		end := walk[len(walk)-1]
		t.says("the walk starts free", !walk[0].Stuck && floats.Min(walk[0].Costs) < 0)
		t.says("it ends where no flip helps", end.Stuck && floats.Min(end.Costs) > 0, end.Costs)
		t.says("better states exist", !end.AtBest && end.Energy() > t.Best()+1, end.Energy())
	},

	"qubit": func(t trial) {
		for tilt, want := range map[float64]float64{0: 0, 60: 0.25, 90: 0.5, 180: 1} {
			t.equals("the chance of 1", at[lab.Qubit](t, tilt).Chance(1), want)
			t.equals("the chance of 0", at[lab.Qubit](t, tilt).Chance(0), 1-want)
		}
	},
	"phase": func(t trial) {
		turns, qubits := along[lab.Qubit](t)
		for i, q := range qubits {
			t.equals("the chance of 1", q.Chance(1), 0.5)
			t.equals("the cosine between the arrows", real(q[1]/q[0]), math.Cos(turns[i]*math.Pi/180))
		}
	},
	"mixer": func(t trial) {
		turns, mixed := along[lab.Mixed](t)
		for i, m := range mixed {
			t.equals("the chance of 1", m.One.Chance(), sin2(turns[i]/2))
			t.equals("the chance of 0", m.Zero.Chance(), 1-sin2(turns[i]/2))
			t.equals("the sum of the added and the subtracted arrow", cmplx.Abs(m.Zero[1]+m.One[1]), 0)
		}
	},
	"cancel-zero": func(t trial) { t.says("120° solves it", t.solvedAt(120) && !t.solvedAt(105)) },
	"pair": func(t trial) {
		gammas, pairs := along[lab.Pair](t)
		for i, p := range pairs {
			t.equals("the chance of the pair flip", p.Both(), sin2(gammas[i]))
			t.equals("the chance of one flip", p.One(), 0)
			t.equals("the turn of 11", cmplx.Phase(p.Arrows[0b11]), gammas[i]*math.Pi/180)
			t.equals("the turn of 10", cmplx.Phase(p.Arrows[0b01]), -gammas[i]*math.Pi/180)
		}
	},
	"ask-double": func(t trial) {
		p := at[lab.Pair](t, 0)
		t.equals("the weaker coupling's chance", lab.Couple(p.Gamma, p.J/2).Both(), 0.01)
		t.rightChoice(fmt.Sprintf("about %.0f%%", 100*p.Both()))
	},
	"quarter": func(t trial) { t.says("γJ = 30° solves it", t.solvedAt(15) && !t.solvedAt(30)) },

	"wires": func(t trial) {
		r, n := t.Record, len(t.Records)
		t.says("the circuit is from the middle of the run", r.Circuit > n/5 && r.Circuit <= n-n/5, r.Circuit)
		t.says("it qualifies, and has a rival", r.Decision.Qualified && !r.Decision.Verdict.First)
		t.says("its γ₁ is awake", r.Decision.Scales[0].Gamma > 0.02, r.Decision.Scales)
		t.says("its seed is among the best tenth", r.Seed.Energy < t.Energies[t.Ranked[len(t.Ranked)/10]])
	},
	"seed": func(t trial) {
		_, wirings := along[lab.Wiring](t)
		for _, w := range wirings {
			t.equals("the chance of the seed", w.Returns, 1)
		}
		t.says("the knob changes the seed", wirings[1].Seed != wirings[2].Seed)
	},
	"shake": func(t trial) {
		_, patterns := along[*lab.Pattern](t)
		most := slices.MaxFunc(patterns, func(a, b *lab.Pattern) int { return a.Peaks - b.Peaks })
		hardest := patterns[len(patterns)-1]
		t.equals("the chance of the seed at t = 0", patterns[0].Returns(), 1)
		t.says("peaks grow, and are most in between", most.Peaks >= 8 && most.Peaks > hardest.Peaks, most.Peaks)
		t.says("the tallest peak is near the seed", bits.OnesCount(uint(most.Likeliest[0]^most.Seed)) <= 4)
		t.says("the seed dissolves into haze", hardest.Returns() < 0.15 && hardest.Haze > 0.5, hardest.Haze)
	},
	"cancel-peak": func(t trial) {
		start, end := at[lab.Cancelling](t, 0), at[lab.Cancelling](t, 120)
		t.says("it starts as a peak", start.Chances[start.State] >= start.Level, start.Chances[start.State])
		t.equals("the sum of the routes", start.Routes.Chance(), start.Chances[start.State])
		t.equals("the ratio of their lengths", cmplx.Abs(start.Routes[1]/start.Routes[0]), 1)
		t.equals("the cosine between them", real(start.Routes[1]/start.Routes[0]), 0.5)
		t.equals("the peak at 120°", end.Chances[end.State], 0)
		t.says("that solves it", t.solvedAt(120))
	},
	"shots": func(t trial) {
		_, samples := along[lab.Sample](t)
		tallest, came := t.Pattern().Likeliest[0], 0
		for _, s := range samples {
			t.says("many shots are the seed", s.NSeed >= 10 && s.Counts[s.Seed] == s.NSeed, s.NSeed)
			t.says("the rest flip a few bits", s.Flips() > 1 && s.Flips() < 4, s.Flips())
			came += min(s.Counts[tallest], 1)
		}
		t.says("the tallest peak keeps coming", came > len(samples)/2, came)
		t.says("the rare states change", !slices.Equal(samples[1].States(), samples[2].States()))
	},
	"qaoa": func(t trial) {
		trained := at[lab.Training](t, 100)
		t.equals("the untrained mean", at[lab.Training](t, 1).Mean(), 0)
		t.equals("the mean of the pattern", floats.Dot(trained.Chances, t.Energies), trained.Mean())
		t.says("training lowers the mean", trained.Mean() < t.Best()/2 && len(trained.Means) == 100, trained.Mean())
	},

	"frontier": func(t trial) {
		_, moments := along[lab.Moment](t)
		for i, m := range moments[1:] {
			t.says("the frontier only slides left", m.Worst() <= moments[i].Worst() && m.Best() <= moments[i].Best())
		}
		first, last := moments[0].Found, moments[len(moments)-1].Found
		t.says("it goes from few of the best to nearly all", first < 25 && last >= 95 && last <= 100, first, last)
	},
	"draw": func(t trial) {
		// Half the places leave √q of the geometric draws, and half of the q that are spread evenly come back.
		t.equals("the better half's share", at[lab.Draw](t, 0.05).BetterHalf(), 1-math.Sqrt(0.05)+0.025)
		t.says("a high q treats all alike", at[lab.Draw](t, 0.9).BetterHalf() < 0.51)
	},
	"score": func(t trial) {
		_, scores := along[lab.Score](t)
		qualified := 0
		for i, s := range scores {
			d := t.Records[i].Decision
			t.says("the score is the controller's", s.Score == d.Energy.Total() && s.Qualifies == d.Qualified)
			if s.Qualifies {
				qualified++
			}
		}
		t.says("most circuits qualify", qualified > len(scores)*6/10, qualified)
	},
	"qualify": func(t trial) {
		wild, timid := at[lab.Shaking](t, 1), at[lab.Shaking](t, 0)
		t.says("it starts too wild", wild.NSeed < wild.Window.SeedMin || wild.NUnique > wild.Window.UniqueMax)
		t.says("a smaller t solves it", t.solvable())
		t.says("too small a t fails too", timid.NUnique < timid.Window.UniqueMin && !t.solvedAt(0))
	},
	"ask-lucky": func(t trial) {
		wild := at[lab.Score](t, 0)
		t.says("it scores badly", wild.Score > 50*t.Params.KT && !wild.Qualifies, wild.Score)
		t.says("a dropped trial's shots join the frontier", slices.ContainsFunc(t.Records, func(r *search.Record) bool {
			return !r.Decision.Verdict.Accepted && r.Joined > 0
		}))
		t.rightChoice("it scores badly; the state is kept")
	},
	"metropolis": func(t trial) {
		t.says("at home it is the run's verdict", at[search.Verdict](t, 20) == t.Record.Decision.Verdict)
		t.says("cooling drops the trial", !at[search.Verdict](t, 0.1).Accepted, t.Record.Decision.Verdict)
		t.says("heating keeps it", at[search.Verdict](t, 10_000).Accepted)
	},
	"step": func(t trial) {
		lax, strict := at[lab.History](t, 0.5), at[lab.History](t, 0.95)
		t.says("a lower target gives bolder steps", lax.Step > 1.5*strict.Step, lax.Step, strict.Step)
		t.says("and fewer qualify", lax.Qualified < strict.Qualified, lax.Qualified, strict.Qualified)
	},
	"rescue": func(t trial) {
		cold, hot := at[lab.History](t, 0.01), at[lab.History](t, 10_000)
		t.says("too cold, next to nothing is kept", cold.Accepted < 0.1, cold.Accepted)
		t.says("too hot, t wanders off", hot.Accepted > 0.9 && hot.Qualified < RescueQualified, hot.Qualified)
		t.says("a kT between solves it", t.solvedAt(20))
	},
	"jitter": func(t trial) {
		none, most := at[lab.Jittered](t, 0), at[lab.Jittered](t, 30)
		t.says("without jitter the couplings are true", slices.Equal(none.True, none.Used) && len(none.Fresh) == 0)
		t.says("with it other states come to the top", len(most.Fresh) >= 2, most.Fresh)
	},

	"near": func(t trial) {
		_, around := along[lab.Neighbours](t)
		t.says("a flip or two away is far better than blind", around[0].Share() > 0.5 && around[1].Share() > 0.25)
		t.says("the advantage fades", around[4].Share() < around[4].Blind, around[4].Share())
		t.equals("the number of states two flips from ten", float64(len(around[1].Energies)), 10*45)
	},
	"pairs": func(t trial) {
		off, on := at[lab.PairFlips](t, 0), at[lab.PairFlips](t, 1)
		t.says("with γ = 0 strength does not matter", off.Strong() < 2*off.Weak(), off.Strong(), off.Weak())
		t.says("with γ on, strong pairs flip most", on.Strong() > 2*on.Weak(), on.Strong(), on.Weak())
		t.says("they rise", on.Strong() > 2*off.Strong(), on.Strong(), off.Strong())
	},
	"bonds": func(t trial) {
		strongest, weakest := at[lab.Bonds](t, 0), at[lab.Bonds](t, 44)
		t.says("good states usually meet a strong wish", strongest.Met > 0.75, strongest.Met)
		t.equals("the saving", strongest.Saving(), 4*math.Abs(strongest.Weight)*(2*strongest.Met-1))
		t.says("the saving fades", math.Abs(weakest.Saving()) < strongest.Saving()/10)
	},
	"selection": func(t trial) {
		free, chosen := at[lab.Walks](t, 1), at[lab.Walks](t, 100)
		t.says("any shot goes nowhere", math.Abs(free.End()-free.Start()) < -t.Best()/8, free.End())
		t.says("the best shot plunges", chosen.End() < 0.85*t.Best(), chosen.End())
	},
	"break": func(t trial) {
		for row, removal := range Removals {
			needed := row == 3 || row == 5
			t.says(fmt.Sprintf("%q solves it: %v", removal.Name, needed), t.solvedAt(float64(row)) == needed,
				at[Duel](t, float64(row)).Changed.Coverage())
		}
	},
	"ask-seed": func(t trial) {
		// The surprise page checks the same of the circuit with its deviations.
		best, worst := search.Canonical(t.Bits(t.Ranked[0])), search.Canonical(t.Bits(t.Ranked[1023]))
		t.says("only the last mixer differs", fmt.Sprint(best[0]) == fmt.Sprint(worst[0]) &&
			!slices.Equal(best[1].Theta, worst[1].Theta))
		t.rightChoice("only the last mixer")
	},
	"surprise": func(t trial) {
		_, moves := along[lab.Moves](t)
		best, middling, worst := moves[0], moves[len(moves)/2], moves[len(moves)-1]
		for _, m := range moves {
			t.says("the flips stay", slices.Equal(m.Flips, best.Flips) && slices.Equal(m.Chances, best.Chances))
		}
		t.says("the same flip is uphill and downhill", best.Costs[0] > 0 && worst.Costs[0] < 0)
		t.says("a middling seed goes either way", middling.Downhill > 0.2 && middling.Downhill < 0.8, middling.Downhill)
	},
	"ask-worst": func(t trial) {
		t.says("the walks climb", at[lab.Walks](t, 0).End() > 0.85*t.Worst())
		t.rightChoice("up, to the worst states")
	},

	"steered": func(t trial) {
		_, flips := along[lab.Steering](t)
		for _, s := range flips {
			t.equals("the sum of the routes", s.Routes.Chance(), s.Chances[s.Bit])
		}
		down, up := flips[0], flips[len(flips)-1]
		t.says("the arrows add downhill", down.Cost() < 0 && real(down.Routes[1]) > 0, down.Routes)
		t.says("and cancel uphill", up.Cost() > 0 && up.Routes.Chance() < down.Routes.Chance()/10, up.Routes)
	},
	"angle": func(t trial) {
		down, up := at[lab.Steering](t, -100), at[lab.Steering](t, 100)
		t.says("−100° favours downhill", down.Downhill > 0.7 && stat.Correlation(down.Costs, down.Chances, nil) < -0.7)
		t.says("+100° favours uphill", up.Downhill < 0.3 && stat.Correlation(up.Costs, up.Chances, nil) > 0.7)
	},
	"climb": func(t trial) {
		end := at[lab.Walks](t, -100).End()
		t.says("they drift downhill, far less than by selection", end < t.Best()/10 && end > t.Best()/2, end)
		t.says("a positive Φ solves it", t.solvedAt(100))
	},
	"beat": func(t trial) { t.says("a negative Φ solves it", t.solvedAt(-100)) },
	"advantage": func(t trial) {
		r := at[[]*lab.Results](t, 4)
		paper, steered, imitation, rival := r[0].Coverage(), r[1].Coverage(), r[2].Coverage(), r[3].Coverage()
		t.says("the imitation gets much of the gain", imitation-paper > (steered-paper)/3, paper, steered, imitation)
		t.says("kick and repair beats them all", rival > max(paper, steered, imitation), rival)
	},

	"results": func(t trial) {
		early, late := at[[]*lab.Results](t, 4), at[[]*lab.Results](t, 16)
		gap := func(r []*lab.Results) float64 { return r[1].Coverage() - r[0].Coverage() }
		t.says("the circuit finds far more than blind search", early[0].Coverage() > 2*early[2].Coverage())
		t.says("it closes the gap from behind", gap(late) > 0 && gap(late) < gap(early)/2, gap(early), gap(late))
	},
	"ask-hits": func(t trial) {
		t.says("a small part is left", at[Hits](t, 0).Quantum.Returns() > 0.8, at[Hits](t, 0).Quantum.Returns())
		t.rightChoice("a small part")
	},
	"hits": func(t trial) {
		h := at[Hits](t, 1)
		t.says("the circuit hits several times as often", h.Quantum.Hits() > 2.5*h.Classical.Hits())
		t.says("without returns the lead is gone", h.Quantum.NewHits() < h.Classical.NewHits())
	},
	"control": func(t trial) {
		problems := 24.0
		if *randomSeeds > 0 {
			problems = 48 // twice as many need not narrow it for every random seed
		}
		few, more := at[Imitation](t, 12), at[Imitation](t, problems)
		t.equals("the lead", more.Mean, more.Results[0].Coverage()-more.Results[1].Coverage())
		t.says("the interval narrows", more.High-more.Low < few.High-few.Low, few.Lead, more.Lead)
	},
	"recap": func(t trial) {
		_, recaps := along[Recap](t)
		t.says("the knob uncovers every reason",
			recaps[0].Shown == 0 && recaps[len(recaps)-1].Shown == len(Read().Reasons))
	},
}
