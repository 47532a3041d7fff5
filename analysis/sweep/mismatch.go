package sweep

import (
	"fmt"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// mismatch names the first setting in which p differs from other, or returns
// "". The order of a list makes no difference.
func (p Plan) mismatch(other Plan) string {
	if !sameProblem(p.Problem, other.Problem) {
		return "it is of another problem"
	}
	if p.Problem != nil {
		other.Cases = p.Cases // its file may have been renamed
	}
	mismatches := []string{
		listMismatch("case", p.caseNames(), other.caseNames()),
		listMismatch("contender", p.contenderNames(), other.contenderNames()),
		listMismatch("seed rank", p.SeedRanks, other.SeedRanks),
		listMismatch("jittered contender", p.Jittered, other.Jittered),
		valueMismatch("the number of instances", p.Instances, other.Instances),
		valueMismatch("the number skipped", p.Skip, other.Skip),
		valueMismatch("own-seed", p.OwnSeed, other.OwnSeed),
		valueMismatch("the seed", p.Seed, other.Seed),
		valueMismatch("ranks-up-to", p.RanksUpTo, other.RanksUpTo),
		valueMismatch("the number of samples", p.Samples, other.Samples),
	}
	for _, d := range mismatches {
		if d != "" {
			return d
		}
	}
	for _, c := range p.Contenders {
		if d := c.mismatch(other.contender(c.Name)); d != "" {
			return d
		}
	}
	return ""
}

func sameProblem(a, b *ising.Problem) bool {
	return a == b || a != nil && b != nil && Fingerprint(a) == Fingerprint(b)
}

func valueMismatch[T comparable](what string, has, asked T) string {
	if has == asked {
		return ""
	}
	return fmt.Sprintf("%s is %v, not %v", what, has, asked)
}

func listMismatch[T comparable](what string, has, asked []T) string {
	for _, item := range asked {
		if !slices.Contains(has, item) {
			return fmt.Sprintf("it has no %s %v", what, item)
		}
	}
	for _, item := range has {
		if !slices.Contains(asked, item) {
			return fmt.Sprintf("it also has the %s %v", what, item)
		}
	}
	return ""
}

// mismatch says how c's parameters differ from those of other, or returns "".
func (c Contender) mismatch(other Contender) string {
	changes := c.Params.ChangesFrom(other.Params)
	if changes == nil {
		return ""
	}
	change := changes[0].Shown()
	return fmt.Sprintf("%s of contender %s is %s, not %s", change.Key, c.Name, change.To, change.From)
}
