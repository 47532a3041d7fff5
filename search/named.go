package search

import (
	"fmt"
	"slices"

	"github.com/qips-explorer/qips/search/suggest"
)

// NamedRules are rules that go together, as a starting point for one's own.
type NamedRules struct {
	Name, Meaning string
	Formulas      map[string]string // by the key of each rule
}

// AllNamedRules lists them. They are ours, not the paper's.
func AllNamedRules() []NamedRules {
	return []NamedRules{
		{"least-used", "Take the best seed among those used least.", map[string]string{
			"rule_seed": "place + 100*uses",
		}},
		{"thermostat", "No Metropolis rule: t keeps 42 % of the shots distinct.", map[string]string{
			"rule_accept": "1", "rule_step": "1", "rule_t": "min(1, t_before * exp(0.5*(0.42 - n_unique/shots)))",
		}},
		{"keep-qualified", "Never reject a circuit that qualifies.", map[string]string{
			"rule_accept": "qualified ? 1 : paper",
		}},
		{"one-well", "A well and a window around 60 % of the shots distinct.", map[string]string{
			"rule_energy": "1000 * (n_unique/shots - 0.6)^2", "rule_qualify": "abs(n_unique/shots - 0.6) < 0.25",
		}},
		{"fading-phase", "Begin with twice the paper's phases, and end with half.", map[string]string{
			"rule_gamma": "max(2 - 1.5*circuit/budget, 0.5)",
		}},
		{"jitter-when-stalled", "Jitter only while the frontier stands still.", map[string]string{
			"rule_jitter": "since_contracted > 2 ? 1 : 0",
		}},
		{"repair-when-stalled", "Kick and repair while the frontier stands still.", map[string]string{
			"rule_proposer": `since_contracted > 5 ? "classical" : "quantum"`,
		}},
	}
}

// SetNamedRules sets the rules that have a name.
func (p *Params) SetNamedRules(name string) error {
	var names []string
	for _, named := range AllNamedRules() {
		if names = append(names, named.Name); named.Name != name {
			continue
		}
		for key, text := range named.Formulas {
			if err := p.Set(key, text); err != nil {
				return err
			}
		}
		return nil
	}
	return fmt.Errorf("no rules are named %q; the nearest is %q", name, suggest.Nearest(name, names))
}

// StartingPoints lists formulas for a rule: the paper's, which is empty, and those of [AllNamedRules].
func (d Parameter) StartingPoints() []string {
	points := []string{""}
	for _, named := range AllNamedRules() {
		if text := named.Formulas[d.Key]; !slices.Contains(points, text) {
			points = append(points, text)
		}
	}
	return points
}
