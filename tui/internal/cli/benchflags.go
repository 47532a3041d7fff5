package cli

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search/formula"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// planFlags say what a sweep runs: a preset, with any of its parts replaced.
type planFlags struct {
	preset                              string
	families, graphs, models, sizes     []string
	modes, contenders, seedRanks, scans []string
	instances, skip, ranksUpTo, samples int
	ownSeed                             bool
	params                              paramFlags
	problem                             problemFlags // only those of a file, and the instance

	settings config.Settings // what --config, --seed and --set came to
}

// ownPlanFlags leaves out those of paramFlags.
var ownPlanFlags = append([]string{
	"preset", "family", "graph", "model", "size", "instance", "instances", "skip", "own-seed",
	"modes", "contender", "scan", "ranks-up-to", "seed-ranks", "samples",
}, fileFlagNames...)

func (f *planFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	choiceFlag(cmd, &f.preset, "preset", "", "a `study` of the paper, which other flags adjust", sweep.PresetNames())
	listFlag(cmd, &f.families, "family", "`list` of families (default sk): GRAPH:MODEL", append(ising.FamilyNames(), "all"))
	flags.StringSliceVar(&f.graphs, "graph", nil, "with --model, a `list` of graphs to pair with each model")
	flags.StringSliceVar(&f.models, "model", nil, "with --graph, a `list` of coupling models")
	flags.StringSliceVarP(&f.sizes, "size", "n", nil, "`list` of sizes and ranges, such as 12,16,18-22 (default 20)")
	flags.IntVar(&f.problem.instance, "instance", 0, "run on the family's instance with this `number` alone, as on a FILE")
	flags.IntVar(&f.instances, "instances", 0,
		"`number` of instances of each family and size, or of random seeds for one problem (default 8)")
	flags.IntVar(&f.skip, "skip", 0, "`number` of instances to leave out before the first")
	flags.BoolVar(&f.ownSeed, "own-seed", false, "give the first instance --seed itself, as the Compare screen does")
	listFlag(cmd, &f.modes, "modes", "`list` of contenders (default quantum,classical)", sweep.ContenderNames())
	flags.StringArrayVar(&f.contenders, "contender", nil, "a contender of your own, as `NAME:KEY=VALUE,...` (repeatable)")
	flags.StringArrayVar(&f.scans, "scan", nil,
		"run each contender at values of a parameter, as `KEY=V1,V2,...`; twice for a heat map")
	_ = cmd.RegisterFlagCompletionFunc("scan", completeParameter)
	f.params.register(cmd)
	flags.IntVar(&f.ranksUpTo, "ranks-up-to", 0, "largest `size` with rank density and dyadic measures, at most 36 (default 30)")
	flags.StringSliceVar(&f.seedRanks, "seed-ranks", nil, "hold the seed at each of a `list` of ranks: a fixed-seed study")
	flags.IntVar(&f.samples, "samples", 0, "`number` of shots measured from each circuit of a fixed-seed study (default 2000)")
	f.problem.registerFile(cmd)
}

func listFlag(cmd *cobra.Command, to *[]string, name, usage string, choices []string) {
	cmd.Flags().StringSliceVar(to, name, nil, usage+"; any of "+strings.Join(choices, ", "))
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

func (f *planFlags) plan(cmd *cobra.Command, args []string) (plan sweep.Plan, err error) {
	f.settings = config.Defaults()
	s, flags := &f.settings, cmd.Flags()
	s.Params = sweep.PresetParams(f.preset)
	if err := f.params.overlay(cmd, s); err != nil {
		return plan, err
	}
	if len(s.Changes) > 0 || s.Sampler.Command != "" {
		return plan, badInputf("a sweep takes no sampler or changes during a run; remove them from %s", f.params.config)
	}
	if plan, err = sweep.Preset(f.preset, s.Params); err != nil {
		return plan, badInput(err)
	}
	if f.preset == "" {
		plan.Cases = sweep.Cases([]string{s.Source.Family}, []int{s.Source.N})
	}
	plan.Seed, plan.Skip, plan.OwnSeed = s.Seed, f.skip, f.ownSeed
	setIfChanged(flags, "instances", &plan.Instances, f.instances)
	setIfChanged(flags, "ranks-up-to", &plan.RanksUpTo, f.ranksUpTo)
	for _, adjust := range []func(*pflag.FlagSet, *sweep.Plan) error{f.setCases, f.setContenders, f.setSeedRanks} {
		if err := adjust(flags, &plan); err != nil {
			return plan, badInput(err)
		}
	}
	if err := cmp.Or(f.setProblem(cmd, args, &plan), f.setJittered(cmd, &plan)); err != nil {
		return plan, err
	}
	return f.scanned(plan)
}

// setProblem puts a file or one instance in the place of the cases, if either is given.
func (f *planFlags) setProblem(cmd *cobra.Command, args []string, plan *sweep.Plan) error {
	source, err := f.problem.source(cmd, args, f.settings.Source)
	switch {
	case err != nil:
		return err
	case f.preset != "" && len(args) > 0:
		return badInputf("--preset has its own problems, so it cannot go with the file %s; drop one of them", args[0])
	case source.Path != "":
		protect(source.Path)
	case !cmd.Flags().Changed("instance"):
		return nil
	case len(plan.Cases) != 1:
		return badInputf("--instance names one problem, so it needs one family and one size; or did you mean --instances?")
	default:
		source.Family, source.N = plan.Cases[0].Family, plan.Cases[0].N
	}
	plan.Source = source.Absolute().OneProblemArgs()
	plan.Problem, err = source.Load(cmd.InOrStdin())
	return badInput(err)
}

func (f *planFlags) scanned(plan sweep.Plan) (_ sweep.Plan, err error) {
	for _, scan := range f.scans {
		key, values, ok := strings.Cut(scan, "=")
		if !ok {
			return plan, badInputf("--scan takes KEY=V1,V2,..., such as kt=2,20,200, not %q", scan)
		}
		if plan, err = plan.WithScan(key, formula.Split(values)); err != nil {
			return plan, badInput(err)
		}
	}
	return plan, nil
}

// setJittered lists the contenders of a fixed-seed study for which jitter was
// asked, and is not merely the default.
func (f *planFlags) setJittered(cmd *cobra.Command, plan *sweep.Plan) error {
	if len(plan.SeedRanks) == 0 {
		return nil
	}
	asked := config.Defaults()
	asked.Params.Jitter = false
	if err := f.params.overlay(cmd, &asked); err != nil {
		return err
	}
	texts := slices.Concat(f.modes, f.contenders)
	for i, c := range plan.Contenders {
		jitter := asked.Params.Jitter
		if texts != nil {
			own, err := sweep.ParseContender(texts[i], asked.Params)
			if err != nil {
				return badInput(err)
			}
			jitter = own.Params.Jitter
		}
		if jitter && c.Params.Jitter {
			plan.Jittered = append(plan.Jittered, c.Name)
		}
	}
	return nil
}

func (f *planFlags) setCases(flags *pflag.FlagSet, plan *sweep.Plan) (err error) {
	if firstChanged(flags, "family", "graph", "model", "size") == "" {
		return nil
	}
	if flags.Changed("graph") != flags.Changed("model") {
		return badInputf("--graph and --model go together, as in --graph ring --model sk")
	}
	var families []string
	var sizes []int
	for _, c := range plan.Cases {
		families, sizes = config.AppendNew(families, c.Family), config.AppendNew(sizes, c.N)
	}
	if flags.Changed("family") || flags.Changed("graph") {
		families = f.namedFamilies()
	}
	if flags.Changed("size") {
		sizes, err = parseNumbers("-n", f.sizes)
	}
	plan.Cases = sweep.Cases(families, sizes)
	return err
}

// expandFamilies replaces "all" by the paper's six.
func expandFamilies(names []string) (families []string) {
	for _, name := range names {
		if name = strings.ToLower(strings.TrimSpace(name)); name == "all" {
			families = append(families, ising.FamilyNames()...)
		} else {
			families = append(families, name)
		}
	}
	return families
}

func (f *planFlags) namedFamilies() []string {
	families := expandFamilies(f.families)
	for _, graph := range f.graphs {
		for _, model := range f.models {
			families = append(families, graph+":"+model)
		}
	}
	return families
}

func (f *planFlags) setContenders(flags *pflag.FlagSet, plan *sweep.Plan) error {
	if firstChanged(flags, "modes", "contender") == "" {
		if f.scans != nil && f.preset == "" {
			plan.Contenders = []sweep.Contender{{Name: string(f.settings.Params.Mode), Params: f.settings.Params}}
		}
		return nil
	}
	plan.Contenders = nil
	for _, text := range slices.Concat(f.modes, f.contenders) {
		c, err := sweep.ParseContender(text, f.settings.Params)
		if err != nil {
			return err
		}
		plan.Contenders = append(plan.Contenders, c)
	}
	return nil
}

func (f *planFlags) setSeedRanks(flags *pflag.FlagSet, plan *sweep.Plan) error {
	if flags.Changed("seed-ranks") {
		ranks, err := parseNumbers("--seed-ranks", f.seedRanks)
		if err != nil {
			return err
		}
		plan.SeedRanks, plan.Samples = nil, cmp.Or(plan.Samples, 2000)
		for _, rank := range ranks {
			plan.SeedRanks = append(plan.SeedRanks, uint64(rank))
		}
	}
	setIfChanged(flags, "samples", &plan.Samples, f.samples)
	return nil
}

// parseNumbers reads positive numbers, and ranges such as 18-22 or 18..22.
func parseNumbers(flag string, items []string) (numbers []int, err error) {
	const longest = 10_000
	for _, item := range items {
		first, last, isRange := strings.Cut(strings.Replace(item, "..", "-", 1), "-")
		if !isRange {
			last = first
		}
		from, errFrom := strconv.Atoi(strings.TrimSpace(first))
		to, errTo := strconv.Atoi(strings.TrimSpace(last))
		if errFrom != nil || errTo != nil || from < 1 || to < from || to-from >= longest {
			return nil, badInputf("%s cannot take %q; give positive whole numbers and short rising ranges, such as 12,16,18-22", flag, item)
		}
		for i := range to - from + 1 {
			numbers = append(numbers, from+i)
		}
	}
	return numbers, nil
}
