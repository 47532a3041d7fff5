package formula

import (
	"maps"
	"math"
	"slices"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/ast"
)

type function struct {
	usage     string
	arguments int
	more      bool // it takes any number from that on
	of        func(x []any) float64
}

// functions replace expr's own, whose min and max would hide a NaN.
var functions = map[string]function{
	"exp":   unary("exp(x)", math.Exp),
	"log":   unary("log(x)", math.Log),
	"sqrt":  unary("sqrt(x)", math.Sqrt),
	"sin":   unary("sin(x)", math.Sin),
	"cos":   unary("cos(x)", math.Cos),
	"abs":   unary("abs(x)", math.Abs),
	"floor": unary("floor(x)", math.Floor),
	"min":   folding("min(a, b, …)", func(a, b float64) float64 { return min(a, b) }),
	"max":   folding("max(a, b, …)", func(a, b float64) float64 { return max(a, b) }),
	"clamp": {usage: "clamp(x, low, high)", arguments: 3, of: func(x []any) float64 {
		return min(max(x[0].(float64), x[1].(float64)), x[2].(float64))
	}},
}

// Functions lists those that a formula may call.
func Functions() []string { return slices.Sorted(maps.Keys(functions)) }

func unary(usage string, f func(float64) float64) function {
	return function{usage: usage, arguments: 1, of: func(x []any) float64 { return f(x[0].(float64)) }}
}

func folding(usage string, f func(a, b float64) float64) function {
	return function{usage: usage, arguments: 2, more: true, of: func(x []any) float64 {
		result := x[0].(float64)
		for _, next := range x[1:] {
			result = f(result, next.(float64))
		}
		return result
	}}
}

func functionOptions() []expr.Option {
	options := []expr.Option{folding("", math.Mod).option("%")}
	for name, f := range functions {
		options = append(options, f.option(name))
	}
	return options
}

func (f function) option(name string) expr.Option {
	return expr.Function(name, func(x ...any) (any, error) { return f.of(x), nil }, new(func(...float64) float64))
}

// allFloats makes every number a float64, so that none can overflow unseen, and has every
// call and every remainder use the functions above.
type allFloats struct{}

func (allFloats) Visit(node *ast.Node) {
	call := func(name string, arguments ...ast.Node) {
		ast.Patch(node, &ast.CallNode{Callee: &ast.IdentifierNode{Value: name}, Arguments: arguments})
	}
	switch n := (*node).(type) {
	case *ast.IntegerNode:
		ast.Patch(node, &ast.FloatNode{Value: float64(n.Value)})
	case *ast.BuiltinNode:
		call(n.Name, n.Arguments...)
	case *ast.BinaryNode:
		if n.Operator == "%" {
			call("%", n.Left, n.Right)
		}
	}
}
