package analysis

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Band is a run of ranks with the probability of its states, the seed apart.
type Band struct {
	First, Last uint64
	Localized   float64 // the sum over its states above p_loc
	Extended    float64 // the sum over the others
	Max         float64 // the largest probability of any one of them
}

// Mean returns the mean probability of the band's states.
func (b Band) Mean() float64 { return (b.Localized + b.Extended) / float64(b.Last-b.First+1) }

// A Profile is a distribution along the ranks, without the seed. Its bands are
// single ranks at both ends of the spectrum, widen by 32 steps an octave, and
// also end at every thousandth of the states.
type Profile []Band

func emptyProfile(states uint64) Profile {
	const singles, perOctave, shares = 128, 32, 1000
	ends := []uint64{states}
	for depth := uint64(1); depth < states; {
		ends = append(ends, depth, states-depth)
		if depth++; depth > singles {
			depth = uint64(float64(depth) * math.Exp2(1.0/perOctave))
		}
	}
	for share := range uint64(shares) {
		ends = append(ends, max(1, share*states/shares))
	}
	slices.Sort(ends)
	var p Profile
	first := uint64(1)
	for _, last := range slices.Compact(ends) {
		p = append(p, Band{First: first, Last: last})
		first = last + 1
	}
	return p
}

func (p Profile) states() float64 { return float64(p[len(p)-1].Last) }

func (p Profile) locate(rank uint64) int {
	return sort.Search(len(p)-1, func(i int) bool { return p[i].Last >= rank })
}

// add adds weight times another profile of the same bands.
func (p Profile) add(other Profile, weight float64) {
	for i, b := range other {
		p[i].Localized += weight * b.Localized
		p[i].Extended += weight * b.Extended
		p[i].Max = max(p[i].Max, b.Max)
	}
}

// A Split is a probability in its two components.
type Split struct {
	Localized, Extended float64
}

// Total returns their sum.
func (s Split) Total() float64 { return s.Localized + s.Extended }

// Cumulative returns the probability up to the end of each band, divided by
// that of all of them: the seed-excluded CDF. It is zero throughout if only the
// seed is ever proposed.
func (p Profile) Cumulative() []Split {
	sums := make([]Split, len(p))
	var sum Split
	for i, b := range p {
		sum = Split{sum.Localized + b.Localized, sum.Extended + b.Extended}
		sums[i] = sum
	}
	if total := sum.Total(); total > 0 {
		for i, s := range sums {
			sums[i] = Split{s.Localized / total, s.Extended / total}
		}
	}
	return sums
}

// CDF returns the seed-excluded CDF at each u = r/2^n: the chance that a proposal
// other than the seed has rank r or less. It is interpolated inside a band, and so
// exact at every multiple of 0.001. An empty Profile gives zeros.
func (p Profile) CDF(us ...float64) []Split {
	values := make([]Split, len(us))
	if len(p) == 0 {
		return values
	}
	sums := append([]Split{{}}, p.Cumulative()...)
	for k, u := range us {
		rank := uint64(min(max(u, 0), 1) * p.states())
		i := p.locate(rank)
		share := float64(rank+1-p[i].First) / float64(p[i].Last+1-p[i].First)
		from, to := sums[i], sums[i+1]
		values[k] = Split{
			from.Localized + share*(to.Localized-from.Localized),
			from.Extended + share*(to.Extended-from.Extended),
		}
	}
	return values
}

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
	sums := p.Cumulative()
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
