package audit

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// differ notes that a cell is none of the expected values.
func (w *walk) differ(e *equation, at int, expected span) {
	r, d := w.trace.rows[at], w.difference(e, at)
	got := r.cells[e.column].value
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.7g", expected.middle()), 64) // its further digits are slack
	d.Expected, d.Got = typed(e.name, rounded), typed(e.name, got)
	if w.trace.start == nil && r.circuit == 1 {
		unprinted := w.feeding(e, func(part *equation, in input) bool { return part.column < 0 && !in.before })
		d.fromStart = slices.ContainsFunc(unprinted, func(part *equation) bool {
			return slices.ContainsFunc(part.inputs, func(in input) bool { return in.before })
		})
	}
	if w.focus != "" { // a trial of a slip needs no evidence
		if !d.fromStart {
			w.differences = append(w.differences, d)
		}
		return
	}
	var values []string
	for _, part := range w.parts(e) {
		for i, in := range part.inputs {
			_, isDraw := draws[in.name]
			if value := part.values[i]; value.known() && (!isDraw || value != drawRange(in.name)) {
				before := either(in.before && !strings.HasSuffix(in.name, "_before"), " (before)", "")
				_, isField := fieldKinds[in.name]
				derived := either(isField && in.slot >= 0 && !slices.Contains(w.trace.columns, in.name), " (worked out)", "")
				values = appendNew(values, in.name+before+" = "+written(in.name, value)+derived)
			}
		}
	}
	d.Evidence = fmt.Sprintf("The trace has %s, and the equation gives %s%s.", written(e.name, exactly(got)),
		written(e.name, expected), either(values == nil || e.text == e.name, "", ", from "+strings.Join(values, ", ")))
	w.differences = append(w.differences, d)
}

// parts lists an equation, and those that give its own terms which are no field, such as C.
func (w *walk) parts(e *equation) []*equation {
	return w.feeding(e, func(part *equation, in input) bool {
		_, isField := fieldKinds[part.name]
		return !isField && !in.before && slices.Contains(e.inputs, in)
	})
}

// feeding lists an equation and then, the nearest first, those of its inputs that pass a test.
func (w *walk) feeding(e *equation, follows func(*equation, input) bool) []*equation {
	list := []*equation{e}
	for i := 0; i < len(list); i++ {
		for _, in := range list[i].inputs {
			for _, part := range w.current {
				if part.slot == in.slot && part.formula != nil && follows(part, in) && !slices.Contains(list, part) {
					list = append(list, part)
				}
			}
		}
	}
	return list
}

func (w *walk) difference(e *equation, at int) Difference {
	var lines []string
	for _, part := range w.parts(e) {
		lines = append(lines, part.stated(part.text))
	}
	return Difference{
		Circuit: w.trace.rows[at].number, Row: at, Field: e.name, Stage: e.stage, Equation: strings.Join(lines, "; "),
	}
}

// stated writes the equation with some text.
func (e *equation) stated(text string) string {
	switch {
	case e.law != nil:
		return e.name + " is drawn by the geometric law"
	case e.folded:
		return e.name + " = sin²(" + text + ")"
	case text == e.name:
		return e.name + " is the parameter"
	}
	return e.name + " = " + text
}

// written gives a span as one value, unless it is wider than rounding makes it.
func written(name string, s span) string {
	switch {
	case isCondition(name):
		return either(s.low == s.high, fmt.Sprint(s.low != 0), "unknown")
	case s.high-s.low > 0.1*math.Abs(s.middle()) && s.high-s.low > 0.011:
		return fmt.Sprintf("%.4g to %.4g", s.low, s.high)
	}
	return fmt.Sprintf("%.6g", s.middle())
}
