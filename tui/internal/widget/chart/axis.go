package chart

import (
	"math"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/analysis/series"
)

// An Axis maps data to one direction of a plot. An empty or unusable range is widened to a usable one.
type Axis struct {
	Min, Max float64
	Log      bool                 // a logarithmic scale; values at or below zero are left out
	Whole    bool                 // ticks fall on whole numbers only
	Reversed bool                 // Min is at the top, or at the right
	Hidden   bool                 // no ticks, and no room taken for them
	Lanes    int                  // for a y axis: no ticks, but a margin this wide for the labels of Plot.Lane
	Label    string               // for an x axis, written after the last tick
	Format   func(float64) string // tick labels; Number by default
}

// Fit returns a linear axis from one round number to another that covers every finite value.
func Fit(values ...float64) Axis {
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range values {
		if finite(v) {
			low, high = min(low, v), max(high, v)
		}
	}
	a := Axis{Min: low, Max: high}.usable()
	step := series.RoundStep((a.Max - a.Min) / 5)
	return Axis{Min: math.Floor(a.Min/step) * step, Max: math.Ceil(a.Max/step) * step}
}

func (a Axis) usable() Axis {
	const huge = 1e150
	if !finite(a.Min) || !finite(a.Max) {
		a.Min, a.Max = 0, 1
	}
	a.Min, a.Max = clamp(min(a.Min, a.Max), -huge, huge), clamp(max(a.Min, a.Max), -huge, huge)
	switch {
	case a.Log:
		if a.Max < 1/huge {
			a.Max = 1
		}
		if a.Min < 1/huge {
			a.Min = a.Max / 1000
		}
		if a.Max < a.Min*1.001 {
			a.Max = a.Min * 10
		}
	case a.Max-a.Min <= max(math.Abs(a.Max)*1e-12, 1/huge):
		margin := max(math.Abs(a.Max)/10, 0.5)
		a.Min, a.Max = a.Min-margin, a.Max+margin
	}
	if a.Format == nil {
		a.Format = Number
	}
	return a
}

// share is where v lies along the axis: 0 at its start and 1 at its end.
func (a Axis) share(v float64) float64 {
	s := (v - a.Min) / (a.Max - a.Min)
	if a.Log {
		s = math.Log(v/a.Min) / math.Log(a.Max/a.Min)
	}
	if a.Reversed {
		return 1 - s
	}
	return s
}

// value is the inverse of share.
func (a Axis) value(share float64) float64 {
	if a.Reversed {
		share = 1 - share
	}
	if a.Log {
		return a.Min * math.Pow(a.Max/a.Min, share)
	}
	return a.Min + share*(a.Max-a.Min)
}

// ticks returns round values that cut the axis into at most so many intervals.
func (a Axis) ticks(intervals int) []float64 {
	if a.Log {
		return series.LogTicks(a.Min, a.Max, intervals, a.Whole)
	}
	return series.Ticks(a.Min, a.Max, intervals, a.Whole)
}

// Number writes a value briefly: 0.25, −63.2143, 20k, 1.5M, 1e-6. NaN is a dash.
func Number(v float64) string {
	size := math.Abs(v)
	switch {
	case math.IsNaN(v):
		return "–"
	case v == 0:
		return "0"
	case v < 0:
		return "−" + Number(size)
	case math.IsInf(v, 0):
		return "∞"
	case size >= 1e12 || size < 1e-3:
		return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(exponential(v))
	case size >= 1e9:
		return Number(v/1e9) + "G"
	case size >= 1e6:
		return Number(v/1e6) + "M"
	case size >= 1e3 && math.Mod(math.Round(v*1e3), 1e6) == 0:
		return Number(v/1e3) + "k"
	}
	return strconv.FormatFloat(v, 'g', 6, 64)
}

func exponential(v float64) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', 2, 64), "e")
	return strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".") + "e" + exponent
}

// Percent writes a share as Number does its hundredfold, for the ticks of an axis.
func Percent(share float64) string { return Number(100*share) + "%" }
