package lp

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/qips-explorer/qips/sim/internal/decimal"
)

// A number of up to 15 digits comes back from a float64 as it was typed. This file computes with such decimals.
const typedDigits = 15

// maxWhole leaves room to add and subtract whole numbers with no rounding.
const maxWhole = 1 << 50

func areWhole(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) || math.Abs(v) > maxWhole })
}

// exactly returns the shortest decimal that rounds to a finite value.
func exactly(value float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(value, 'e', -1, 64))
	return exact
}

// added returns the float64 nearest to the sum of two decimals, so 0.3 for 0.1 and 0.2.
func added(a, b float64) float64 {
	if areWhole(a, b) || math.IsInf(a, 0) || math.IsInf(b, 0) {
		return a + b
	}
	sum, _ := new(big.Rat).Add(exactly(a), exactly(b)).Float64()
	return sum
}

// product returns weight·a·b as typed decimals that add up to it exactly: none for zero, and seldom more than one.
func product(weight, a, b float64) (parts []float64) {
	rough := weight * a * b
	if rough == 0 {
		return nil
	}
	if a == 1 && b == 1 || areWhole(weight, a, b, rough) || math.IsInf(rough, 0) {
		return []float64{rough}
	}
	if decimal.Of(weight).Computed() { // it was rounded before it was written
		return []float64{rough}
	}
	rest := exactly(weight)
	rest.Mul(rest, exactly(a)).Mul(rest, exactly(b))
	for {
		part, _ := rest.Float64()
		part, _ = strconv.ParseFloat(strconv.FormatFloat(part, 'e', typedDigits-1, 64), 64)
		if part == 0 || math.IsInf(part, 0) {
			return parts
		}
		parts = append(parts, part)
		rest.Sub(rest, exactly(part))
	}
}

// clearDecimals multiplies a row of typed decimals by the power of ten that makes
// them whole, if they stay small enough. Its sums are then exact.
func (r *row) clearDecimals() {
	shift, size := 0, 0.0
	numbers := []*float64{&r.lower, &r.upper}
	for k := range r.terms {
		numbers = append(numbers, &r.terms[k].Weight)
	}
	for k, number := range numbers {
		if math.IsInf(*number, 0) {
			continue
		}
		size += math.Abs(*number)
		if areWhole(*number) || k < 2 && r.lower != r.upper { // an inequality's limit may stay a fraction
			continue
		}
		typed := decimal.Of(math.Abs(*number))
		if typed.Digits >= 1e14 { // such as a third, which only its ratio to the others gives back
			return
		}
		shift = max(shift, -int(typed.Exponent))
	}
	if shift == 0 || size*math.Pow10(shift) > maxWhole {
		return
	}
	for _, number := range numbers {
		if !math.IsInf(*number, 0) {
			*number, _ = strconv.ParseFloat(strconv.FormatFloat(*number, 'f', -1, 64)+"e"+strconv.Itoa(shift), 64)
		}
	}
}
