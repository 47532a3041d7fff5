package ui

import (
	"fmt"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/found"
)

// Narrate says in one line what a circuit did.
func Narrate(r *search.Record, width int) string {
	if r == nil {
		return themes.Muted.Paint("No circuit has run yet. The frontier holds uniformly random states.")
	}
	return Fitting(width, narrate(r, false), narrate(r, true))
}

func narrate(r *search.Record, brief bool) string {
	word := func(long, short string) string {
		if brief {
			return short
		}
		return long
	}
	line := themes.Heading.Paint(fmt.Sprintf("#%d", r.Circuit)) + "  "
	if r.Seed.Place > 0 {
		line += themes.Seed.Paint(fmt.Sprintf(word("seed from place %d", "place %d"), r.Seed.Place))
	} else {
		line += themes.Seed.Paint("fixed seed")
	}
	line += Dot + fmt.Sprintf("%s, %d distinct", Plural(r.Outcome.NSeed, "return"), r.Outcome.NUnique) + Dot
	if d := r.Decision; d == nil {
		line += themes.Classical.Paint(r.Proposer.Label() + " step")
	} else {
		line += Verdict(d.Qualified, "qualified", string(field.MissOf(r))) + Dot + Verdict(d.Verdict.Accepted, "accepted", "rejected")
		if d.Jitter.Used && !brief {
			line += Dot + "jittered"
		}
	}
	if r.Joined == 0 {
		return line + Dot + themes.Muted.Paint(word("frontier unchanged", "0 joined"))
	}
	return line + Dot + word(Plural(r.Joined, "state")+" joined the frontier", Count(r.Joined)+" joined")
}

// Verdict is one of two words, painted as good or bad news.
func Verdict(good bool, yes, no string) string {
	if good {
		return themes.Qualified.Paint(yes)
	}
	return themes.Rejected.Paint(no)
}

// Optimum is [found.Optimum] for a truth.
func Optimum(problem *ising.Problem, truth *analysis.Truth) string {
	return found.Optimum(problem, truth.Basis(), truth.At(1).Bits)
}

// CutSize is the cut of a state of a built-in MaxCut, whose objective is its energy. It is empty for other problems.
func CutSize(problem *ising.Problem, state ising.Bits) string {
	if problem.Family == nil || problem.Kind != ising.MaxCut {
		return ""
	}
	return Field("cut", Objective(problem.Cut(state)))
}

// Standing sets a solution against the truth: "(optimum)", or "(optimum −63.2)" if it falls short,
// with that value as number writes it. It is empty until the truth is known.
func Standing(env *Env, best analysis.Solution, number func(float64) string) string {
	truth, _ := env.Run.Truth()
	if truth == nil {
		return ""
	}
	name, role := Optimum(env.Run.Problem(), truth), themes.Muted
	if rank, _ := truth.Rank(best.Bits); rank != 1 {
		name += " " + number(truth.At(1).Objective)
	} else if env.Run.Problem().Feasible(best.Bits) {
		role = themes.Qualified
	}
	return role.Paint("(" + name + ")")
}
