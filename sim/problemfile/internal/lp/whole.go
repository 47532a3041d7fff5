package lp

import (
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

const (
	// rounding is the relative gap within which two coefficients are one number.
	rounding = 0x1p-46
	// maxUnits limits a fractional coefficient, as a multiple of its constraint's unit.
	maxUnits = 1 << 22
)

// inWholeNumbers divides terms of the row by the greatest unit that leaves their weights
// whole, and the extra value too.
func (r row) inWholeNumbers(terms []ising.Term, extra float64) (whole []ising.Term, unit float64) {
	sizes := []float64{math.Abs(extra)}
	for _, t := range terms {
		sizes = append(sizes, math.Abs(t.Weight))
	}
	units, ok := unitsInLargest(sizes)
	unit = slices.Max(sizes) / float64(units)
	var total float64
	for _, t := range terms {
		whole = append(whole, ising.Term{Variable: t.Variable, Weight: math.Round(t.Weight / unit)})
		total += math.Abs(t.Weight / unit)
	}
	if !ok || !(total <= maxWhole) {
		r.fail("the coefficients of constraint %s span too many digits for an exact penalty; " +
			"round them, or drop those that are tiny beside the rest")
	}
	return whole, unit
}

// unitsInLargest divides the largest size by the greatest measure common to them all.
func unitsInLargest(sizes []float64) (units int64, ok bool) {
	largest := slices.Max(sizes)
	if areWhole(sizes...) {
		var divisor int64
		for _, size := range sizes {
			divisor = gcd(divisor, int64(size))
		}
		return int64(largest) / divisor, true
	}
	units = 1
	for _, size := range sizes {
		d, ok := denominator(size / largest)
		units *= d / gcd(units, d)
		if !ok || units > maxUnits {
			return 1, false
		}
	}
	return units, true
}

// quotient returns a/b, or the whole number that it misses only by the rounding of a or b.
func quotient(a, b float64) float64 {
	value := a / b
	nearest := math.Round(value)
	if !areWhole(a, b) && math.Abs(value-nearest) <= min(16*rounding*max(1, math.Abs(value)), 1e-6) {
		return nearest
	}
	return value
}

// denominator finds the simplest fraction that rounds to a ratio from 0 to 1,
// among the convergents of its continued fraction.
func denominator(ratio float64) (d int64, ok bool) {
	previous, current := 0.0, 1.0
	for rest := ratio; current <= maxUnits; {
		if scaled := ratio * current; math.Abs(scaled-math.Round(scaled)) <= rounding*scaled {
			return int64(current), true
		}
		rest = 1 / (rest - math.Floor(rest))
		previous, current = current, math.Floor(rest)*current+previous
	}
	return 1, false
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
