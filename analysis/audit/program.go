package audit

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/search"
)

// An edit changes the paper's equations.
type edit struct {
	name, text string             // of one step
	constants  map[string]float64 // in place of the parameters
}

type programKey struct {
	params   search.Params
	proposer search.Mode
}

// A list is what a program is made from.
type list struct {
	steps     []step
	constants map[string]float64
}

// program binds the steps under some parameters to the trace.
func (w *walk) program(key programKey) []*equation {
	p, proposer := key.params, key.proposer
	if program, known := w.programs[key]; known {
		return program
	}
	if w.lists[key].steps == nil {
		w.lists[key] = list{stepsOf(p, proposer, w.trace.columns, w.trace.N), constantsOf(p, w.trace.N)}
		w.listed = append(w.listed, w.lists[key].steps...)
	}
	steps, constants := w.lists[key].steps, w.lists[key].constants
	given := map[string]bool{"circuit": true}
	var program []*equation
	for _, s := range steps {
		e := &equation{step: s, slot: w.slot(s.name), again: given[s.name]}
		e.column = slices.Index(w.trace.columns, s.name)
		if s.name == w.name && s.text != "" {
			e.text = w.text
		}
		if e.text != "" {
			if _, known := w.compiled[e.name+e.text]; !known {
				w.compiled[e.name+e.text] = compile(e.step)
			}
			e.compiled = w.compiled[e.name+e.text]
		}
		if e.formula != nil {
			e.evaluator = e.formula.Evaluator()
			for _, name := range e.formula.Names {
				e.inputs = append(e.inputs, w.bind(name, s.rule != "", given, constants))
				e.inputs[len(e.inputs)-1].condition = isCondition(name)
			}
		}
		e.values = make([]span, len(e.inputs))
		program, given[s.name] = append(program, e), true
	}
	if w.focus != "" {
		program = behind(program, w.focus)
	}
	w.programs[key] = program
	return program
}

func (w *walk) bind(name string, inRule bool, given map[string]bool, constants map[string]float64) input {
	if value, isConstant := constants[name]; isConstant && !given[name] {
		return input{name: name, constant: value, unit: either(numericParameters[name] && !inRule, math.Pi/180, 1), slot: -1}
	}
	in, of := input{name: name}, name
	if name == "t_before" && inRule {
		of = "t_retained_before"
	} else if name != "a_next" && strings.HasPrefix(name, "a_") {
		in.angle, of = true, cmp.Or(angles[name], name[2:])
	}
	if field, after := strings.CutSuffix(of, "_after"); after { // only a slip looks ahead
		return input{name: name, slot: w.slot(field), ahead: 1 + slices.Index(w.trace.columns, field)}
	}
	of, in.before = strings.CutSuffix(of, "_before")
	in.slot, in.before = w.slot(of), in.before || !given[of]
	return in
}

// behind keeps the equations of a field, and of all that it rests on and the trace lacks. Other columns are only read.
func behind(program []*equation, field string) (kept []*equation) {
	needed := map[int]bool{}
	for grown := true; grown; {
		grown = false
		for _, e := range program {
			if e.name == field || needed[e.slot] && e.column < 0 {
				for _, in := range e.inputs {
					grown, needed[in.slot] = grown || !needed[in.slot], true
				}
			}
		}
	}
	for _, e := range program {
		if e.name != field && e.column >= 0 && e.name != "kt" { // whose parameter has more digits than its column
			e.formula, e.law, e.inputs, e.values = nil, nil, nil, nil
		}
		if e.name == field || needed[e.slot] {
			kept = append(kept, e)
		}
	}
	return kept
}
