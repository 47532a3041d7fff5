// Package formula compiles the arithmetic part of expr (https://expr-lang.org): numbers, true and false, a few
// words, operators, ?: and some functions. A formula has no loop, list or variable, and sees only the values that
// it is given, so one from a stranger's file is safe to evaluate.
package formula

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/checker"
	"github.com/expr-lang/expr/compiler"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/vm"

	"github.com/qips-explorer/qips/search/suggest"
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

	program *vm.Program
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
	c := inspector{Grammar: grammar, text: text, examples: map[string]any{}}
	if c.check(tree.Node); c.fault != nil {
		return nil, c.fault
	}
	// expr.Compile would type the tree before it is patched, and keep some of those types.
	ast.Walk(&tree.Node, allFloats{})
	config := conf.New(c.examples)
	for _, option := range functionOptions() {
		option(config)
	}
	if _, err := checker.Check(tree, config); err != nil {
		return nil, FaultOf(text, err)
	}
	ast.Walk(&tree.Node, &c)
	if c.checkResult(tree.Node); c.fault != nil {
		return nil, c.fault
	}
	if c.program, err = compiler.Compile(tree, config); err != nil {
		return nil, FaultOf(text, err)
	}
	return &c.Formula, nil
}

// An Evaluator works one formula out again and again, on one goroutine.
type Evaluator struct {
	Values map[string]any // of the formula's names, each of the type that it was compiled with

	program *vm.Program
	machine vm.VM
}

// Evaluator returns one with no values yet.
func (f *Formula) Evaluator() *Evaluator {
	return &Evaluator{Values: make(map[string]any, len(f.Names)), program: f.program}
}

// Result returns the formula's value, or nil if a name has none.
func (e *Evaluator) Result() any {
	result, _ := e.machine.Run(e.program, e.Values)
	return result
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

// An inspector refuses all but arithmetic, and stops at the first fault.
type inspector struct {
	Grammar
	Formula
	text     string
	examples map[string]any
	parts    int
	fault    *Fault
}

var operators = strings.Fields("+ - * / % ** ^ == != < <= > >= && || and or")

func (c *inspector) refuse(node ast.Node, format string, args ...any) {
	if c.fault == nil {
		c.fault = &Fault{c.text, node.Location().From, fmt.Sprintf(format, args...)}
	}
}

func (c *inspector) check(nodes ...ast.Node) {
	for _, node := range nodes {
		if c.parts++; c.parts > mostParts {
			c.refuse(node, "it has too many parts; write it more simply")
		}
		if c.fault != nil {
			return
		}
		switch node := node.(type) {
		case *ast.IntegerNode, *ast.FloatNode, *ast.BoolNode:
		case *ast.StringNode:
			c.checkWord(node)
		case *ast.IdentifierNode:
			c.checkName(node)
		case *ast.UnaryNode:
			c.check(node.Node)
		case *ast.BinaryNode:
			if !slices.Contains(operators, node.Operator) {
				c.refuse(node, "a formula has no operator %s; it has %s", node.Operator, strings.Join(operators, " "))
			}
			c.check(node.Left, node.Right)
		case *ast.ConditionalNode:
			c.check(node.Cond, node.Exp1, node.Exp2)
		case *ast.BuiltinNode:
			c.checkCall(node, node.Name, node.Arguments)
		case *ast.CallNode:
			if name, ok := node.Callee.(*ast.IdentifierNode); ok {
				c.checkCall(name, name.Value, node.Arguments)
			} else {
				c.refuse(node, "write a function's bare name, as in exp(x)")
			}
		default:
			c.refuse(node, "a formula has only numbers, names, operators, functions and a ? b : c")
		}
	}
}

func (c *inspector) checkWord(node *ast.StringNode) {
	switch word, known := node.Value, c.Grammar.Words; {
	case !slices.Contains(known, word):
		c.refuse(node, "%q is not among %s; the nearest is %q",
			word, strings.Join(known, ", "), suggest.Nearest(word, known))
	case !slices.Contains(c.Formula.Words, word):
		c.Formula.Words = append(c.Formula.Words, word)
	}
}

func (c *inspector) checkName(node *ast.IdentifierNode) {
	name := node.Value
	example, err := c.Name(name)
	switch {
	case err != nil && functions[name].of != nil:
		c.refuse(node, "%s is a function; write %s", name, functions[name].usage)
	case err != nil && slices.Contains(c.Grammar.Words, name):
		c.refuse(node, "write %q in quotes, which a shell keeps only inside single ones", name)
	case err != nil:
		c.refuse(node, "%v", err)
	case c.examples[name] == nil:
		c.examples[name], c.Names = example, append(c.Names, name)
	}
}

func (c *inspector) checkCall(node ast.Node, name string, arguments []ast.Node) {
	f, known := functions[name]
	switch {
	case !known:
		c.refuse(node, "there is no function %q; the nearest is %q", name, suggest.Nearest(name, Functions()))
	case len(arguments) != f.arguments && (!f.more || len(arguments) < f.arguments):
		c.refuse(node, "write %s", f.usage)
	}
	c.check(arguments...)
}

// Visit refuses what expr's check of types allows.
func (c *inspector) Visit(node *ast.Node) {
	switch node := (*node).(type) {
	case *ast.ConditionalNode:
		if node.Exp1.Type() != node.Exp2.Type() {
			c.refuse(node.Exp2, "both sides of a choice must be of one kind, such as two numbers")
		}
	case *ast.BinaryNode:
		if node.Type().Kind() == reflect.String {
			c.refuse(node, "texts cannot be joined")
		}
	}
}

func (c *inspector) checkResult(node ast.Node) {
	switch want := reflect.TypeOf(c.Result); {
	case node.Type() == want:
	case want.Kind() == reflect.Bool:
		c.refuse(node, "it must be true or false; compare the value with something")
	case want.Kind() == reflect.String:
		c.refuse(node, "it must give one name in quotes, such as %q", c.Grammar.Words[0])
	default:
		c.refuse(node, "it must give a number; a condition gives one as in a > b ? 1 : 0")
	}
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
