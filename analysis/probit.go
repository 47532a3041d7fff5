package analysis

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Probit is the CDF F(u) = Φ((Φ⁻¹(u) − M)/S). Blind search has M = 0 and S = 1,
// and a negative M leans towards low energies.
type Probit struct {
	M float64 `json:"m"`
	S float64 `json:"s"`
}

// CDF returns F(u).
func (f Probit) CDF(u float64) float64 {
	return distuv.Normal{Mu: f.M, Sigma: f.S}.CDF(distuv.UnitNormal.Quantile(min(max(u, 0), 1)))
}

// Probit fits the CDF of the extended component, taken on its own from 0 to 1,
// and returns the largest gap between the two at the end of any band. With too
// little to fit, the result is blind search.
func (p Profile) Probit() (fit Probit, gap float64) {
	u, cdf := p.extendedCDF()
	fit = fitProbit(u, cdf)
	for i := range u {
		gap = max(gap, math.Abs(fit.CDF(u[i])-cdf[i]))
	}
	return fit, gap
}

// extendedCDF returns nothing if there is no extended component.
func (p Profile) extendedCDF() (u, cdf []float64) {
	sums := p.cumulative()
	if len(sums) == 0 || sums[len(sums)-1].Extended == 0 {
		return nil, nil
	}
	for i, s := range sums {
		u = append(u, float64(p[i].Last)/p.states())
		cdf = append(cdf, s.Extended/sums[len(sums)-1].Extended)
	}
	return u, cdf
}

// fitProbit regresses Φ⁻¹(F) on Φ⁻¹(u). Weighting by the squared density makes
// that least squares in F to first order, and weighting by the length of curve
// that a point stands for makes it independent of where the bands are dense.
func fitProbit(u, cdf []float64) Probit {
	var x, y, weights []float64
	var lastU, lastF float64
	for i, f := range cdf {
		if u[i] < 1 && f > 0 && f < 1 {
			z := distuv.UnitNormal.Quantile(f)
			density := distuv.UnitNormal.Prob(z)
			x, y = append(x, distuv.UnitNormal.Quantile(u[i])), append(y, z)
			// gonum takes weights as counts, so their sum must be far above 1.
			weights = append(weights, 1e12*density*density*(u[i]-lastU+f-lastF))
		}
		lastU, lastF = u[i], f
	}
	if len(x) >= 2 {
		if intercept, slope := stat.LinearRegression(x, y, weights, false); slope > 1e-9 {
			return Probit{M: -intercept / slope, S: 1 / slope}
		}
	}
	return Probit{S: 1}
}
