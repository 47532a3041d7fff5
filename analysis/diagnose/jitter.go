package diagnose

import (
	"fmt"

	"github.com/qips-explorer/qips/search"
)

const (
	lockedAfter = 20  // circuits in a row with no chance of jitter
	fairSuccess = 0.3 // a success rate at which a channel is still worth trying
)

// lockedOut tells jitter that was shut out while it paid from jitter that rests
// because nothing pays any more.
func lockedOut(h *history) *Finding {
	locked := streak(h.decisions, func(r *search.Record) bool {
		return r.Params.Jitter && r.Params.RuleJitter == "" && r.Decision.Jitter.Probability == 0
	})
	if len(locked) < lockedAfter {
		return nil
	}
	c := h.latest().Before.Controller
	f := &Finding{Kind: LockedOut, Title: "Jitter is locked out"}
	f.Evidence = fmt.Sprintf("It had no chance in the last %d circuits. Its success rate f_jit stands at %.2f, "+
		"and that of plain circuits, f_0, at %.2f.", len(locked), c.RateJit, c.RatePlain)
	if max(c.RateJit, c.RatePlain) >= fairSuccess || c.RateJit == 0 {
		f.Alarm = h.blamePresent(f, lockSuspects)
		f.blamed = f.Alarm
	}
	if !f.Alarm {
		f.Title = "Jitter is resting"
		f.Advice = "It rests whenever few circuits of either kind improve the frontier."
	}
	return f
}

func lockSuspects(p *search.Params) []suspect {
	const neverAgain = "jitter's success rate is 0, and changes only when jitter is used"
	return []suspect{
		{"jitter_floor", p.JitterFloor > fairSuccess, "jitter is refused while it could still pay"},
		{"start_f_jit", p.StartRateJit == 0, neverAgain},
		{"success_memory", p.SuccessMemory == 0, neverAgain},
	}
}
