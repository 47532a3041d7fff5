package diagnose

import (
	"fmt"

	"github.com/qips-explorer/qips/search"
)

const pinnedAfter = 30 // circuits in a row at one clamp

// pinned is an alarm only with a cause, since S rests at a clamp in some healthy runs too.
func pinned(h *history) *Finding {
	now := h.latest()
	p := now.Params
	if p.FixedDeviations || p.SMin == p.SMax || !acts(p, "s_gain") {
		return nil // S is unused, or held on purpose
	}
	low := streak(h.decisions, func(r *search.Record) bool { return r.Decision.Next.S <= r.Params.SMin })
	high := streak(h.decisions, func(r *search.Record) bool { return r.Decision.Next.S >= r.Params.SMax })
	f, held := &Finding{Kind: Pinned}, low
	switch {
	case len(low) >= pinnedAfter:
		f.Title = "The step size is pinned at its lower limit"
		f.Alarm = h.blame(f, lowStepSuspects) || h.follow(f, Wandering, Collapsed, Stuck)
	case len(high) >= pinnedAfter:
		f.Title, held = "The step size is pinned at its upper limit", high
		f.Alarm = h.blame(f, highStepSuspects)
	default:
		return nil
	}
	f.Evidence = fmt.Sprintf("S has been %.3g for the last %d circuits, of which %d qualified.",
		now.Decision.Next.S, len(held), len(held)-count(held, missed))
	if !f.Alarm {
		f.Advice = "Healthy runs do this too. S moves again when the share that qualifies crosses its target."
	}
	return f
}

func lowStepSuspects(p *search.Params) []suspect {
	return []suspect{
		{"target", p.Target >= 0.9, "S keeps shrinking for a share of qualified circuits that no step size gives"},
		// A margin that was widened to suit such a target is too wide for an ordinary one.
		{"alarm_margin", p.Target >= 0.9 && p.AlarmMargin > paper.AlarmMargin, "t is corrected late"},
		{"s_min", p.SMin > 0.6, "the steps cannot get small enough to reach the target"},
	}
}

func highStepSuspects(p *search.Params) []suspect {
	return []suspect{
		{"target", p.Target <= 0.7, "even the largest steps qualify more often than that"},
		{"s_max", p.SMax <= paper.SMax/2, "the steps cannot grow as far as the target allows"},
	}
}
