package sweep

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// FewestPairs is the number of runs from which a [Stat] has a finite margin. With
// fewer, a short streak of equal differences would pass for certainty.
const FewestPairs = 10

const (
	// gaussianRate is the chance that a margin ever fails for Gaussian values. It leaves
	// room under 5 % for the likes of a coin's two values, for which it fails more often.
	gaussianRate = 0.03
	// priorPairs makes the margin tightest for an effect of half a standard deviation.
	priorPairs = 4
)

// Margin returns the half-width of a 95 % confidence sequence for the mean, or +Inf
// while there are too few runs. Unlike an interval, it may be looked at after every run.
//
// It holds the means that the t test's likelihood ratio, mixed over a Gaussian effect
// size, has not rejected; that is a martingale, so Ville's inequality covers every
// sample size at once. It is exact for Gaussian values. See Wang and Ramdas, "Anytime-valid
// t-tests and confidence sequences for Gaussian means with unknown variance".
func (s Stat) Margin() float64 {
	if s.Runs < FewestPairs {
		return math.Inf(1)
	}
	n := float64(s.Runs)
	deviation, total := s.StdErr*math.Sqrt(n-1), n+priorPairs
	q := math.Pow(gaussianRate*gaussianRate*priorPairs/total, 1/n)
	return deviation * math.Sqrt(total*(1-q)/(total*q-priorPairs))
}

// Significant reports whether 0 lies outside the margin. Of paired differences, that finds a true one.
func (s Stat) Significant() bool { return math.Abs(s.Mean) > s.Margin() }

// Interval returns the half-width of Student's 95 % interval, which holds for one look, or +Inf for under two runs.
func (s Stat) Interval() float64 {
	if s.Runs < 2 {
		return math.Inf(1)
	}
	return s.StdErr * distuv.StudentsT{Sigma: 1, Nu: float64(s.Runs - 1)}.Quantile(0.975)
}
