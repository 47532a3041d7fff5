package diagnose

import (
	"fmt"

	"github.com/qips-explorer/qips/search"
)

const (
	starvedShare = 0.08 // of the phase
	starvedAfter = 20   // circuits over which it is averaged
)

// starved is an alarm only with a cause, since w passes near 0 and 1 in healthy runs too.
func starved(h *history) *Finding {
	recent := last(h.decisions, starvedAfter)
	if len(recent) < starvedAfter || !acts(h.now.Params, "start_w") {
		return nil
	}
	w := mean(recent, func(r *search.Record) float64 { return r.Decision.Trial.Controls().W })
	f, layer := &Finding{Kind: Starved}, 1
	switch {
	case w < starvedShare:
		f.Advice = "Healthy runs pass through this, and the correction of w ends it."
		f.Alarm = h.blame(f, starvedSuspects)
	case 1-w < starvedShare:
		f.Advice, layer = "Healthy runs pass through this. No correction opposes it.", 2
	default:
		return nil
	}
	f.Title = fmt.Sprintf("Layer %d gets almost none of the phase", layer)
	f.Evidence = fmt.Sprintf("Over the last %d circuits its share averaged %.1f%%.", len(recent), 100*min(w, 1-w))
	return f
}

func starvedSuspects(p *search.Params) []suspect {
	return []suspect{
		{"w_floor", p.WFloor <= starvedShare, "nothing gives the phase back to layer 1"},
		{"w_pull", p.WPull <= paper.WPull/4, "the phase returns to layer 1 too slowly"},
	}
}
