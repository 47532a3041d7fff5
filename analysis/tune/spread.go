package tune

import (
	"math"
	"slices"
	"strconv"

	"github.com/qips-explorer/qips/search"
)

// spread returns the values worth scanning: every choice, a rule's starting points, or some seven
// numbers in rising order. It leaves out those that disagree with the other settings.
func spread(d search.Parameter, settings search.Params, n int) []string {
	values := slices.Clone(d.Choices)
	if d.Formula {
		if values = d.StartingPoints(); !slices.Contains(values, settings.Get(d.Key)) {
			values = append(values, settings.Get(d.Key))
		}
	}
	if values == nil {
		numbers := append(spreadNumbers(d, n), number(d.Default), number(settings.Get(d.Key)))
		slices.Sort(numbers)
		for _, x := range slices.Compact(numbers) {
			values = append(values, text(x))
		}
	}
	return slices.DeleteFunc(values, func(value string) bool {
		p := settings
		return p.Set(d.Key, value) != nil || p.Validate() != nil
	})
}

func spreadNumbers(d search.Parameter, n int) (numbers []float64) {
	usual := number(d.Default)
	switch {
	case d.Key == "rounds": // 0 stands for n
		numbers = []float64{float64(n) / 4, float64(n) / 2, 2 * float64(n)}
	case usual == 0:
		for _, steps := range []int{1, 2, 4, 8, 16} {
			p := search.Defaults()
			_ = p.Nudge(d.Key, steps) // a known key stays within its range
			numbers = append(numbers, number(p.Get(d.Key)))
		}
	case usual < 0 || d.Max == 1 && usual >= 0.5:
		for _, share := range []float64{0, 0.2, 0.4, 0.6, 0.8, 1} {
			numbers = append(numbers, d.Min+share*(d.Max-d.Min))
		}
	default:
		for _, factor := range []float64{0.1, 0.25, 0.5, 2, 4, 10} {
			numbers = append(numbers, usual*factor)
		}
	}
	for i, x := range numbers {
		numbers[i] = tidy(d, min(max(x, d.Min), d.Max))
	}
	return numbers
}

// tidy rounds a value in range to three digits, or to a whole number if the parameter takes no other.
func tidy(d search.Parameter, x float64) float64 {
	x = number(strconv.FormatFloat(x, 'g', 3, 64))
	if new(search.Params).Set(d.Key, text(x)) != nil {
		return math.Round(x)
	}
	return x
}

// number reads the value of a numeric parameter.
func number(text string) float64 {
	x, _ := strconv.ParseFloat(text, 64)
	return x
}

func text(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
