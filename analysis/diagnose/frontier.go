package diagnose

import (
	"fmt"

	"github.com/qips-explorer/qips/search"
)

// Contractions of the frontier in a window.
const (
	stillAtMost = 4
	slowAtMost  = 12 // as good as still, where a setting holds the search back
)

func stagnant(h *history) *Finding {
	recent := last(h.steps, window)
	contractions := count(recent, contracted)
	if len(recent) < window || contractions > slowAtMost {
		return nil
	}
	heldBack := len(suspects(seedSuspects).moved(h.now.Params)) > 0
	if contractions > stillAtMost && !heldBack {
		return nil
	}
	room := h.diagnoser.roomAround(h.now.After)
	f := &Finding{Kind: Stagnant, Alarm: room.ample(), Title: "The frontier has stalled"}
	f.Evidence = fmt.Sprintf("%d of the last %d circuits improved the frontier. %s", contractions, len(recent), room)
	switch {
	case f.Alarm:
		h.explainStall(f)
	case heldBack || h.alarm(Wandering, Collapsed, Stuck) != nil:
		f.Title = "The frontier has stopped moving"
		f.Advice = "While the search is at fault, that does not show that it has converged."
	default:
		f.Title = "Converged: little is left to find near the frontier"
		f.Advice = "This is a local test. It does not show that the optimum has been found."
	}
	return f
}

// explainStall leaves a stall with no cause as a remark, since sound searches of large problems have them.
func (h *history) explainStall(f *Finding) {
	p := h.now.Params
	switch {
	case h.blame(f, seedSuspects), h.follow(f, Wandering, Collapsed, Stuck):
	case h.now.Proposer.Measures() && h.blame(f, h.noises):
	case h.blame(f, stallingRules):
	case h.now.Proposer.Walks():
		f.Alarm = false
		advise(f, "shots", twoDigits(min(float64(max(2*p.Shots, 5*h.diagnoser.problem.N())), 1e5)),
			"A step ends before it has tried the flips that lead to those states. More shots make it longer.")
	default:
		f.Alarm = false
		advise(f, "shots", twoDigits(min(float64(2*p.Shots), 1e5)),
			"The shots seldom make the few flips that lead to those states. More shots try more flips, at more cost.")
	}
}

func seedSuspects(p *search.Params) []suspect {
	return []suspect{
		{"mode", p.Mode == search.Blind, "the proposals ignore the seed and seldom beat the frontier"},
		{"fixed_seed", p.FixedSeed, "every circuit starts from one seed, whose surroundings are used up"},
		{"shuffle", p.Shuffle, "states near a good seed are no better than any others"},
	}
}

func stallingRules(p *search.Params) []suspect {
	return ownRules(p, "rule_seed", "rule_t", "rule_proposer")
}
