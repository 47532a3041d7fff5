package series

import (
	"math"
)

// slack keeps rounding from dropping a tick at an end of its axis.
const slack = 1e-9

// RoundStep is the least of 1, 2 or 5 times a power of ten that is no smaller than step.
func RoundStep(step float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(step)))
	for _, factor := range [...]float64{1, 2, 5} {
		if factor*power >= step*(1-slack) {
			return factor * power
		}
	}
	return 10 * power
}

// Ticks returns round values that cut a range into at most so many intervals. With whole, they are whole numbers.
func Ticks(low, high float64, intervals int, whole bool) (ticks []float64) {
	intervals = max(intervals, 1)
	step := RoundStep((high - low) / float64(intervals))
	if whole {
		step = max(step, 1)
	}
	for k := math.Ceil(low/step - slack); k <= high/step+slack && len(ticks) <= intervals; k++ {
		ticks = append(ticks, k*step+0) // adding 0 makes −0 positive
	}
	return ticks
}

// LogTicks is [Ticks] for a logarithmic axis: powers of ten, if it spans a decade. They count
// from 1, which is the top of an axis of probability and the foot of one of ranks.
func LogTicks(low, high float64, intervals int, whole bool) (ticks []float64) {
	first, last := math.Ceil(math.Log10(low)-slack), math.Floor(math.Log10(high)+slack)
	if high < 10*low*(1-slack) || math.IsInf(last-first, 0) {
		return Ticks(low, high, intervals, whole)
	}
	step := max(math.Ceil((last-first)/float64(max(intervals, 1))), 1)
	for e := math.Ceil(first/step) * step; e <= last; e += step {
		ticks = append(ticks, math.Pow(10, e))
	}
	return ticks
}
