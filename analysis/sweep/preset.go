package sweep

import (
	"fmt"
	"strings"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// DefaultRanksUpTo covers the paper's sizes, where ranking takes seconds.
const DefaultRanksUpTo = 30

// PresetNames lists the studies that [Preset] knows.
func PresetNames() []string {
	return []string{"systematic", "laptop", "additional", "fixed-seed", "ablations"}
}

// PresetParams returns the base that a study is meant to run on: the defaults,
// with [sim.Quick] as the engine of "laptop".
func PresetParams(name string) search.Params {
	params := search.Defaults()
	if name == "laptop" {
		params.Engine = sim.Quick
	}
	return params
}

// Preset returns the plan of a study of the paper's Supplementary Note 1, or of
// the ablations of Note 10, with its contenders laid over base. The empty name
// gives a small sweep: SK at n = 20, quantum against classical. "laptop" is
// "systematic" with one more control, and is quick only on its [PresetParams].
func Preset(name string, base search.Params) (Plan, error) {
	plan := Plan{Instances: 32, Seed: 1, RanksUpTo: DefaultRanksUpTo}
	six, contenders := ising.FamilyNames(), []string{"quantum", "classical"}
	switch name {
	case "":
		plan.Cases, plan.Instances = Cases([]string{"sk"}, []int{20}), 8
	case "systematic", "laptop":
		plan.Cases = Cases(six, []int{18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29})
		contenders = append(contenders, "blind")
		if name == "laptop" {
			contenders = append(contenders, "kicks")
		}
	case "additional":
		plan.Cases = additionalCases()
	case "fixed-seed":
		plan.Cases, plan.Instances = Cases(six, []int{12, 16, 20, 24, 28}), 20
		plan.SeedRanks, plan.Samples = []uint64{1, 4, 15, 64, 261, 1024, 4087}, 2000
	case "ablations":
		plan.Cases = Cases(six, []int{18})
		contenders = append([]string{"quantum"}, namesOf(ablations)...)
	default:
		return plan, fmt.Errorf("there is no preset %q; choose from %s", name, strings.Join(PresetNames(), ", "))
	}
	for _, text := range contenders {
		c, err := ParseContender(text, base)
		if err != nil {
			return plan, err
		}
		plan.Contenders = append(plan.Contenders, c)
	}
	return plan, nil
}

// Cases crosses families with sizes. A pairing that is one of the paper's six
// families gets that family's name.
func Cases(families []string, sizes []int) (cases []Case) {
	for _, n := range sizes {
		for _, name := range families {
			if family, err := ising.NamedFamily(name, n, 1); err == nil {
				name = family.Name()
			}
			cases = append(cases, Case{name, n})
		}
	}
	return cases
}

// additionalCases are the 30 families of the paper's table of additional systems.
func additionalCases() []Case {
	pair := func(graph string, models ...string) (families []string) {
		for _, model := range models {
			families = append(families, graph+":"+model)
		}
		return families
	}
	twoSizes := pair("3-rrg", "70a30f-gqd", "ewqd", "sk", "maxcut-ln", "mis-ln")
	twoSizes = append(twoSizes, pair("6-rrg", "70a30f-gqd", "ewqd", "sk", "70a30f", "maxcut", "mis", "mis-ln")...)
	twoSizes = append(twoSizes, pair("complete", "70a30f-gqd", "70a30f")...)
	var oneSize []string
	for _, graph := range []string{"ring", "5-rrg", "triangular", "square"} {
		oneSize = append(oneSize, pair(graph, "70a30f-gqd", "ewqd", "sk", "70a30f")...)
	}
	return append(Cases(oneSize, []int{24}), Cases(twoSizes, []int{24, 26})...)
}
