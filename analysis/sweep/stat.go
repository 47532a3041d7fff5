package sweep

import (
	"encoding/json"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A Stat is a mean over runs with its standard error. The error is unknown, and
// held as 0, for fewer than two runs.
type Stat struct {
	Mean, StdErr float64
	Runs         int
}

// MeanOf returns the mean of a value from each run, or of a difference from each pair of runs.
func MeanOf(values []float64) Stat {
	switch len(values) {
	case 0:
		return Stat{}
	case 1:
		return Stat{values[0], 0, 1}
	}
	if floats.Min(values) == floats.Max(values) {
		return Stat{values[0], 0, len(values)} // free of rounding
	}
	mean, deviation := stat.MeanStdDev(values, nil)
	return Stat{mean, stat.StdErr(deviation, float64(len(values))), len(values)}
}

// A pooledRatio divides one sum over runs by another. Its error treats each run,
// not each proposal, as one observation, because a run's proposals are correlated.
type pooledRatio struct{ above, below []float64 }

func (p *pooledRatio) add(above, below int64) {
	if below > 0 {
		p.above, p.below = append(p.above, float64(above)), append(p.below, float64(below))
	}
}

func (p *pooledRatio) stat() Stat {
	if len(p.below) == 0 {
		return Stat{}
	}
	ratio := floats.Sum(p.above) / floats.Sum(p.below)
	residuals := floats.AddScaledTo(make([]float64, len(p.above)), p.above, -ratio, p.below)
	return Stat{ratio, MeanOf(residuals).StdErr / stat.Mean(p.below, nil), len(p.below)}
}

// String writes "0.978 ± 0.006": the mean to the place that its error makes
// uncertain. It is "-" without any run.
func (s Stat) String() string {
	size := math.Abs(s.Mean)
	switch {
	case s.Runs == 0:
		return "-"
	case s.StdErr == 0:
		text := fmt.Sprintf("%.3g", s.Mean)
		if 1000 <= size && size < 1e9 {
			text = fmt.Sprintf("%.0f", s.Mean)
		}
		if s.Runs > 1 {
			text += " ± 0"
		}
		return text
	}
	// An error that starts with 1 or 2 keeps a second digit.
	places := func(unit float64) int { return min(max(-int(math.Floor(math.Log10(s.StdErr/unit/3))), 0), 6) }
	if exponent := math.Floor(math.Log10(max(size, s.StdErr))); exponent < -3 || exponent > 8 {
		unit := math.Pow(10, exponent)
		return fmt.Sprintf("(%.*f ± %.*f)e%.0f", places(unit), s.Mean/unit, places(unit), s.StdErr/unit, exponent)
	}
	return fmt.Sprintf("%.*f ± %.*f", places(1), s.Mean, places(1), s.StdErr)
}

// Signed is String with a sign even if the mean is positive, as suits a difference.
func (s Stat) Signed() string {
	switch {
	case s.Runs == 0:
		return s.String()
	case s.Mean < 0:
		s.Mean = -s.Mean
		return "−" + s.String()
	}
	return "+" + s.String()
}

// MarshalJSON writes mean, std_err and runs, with null for what is unknown.
func (s Stat) MarshalJSON() ([]byte, error) {
	known := func(x *float64, runs int) *float64 {
		if s.Runs < runs {
			return nil
		}
		return x
	}
	return json.Marshal(struct {
		Mean   *float64 `json:"mean"`
		StdErr *float64 `json:"std_err"`
		Runs   int      `json:"runs"`
	}{known(&s.Mean, 1), known(&s.StdErr, 2), s.Runs})
}
