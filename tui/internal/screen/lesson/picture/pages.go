package picture

import (
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
)

// byPage picks the pictures of each page, by its ID.
var byPage = map[string]func(*course.Sheet) Set{
	"aims": from(func(l *lab.Lab, aims []string) Set {
		return side(list("You will be able to", aims, len(aims))).over(loop(l.Record), chances(l, l.Pattern()))
	}),
	"problem": from(func(l *lab.Lab, f lab.Flip) Set { return side(graph(l, f), states(l, f.Energy)) }),
	"hard": from(func(l *lab.Lab, d lab.Descent) Set {
		return side(costs(d), descent(l, d)).over(states(l, d.Energy()))
	}),

	"qubit":       from(func(_ *lab.Lab, q lab.Qubit) Set { return side(arrows(q), blochFromTheSide(q)) }),
	"phase":       from(func(_ *lab.Lab, q lab.Qubit) Set { return side(arrows(q), blochFromAbove(q)) }),
	"mixer":       from(mixed),
	"cancel-zero": from(mixed),
	"pair": from(func(_ *lab.Lab, p lab.Pair) Set {
		return side(pairArrows(p), outcomes(p)).over(sineSquared(p))
	}),
	"ask-double": from(func(_ *lab.Lab, p lab.Pair) Set { return side(doubling(p)) }),
	"quarter":    from(func(_ *lab.Lab, p lab.Pair) Set { return side(pairArrows(p), outcomes(p)) }),

	"wires": from(func(l *lab.Lab, w lab.Wiring) Set { return side(wires(l, w)) }),
	"seed":  from(func(l *lab.Lab, w lab.Wiring) Set { return side(wires(l, w)) }),
	"shake": from(func(l *lab.Lab, p *lab.Pattern) Set { return side(chances(l, p), likeliest(l, p, nil)) }),
	"cancel-peak": from(func(l *lab.Lab, c lab.Cancelling) Set {
		return side(routes(c.Routes, "in the mixer", "before it"), chances(l, c.Pattern, c.State))
	}),
	"shots": from(func(l *lab.Lab, s lab.Sample) Set { return side(shots(l, s)).over(chances(l, l.Pattern())) }),
	"qaoa": from(func(l *lab.Lab, t lab.Training) Set {
		return side(spread(l, "QAOA's shots", t.Chances), spread(l, "One QIPS circuit's shots", l.Pattern().Chances)).
			over(training(l, t))
	}),

	"frontier":   from(func(l *lab.Lab, m lab.Moment) Set { return side(loop(m.Record), frontier(l, m)) }),
	"draw":       from(func(_ *lab.Lab, d lab.Draw) Set { return side(weights(d)) }),
	"score":      from(func(_ *lab.Lab, s lab.Score) Set { return side(landscape(s)) }),
	"qualify":    from(func(l *lab.Lab, s lab.Shaking) Set { return side(landscape(s.Score), chances(l, s.Pattern)) }),
	"ask-lucky":  from(func(_ *lab.Lab, s lab.Score) Set { return side(landscape(s)) }),
	"metropolis": from(func(_ *lab.Lab, v search.Verdict) Set { return side(metropolis(v)) }),
	"step":       from(func(_ *lab.Lab, h lab.History) Set { return side(rate(h), stepSize(h)) }),
	"rescue": from(func(_ *lab.Lab, h lab.History) Set {
		return side(keptT(h), health(h)).over(rate(h), stepSize(h))
	}),
	"jitter": from(func(l *lab.Lab, j lab.Jittered) Set {
		return side(jittered(j), likeliest(l, j.Pattern, j.Fresh)).over(chances(l, j.Pattern))
	}),

	"near":      from(func(l *lab.Lab, n lab.Neighbours) Set { return side(neighbours(l, n), goodByDistance(n)) }),
	"pairs":     from(func(_ *lab.Lab, p lab.PairFlips) Set { return side(pairFlips(p)) }),
	"bonds":     from(func(_ *lab.Lab, b lab.Bonds) Set { return side(savings(b)) }),
	"selection": from(func(l *lab.Lab, w lab.Walks) Set { return side(walks(l, w)) }),
	"break":     from(func(_ *lab.Lab, d course.Duel) Set { return side(removals(d), duel(d, d.Paper.Coverage()/2)) }),
	"ask-seed":  from(func(l *lab.Lab, w lab.Wiring) Set { return side(wires(l, w)) }),
	"surprise":  from(func(l *lab.Lab, m lab.Moves) Set { return side(chosenFlips(l, m), effects(l, m)) }),
	"ask-worst": from(func(l *lab.Lab, w lab.Walks) Set { return side(walks(l, w)) }),

	"steered": from(func(_ *lab.Lab, s lab.Steering) Set {
		return side(routes(s.Routes, "late flip", "early flip"), steering(s, s.Bit))
	}),
	"angle": from(func(_ *lab.Lab, s lab.Steering) Set { return side(steering(s, -1)) }),
	"climb": from(func(l *lab.Lab, w lab.Walks) Set { return side(drift(l, w)) }),
	"beat": from(func(_ *lab.Lab, d course.Duel) Set {
		return side(duel(d, d.Paper.Coverage()+course.BeatBy))
	}),
	"advantage": from(func(_ *lab.Lab, results []*lab.Results) Set { return side(race(results)) }),

	"results":  from(func(_ *lab.Lab, results []*lab.Results) Set { return side(race(results)) }),
	"ask-hits": from(func(_ *lab.Lab, h course.Hits) Set { return side(hitShares(h)) }),
	"hits": func(s *course.Sheet) Set {
		h := s.Numbers.(course.Hits)
		return side(hitRates(h, s.Value == 1)).over(hitShares(h))
	},
	"control": from(func(_ *lab.Lab, i course.Imitation) Set { return side(race(i.Results), lead(i.Lead)) }),
	"recap": from(func(l *lab.Lab, r course.Recap) Set {
		return side(list("What to remember", r.All, r.Shown)).over(loop(l.Record), chances(l, l.Pattern()))
	}),
}

func mixed(_ *lab.Lab, m lab.Mixed) Set {
	return side(sum("New arrow for 0: added", m.Zero, "old 0", "old 1"),
		sum("New arrow for 1: subtracted", m.One, "old 0", "old 1, reversed"))
}
