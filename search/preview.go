package search

import (
	"fmt"
	"slices"
)

// A Preview is a rule worked out on a circuit that has run, with no effect on the run.
type Preview struct {
	Terms []Term // every name that the rule may use; for rule_seed, as its chosen member has them
	// Value is what the rule gives or, for rule_seed, the [Seed] that it chooses. It is nil if
	// there is no circuit, or the circuit lacks the rule's stage or a field that it names.
	Value any
}

// Preview works out the rule with a key, as p has it, on one of this search's records, which may
// be nil. If the rule fails there, the terms come with a [*RuleError].
func (s *Search) Preview(r *Record, p Params, key string) (preview Preview, err error) {
	rule := rules[key]
	if rule == nil {
		return preview, fmt.Errorf("%q is not the key of a rule, such as rule_seed", key)
	}
	if _, err := compiled(key, rule.text(&p)); err != nil {
		return preview, err
	}
	sc := &scope{Row: Row{&Record{Params: &p}, s.problem}, search: s}
	reached := r.complete() && (r.Decision != nil || key == "rule_proposer" || key == "rule_seed")
	if reached {
		if err := s.checkState(r.Before); err != nil {
			return preview, err
		}
		*sc.Record = *r
		sc.Params = &p
		var failure *RuleError
		if preview.Value, failure = sc.preview(rule); failure != nil {
			err = failure
		}
	}
	for _, t := range rule.terms {
		shown := Term{Name: t.name, Meaning: t.meaning}
		if reached || t.ofParams {
			shown.Value = t.get(sc)
		}
		preview.Terms = append(preview.Terms, shown)
	}
	return preview, err
}

func (sc *scope) preview(r *rule) (any, *RuleError) {
	sc.paper = sc.paperValue(r.Key)
	if r.Key != "rule_energy" {
		sc.beginDraws(r)
	}
	switch set := r.text(sc.Params) != ""; {
	case r.Key != "rule_seed" && set:
		return evaluate(r.Key, sc)
	case r.Key != "rule_seed":
		return sc.paper, nil
	case set:
		seed, err := sc.lowestScored()
		if err != nil {
			return nil, err
		}
		return seed, nil
	}
	frontier := sc.Before.Members()
	i := max(slices.Index(frontier, sc.Seed.Member), 0)
	sc.member, sc.service = Seed{frontier[i], i + 1}, sc.Before.service.of(frontier)[i]
	return nil, nil
}

// paperValue returns what the paper's equation gives in a rule's place, on a finished record.
func (sc *scope) paperValue(key string) any {
	p, d, before := sc.Params, sc.Decision, sc.Before.Controller
	budget := p.Budget(sc.Problem.N())
	switch key {
	case "rule_proposer":
		return string(p.proposerAt(sc.Circuit, budget))
	case "rule_jitter":
		return before.jitterChance(p)
	case "rule_gamma":
		_, factor := p.annealedAt(sc.Circuit, budget)
		return factor
	case "rule_energy":
		return p.paperEnergy(sc.Outcome).Total()
	case "rule_qualify":
		return p.Window(sc.Outcome.Shots).Qualifies(sc.Outcome)
	case "rule_accept":
		return d.Verdict.metropolis()
	case "rule_step":
		_, noise := sc.search.verdictDraws(sc.Circuit)
		return before.S + p.stepChange(d.Next.Rate, noise)
	case "rule_t":
		angle, _ := sc.correctedT()
		return sinSquared(angle)
	}
	return nil
}

// Qualifies reports whether a circuit with some counts would qualify under p. Whatever else
// rule_qualify names is as in the record, which may be nil; where the rule fails, none does.
func (s *Search) Qualifies(r *Record, p *Params, o Outcome) bool {
	paper := p.Window(o.Shots).Qualifies(o)
	if p.RuleQualify == "" {
		return paper
	}
	start := s.start
	other := Record{Circuit: 1, Round: 1, Proposer: Quantum, Seed: Seed{start.Held, 1}, Before: start, After: start}
	if r.complete() {
		other = *r
	}
	d := Decision{Trial: other.Before.Controller.Retained, Next: other.Before.Controller, Verdict: Verdict{First: true}}
	if other.Decision != nil {
		d = *other.Decision
	}
	d.Energy = p.PseudoEnergy(o)
	d.Verdict.Delta = d.Energy.Total() - d.Verdict.RetainedEnergy
	other.Params, other.Outcome, other.Decision = p, o, &d
	value, err := evaluate("rule_qualify", &scope{Row: Row{&other, s.problem}, search: s, paper: paper})
	return value == true || value == nil && err == nil && paper
}
