package formula

import (
	"maps"
	"math"
	"slices"
)

// A kind is the type of a value. Each is held as a float64: a condition as 0 or 1, and a word as its index.
type kind int

const (
	number kind = iota
	condition
	word
	alike // for an operator: any, if both sides have it
)

func kindOf(example any) kind {
	switch example.(type) {
	case bool:
		return condition
	case string:
		return word
	}
	return number
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

type operator struct {
	takes, gives kind
	of           func(a, b float64) float64
}

var operators = map[string]operator{
	"+":  {number, number, func(a, b float64) float64 { return a + b }},
	"-":  {number, number, func(a, b float64) float64 { return a - b }},
	"*":  {number, number, func(a, b float64) float64 { return a * b }},
	"/":  {number, number, func(a, b float64) float64 { return a / b }},
	"%":  {number, number, math.Mod},
	"^":  {number, number, math.Pow},
	"==": {alike, condition, func(a, b float64) float64 { return truth(a == b) }},
	"!=": {alike, condition, func(a, b float64) float64 { return truth(a != b) }},
	"<":  {number, condition, func(a, b float64) float64 { return truth(a < b) }},
	"<=": {number, condition, func(a, b float64) float64 { return truth(a <= b) }},
	">":  {number, condition, func(a, b float64) float64 { return truth(a > b) }},
	">=": {number, condition, func(a, b float64) float64 { return truth(a >= b) }},
	"&&": {condition, condition, lesser},
	"||": {condition, condition, greater},
}

// spellings are expr's other names for operators.
var spellings = map[string]string{"**": "^", "and": "&&", "or": "||", "not": "!"}

// These pass a NaN on, so that a limit cannot hide one.
func lesser(a, b float64) float64  { return min(a, b) }
func greater(a, b float64) float64 { return max(a, b) }

var unaryFunctions = map[string]func(float64) float64{
	"exp": math.Exp, "log": math.Log, "sqrt": math.Sqrt, "sin": math.Sin, "cos": math.Cos,
	"abs": math.Abs, "floor": math.Floor,
}

// otherFunctions gives the form of each that takes several numbers.
var otherFunctions = map[string]string{"min": "min(a, b, …)", "max": "max(a, b, …)", "clamp": "clamp(x, low, high)"}

// Functions lists those that a formula may call.
func Functions() []string {
	return slices.Concat(slices.Sorted(maps.Keys(unaryFunctions)), slices.Sorted(maps.Keys(otherFunctions)))
}

// usage shows how to call a function. It is empty for any other name.
func usage(name string) string {
	if unaryFunctions[name] != nil {
		return name + "(x)"
	}
	return otherFunctions[name]
}
