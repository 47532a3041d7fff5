package search

import (
	"fmt"
	"math"
	"strings"

	"github.com/qips-explorer/qips/search/formula"
)

const rulesGroup = "Rules"

// anyNumber is as wide as it can be while differences and sums of its numbers stay finite.
var anyNumber = span{min: -1e100, max: 1e100}

// A rule is a parameter whose formula replaces an equation.
type rule struct {
	Parameter
	number  int    // among the rules; it keeps their random streams apart
	terms   []term // that its formula may name
	grammar formula.Grammar
}

// rules holds each by its key. It is filled in by init, since the table of parameters needs it too.
var rules = map[string]*rule{}

func init() {
	for _, d := range table {
		if d.Formula {
			r := &rule{Parameter: d, number: len(rules), terms: termsOf(d.Key)}
			r.grammar = formula.Grammar{Name: r.example, Words: stepModes(), Result: d.result}
			rules[d.Key] = r
		}
	}
}

// formulas lists the texts of the rules, in the order of their numbers.
func (p *Params) formulas() [9]string {
	return [...]string{
		p.RuleProposer, p.RuleSeed, p.RuleJitter, p.RuleGamma, p.RuleEnergy,
		p.RuleQualify, p.RuleAccept, p.RuleStep, p.RuleT,
	}
}

// Ruled reports whether a rule or a policy is set, so that the search is not the paper's.
func (p Params) Ruled() bool { return p.formulas() != [9]string{} || p.Policy != "" }

// Rules returns the rules that are set, and any policy, as changes from the paper's.
func (p Params) Rules() (set []Change) {
	for _, d := range table {
		if d.Group == rulesGroup && d.text(&p) != d.Default {
			set = append(set, Change{d.Key, d.Default, d.text(&p)})
		}
	}
	return set
}

// Label is [Mode.Label], and says if the rules are not the paper's.
func (p Params) Label() string {
	if p.Ruled() {
		return p.Mode.Label() + " with own rules"
	}
	return p.Mode.Label()
}

func (d Parameter) setFormula(p *Params, text string) error {
	text = tidied(text)
	if _, err := compiled(d.Key, text); err != nil {
		return fmt.Errorf("%s cannot be used: %w", d.Key, err)
	}
	d.value(p).SetString(text)
	return nil
}

// tidied puts a formula on one line, with single spaces.
func tidied(text string) string { return strings.Join(strings.Fields(text), " ") }

// resultRange says in words what a rule must give.
func (d Parameter) resultRange() string {
	switch {
	case d.result == "":
		return "a mode's name"
	case d.result == false:
		return "true or false"
	case d.Max == anyNumber.max:
		return "a finite number"
	}
	return fmt.Sprintf("a number from %v to %v", d.Min, d.Max)
}

// A program is a rule's formula, ready to evaluate.
type program struct {
	*formula.Formula
	rule  *rule
	terms []term // those that it names
	draws bool   // one of them is random
}

type compilation struct {
	program *program
	err     error
}

// programs lets Params hold a rule as plain text, and so stay comparable.
var programs memo[[2]string, compilation]

// compiled returns nil for the paper's rule. Its error is a [*formula.Fault].
func compiled(key, text string) (*program, error) {
	if text == "" {
		return nil, nil
	}
	const remembered = 256
	c := programs.get([2]string{key, text}, remembered, func() compilation {
		r := rules[key]
		f, err := formula.Compile(tidied(text), r.grammar) // a program may have set the field itself
		if err != nil {
			return compilation{err: err}
		}
		p := &program{Formula: f, rule: r}
		for _, name := range f.Names {
			p.terms = append(p.terms, r.terms[r.find(name)])
			p.draws = p.draws || name == "uniform" || name == "normal"
		}
		return compilation{program: p}
	})
	return c.program, c.err
}

// stepModes lists the modes that one step can have.
func stepModes() (names []string) {
	for _, mode := range Modes() {
		if !mode.Hybrid() {
			names = append(names, string(mode))
		}
	}
	return names
}

// A RuleError says that a rule gave no usable value.
type RuleError struct {
	Circuit int
	Key     string
	Formula string
	Value   any    // what it gave
	Inputs  []Term // the names in the formula

	// Finished is the circuit, if the rule failed after its shots. The paper's rule has stood in,
	// so that a caller who has paid for the shots can keep them.
	Finished *Record
}

// Error names the circuit, the rule and its inputs.
func (e *RuleError) Error() string {
	var inputs []string
	for _, input := range e.Inputs {
		inputs = append(inputs, input.Name+" = "+input.Text())
	}
	text := fmt.Sprintf("at circuit %d, %s = %s gave %s", e.Circuit, e.Key, e.Formula, exactText(e.Value))
	if inputs != nil {
		text += " from " + strings.Join(inputs, ", ")
	}
	if r := rules[e.Key]; r != nil {
		text += "; change it to give " + r.resultRange()
	}
	return text
}

// exactText does not round 1.00001 into the range that it has left.
func exactText(value any) string {
	if x, ok := value.(float64); ok && math.Abs(x-math.Round(x)) < 1e-3 {
		return fmt.Sprint(x)
	}
	return valueText(value)
}

// ruled returns what a rule gives, or the paper's value if the rule is empty or has to be skipped.
func ruled[T float64 | bool | string](st *step, key, text string, paper T) T {
	if text == "" {
		return paper
	}
	value, err := evaluate(key, &scope{Row: st.Row, search: st.search, paper: paper})
	if value == nil {
		st.skip(key, err)
		return paper
	}
	return value.(T)
}

// skip notes that the paper's rule has stood in for one, which has failed unless err is nil.
func (st *step) skip(key string, err *RuleError) {
	if st.Decision != nil {
		st.Decision.SkippedRules = append(st.Decision.SkippedRules, key)
	}
	if err != nil && st.failure == nil {
		err.Circuit, st.failure = st.Circuit, err
	}
}

// evaluate works out a rule that is set. The value is nil after an error, and
// with none if the rule names a field that the circuit lacks.
func evaluate(key string, sc *scope) (any, *RuleError) {
	p, err := sc.open(key)
	if err != nil {
		return nil, err
	}
	evaluator := p.Evaluator()
	for i, t := range p.terms {
		value := t.get(sc)
		if value == nil {
			return nil, nil
		}
		evaluator.Set(i, value)
	}
	return p.checked(evaluator, sc)
}

// open readies the scope for a rule that is set.
func (sc *scope) open(key string) (*program, *RuleError) {
	r := rules[key]
	text := sc.Params.formulas()[r.number]
	p, err := compiled(key, text)
	if err != nil { // only parameters that were never validated get here
		return nil, &RuleError{Circuit: sc.Circuit, Key: key, Formula: text}
	}
	if p.draws {
		sc.beginDraws(r)
	}
	return p, nil
}

// checked returns the evaluator's result if it is in the rule's range.
func (p *program) checked(e formula.Evaluator, sc *scope) (any, *RuleError) {
	value := e.Result()
	if x, number := value.(float64); value != nil && (!number || p.rule.Min <= x && x <= p.rule.Max) {
		return value, nil
	}
	err := &RuleError{Circuit: sc.Circuit, Key: p.rule.Key, Formula: p.rule.text(sc.Params), Value: value}
	for _, t := range p.terms {
		err.Inputs = append(err.Inputs, Term{t.name, t.meaning, t.get(sc)})
	}
	return nil, err
}

// lowestScored returns the member that rule_seed scores lowest, or the best of several, and leaves the scope on it.
func (sc *scope) lowestScored() (Seed, *RuleError) {
	p, err := sc.open("rule_seed")
	if err != nil {
		return Seed{}, err
	}
	frontier := sc.Before.Members()
	services, evaluator := sc.Before.service.of(frontier), p.Evaluator()
	chosen, lowest := sc.candidate, math.Inf(1)
	for i, member := range frontier {
		sc.member, sc.service = Seed{member, i + 1}, services[i]
		for k, t := range p.terms {
			if i == 0 || t.ofMember {
				evaluator.Set(k, t.get(sc))
			}
		}
		score, err := p.checked(evaluator, sc)
		if err != nil {
			return Seed{}, err
		}
		if score.(float64) < lowest {
			chosen, lowest = sc.candidate, score.(float64)
		}
		if p.draws {
			sc.draw()
		}
	}
	sc.candidate = chosen
	return chosen.member, nil
}
