package ui

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/qips-explorer/qips/tui/internal/widget/chart"
)

// Decimal writes a value with so many decimals and a true minus sign. NaN is a dash.
func Decimal(v float64, decimals int) string {
	if !(math.Abs(v) < 1e12) {
		return chart.Number(v)
	}
	text := strconv.FormatFloat(math.Abs(v), 'f', decimals, 64)
	if v < 0 && strings.Trim(text, "0.") != "" {
		return "−" + text
	}
	return text
}

// Signed is Decimal with a plus sign where it has no minus.
func Signed(v float64, decimals int) string {
	text := Decimal(v, decimals)
	if math.IsNaN(v) || strings.HasPrefix(text, "−") {
		return text
	}
	return "+" + text
}

// Percent writes a share as a whole percentage.
func Percent(share float64) string { return Decimal(100*share, 0) + "%" }

// Count writes a whole number with its thousands marked.
func Count[N int | int64 | uint64](n N) string {
	if n < 0 {
		return "−" + Count(uint64(-n))
	}
	text := strconv.FormatUint(uint64(n), 10)
	for at := len(text) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Plural writes a count and a noun that takes an s.
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}

// Objective writes a value of the user's objective: whole numbers in full, others to six figures or so.
func Objective(v float64) string {
	if size := math.Abs(v); size >= 1000 && size < 1e12 {
		return strings.TrimSuffix(Decimal(v, 2), ".00")
	}
	return chart.Number(v)
}

// Field is a muted label and its value.
func (e *Env) Field(label, value string) string { return e.Muted(label) + " " + value }

// Roughly writes a time in the largest unit of which it has more than one and a half.
func Roughly(d time.Duration) string {
	switch {
	case d > 36*time.Hour:
		return Count(int(math.Round(d.Hours()/24))) + " days"
	case d > 90*time.Minute:
		return Decimal(d.Hours(), 0) + " h"
	case d > 90*time.Second:
		return Decimal(d.Minutes(), 0) + " min"
	}
	return Decimal(d.Seconds(), 0) + " s"
}

// Chance writes a chance with enough digits to tell a small one from none.
func Chance(chance float64) string {
	switch {
	case chance < 1e-9:
		return "0%"
	case chance < 0.0001:
		return "<0.01%"
	case chance < 0.00995:
		return Decimal(100*chance, 2) + "%"
	case chance < 0.0995, chance > 0.99 && chance < 0.9995:
		return strings.TrimSuffix(Decimal(100*chance, 1), ".0") + "%"
	}
	return Percent(chance)
}
