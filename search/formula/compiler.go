package formula

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/qips-explorer/qips/search/suggest"
)

// A part is a compiled piece of a formula, which is given the values of the names.
type part struct {
	kind kind
	of   func(values []float64) float64
}

func constant(k kind, x float64) part { return part{k, func([]float64) float64 { return x }} }

func (p part) mapped(f func(float64) float64) part {
	return part{p.kind, func(v []float64) float64 { return f(p.of(v)) }}
}

func (p part) combined(gives kind, f func(a, b float64) float64, other part) part {
	return part{gives, func(v []float64) float64 { return f(p.of(v), other.of(v)) }}
}

// A compiler turns expr's tree into parts. It refuses all but arithmetic, and keeps the first fault.
type compiler struct {
	Formula
	grammar Grammar
	text    string
	parts   int
	fault   *Fault
}

func (c *compiler) refuse(node ast.Node, format string, args ...any) part {
	if c.fault == nil {
		c.fault = &Fault{c.text, node.Location().From, fmt.Sprintf(format, args...)}
	}
	return part{}
}

// need refuses a part of another kind.
func (c *compiler) need(node ast.Node, p part, k kind) part {
	switch {
	case p.kind == k:
		return p
	case k == condition:
		return c.refuse(node, "true or false must stand here; compare the value with something")
	case k == word:
		return c.refuse(node, "a name in quotes must stand here, such as %q", c.words[0])
	}
	return c.refuse(node, "a number must stand here; a condition gives one as in a > b ? 1 : 0")
}

func (c *compiler) compileAs(k kind, node ast.Node) part { return c.need(node, c.compile(node), k) }

func (c *compiler) compile(node ast.Node) part {
	if c.parts++; c.parts > mostParts || c.fault != nil {
		return c.refuse(node, "it has too many parts; write it more simply")
	}
	switch node := node.(type) {
	case *ast.IntegerNode:
		return constant(number, float64(node.Value))
	case *ast.FloatNode:
		return constant(number, node.Value)
	case *ast.BoolNode:
		return constant(condition, truth(node.Value))
	case *ast.StringNode:
		return c.word(node)
	case *ast.IdentifierNode:
		return c.name(node)
	case *ast.UnaryNode:
		return c.unary(node)
	case *ast.BinaryNode:
		return c.binary(node)
	case *ast.ConditionalNode:
		return c.choice(node)
	case *ast.BuiltinNode:
		return c.call(node, node.Name, node.Arguments)
	case *ast.CallNode:
		if name, ok := node.Callee.(*ast.IdentifierNode); ok {
			return c.call(name, name.Value, node.Arguments)
		}
		return c.refuse(node, "write a function's bare name, as in exp(x)")
	}
	return c.refuse(node, "a formula has only numbers, names, operators, functions and a ? b : c")
}

func (c *compiler) word(node *ast.StringNode) part {
	i := slices.Index(c.words, node.Value)
	if i < 0 {
		return c.refuse(node, "%q is not among %s; the nearest is %q",
			node.Value, strings.Join(c.words, ", "), suggest.Nearest(node.Value, c.words))
	}
	if !slices.Contains(c.Words, node.Value) {
		c.Words = append(c.Words, node.Value)
	}
	return constant(word, float64(i))
}

func (c *compiler) name(node *ast.IdentifierNode) part {
	name := node.Value
	example, err := c.grammar.Name(name)
	switch {
	case err != nil && usage(name) != "":
		return c.refuse(node, "%s is a function; write %s", name, usage(name))
	case err != nil && slices.Contains(c.words, name):
		return c.refuse(node, "write %q in quotes, which a shell keeps only inside single ones", name)
	case err != nil:
		return c.refuse(node, "%v", err)
	case !slices.Contains(c.Names, name):
		c.Names = append(c.Names, name)
	}
	i := slices.Index(c.Names, name)
	return part{kindOf(example), func(v []float64) float64 { return v[i] }}
}

func (c *compiler) unary(node *ast.UnaryNode) part {
	switch cmp.Or(spellings[node.Operator], node.Operator) {
	case "!":
		return c.compileAs(condition, node.Node).mapped(func(x float64) float64 { return 1 - x })
	case "-":
		return c.compileAs(number, node.Node).mapped(func(x float64) float64 { return -x })
	}
	return c.compileAs(number, node.Node)
}

func (c *compiler) binary(node *ast.BinaryNode) part {
	op, known := operators[cmp.Or(spellings[node.Operator], node.Operator)]
	if !known {
		return c.refuse(node, "a formula has no operator %s", node.Operator)
	}
	left := c.compile(node.Left)
	if op.takes == alike {
		op.takes = left.kind
	}
	return c.need(node.Left, left, op.takes).combined(op.gives, op.of, c.compileAs(op.takes, node.Right))
}

func (c *compiler) choice(node *ast.ConditionalNode) part {
	test, yes := c.compileAs(condition, node.Cond), c.compile(node.Exp1)
	no := c.compileAs(yes.kind, node.Exp2)
	return part{yes.kind, func(v []float64) float64 {
		if test.of(v) != 0 {
			return yes.of(v)
		}
		return no.of(v)
	}}
}

func (c *compiler) call(node ast.Node, name string, arguments []ast.Node) part {
	argument := func(i int) part { return c.compileAs(number, arguments[i]) }
	extreme := map[string]func(a, b float64) float64{"min": lesser, "max": greater}[name]
	switch count := len(arguments); {
	case usage(name) == "":
		return c.refuse(node, "there is no function %q; the nearest is %q", name, suggest.Nearest(name, Functions()))
	case unaryFunctions[name] != nil && count == 1:
		return argument(0).mapped(unaryFunctions[name])
	case name == "clamp" && count == 3:
		return argument(0).combined(number, greater, argument(1)).combined(number, lesser, argument(2))
	case extreme != nil && count >= 2:
		result := argument(0)
		for i := 1; i < count; i++ {
			result = result.combined(number, extreme, argument(i))
		}
		return result
	}
	return c.refuse(node, "write %s", usage(name))
}
