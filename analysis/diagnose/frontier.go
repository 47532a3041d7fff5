package diagnose

import (
	"fmt"

	"github.com/dustin/go-humanize/english"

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
	case len(h.now.After.Members()) < paper.SeedsPerRound:
		// So few states can be a dead end far from the best, where the local test sees nothing.
		f.Alarm = true
		f.Evidence = fmt.Sprintf("%d of the last %d circuits improved the frontier, which keeps %s. That is too few "+
			"to show that little is left to find.", contractions, len(recent),
			english.Plural(len(h.now.After.Members()), "state", ""))
		h.blame(f, smallFrontier)
	case heldBack || h.alarm(Wandering, Collapsed, Stuck) != nil:
		f.Title = "The frontier has stopped moving"
		f.Advice = "While the search is at fault, that does not show that it has converged."
	case departures(h.now.Params) != nil:
		f.Title = "The frontier has stopped moving"
		f.Advice = "Little is left to find near it. Only a verdict shows whether the paper's settings would find more."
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
	case h.blame(f, seedSuspects), h.blame(f, smallFrontier), h.follow(f, Wandering, Collapsed, Stuck):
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

func smallFrontier(p *search.Params) []suspect {
	const effect = "the frontier is too small to get out of a dead end"
	small := p.FrontierSize() < paper.SeedsPerRound
	return []suspect{
		{"frontier_depth", small && p.FrontierDepth < paper.FrontierDepth, effect},
		{"target_size", small && p.TargetSize < paper.TargetSize, effect},
		{"seeds_per_round", small && p.SeedsPerRound < paper.SeedsPerRound, effect},
	}
}

func stallingRules(p *search.Params) []suspect {
	return ownRules(p, "rule_seed", "rule_t", "rule_proposer")
}
