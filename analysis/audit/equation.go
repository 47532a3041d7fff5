package audit

import (
	"math"
	"regexp"
	"strings"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/formula"
)

// A span holds all the values that a name may have. A condition is 0 or 1, and an unknown number is NaN.
type span struct{ low, high float64 }

func exactly(x float64) span { return span{x, x} }

func unknown(name string) span { return either(isCondition(name), span{0, 1}, exactly(math.NaN())) }

func (s span) known() bool     { return !math.IsNaN(s.low + s.high) }
func (s span) middle() float64 { return s.low/2 + s.high/2 }

// widened allows for arithmetic in single precision, or in another order.
func (s span) widened(share float64) span {
	return span{s.low - share*(math.Abs(s.low)+1e-3), s.high + share*(math.Abs(s.high)+1e-3)}
}

// angle returns the angles in 0–90° of which s is the sin².
func (s span) angle() span {
	return span{search.Controls{T: s.low}.Latents().T, search.Controls{T: s.high}.Latents().T}
}

// A compiled text has a nil formula if it cannot be evaluated.
type compiled struct {
	formula  *formula.Formula
	compares bool // so that it can give an answer even from an unknown value
}

var (
	notation = strings.NewReplacer("·", "*", "−", "-", "²", "^2", "⁴", "^4", "≥", ">=", "≤", "<=",
		"90°", "1.5707963267948966", "45°", "0.7853981633974483", "fold(", "(", // the angles here are folded already
		"if ", "", " then ", " ? ", " else ", " : ")
	factorNames = regexp.MustCompile(`\*([a-z_]+|\(not \w+\))`)
)

// plain writes the notation of the stages in the language of rules.
func plain(text string) string {
	text = notation.Replace(wrapped(wrapped(text, "sin²(", "sin(", ")^2"), "ceil(", "-floor(-(", "))"))
	return factorNames.ReplaceAllStringFunc(text, func(factor string) string {
		return either(isCondition(factor[1:]) || factor[1] == '(', "*("+factor[1:]+" ? 1 : 0)", factor)
	})
}

// wrapped replaces the opening and the closing of every call of a function.
func wrapped(text, call, opening, closing string) string {
	before, rest, found := strings.Cut(text, call)
	depth := 1
	for at, r := range rest {
		if depth += either(r == '(', 1, either(r == ')', -1, 0)); found && depth == 0 {
			return wrapped(before+opening+rest[:at]+closing+rest[at+1:], call, opening, closing)
		}
	}
	return text
}

func compile(s step) compiled {
	example := func(name string) any { return either[any](isCondition(name), false, 0.0) }
	text := either(s.rule == "", plain(s.text), s.text)
	f, _ := formula.Compile(text, formula.Grammar{ // a rule that names the proposer stays unchecked
		Name: func(name string) (any, error) { return example(name), nil }, Words: []string{""}, Result: example(s.name),
	})
	return compiled{f, strings.ContainsAny(text, "<>=")}
}

// An input says where an equation finds one of its names.
type input struct {
	name           string
	constant, unit float64 // whose product it is, since the stages take degrees in radians
	slot           int     // among the values of a row, or −1 for a constant
	before         bool
	angle          bool
	condition      bool
	ahead          int // if not 0, it is read from this column, counted from 1, before its step has come
}

// An equation is a step, ready to be worked out.
type equation struct {
	step
	compiled
	evaluator formula.Evaluator
	inputs    []input
	values    []span // of those, in the row at hand
	slot      int
	column    int  // of the trace, or −1
	again     bool // an earlier step has given the name, and this one only limits it
}

// at evaluates the equation, with whatever values it was last given.
func (e *equation) at() float64 { return number(e.evaluator.Result()) }

// corners gives the evaluator the middle of its inputs, and then every corner of those that are wider than some
// share. It reports false if there are too many, or if an unknown input would go unnoticed.
func (e *equation) corners(inputs []span, negligible float64, visit func()) bool {
	const mostLoose = 10
	var loose []int
	for i, in := range inputs {
		if !in.known() && e.compares {
			return false
		}
		e.evaluator.Set(i, either(e.inputs[i].condition, in.low, in.middle()))
		if in.high-in.low > negligible*math.Abs(in.middle()) {
			loose = append(loose, i)
		}
	}
	if len(loose) > mostLoose {
		return false
	}
	visit()
	for corner := range either(loose == nil, 0, 1<<len(loose)) {
		for bit, i := range loose {
			e.evaluator.Set(i, either(corner>>bit&1 == 0, inputs[i].low, inputs[i].high))
		}
		visit()
	}
	return true
}

// expected returns all that the equation can give from its inputs.
func (e *equation) expected(inputs []span) span {
	all := span{math.Inf(1), math.Inf(-1)}
	extend := func() { x := e.at(); all = span{min(all.low, x), max(all.high, x)} }
	if e.formula == nil || !e.corners(inputs, 0, extend) || !all.known() {
		return unknown(e.name)
	}
	return all
}

// freeDraw returns the input that is a draw whose value the trace lacks, or −1.
func (e *equation) freeDraw(inputs []span) int {
	for i, value := range inputs {
		if _, isDraw := draws[e.inputs[i].name]; !value.known() && isDraw && e.rule == "" {
			return i
		}
	}
	return -1
}
