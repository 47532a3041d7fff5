package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// paramFlags set the seed and the parameters.
type paramFlags struct {
	config string
	seed   uint64
	sets   []string
	rules  []string

	// Only a single search has the flag. Its scenario is known once the seed is.
	scenarioName string
	scenario     config.Exercise
}

func (f *paramFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Uint64Var(&f.seed, "seed", config.Defaults().Seed, "random seed, a whole `number`")
	flags.StringArrayVar(&f.sets, "set", nil, "set a parameter, as `KEY=VALUE` (repeatable; 'qips parameters' lists them)")
	var named []string
	for _, rules := range search.AllNamedRules() {
		named = append(named, rules.Name)
	}
	listFlag(cmd, &f.rules, "rules", "`list` of named rules, in place of the paper's", named)
	flags.StringVar(&f.config, "config", "", "settings `file` in TOML; flags override it")
	_ = cmd.MarkFlagFilename("config", "toml")
	_ = cmd.RegisterFlagCompletionFunc("set", completeParameter)
}

func completeParameter(*cobra.Command, []string, string) (keys []string, _ cobra.ShellCompDirective) {
	for _, d := range search.Parameters() {
		keys = append(keys, cobra.CompletionWithDesc(d.Key+"=", d.Meaning))
	}
	return keys, cobra.ShellCompDirectiveNoSpace | cobra.ShellCompDirectiveNoFileComp
}

// overlay lays the settings file and then the flags over s.
func (f *paramFlags) overlay(cmd *cobra.Command, s *config.Settings) error {
	if cmd.Flags().Changed("config") {
		if err := s.Load(f.config); err != nil {
			return badInput(err)
		}
	}
	setIfChanged(cmd.Flags(), "seed", &s.Seed, f.seed)
	if cmd.Flags().Changed("scenario") {
		var err error
		if f.scenario, err = config.FindExercise(f.scenarioName, s.Seed); err != nil {
			return badInput(err)
		}
		if err := f.scenario.Apply(&s.Params); err != nil {
			return err
		}
	}
	for _, name := range f.rules {
		if err := s.Params.SetNamedRules(strings.ToLower(strings.TrimSpace(name))); err != nil {
			return badInput(err)
		}
	}
	return assign(&s.Params, "--set", f.sets)
}

func assign(params *search.Params, flag string, assignments []string) error {
	for _, assignment := range assignments {
		key, value, ok := strings.Cut(assignment, "=")
		if !ok {
			return badInputf("%s takes KEY=VALUE, such as kt=10, not %q", flag, assignment)
		}
		if err := params.Set(key, value); err != nil {
			return badInput(err)
		}
	}
	return nil
}

// searchFlags describe one search: its problem, seed and parameters.
type searchFlags struct {
	problem problemFlags
	params  paramFlags
	mode    string
	changes []string
	start   *string // nil for a command that runs no single search from its first frontier
}

func (f *searchFlags) register(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	f.problem.register(cmd)
	for _, d := range search.Parameters() {
		if d.Key == "mode" {
			choiceFlag(cmd, &f.mode, "mode", d.Default, "`proposer`", d.Choices)
		}
	}
	f.params.register(cmd)
	choiceFlag(cmd, &f.params.scenarioName, "scenario", "",
		"`name` of a set of parameters with a fault to find", scenarioNames())
	cmd.Flags().StringArrayVar(&f.changes, "change", nil, "change a parameter during the run, as `CIRCUIT:KEY=VALUE` (repeatable)")
}

func (f *searchFlags) registerStart(cmd *cobra.Command) {
	f.start = cmd.Flags().String("start", "", "put the states in this `file` in the first frontier")
}

// resolve lays the settings file, the flags and the optional FILE over base,
// and loads the problem.
func (f *searchFlags) resolve(cmd *cobra.Command, args []string, base config.Settings) (s config.Settings, _ *ising.Problem, err error) {
	s = base
	if err := f.overlay(cmd, &s); err != nil {
		return s, nil, err
	}
	if err := s.Changes.Validate(s.Params); err != nil {
		return s, nil, badInput(err)
	}
	if s.Source, err = f.problem.source(cmd, args, s.Source); err != nil {
		return s, nil, err
	}
	protect(s.Source.Path) // a settings file may have named it
	problem, err := s.Source.Load(cmd.InOrStdin())
	if err != nil {
		return s, nil, badInput(err)
	}
	return s, problem, f.fit(cmd, &s, problem)
}

// fit finishes the settings that depend on the problem.
func (f *searchFlags) fit(cmd *cobra.Command, s *config.Settings, problem *ising.Problem) (err error) {
	if err := s.Changes.ValidateFor(s.Params, problem.N()); err != nil {
		return badInput(err)
	}
	if f.start == nil {
		s.Start = config.Start{}
		return nil
	}
	setIfChanged(cmd.Flags(), "start", &s.Start.Path, *f.start)
	if s.Start.Path == "" && !cmd.Flags().Changed("start") {
		return nil
	}
	protect(s.Start.Path)
	if s.Start.States, err = problemfile.LoadStates(s.Start.Path, problem); err != nil {
		return badInput(err)
	}
	if given, room := len(s.Start.States), s.Params.FrontierSize(); given > room {
		fmt.Fprintf(cmd.ErrOrStderr(),
			"qips: the frontier holds %d states, so the search starts from the best of the %d in %s\n",
			room, given, s.Start.Path)
	}
	return nil
}

func (f *searchFlags) overlay(cmd *cobra.Command, s *config.Settings) error {
	if err := f.params.overlay(cmd, s); err != nil {
		return err
	}
	if cmd.Flags().Changed("mode") {
		if err := s.Params.Set("mode", f.mode); err != nil {
			return badInput(err)
		}
	}
	for _, text := range f.changes {
		change, err := config.ParseChange(text)
		if err != nil {
			return badInput(err)
		}
		s.Changes = append(s.Changes, change)
	}
	return nil
}
