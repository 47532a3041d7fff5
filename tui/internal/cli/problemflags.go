package cli

import (
	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// problemFlags choose a built-in problem, or say how to read a file.
type problemFlags struct {
	family, graph, model string
	n, instance          int

	format, vartype, as string
	firstLine           string
	maximize, minimize  bool
	index               int
	penalty             float64
	ignoreCounts        bool
}

var (
	familyFlagNames = []string{"family", "graph", "model", "size", "instance"}
	fileFlagNames   = []string{
		"format", "maximize", "minimize", "vartype", "as", "index", "penalty", "ignore-counts", "first-line",
	}
)

func (f *problemFlags) register(cmd *cobra.Command) {
	d, flags := config.Defaults().Source, cmd.Flags()
	choiceFlag(cmd, &f.family, "family", d.Family, "built-in `family`", ising.FamilyNames())
	choiceFlag(cmd, &f.graph, "graph", "", "with --model, any other `graph`", []string{"3-rrg", "5-rrg", "6-rrg", "complete", "ring", "square", "triangular"})
	choiceFlag(cmd, &f.model, "model", "", "with --graph, its coupling `model`", ising.ModelNames())
	flags.IntVarP(&f.n, "size", "n", d.N, "`number` of variables")
	flags.IntVar(&f.instance, "instance", d.Instance, "`number` of the family's instance")
	f.registerFile(cmd)
}

func (f *problemFlags) registerFile(cmd *cobra.Command) {
	flags := cmd.Flags()
	choiceFlag(cmd, &f.format, "format", "", "the file's `format`, where it cannot be told", problemfile.Formats())
	flags.BoolVar(&f.maximize, "maximize", false, "maximize the file's objective")
	flags.BoolVar(&f.minimize, "minimize", false, "minimize the file's objective")
	choiceFlag(cmd, &f.vartype, "vartype", "", "`type` of the file's variables", []string{"binary", "spin"})
	choiceFlag(cmd, &f.as, "as", "", "`problem` to pose on a graph file", []string{"maxcut", "mis", "clique"})
	flags.IntVar(&f.index, "index", 0, "`number` of the problem in an OR-Library file")
	flags.Float64Var(&f.penalty, "penalty", 0, "`cost` of breaking a constraint of an LP file (default: enough)")
	flags.BoolVar(&f.ignoreCounts, "ignore-counts", false, "read a file whose header miscounts its lines")
	choiceFlag(cmd, &f.firstLine, "first-line", "", "`what` starts a list of pairs, where that is in doubt",
		[]string{"heading", "data"})
}

// source lays the flags and the optional FILE argument over s.
func (f *problemFlags) source(cmd *cobra.Command, args []string, s config.Source) (config.Source, error) {
	flags := cmd.Flags()
	familyFlag, fileFlag := firstChanged(flags, familyFlagNames...), firstChanged(flags, fileFlagNames...)
	switch {
	case len(args) > 0 && args[0] == "":
		return s, badInputf("the file name is empty; give a path, or - for standard input")
	case len(args) > 0 && familyFlag != "":
		return s, badInputf("--%s describes a built-in problem, so it cannot go with the file %s; drop one of them", familyFlag, args[0])
	case len(args) > 0:
		s.Path, s.File = args[0], problemfile.Options{}
	case familyFlag != "":
		s.Path = ""
	}
	switch {
	case s.Path == "" && fileFlag != "":
		return s, badInputf("--%s says how to read a file, but none is given; name one, or - for standard input", fileFlag)
	case f.maximize && f.minimize:
		return s, badInputf("--maximize and --minimize contradict each other; give one")
	case flags.Changed("graph") != flags.Changed("model"):
		return s, badInputf("--graph and --model go together, as in --graph ring --model sk")
	case flags.Changed("graph") && flags.Changed("family"):
		return s, badInputf("--family already names a graph and a model; give it, or --graph with --model")
	}

	setIfChanged(flags, "family", &s.Family, f.family)
	setIfChanged(flags, "graph", &s.Family, f.graph+":"+f.model)
	setIfChanged(flags, "size", &s.N, f.n)
	setIfChanged(flags, "instance", &s.Instance, f.instance)
	setIfChanged(flags, "format", &s.File.Format, f.format)
	setIfChanged(flags, "vartype", &s.File.Vartype, ising.Vartype(f.vartype))
	setIfChanged(flags, "as", &s.File.As, ising.Kind(f.as))
	setIfChanged(flags, "index", &s.File.Index, f.index)
	setIfChanged(flags, "penalty", &s.File.Penalty, f.penalty)
	setIfChanged(flags, "ignore-counts", &s.File.IgnoreCounts, f.ignoreCounts)
	setIfChanged(flags, "first-line", &s.File.FirstLine, problemfile.FirstLine(f.firstLine))
	switch {
	case f.maximize:
		s.File.Sense = ising.Maximize
	case f.minimize:
		s.File.Sense = ising.Minimize
	}
	return s, nil
}

// load reads the problem that the flags name, for a command that takes no settings.
func (f *problemFlags) load(cmd *cobra.Command, args []string) (*ising.Problem, config.Source, error) {
	source, err := f.source(cmd, args, config.Defaults().Source)
	if err != nil {
		return nil, source, err
	}
	problem, err := source.Load(cmd.InOrStdin())
	return problem, source, badInput(err)
}
