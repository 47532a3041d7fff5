package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis/breakpoint"
	"github.com/qips-explorer/qips/analysis/diagnose"
	"github.com/qips-explorer/qips/analysis/diagnose/scenario"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// breakFlag holds the conditions given with --break.
type breakFlag []string

func (f *breakFlag) register(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar((*[]string)(f), "break", nil,
		"stop at a circuit where a `condition` holds, such as \"f_qip < 0.6 and not accepted\" (repeatable)")
	var presets []string
	for _, p := range breakpoint.Common() {
		presets = append(presets, cobra.CompletionWithDesc(p.Text, p.Meaning))
	}
	_ = cmd.RegisterFlagCompletionFunc("break", cobra.FixedCompletions(presets, cobra.ShellCompDirectiveNoFileComp))
}

func (f breakFlag) compile() (breakpoint.Set, error) {
	set, err := breakpoint.CompileAll(f)
	if err != nil {
		return nil, badInputf("--break: %w", err)
	}
	return set, nil
}

func scenarioNames() []string { return append(scenario.Names(), config.Mystery) }

// An exercise is the scenario of a run, if it has one. Its answer is printed only on request.
type exercise struct {
	scenario scenario.Scenario
	answer   bool
}

func (e exercise) hidden() bool { return e.scenario.Name != "" && !e.answer }

func answerFlag(cmd *cobra.Command, answer *bool) {
	cmd.Flags().BoolVar(answer, "answer", false, "with --scenario, print each alarm's cause and fix too")
}

// printAlarms gives a run's alarms, root cause first, each as it stood when it began.
// blame is the command that tests their causes, or empty.
func printAlarms(s sheet, watch *diagnose.Watch, atEnd search.Params, blame string, e exercise) {
	alarms := watch.Alarms()
	if len(alarms) > 0 || e.scenario.Name != "" {
		s.paragraph("diagnosis", watch.Summary())
	}
	for _, a := range alarms {
		if a.Follows == diagnose.Device {
			s.wrapped("and so", a.String()+".")
			continue
		}
		lines := []string{a.String() + ".", fmt.Sprintf("As seen at circuit %d: %s", a.First, a.Evidence)}
		if a.Kind == diagnose.Device { // whose evidence is of the whole run
			lines[1] = a.Evidence
		}
		if !e.hidden() {
			lines = append(lines, a.Advice)
		}
		s.paragraph("alarm", lines...)
		switch {
		case e.hidden() || a.Follows != "" || a.Fix == nil:
		case a.Fix.Made(atEnd):
			s.row("mended", "the run has since set %s", a.Fix)
		default:
			s.row("try", "%s", flagsOf(a))
		}
	}
	ofSettings := func(a diagnose.Alarm) bool { return a.Kind != diagnose.Device && a.Follows == "" }
	if blame != "" && e.scenario.Name == "" && slices.ContainsFunc(alarms, ofSettings) {
		s.paragraph("blame", "Paired runs can test which of the settings are responsible:")
		s.row("", "%s", blame)
	}
	switch {
	case e.hidden():
		s.paragraph("exercise", "Which parameter is at fault? Test a guess with --set; --answer tells.")
	case e.scenario.Name != "":
		s.paragraph("answer", e.scenario.Name+": "+e.scenario.Settings, e.scenario.Story)
	}
}

// flagsOf writes the flags that make an alarm's fix as soon as it is raised.
func flagsOf(a diagnose.Alarm) string {
	var flags []string
	for _, c := range a.Fix.Schedule(a.First + 1) {
		needsRestart := func(d search.Parameter) bool { return d.Key == c.Key && d.Restart }
		if slices.ContainsFunc(search.Parameters(), needsRestart) {
			flags = append(flags, "--set "+config.Quote(c.Key+"="+c.Value))
		} else {
			flags = append(flags, "--change "+config.Quote(c.String()))
		}
	}
	return strings.Join(flags, " ")
}
