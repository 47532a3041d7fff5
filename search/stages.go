package search

import (
	"slices"
	"strings"
)

// A Stage is one part of a circuit.
type Stage struct {
	Name      string
	Code      string // its line of pseudocode
	Sentence  string // what it does, in plain words
	Equations []Equation

	worked  func(Row) []Line
	outcome string // the name of the value that sums it up, if any
	always  bool   // it is part of a step without the controller too
}

// An Equation is one of the paper's, as we read it.
type Equation struct {
	Text string
	// Reads and Gives name fields and parameters, and those parts of a circuit
	// that are no number: the frontier, the angles, the state and the proposals.
	Reads, Gives []string
	Rule         string // the key of the parameter that replaces it, if any

	clauses []clause // a rule replaces them all, and gives the value of the last
}

// Stages lists what one circuit does, in order. A step that is not [Mode.Controlled]
// chooses its proposer and seed, makes its proposals and updates the frontier.
func Stages() []Stage { return cloned(stages) }

func cloned(stages []Stage) []Stage {
	all := slices.Clone(stages)
	for i := range all {
		all[i].Equations = slices.Clone(all[i].Equations)
		for j, e := range all[i].Equations {
			all[i].Equations[j].Reads, all[i].Equations[j].Gives = slices.Clone(e.Reads), slices.Clone(e.Gives)
		}
	}
	return all
}

// equation writes its Text from those clauses that hold in the paper's search.
func equation(gives, reads string, clauses ...clause) Equation {
	var texts []string
	for _, c := range clauses {
		if !c.variant {
			texts = append(texts, c.String())
		}
	}
	return Equation{
		Text: strings.Join(texts, "; "), Gives: strings.Fields(gives), Reads: strings.Fields(reads), clauses: clauses,
	}
}

func (e Equation) replacedBy(rule string) Equation { e.Rule = rule; return e }

func stage(name, code, sentence string, worked func(Row) []Line, equations ...Equation) Stage {
	return Stage{Name: name, Code: code, Sentence: sentence, Equations: equations, worked: worked}
}

func (s Stage) giving(outcome string) Stage { s.outcome = outcome; return s }
func (s Stage) inEveryMode() Stage          { s.always = true; return s }

// In reports whether a step went through the stage.
func (s Stage) In(r *Record) bool { return r.complete() && (s.always || r.Decision != nil) }

const (
	windowKeys     = " shots seed_min seed_max repeats_low repeats_high "
	trialFields    = " t u1 u2 v1 v2 w "
	retainedFields = " t_retained u1_retained u2_retained v1_retained v2_retained w_retained "
)

// Formulas returns the arithmetic of [Stages] as it stands under p for one proposer, by the name that each
// line gives. Rules are left out, and so is whatever the stages say in words.
func (p Params) Formulas(proposer Mode) map[string]string {
	row := Row{Record: &Record{Params: &p, Proposer: proposer, Decision: new(Decision)}}
	formulas := map[string]string{}
	for _, e := range equations() {
		for _, c := range e.clauses {
			if c.formula != "" && c.in(row) {
				formulas[c.name] = c.formula
			}
		}
	}
	return formulas
}
