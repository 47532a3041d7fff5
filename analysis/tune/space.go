package tune

import (
	"cmp"
	"math"
	"slices"

	"github.com/qips-explorer/qips/search"
)

// A knob is a parameter that tuning may move. One unit of the optimizer's
// coordinate multiplies it by factor, within low and high. A switch has neither.
type knob struct {
	key       string
	factor    float64
	low, high float64
}

// knobs are the main parameters, without those that change the budget, the device
// or what is measured. A tuning moves those that are not idle.
var knobs = []knob{
	{"seeds_per_round", 2, 1, 1000},
	{"frontier_depth", 1.5, 1, 100},
	{"tail", 3, 1e-4, 0.9},

	{"kt", 2.5, 0.1, 2000},
	{"seed_min", 2, 0.005, 0.9},
	{"seed_max", 1.5, 0.02, 1},
	{"start_t", 1.4, 0.02, 0.95},
	{"phase_turns", 2, 0.01, 10},
	{key: "jitter"},

	{"angle_a", 2, 0.1, 30},
	{"angle_b", 2, 0.1, 60},
	{"angle_c", 2, 0.1, 60},
	{"angle_d", 2, 0.1, 90},
	{"start_u", 1.7, 0.02, 0.95},
	{"start_v", 1.7, 0.02, 0.95},

	{"steer_phase", 1.25, -180, -10},
	{"steer_tilt", 1.3, 0.2, 10},
	{"steer_gamma1", 1.8, 0.01, 3},
	{"steer_gamma2", 1.6, 0.01, 3},

	{"kick_max", 1.6, 1, 100},
	{"kick_decay", 2, 0.02, 5},
	{"kick_short", 1.15, 0.1, 1},
	{"repair_steps", 1.7, 1, 100},
	{"switch_at", 1.4, 0.05, 0.95},
}

// movesWith names, for knobs that act more widely, the one that says when they are worth moving.
var movesWith = map[string]string{
	"seeds_per_round": "tail", "frontier_depth": "rule_seed", // within one budget they only shape the choice of seeds
	"angle_b": "angle_a", "angle_c": "angle_a", "angle_d": "angle_a", // elsewhere their sum only scales t
}

// A space maps the optimizer's points to settings. Its origin is the start.
type space struct {
	start search.Params
	n     int
	knobs []knob
}

func newSpace(start search.Params, n int) space {
	s := space{start: start, n: n}
	for _, k := range slices.Concat(knobs, unlistedKnobs()) {
		if _, idle := start.Idle(cmp.Or(movesWith[k.key], k.key)); !idle {
			s.knobs = append(s.knobs, k)
		}
	}
	return s
}

// unlistedKnobs are the numbers that only a proposer of ours reads, so that a new one can be tuned as it is.
func unlistedKnobs() (unlisted []knob) {
	const factor = 1.6
	for _, d := range search.Parameters() {
		wake, _ := search.Defaults().Idle(d.Key)
		listed := slices.ContainsFunc(knobs, func(k knob) bool { return k.key == d.Key })
		if wake.Key == "mode" && search.Mode(wake.To).Ours() && d.Choices == nil && !listed {
			unlisted = append(unlisted, knob{d.Key, factor, d.Min, d.Max})
		}
	}
	return unlisted
}

// at returns valid settings with the start's number of proposals.
func (s space) at(point []float64) search.Params {
	p := s.start
	for i, k := range s.knobs {
		_ = p.Set(k.key, k.value(s.start.Get(k.key), point[i])) // within the range of the parameter
	}
	p.SeedMin = min(p.SeedMin, p.SeedMax)
	s.keepBudget(&p)
	return p
}

func (k knob) value(start string, x float64) string {
	const flipAt = 0.3 // so that a switch begins a little in favour of the start
	d, _ := search.FindParameter(k.key)
	switch {
	case d.Choices == nil:
		within := func(value float64) float64 { return min(max(value, k.low), k.high) }
		return text(tidy(d, within(within(number(start))*math.Pow(k.factor, x))))
	case x < flipAt:
		return start
	case start == "true":
		return "false"
	}
	return "true"
}

// keepBudget fits whole rounds to the start's circuits. The first frontier is not
// charged, so it may not grow either.
func (s space) keepBudget(p *search.Params) {
	circuits, frontier := s.start.Budget(s.n), s.start.FrontierSize()
	distance := func(seeds int) float64 { return math.Abs(math.Log(float64(seeds) / float64(p.SeedsPerRound))) }
	fitted := s.start
	for seeds := 1; seeds <= min(circuits, frontier); seeds++ {
		if circuits%seeds != 0 || distance(seeds) >= distance(fitted.SeedsPerRound) {
			continue
		}
		closer := fitted
		closer.SeedsPerRound, closer.Rounds = seeds, circuits/seeds
		if closer.Validate() == nil {
			fitted = closer
		}
	}
	p.SeedsPerRound, p.Rounds = fitted.SeedsPerRound, fitted.Rounds
	p.FrontierDepth = min(p.FrontierDepth, frontier/max(p.SeedsPerRound, p.TargetSize))
}
