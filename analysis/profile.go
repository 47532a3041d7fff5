package analysis

import (
	"math"
	"slices"
	"sort"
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

// cumulative returns the probability up to the end of each band, divided by
// that of all of them: the seed-excluded CDF. It is zero throughout if only the
// seed is ever proposed.
func (p Profile) cumulative() []Split {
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
	sums := append([]Split{{}}, p.cumulative()...)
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
