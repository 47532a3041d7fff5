// Package breakpoint compiles and tests conditions on the fields of a record, such as
// "f_qip < 0.6 && !accepted". The names are those of package field, and the language is
// that of https://expr-lang.org, with abs, min and max as its only functions.
package breakpoint

import (
	"slices"
	"strings"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/vm"

	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search/formula"
)

// functions are all that a condition may call. The rest of expr's library is
// off, so that none of its names shadows a field such as round.
var functions = []string{"abs", "min", "max"}

// A Condition is a compiled test of a record. It is safe for concurrent use.
type Condition struct {
	text    string
	fields  []field.Field // those that it names, in order of appearance
	program *vm.Program
}

// Compile checks a condition. Its error is always a [*Fault].
func Compile(text string) (*Condition, error) {
	c := &Condition{text: strings.Join(strings.Fields(text), " ")}
	if c.text == "" {
		return nil, &Fault{Reason: "it is empty; try f_qip < 0.6 && !accepted"}
	}
	tree, err := parser.Parse(c.text)
	if err != nil {
		return nil, (*Fault)(formula.FaultOf(c.text, err))
	}
	names := nameCheck{condition: c}
	if ast.Walk(&tree.Node, &names); names.fault != nil {
		return nil, names.fault
	}

	types := map[string]any{}
	for _, f := range c.fields {
		types[f.Name] = f.Zero
	}
	if c.program, err = expr.Compile(c.text, expr.Env(types), expr.AsBool()); err != nil {
		return nil, (*Fault)(formula.FaultOf(c.text, err))
	}
	return c, nil
}

// nameCheck collects the fields that a condition names, and finds the first name that is not one.
type nameCheck struct {
	condition *Condition
	fault     *Fault
}

func (n *nameCheck) Visit(node *ast.Node) {
	if n.fault != nil {
		return
	}
	c, at := n.condition, (*node).Location().From
	switch node := (*node).(type) {
	case *ast.BuiltinNode:
		if !slices.Contains(functions, node.Name) {
			n.fault = &Fault{c.text, at, "the only functions are " + strings.Join(functions, ", ")}
		}
	case *ast.IdentifierNode:
		f, ok := field.Named(node.Value)
		if !ok {
			n.fault = &Fault{c.text, at, unknownName(node.Value)}
		} else if !slices.ContainsFunc(c.fields, func(seen field.Field) bool { return seen.Name == f.Name }) {
			c.fields = append(c.fields, f)
		}
	}
}

// String returns the condition as it was written.
func (c *Condition) String() string { return c.text }

// Holds tests a row. It is false of a row that lacks a field which the condition
// names, and where the arithmetic fails, as in a remainder by zero.
func (c *Condition) Holds(row field.Row) bool {
	values := make(map[string]any, len(c.fields))
	for _, f := range c.fields {
		v := f.Of(row)
		if v == nil {
			return false
		}
		values[f.Name] = v
	}
	result, err := expr.Run(c.program, values)
	return err == nil && result == true
}

// Explain returns the condition with the values that it saw in a row.
func (c *Condition) Explain(row field.Row) string {
	var values []string
	for _, f := range c.fields {
		values = append(values, f.Name+" = "+f.Text(row))
	}
	if values == nil {
		return c.text
	}
	return c.text + " (" + strings.Join(values, ", ") + ")"
}

// A Set is a list of breakpoints.
type Set []*Condition

// CompileAll compiles each text, and stops at the first fault.
func CompileAll(texts []string) (Set, error) {
	var set Set
	for _, text := range texts {
		c, err := Compile(text)
		if err != nil {
			return nil, err
		}
		set = append(set, c)
	}
	return set, nil
}

// Hit returns the first breakpoint that holds of a row, or nil.
func (s Set) Hit(row field.Row) *Condition {
	for _, c := range s {
		if c.Holds(row) {
			return c
		}
	}
	return nil
}
