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
		h.explainCollapse(f, side, list, fall[0].Circuit)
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

func (h *history) explainCollapse(f *Finding, side field.Miss, list suspects, fallStart int) {
	now := h.latest()
	switch {
	case h.follow(f, Wandering):
	case side == field.TooNarrow && h.blameSize(f):
	case h.blamePresent(f, list), h.blameRecentChange(f, fallStart), h.blameMended(f, list):
		f.blamed = true
	case len(h.decisions) <= window:
		// The paper's start suits some twenty variables. A large problem needs a smaller t.
		f.Alarm, f.Title = false, "The controller is finding its scale"
		f.Advice = fmt.Sprintf("It began at t %.2g and has reached %.2g. "+
			"A start_t near where it settles saves these circuits.",
			now.Params.StartT, now.Decision.Next.Retained.Controls().T)
	default:
		h.adviseOnCollapse(f, side)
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

// blameRecentChange explains a collapse by any change that came just before its fall, or early in it.
func (h *history) blameRecentChange(f *Finding, fallStart int) bool {
	const near = window / 4
	r, c := h.lastChange(func(r *search.Record, c search.Change) bool {
		wasHealthy := r.Circuit > 1 && r.Before.Controller.Rate >= dipRate
		departs := c.To != paper.Get(c.Key) && c.To == h.now.Params.Get(c.Key)
		return r.Circuit >= fallStart-near && wasHealthy && departs && bearsOnQualification(h.now.Params, c.Key)
	})
	if r == nil {
		return false
	}
	advise(f, c.Key, r.Before.Params.Get(c.Key),
		fmt.Sprintf("The fall follows the change of %s from %s to %s at circuit %d.",
			c.Key, c.From, c.To, r.Circuit))
	return true
}

// bearsOnQualification rules out the parameters of the budget, the frontier and the classical proposers.
func bearsOnQualification(p *search.Params, key string) bool {
	classical := *p
	classical.Mode = search.Classical
	return acts(p, key) && (!acts(&classical, key) || key == "shots" || key == "fixed_seed")
}

// adviseOnCollapse deals with a collapse that no setting explains.
func (h *history) adviseOnCollapse(f *Finding, side field.Miss) {
	const (
		chance = "No setting explains it, and now and then it happens by chance. "
		// A shot's flips grow as n·t², which is about 1 in a healthy run.
		noDeviation = 0.01
	)
	now := h.latest()
	p, t := now.Params, now.Decision.Next.Retained.Controls().T
	switch {
	case side == field.TooBroad && t*t*float64(h.diagnoser.problem.N()) < noDeviation:
		f.Advice = "With almost no deviation an exact circuit returns its seed, so the noise of whatever " +
			"measures the circuits is the likely cause. No setting of the controller can mend that."
	case side == field.TooBroad:
		advise(f, "t_contract", twoDigits(p.TContract*p.TContract), chance+"A lower t_contract pulls t back sooner.")
	case t > 0.8:
		advise(f, "angle_d", twoDigits(min(2*float64(p.AngleD), 180)),
			"t can grow little more, and this problem needs wider deviations than it gives.")
	default:
		advise(f, "t_expand", twoDigits(min(2*p.TExpand, 1)), chance+"A higher t_expand pushes t back sooner.")
	}
}
