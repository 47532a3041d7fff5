// Package formula compiles the arithmetic part of expr (https://expr-lang.org): numbers, true and false, a few
// words, operators, ?: and some functions. A formula has no loop, list or variable, and sees only the values that
// it is given, so one from a stranger's file is safe to evaluate.
//
// expr parses it. Its own machine allocates for each intermediate value, which is too slow for a
// formula that scores a whole frontier before every circuit, so the tree becomes closures instead.
package formula

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/expr-lang/expr/parser"
)

// A Grammar says what a formula may mention, and what it must give. A type is shown by an example:
// a float64, which every number is, a bool or a string.
type Grammar struct {
	Name   func(name string) (example any, err error) // the error says why the name cannot be used
	Words  []string                                   // the texts that it may quote; at least one
	Result any
}

// A Formula has been checked and compiled. It is safe for concurrent use.
type Formula struct {
	Names, Words []string // those that it mentions, in order of appearance

	root  part
	words []string // of the grammar
}

// Limits of a formula. The parts are counted apart from the characters because
// a < b < c holds b twice, so that nesting doubles the work at each level.
const mostCharacters, mostParts = 1000, 1000

// Compile checks a formula. Its error is always a [*Fault].
func Compile(text string, grammar Grammar) (*Formula, error) {
	if fault := checkCharacters(text); fault != nil {
		return nil, fault
	}
	tree, err := parser.Parse(text)
	if err != nil {
		return nil, FaultOf(text, err)
	}
	c := compiler{grammar: grammar, text: text, Formula: Formula{words: grammar.Words}}
	c.root = c.compile(tree.Node)
	if c.need(tree.Node, c.root, kindOf(grammar.Result)); c.fault != nil {
		return nil, c.fault
	}
	return &c.Formula, nil
}

// An Evaluator works one formula out again and again, on one goroutine.
type Evaluator struct {
	formula *Formula
	values  []float64
}

// Evaluator returns one with no values yet.
func (f *Formula) Evaluator() Evaluator { return Evaluator{f, make([]float64, len(f.Names))} }

// Set gives Names[i] a value of the type that it was compiled with.
func (e Evaluator) Set(i int, value any) {
	switch value := value.(type) {
	case float64:
		e.values[i] = value
	case bool:
		e.values[i] = truth(value)
	case string:
		e.values[i] = float64(slices.Index(e.formula.words, value))
	}
}

// Result returns the formula's value, or nil for a text that is none of the grammar's words.
func (e Evaluator) Result() any {
	switch x := e.formula.root.of(e.values); {
	case e.formula.root.kind == number:
		return x
	case e.formula.root.kind == condition:
		return x != 0
	case x >= 0:
		return e.formula.words[int(x)]
	}
	return nil
}

func checkCharacters(text string) *Fault {
	runes := []rune(text)
	if len(runes) > mostCharacters {
		return &Fault{Reason: fmt.Sprintf("it has %d characters, and a formula has at most %d", len(runes),
			mostCharacters)}
	}
	for at, r := range runes {
		switch {
		case r > unicode.MaxASCII || unicode.IsControl(r):
			return &Fault{text, at, fmt.Sprintf("%q is no part of a formula; write it in plain ASCII", r)}
		case strings.HasPrefix(text[at:], "//"), strings.HasPrefix(text[at:], "/*"):
			// expr would take the rest for a comment.
			return &Fault{text, at, "a formula has no comments; to divide and round down, write floor(a/b)"}
		}
	}
	return nil
}

// Split cuts a list of values at its commas, but for those within brackets, which belong to a formula.
func Split(list string) (values []string) {
	depth, start := 0, 0
	for at, r := range list {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth--
		case r == ',' && depth <= 0:
			values, start = append(values, list[start:at]), at+1
		}
	}
	return append(values, list[start:])
}
