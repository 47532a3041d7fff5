package figure

import (
	"errors"
	"fmt"
	"math"

	"github.com/qips-explorer/qips/search"
)

// Objective draws the paper's Supplementary Figure 34: the pseudo-energy that
// the parameters give the controller, and its Boltzmann weights.
func Objective(p search.Params) (Figure, error) {
	if err := p.Validate(); err != nil {
		return Figure{}, err
	}
	if p.RuleEnergy != "" || p.RuleQualify != "" {
		return Figure{}, errors.New("this figure draws the paper's terms and window, so it takes no rule_energy " +
			"or rule_qualify; the explorer's landscape draws those")
	}
	// Past a hundred shots, the curves go by percentages of them.
	steps := min(p.Shots, 100)
	seed, unique := objectiveTerm{label: "n_seed"}, objectiveTerm{label: "n_unique"}
	for step := range steps + 1 {
		count := step * p.Shots / steps
		energy := p.PseudoEnergy(search.Outcome{Shots: p.Shots, NSeed: count, NUnique: count})
		seed.add(count, energy.Seed(), p.KT)
		if count > 0 {
			unique.add(count, energy.Unique(), p.KT)
		}
	}
	w := p.Window(p.Shots)
	note := fmt.Sprintf("%d shots and kT = %g. A circuit qualifies with n_seed from %d, and n_unique from %d to %d.",
		p.Shots, p.KT, w.SeedMin, w.UniqueMin, w.UniqueMax)
	joint := newPanel("e  Product of the weights", axis{label: seed.label}, axis{label: unique.label})
	joint.x.max, joint.y.max = float64(p.Shots), float64(p.Shots)
	joint.under = jointWeights(seed.weights, unique.weights, float64(p.Shots)/float64(steps))
	return Figure{Name: "objective", title: "The controller's pseudo-energy", note: note, rows: []row{
		{panels: []*panel{seed.panel("a  E_DS", "pseudo-energy", seed.energies),
			unique.panel("b  E_NU", "pseudo-energy", unique.energies)}},
		{panels: []*panel{seed.panel("c  exp(−E_DS / kT)", "weight", seed.weights),
			unique.panel("d  exp(−E_NU / kT)", "weight", unique.weights)}},
		{panels: []*panel{joint}, scale: colourBar(axis{label: "weight", max: 1})},
	}}, nil
}

// An objectiveTerm is the part of the pseudo-energy that one count decides.
type objectiveTerm struct {
	label             string
	energies, weights []point
}

func (t *objectiveTerm) add(count int, energy, kT float64) {
	weight := 1.0 // at no energy, even if kT is 0
	if energy != 0 {
		weight = math.Exp(-energy / kT)
	}
	t.energies = append(t.energies, point{x: float64(count), y: energy})
	t.weights = append(t.weights, point{x: float64(count), y: weight})
}

func (t *objectiveTerm) panel(title, label string, points []point) *panel {
	p := newPanel(title, axis{label: t.label, whole: true}, axis{label: label, max: 1})
	p.add(layer{points: points, style: stroke(hues[0], 1.5)})
	return p
}

func jointWeights(seed, unique []point, side float64) heatMap {
	m := heatMap{side: side, low: 0, high: 1}
	for _, s := range seed {
		for _, u := range unique {
			m.cells = append(m.cells, cell{s.x - side/2, u.x - side/2, s.y * u.y})
		}
	}
	return m
}
