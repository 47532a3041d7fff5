package diagnose

import (
	"fmt"

	"github.com/qips-explorer/qips/search"
)

const (
	wanderingAfter = 4    // steep trials accepted in the long window
	stuckAfter     = 25   // rejections in a row
	stuckShare     = 0.15 // of the trials accepted; healthy chains accept about half
	smallStep      = 0.4  // an S under which trials hardly differ from the retained latents
)

// steepness is a large rise in pseudo-energy, on the scale of p's wells: that from
// the middle of the paper's qualifying window to its broad edge.
func steepness(p search.Params) float64 {
	p.SeedMin, p.SeedMax = paper.SeedMin, paper.SeedMax
	p.RepeatsLow, p.RepeatsHigh = paper.RepeatsLow, paper.RepeatsHigh
	w := p.Window(paper.Shots)
	p.RuleEnergy = "" // its well may lie anywhere, and kT is the same
	return p.PseudoEnergy(search.Outcome{Shots: paper.Shots, NSeed: w.SeedMin, NUnique: w.UniqueMax}).Total()
}

// wandering finds a chain that accepts most trials that are steeply uphill.
func wandering(h *history) *Finding {
	now := h.latest()
	p, kT := now.Params, now.Decision.Verdict.KT
	if p.FixedDeviations || !acts(p, "rule_energy") { // a chain that ignores the score does so on purpose
		return nil
	}
	edge := steepness(*p)
	// Verdicts at a much higher kT than the present one say nothing about it.
	steep := those(last(h.decisions, longWindow), func(r *search.Record) bool {
		return r.Decision.Verdict.Delta > edge && r.Decision.Verdict.KT <= 2*kT
	})
	taken := those(steep, accepted)
	if len(taken) < wanderingAfter || 2*len(taken) < len(steep) {
		return nil
	}
	f := &Finding{Kind: Wandering, Alarm: true, Title: "The chain accepts even very bad trials"}
	f.Evidence = fmt.Sprintf("Since circuit %d it has accepted %d of the %d trials that scored over %.0f worse than "+
		"the retained one. Those it took were %.0f worse on average.",
		steep[0].Circuit, len(taken), len(steep), edge,
		mean(taken, func(r *search.Record) float64 { return r.Decision.Verdict.Delta }))
	if kT > 2*paper.KT && h.blamePresent(f, wanderingSuspects) {
		f.blamed = true
	} else if !h.blame(f, flatWells) && !h.suspectAll(f) {
		f.Advice = byChance
	}
	return f
}

func wanderingSuspects(p *search.Params) []suspect {
	list := heat(p)
	if len(suspects(heat).moved(p)) > 0 {
		// A cooler chain finds its way back only if t is corrected.
		list = append(list, weakContraction(p), weakExpansion(p))
	}
	return list
}

func heat(p *search.Params) []suspect {
	hot := func(kT float64) bool { return kT >= 3*paper.KT }
	return temperatures(p, hot, "a bad trial is accepted almost as readily as a good one")
}

func flatWells(p *search.Params) []suspect {
	const effect = "bad trials score hardly worse than good ones"
	return append([]suspect{
		{"well_quartic", p.WellQuartic <= paper.WellQuartic/3, effect},
		{"well_quadratic", p.WellQuadratic <= paper.WellQuadratic/3, effect},
	}, ownRules(p, "rule_accept")...)
}

func stuck(h *history) *Finding {
	now := h.latest()
	recent, refused := last(h.decisions, longWindow), streak(h.decisions, rejected)
	taken := count(recent, accepted)
	seldom := len(recent) >= window && float64(taken) < stuckShare*float64(len(recent))
	if now.Params.FixedDeviations || !seldom && len(refused) < stuckAfter {
		return nil
	}
	f := &Finding{Kind: Stuck, Alarm: true, Title: "The chain accepts almost nothing"}
	c := now.Decision.Next
	if len(refused) >= stuckAfter {
		f.Evidence = fmt.Sprintf("Nothing has been accepted since circuit %d, which scored %.1f.",
			c.AcceptedAt, now.Params.PseudoEnergy(c.Accepted).Total())
	} else {
		f.Evidence = fmt.Sprintf("It accepted %d of the last %d trials; half is usual.", taken, len(recent))
		refused = those(recent, rejected)
	}
	f.Evidence += fmt.Sprintf(" The %d rejected scored %.1f worse than the retained trial on average, "+
		"and returned the seed in %.0f of %d shots.",
		len(refused), mean(refused, func(r *search.Record) float64 { return r.Decision.Verdict.Delta }),
		mean(refused, seedReturns), now.Outcome.Shots)

	if c.AcceptedAt == 0 { // only a rule refuses the first trial
		f.Evidence = fmt.Sprintf("None of the %d circuits so far has been accepted.", now.Circuit)
	}

	narrow := mean(refused, seedReturns) > float64(now.Params.Window(now.Outcome.Shots).SeedMax)
	switch {
	case h.blame(f, stuckSuspects), h.follow(f, Collapsed):
	case narrow && h.blame(f, h.smallAngles):
	case h.justChanged(f, "s_min", temperatureKey(now.Params)), h.suspectAll(f):
	case c.S < smallStep:
		advise(f, "s_min", "0.5", fmt.Sprintf("The retained score is never measured again, and its latents no longer "+
			"give it. At S %.2f the trials stay too near them to do better. Larger steps can get away.", c.S))
	default:
		f.Advice = byChance
	}
	return f
}

func stuckSuspects(p *search.Params) []suspect {
	cold := func(kT float64) bool { return kT <= paper.KT/4 }
	list := append(temperatures(p, cold, "one lucky score outlasts dozens of good trials"),
		suspect{"well_quartic", p.WellQuartic >= 4*paper.WellQuartic, "slightly worse trials score far worse"},
		suspect{"well_quadratic", p.WellQuadratic >= 10*paper.WellQuadratic, "slightly worse trials score far worse"},
		longSteps(p))
	return append(list, ownRules(p, "rule_accept", "rule_energy", "rule_t")...)
}

// temperatureKey names the parameter that sets kT.
func temperatureKey(p *search.Params) string {
	if p.AnnealKT {
		return "kt_end"
	}
	return "kt"
}
