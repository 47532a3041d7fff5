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
func Narrate(env *Env, r *search.Record, width int) string {
	if r == nil {
		return env.Muted("No circuit has run yet. The frontier holds uniformly random states.")
	}
	return Fitting(width, narrate(env, r, false), narrate(env, r, true))
}

func narrate(env *Env, r *search.Record, brief bool) string {
	word := func(long, short string) string {
		if brief {
			return short
		}
		return long
	}
	line := env.Heading(fmt.Sprintf("#%d", r.Circuit)) + "  "
	if r.Seed.Place > 0 {
		line += env.Paint(themes.Seed, fmt.Sprintf(word("seed from place %d", "place %d"), r.Seed.Place))
	} else {
		line += env.Paint(themes.Seed, "fixed seed")
	}
	line += env.Dot() + fmt.Sprintf("%s, %d distinct", Plural(r.Outcome.NSeed, "return"), r.Outcome.NUnique) + env.Dot()
	if d := r.Decision; d == nil {
		line += env.Paint(themes.Classical, r.Proposer.Label()+" step")
	} else {
		line += env.Verdict(d.Qualified, "qualified", string(field.MissOf(r))) + env.Dot() +
			env.Verdict(d.Verdict.Accepted, "accepted", "rejected")
		if d.Jitter.Used && !brief {
			line += env.Dot() + "jittered"
		}
	}
	if r.Joined == 0 {
		return line + env.Dot() + env.Muted(word("frontier unchanged", "0 joined"))
	}
	return line + env.Dot() + word(Plural(r.Joined, "state")+" joined the frontier", Count(r.Joined)+" joined")
}

// Verdict is one of two words, painted as good or bad news.
func (e *Env) Verdict(good bool, yes, no string) string {
	if good {
		return e.Paint(themes.Qualified, yes)
	}
	return e.Paint(themes.Rejected, no)
}

// Optimum is [found.Optimum] for a truth.
func Optimum(problem *ising.Problem, truth *analysis.Truth) string {
	return found.Optimum(problem, truth.Basis(), truth.At(1).Bits)
}

// CutSize is the cut of a state of a built-in MaxCut, whose objective is its energy. It is empty for other problems.
func CutSize(env *Env, problem *ising.Problem, state ising.Bits) string {
	if problem.Family == nil || problem.Kind != ising.MaxCut {
		return ""
	}
	return env.Field("cut", Objective(problem.Cut(state)))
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
	return env.Paint(role, "("+name+")")
}
