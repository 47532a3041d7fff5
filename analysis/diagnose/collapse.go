package diagnose

import (
	"fmt"
	"math"

	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
)

// Levels of the qualification rate, whatever its target.
const (
	dipRate      = 0.65 // worth explaining, though healthy runs go there
	collapseRate = 0.45 // most circuits are wasted
)

func collapsed(h *history) *Finding {
	now := h.latest()
	rate := now.Decision.Next.Rate
	recent := last(h.decisions, longWindow)
	staysLow := len(recent) == longWindow && float64(count(recent, missed)) > (1-dipRate)*float64(len(recent))
	if rate >= dipRate && !staysLow {
		return nil
	}
	fall := h.fall()
	side, misses := commonMiss(fall)
	if len(misses) == 0 {
		return nil // the rate was low, and is rising
	}
	list := h.broadSuspects
	if side == field.TooNarrow {
		list = h.narrowSuspects
	}
	title := "Few circuits qualify: they are " + string(side)
	f := &Finding{Kind: Collapsed, Evidence: describeFall(fall, side, misses)}
	switch ignored := !acts(now.Params, "rule_qualify"); {
	case ignored && rate < dipRate:
		f.Title, f.Advice = title, "The rules in force make no use of qualification."
	case ignored:
		return nil
	case rate < collapseRate:
		f.Alarm, f.Title = true, title
		h.explainCollapse(f, side, list)
	case staysLow && (h.follow(f, Wandering) || h.blame(f, list)):
		f.Alarm, f.Title = true, title
		qualified := len(recent) - count(recent, missed)
		f.Evidence = fmt.Sprintf("Only %d of the last %d qualified. %s", qualified, len(recent), f.Evidence)
	case rate < dipRate:
		f.Title, f.Advice = "Qualification dipped: "+string(side), "Healthy runs dip this far too."
	default:
		return nil
	}
	return f
}

func (h *history) explainCollapse(f *Finding, side field.Miss, list suspects) {
	now := h.latest()
	switch {
	case h.follow(f, Wandering):
	case side == field.TooNarrow && h.blameSize(f):
	case h.blame(f, list):
	case len(h.decisions) <= window:
		// The paper's start suits some twenty variables. A large problem needs a smaller t.
		f.Alarm, f.Title = false, "The controller is finding its scale"
		f.Advice = fmt.Sprintf("It began at t %.2g and has reached %.2g. "+
			"A start_t near where it settles saves these circuits.",
			now.Params.StartT, now.Decision.Next.Retained.Controls().T)
	case h.suspectAll(f):
	default:
		f.Advice = byChance
	}
}

// fall returns the circuits over which the qualification rate has fallen: the end of
// the window with the greatest drop, less a slow drift that is no part of a collapse.
// A rate that has stayed low throughout gives the whole window.
func (h *history) fall() []*search.Record {
	const drift, leastDrop = 0.004, 0.1
	recent := last(h.decisions, window)
	start, steepest := 0, leastDrop
	for i, r := range recent {
		drop := r.Before.Controller.Rate - h.latest().Decision.Next.Rate - drift*float64(len(recent)-i)
		if drop > steepest {
			start, steepest = i, drop
		}
	}
	return recent[start:]
}

// commonMiss returns the side on which most circuits missed, and those circuits.
func commonMiss(records []*search.Record) (field.Miss, []*search.Record) {
	broad := those(records, func(r *search.Record) bool { return field.MissOf(r) == field.TooBroad })
	narrow := those(records, func(r *search.Record) bool { return field.MissOf(r) == field.TooNarrow })
	if len(narrow) > len(broad) {
		return field.TooNarrow, narrow
	}
	return field.TooBroad, broad
}

func describeFall(fall []*search.Record, side field.Miss, misses []*search.Record) string {
	now := fall[len(fall)-1]
	w := now.Params.Window(now.Outcome.Shots)
	seeds, states := fmt.Sprintf(" (%d are needed)", w.SeedMin), fmt.Sprintf("%d at most", w.UniqueMax)
	if side == field.TooNarrow {
		seeds, states = "", fmt.Sprintf("%d are needed", w.UniqueMin)
	}
	return fmt.Sprintf("Since circuit %d, %d of %d circuits were %s, and f_QIP is %.2f. "+
		"They averaged %.0f seed returns%s and %.0f distinct states (%s). The deviation scale t is %.3f.",
		fall[0].Circuit, len(misses), len(fall), side, now.Decision.Next.Rate,
		mean(misses, seedReturns), seeds, mean(misses, distinctStates), states, now.Decision.Next.Retained.Controls().T)
}

// blameSize explains narrow circuits on a problem that has too few states for the window.
func (h *history) blameSize(f *Finding) bool {
	now := h.latest()
	states := math.Exp2(float64(h.diagnoser.problem.N()))
	needed := now.Params.Window(now.Outcome.Shots).UniqueMin
	if states >= 2*float64(needed) {
		return false
	}
	advise(f, "shots", twoDigits(max(min(2*states, float64(now.Outcome.Shots/2)), 1)), fmt.Sprintf(
		"The problem has only %.0f states, too few for a window that needs %d distinct ones. Fewer shots need fewer.",
		states, needed))
	f.blamed = true
	return true
}
