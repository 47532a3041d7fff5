package picture

import (
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/stage"
)

// byPage picks the pictures of each page, by its ID.
var byPage = map[string]func(*course.Sheet) Set{
	"aims": from(func(l *lab.Lab, aims []string) Set {
		return side(list("You will be able to", aims, len(aims))).over(loop(l.Record), chances(l, l.Pattern()))
	}),
	"cut": from(func(_ *lab.Lab, p lab.Puzzle) Set { return side(graph(p, "cut", "not cut"), cuts(p)) }),
	"problem": from(func(_ *lab.Lab, p lab.Puzzle) Set {
		return side(graph(p, "wish met", "not met"), terms(p, true))
	}),
	"energy": func(s *course.Sheet) Set {
		p := s.Numbers.(lab.EnergySum).Puzzle
		if s.Given == "" {
			return side(terms(p, false))
		}
		return side(graph(p, "wish met", "not met"), terms(p, true))
	},
	"hard": from(func(l *lab.Lab, d lab.Descent) Set {
		return side(costs(d), descent(l, d)).over(states(l, d.Energy()))
	}),

	"qubit":  from(func(_ *lab.Lab, q lab.Qubit) Set { return side(arrows(q), blochFromTheSide(q)) }),
	"phase":  from(func(_ *lab.Lab, q lab.Qubit) Set { return side(arrows(q), blochFromAbove(q)) }),
	"mixer":  from(mixed),
	"cancel": onceAnswered(func(l *lab.Lab, c lab.Cancelling) Set { return mixed(l, c.Mixed) }),
	"pair": from(func(_ *lab.Lab, p lab.Pair) Set {
		return side(pairArrows(p), pairSums(p)).over(outcomes(p), sineSquared(p))
	}),
	"stronger": onceAnswered(func(_ *lab.Lab, s lab.Stronger) Set {
		return side(pairCurve(1.15*s.Angle(), s.Gamma, s.Angle()))
	}),

	"wires": from(func(l *lab.Lab, w lab.Wiring) Set { return side(wires(l, w)) }),
	"seed":  from(func(l *lab.Lab, w lab.Wiring) Set { return side(wires(l, w)) }),
	"shake": from(func(l *lab.Lab, p *lab.Pattern) Set { return side(chances(l, p), likeliest(l, p, nil)) }),
	"shots": from(func(l *lab.Lab, s lab.Sample) Set {
		return side(Picture(stage.Shots(l.Problem, s.Seed, s.Shots))).over(chances(l, l.Pattern()))
	}),
	"qaoa": from(func(l *lab.Lab, t lab.Training) Set {
		return side(spread(l, "QAOA's shots", t.Chances), spread(l, "One QIPS circuit's shots", l.Pattern().Chances)).
			over(training(l, t))
	}),

	"frontier":   from(func(l *lab.Lab, m lab.Moment) Set { return side(loop(m.Record), frontier(l, m)) }),
	"propose":    from(walkthrough),
	"score":      from(landscape),
	"lucky":      onceAnswered(landscape),
	"metropolis": from(func(_ *lab.Lab, v search.Verdict) Set { return side(Picture(stage.Metropolis(v))) }),
	"trial":      onceAnswered(func(_ *lab.Lab, t lab.Trial) Set { return side(Picture(stage.Metropolis(t.Verdict))) }),
	"step":       from(func(_ *lab.Lab, h lab.History) Set { return side(rate(h), stepSize(h)) }),
	"judge":      from(walkthrough),
	"fault":      from(func(_ *lab.Lab, l lab.Ledger) Set { return side(ledger(l)) }),
	"purpose":    from(func(_ *lab.Lab, d course.Duel) Set { return side(duel(d, d.Name)) }),
	"jitter": from(func(l *lab.Lab, j lab.Jittered) Set {
		return side(jittered(j), likeliest(l, j.Pattern, j.Fresh)).over(chances(l, j.Pattern))
	}),

	"near":      from(func(l *lab.Lab, n lab.Neighbours) Set { return side(neighbours(l, n), goodByDistance(n)) }),
	"pairs":     from(func(_ *lab.Lab, p lab.PairFlips) Set { return side(pairFlips(p)) }),
	"bonds":     from(func(_ *lab.Lab, b lab.Bonds) Set { return side(savings(b)) }),
	"selection": from(func(l *lab.Lab, w lab.Walks) Set { return side(walks(l, w)) }),
	"break": onceAnswered(func(_ *lab.Lab, p course.Prediction) Set {
		return side(removals(p.Duel), duel(p.Duel, "without it"))
	}),
	"where":    onceAnswered(func(l *lab.Lab, w lab.Wiring) Set { return side(wires(l, w)) }),
	"surprise": from(func(l *lab.Lab, m lab.Moves) Set { return side(chosenFlips(l, m), effects(l, m)) }),

	"steered": from(func(_ *lab.Lab, s lab.Steering) Set {
		return side(routes(s.Routes, "late flip", "early flip"), steering(s, s.Bit))
	}),
	"angle":     from(func(_ *lab.Lab, s lab.Steering) Set { return side(steering(s, -1)) }),
	"advantage": from(func(_ *lab.Lab, results []*lab.Results) Set { return side(race(results)) }),

	"results": from(func(_ *lab.Lab, results []*lab.Results) Set { return side(race(results)) }),
	"hit":     onceAnswered(func(_ *lab.Lab, h course.Hits) Set { return side(hitShares(h)) }),
	"hits": func(s *course.Sheet) Set {
		h := s.Numbers.(course.Hits)
		return side(hitRates(h, s.Value == 1)).over(hitShares(h))
	},
	"control": from(func(_ *lab.Lab, i course.Imitation) Set {
		return side(race(i.Results), lead(i.Lead, "The circuit's lead"))
	}),
	"rule": onceAnswered(func(_ *lab.Lab, c course.Challenge) Set {
		if c.Failure != "" {
			return side(notice("Your rule failed", c.Failure))
		}
		return side(duel(c.Duel, c.Name), lead(c.Lead, "Your rule's lead"))
	}),
	"recap": from(func(l *lab.Lab, r course.Recap) Set {
		return side(list("What to remember", r.All, r.Shown)).over(loop(l.Record), chances(l, l.Pattern()))
	}),
}

func mixed(_ *lab.Lab, m lab.Mixed) Set {
	return side(sum("New arrow for 0: added", m.Zero, "old 0", "old 1"),
		sum("New arrow for 1: subtracted", m.One, "old 0", "old 1, reversed"))
}
