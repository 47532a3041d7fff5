package course

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
)

// These are the claims of the exercises: each is solved as a student would solve it.

// marks reports whether an answer is marked right.
func (t trial) marks(answer any) bool {
	return must(t.page.Opened(t.Context(), t.Lab, must(t.page.Tidy(fmt.Sprint(answer))))).Right()
}

// inClass checks an exercise for many students, of whom no more than a share may have the same answer.
func inClass[T any](t trial, most float64, check func(t trial, posed T) (answer any)) {
	const students = 40
	counts := map[any]float64{}
	for student := range students {
		own := *t.Lab
		own.Student = fmt.Sprint(student)
		t := trial{t.T, &own, t.page}
		posed := must(t.page.Opened(t.Context(), &own, ""))
		answer := check(t, posed.Numbers.(T))
		t.says("only an answer is marked right", !posed.Right() && t.marks(answer), student, answer)
		counts[answer]++
	}
	t.says("students have different answers", slices.Max(slices.Collect(maps.Values(counts))) <= most*students, counts)
}

// findFault does with the printed ledger what a student does, and returns the wrong columns, from 1.
func findFault(rows [][]string) (wrong []int) {
	number := func(row []string, column int) float64 { return must(strconv.ParseFloat(row[column], 64)) }
	well := func(d float64) float64 { return 30*d*d + 7000*math.Pow(d, 4) }
	flag := func(column int, is bool) {
		if is && !slices.Contains(wrong, column) {
			wrong = append(wrong, column)
		}
	}
	kept := math.NaN()
	for i, row := range rows[1:] {
		seed, unique, score, rate := number(row, 0), number(row, 1), number(row, 2), number(row, 4)
		want := well((seed-40)/100) + 20*math.Pow(max(6-seed, 0), 2) +
			max(1, (36-unique)/10)*well((unique-36)/100) + 12*math.Pow(max(11-unique, 0), 2)
		flag(1, math.Abs(score-want) > 0.1)
		flag(2, (row[3] == "yes") != (seed >= 10 && unique >= 11 && unique <= 61))
		if chance := math.Exp((kept - score) / 20); math.Abs(number(row, 5)-chance) > 0.02 {
			flag(4, (row[6] == "yes") != (number(row, 5) < chance))
		}
		if row[6] == "yes" {
			kept = score
		}
		if i > 0 {
			flag(3, math.Abs(rate-0.95*number(rows[i], 4)-0.05*float64(strings.Count(row[3], "yes"))) > 0.002)
			change := number(row, 7) - number(rows[i], 7)
			flag(5, math.Abs(change) > 0.002 && change*(rate-0.8) < 0)
		}
	}
	return wrong
}

func solveEnergy(t trial) {
	inClass(t, 0.25, func(t trial, sum lab.EnergySum) any {
		var energy float64
		for _, row := range Terms(sum.Puzzle, false)[1:] {
			j := must(strconv.ParseFloat(strings.Replace(row[1], "−", "-", 1), 64))
			energy += map[string]float64{"00": -j, "11": -j, "01": j, "10": j}[row[2]]
			t.says("the table does not tell", row[3] == "")
		}
		t.says("one more is wrong", !t.marks(energy+1))
		return energy
	})
}

func solveCancel(t trial) {
	inClass(t, 0.25, func(t trial, c lab.Cancelling) any {
		t.equals("the chance of 0 after that turn", t.AskTurn(180-c.Stray).Zero.Chance(), 0)
		t.says("a whole circle makes no difference", t.marks(-180-c.Stray) && !t.marks(185-c.Stray))
		return 180 - c.Stray
	})
}

func solveStronger(t trial) {
	inClass(t, 0.25, func(t trial, s lab.Stronger) any {
		t.equals("the weaker coupling's chance", lab.Couple(s.Gamma, 1).Both(), s.Weaker)
		t.says("the chance does not grow as the coupling does", !t.marks(100*s.Weaker*s.J))
		return 100 * s.Weaker * s.J * s.J
	})
}

func solveTrial(t trial) {
	inClass(t, 0.25, func(t trial, c lab.Trial) any {
		score := -c.RetainedEnergy
		for _, d := range []float64{float64(c.NSeed-40) / 100, float64(c.NUnique-36) / 100} {
			score += 30*d*d + 7000*d*d*d*d
		}
		t.equals("Δ", c.Delta, score)
		t.says("the chance of dropping it is wrong", math.Abs(c.Want-50) < 2 || !t.marks(100-c.Want))
		return math.Round(100 * math.Exp(-score/20))
	})
}

func solveFault(t trial) {
	inClass(t, 0.35, func(t trial, l lab.Ledger) any {
		wrong := findFault(LedgerRows(l))
		t.says("just one column is wrong", len(wrong) == 1, wrong, l.Story, LedgerRows(l))
		return slices.Max(append(wrong, 1))
	})
}

func solveBreak(t trial) {
	for row, removal := range Removals {
		p, needed := at[Prediction](t, float64(row)), row == 0 || row == 2
		t.says(fmt.Sprintf("%q halves the coverage: %v", removal.Name, needed),
			p.Changed.Coverage() < p.Paper.Coverage()/2 == needed, p.Changed.Coverage())
	}
	p := must(t.page.Opened(t.Context(), t.Lab, "")).Numbers.(Prediction)
	t.says("it opens on the part asked about", p.Name == p.Asked && t.marks(p.Changed.Coverage()+9) &&
		!t.marks(p.Changed.Coverage()+11))
}

func solveRule(t trial) {
	t.says("fresh seeds win", t.marks(winningRule))
	won := must(t.page.Opened(t.Context(), t.Lab, winningRule)).Numbers.(Challenge)
	kicks := must(race(t.Context(), t.Examining(), ChallengeProblems, lab.RaceRounds, search.Kicks))[0]
	t.says("kicks alone still find more", kicks.Coverage() > won.Changed.Coverage(), kicks.Coverage())
	t.says("random seeds do not win", !t.marks("uniform"))
	t.says("nor does a rule that fails", !t.marks("log(uses)"))
}
