package diagnose

import (
	"slices"

	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
)

// These are the suspects when circuits are too broad or too narrow.

func (h *history) broadSuspects(p *search.Params) []suspect {
	const wide = "even a small t moves the angles far"
	return slices.Concat(h.noises(p), controlSuspects(p), []suspect{
		weakContraction(p),
		{"angle_d", p.AngleD >= 2*paper.AngleD, wide},
		{"angle_c", p.AngleC >= 4*paper.AngleC, wide},
		{"angle_b", p.AngleB >= 4*paper.AngleB, wide},
		{"angle_a", p.AngleA >= 10*paper.AngleA, wide},
		{"steer_tilt", p.SteerTilt >= 3*paper.SteerTilt, wide},
		{"phase_turns", p.PhaseTurns >= 4*paper.PhaseTurns, "the cost phase alone scatters the shots"},
		{"jitter_base", p.JitterBase >= 3*paper.JitterBase, "jittered circuits are far broader than plain ones"},
		{"seed_min", p.SeedMin >= 3*paper.SeedMin, "few circuits return the seed often enough"},
		{"repeats_low", p.RepeatsLow >= 1.5*paper.RepeatsLow, "few circuits have few enough distinct states"},
	})
}

func (h *history) smallAngles(p *search.Params) []suspect {
	const slight = "the angles hardly move even at t = 1"
	// One small angle does no harm while the others make up for it.
	small := p.AngleB+p.AngleC+p.AngleD <= (paper.AngleB+paper.AngleC+paper.AngleD)/2
	return []suspect{
		{"angle_d", small && p.AngleD < paper.AngleD, slight},
		{"angle_c", small && p.AngleC < paper.AngleC, slight},
		{"angle_b", small && p.AngleB < paper.AngleB, slight},
		{"steer_tilt", p.SteerTilt <= paper.SteerTilt/2, slight},
	}
}

func (h *history) narrowSuspects(p *search.Params) []suspect {
	const demanding = "qualifying takes many distinct states"
	return slices.Concat(controlSuspects(p), h.smallAngles(p), []suspect{
		weakExpansion(p),
		{"seed_max", p.SeedMax <= paper.SeedMax/2 && p.SeedMin <= paper.SeedMax, demanding},
		{"repeats_high", p.RepeatsHigh <= paper.RepeatsHigh/2, demanding},
		{"shots", p.Shots >= 3*paper.Shots, "qualifying takes more distinct states than lie near a seed"},
	})
}

// controlSuspects keep the controller from answering a miss on either side.
func controlSuspects(p *search.Params) []suspect {
	const late = "nothing corrects t until most circuits are wasted"
	correctsLate := field.AlarmLevel(p) < collapseRate
	frozen := suspect{"fixed_deviations", p.FixedDeviations, "the latents are frozen and the controller cannot respond"}
	return slices.Concat([]suspect{frozen}, heat(p), []suspect{
		{"target", correctsLate && p.Target < paper.Target, late},
		{"alarm_margin", correctsLate && p.AlarmMargin > paper.AlarmMargin, late},
		longSteps(p),
	}, ownRules(p, "rule_t", "rule_qualify", "rule_energy", "rule_accept", "rule_gamma", "rule_step"))
}

func weakContraction(p *search.Params) suspect {
	return suspect{"t_contract", p.TContract >= 0.97, "nothing pulls t back when circuits are too broad"}
}

func weakExpansion(p *search.Params) suspect {
	return suspect{"t_expand", p.TExpand <= 0.03, "nothing pushes t back when circuits are too narrow"}
}

func longSteps(p *search.Params) suspect {
	return suspect{"step_t", p.StepT >= 4*paper.StepT, "trials land far from the retained t"}
}
