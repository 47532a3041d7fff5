package sweep

import (
	"errors"
	"fmt"
	"hash/fnv"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/sim/ising"
)

// maxRuns bounds a plan, at a hundred times the paper's largest study.
const maxRuns = 1_000_000

// maxSkip is past every replicate that a verdict or a tuning uses.
const maxSkip = 1 << numberBits

// A Case is a family, as [ising.NamedFamily] takes it, at one size.
type Case struct {
	Family string `json:"family"`
	N      int    `json:"n"`
}

// A Plan is everything that decides a sweep's results.
type Plan struct {
	Cases      []Case      `json:"cases"`
	Instances  int         `json:"instances"` // of each case, numbered from 1
	Seed       uint64      `json:"seed"`      // each instance derives its own seed from this
	Contenders []Contender `json:"contenders"`

	// RanksUpTo is the largest n at which every state is ranked, for the rank
	// density and the dyadic measures. That visits 2^n states an instance.
	RanksUpTo int `json:"ranks_up_to"`

	// SeedRanks makes this a fixed-seed study: each contender runs once for each
	// rank, with that state as its only seed. Each distribution is measured on
	// Samples proposals, apart from the shots that its controller sees.
	SeedRanks []uint64 `json:"seed_ranks,omitempty"`
	Samples   int      `json:"samples,omitempty"`

	// Jittered names the contenders that keep their jitter in a fixed-seed study.
	// The rest lose it: it adapts to the frontier's progress, and a fixed seed makes little.
	Jittered []string `json:"jittered,omitempty"`

	// DyadicRule is [ByLevel] if it is empty. A folder keeps the rule that it began with.
	DyadicRule DyadicRule `json:"dyadic_rule,omitempty"`

	// Problem takes the place of Cases. Its instances differ only in their random seeds, which are those of
	// [Replicates]. Source holds the words that name it on a command line; it decides no result.
	Problem *ising.Problem `json:"-"`
	Source  []string       `json:"source,omitempty"`

	// Skip leaves out so many instances before the first. With OwnSeed, the searches
	// on that one have Seed itself, as a single search does.
	Skip    int  `json:"skip,omitempty"`
	OwnSeed bool `json:"own_seed,omitempty"`
}

// withProblemCase gives a plan of one problem the case that names it.
func (p Plan) withProblemCase() Plan {
	if p.Problem != nil {
		p.Cases = []Case{{p.Problem.Name, p.Problem.N()}}
	}
	return p
}

func (p Plan) problemOf(id ID) (*ising.Problem, error) {
	if p.Problem != nil {
		return p.Problem, nil
	}
	return id.generate(id.Instance)
}

// An ID names one run.
type ID struct {
	Case
	Instance  int    `json:"instance"`
	Seed      uint64 `json:"seed"`                // of the search
	SeedRank  uint64 `json:"seed_rank,omitempty"` // in a fixed-seed study
	Contender string `json:"contender"`
}

// String describes the run for people.
func (id ID) String() string {
	text := fmt.Sprintf("%s n=%d instance %d", id.Family, id.N, id.Instance)
	if id.SeedRank > 0 {
		text += fmt.Sprintf(" from rank %d", id.SeedRank)
	}
	return strings.TrimSpace(text + " " + id.Contender)
}

// instance drops what tells the runs on one instance apart.
func (id ID) instance() ID {
	id.SeedRank, id.Contender = 0, ""
	return id
}

func (c Case) generate(instance int) (*ising.Problem, error) {
	family, err := ising.NamedFamily(c.Family, c.N, instance)
	if err != nil {
		return nil, err
	}
	return family.Generate()
}

// InstanceSeed returns the seed of the searches on one instance. Instances get
// unrelated seeds, or their controllers would share every random draw and the
// standard errors would be too small.
func InstanceSeed(seed uint64, c Case, instance int) uint64 {
	h := fnv.New32a()
	fmt.Fprintf(h, "%d %s %d %d", seed, c.Family, c.N, instance)
	return uint64(h.Sum32())
}

// numberBits leaves room in a seed for the number of a replicate, and keeps it exact in JSON.
const numberBits = 21

// replicateSeed returns the seed of one of the races on a single problem.
func replicateSeed(seed uint64, number int) uint64 {
	return InstanceSeed(seed, Case{}, 0)<<numberBits + uint64(number)
}

func (p Plan) seedOf(c Case, instance int) uint64 {
	switch {
	case p.OwnSeed && instance == p.Skip+1:
		return p.Seed
	case p.Problem != nil:
		return replicateSeed(p.Seed, instance-1)
	}
	return InstanceSeed(p.Seed, c, instance)
}

// ids lists the runs, with those of one instance together.
func (p Plan) ids() []ID {
	ranks := p.SeedRanks
	if len(ranks) == 0 {
		ranks = []uint64{0}
	}
	var ids []ID
	for _, c := range p.Cases {
		for instance := p.Skip + 1; instance <= p.Skip+p.Instances; instance++ {
			for _, rank := range ranks {
				for _, contender := range p.Contenders {
					ids = append(ids, ID{c, instance, p.seedOf(c, instance), rank, contender.Name})
				}
			}
		}
	}
	return ids
}

func (p Plan) contender(name string) Contender {
	return p.Contenders[slices.IndexFunc(p.Contenders, func(c Contender) bool { return c.Name == name })]
}

func (p Plan) ranked(n int) bool { return n <= p.RanksUpTo && analysis.Enumerable(n) }

// checkShape checks all that needs no problem to be generated.
func (p Plan) checkShape() error {
	runs := float64(len(p.Cases)) * float64(p.Instances) * float64(len(p.Contenders)) * float64(max(len(p.SeedRanks), 1))
	switch {
	case p.Instances < 1:
		return fmt.Errorf("a sweep cannot have %d instances; ask for at least 1", p.Instances)
	case p.Skip < 0 || p.Skip > maxSkip:
		return fmt.Errorf("a sweep cannot skip %d instances; skip from 0 to %d", p.Skip, maxSkip)
	case runs == 0:
		return errors.New("a sweep needs at least one family, size and contender")
	case runs > maxRuns:
		return fmt.Errorf("that is %.0f runs, and a sweep holds at most %d; split it into several folders", runs, maxRuns)
	}
	if err := p.DyadicRule.check(); err != nil {
		return err
	}
	for _, c := range p.Contenders {
		if err := c.validate(); err != nil {
			return err
		}
	}
	return errors.Join(listedOnce("contender", p.contenderNames()), listedOnce("case", p.caseNames()), listedOnce("seed rank", p.SeedRanks))
}

func listedOnce[T comparable](what string, list []T) error {
	seen := map[T]bool{}
	for _, item := range list {
		if seen[item] {
			return fmt.Errorf("the %s %v is listed twice; list it once", what, item)
		}
		seen[item] = true
	}
	return nil
}

func (p Plan) contenderNames() (names []string) {
	for _, c := range p.Contenders {
		names = append(names, c.Name)
	}
	return names
}

func (p Plan) caseNames() (names []string) {
	for _, c := range p.Cases {
		names = append(names, fmt.Sprintf("%s n=%d", c.Family, c.N))
	}
	return names
}
