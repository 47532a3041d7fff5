package cli

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/course/progress"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/timeline"
)

type learnFlags struct {
	explorerCommand
	page                       int
	student                    string
	handout, noAnswers, report bool
	answers                    []string
}

func learnCommand(explorer launch.Explorer) *cobra.Command {
	var f learnFlags
	cmd := &cobra.Command{
		Use:   "learn [FILE]",
		Short: "Open the explorer on the lesson, where you left it",
		Example: `  qips learn
  qips learn --student 4711 --page 17
  qips learn example:masts
  qips learn --report
  qips learn --handout --no-answers > handout.md`,
		Args: atMostOne,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.IntVar(&f.page, "page", 0, "open the page with this `number`")
	flags.StringVar(&f.student, "student", "", "your student `number`, which sets your exercises and is remembered")
	flags.BoolVar(&f.report, "report", false, "mark your answers, print them, and exit")
	flags.StringArrayVar(&f.answers, "answer", nil,
		"with --report, mark `NAME=ANSWER` instead of those saved (repeatable)")
	flags.BoolVar(&f.handout, "handout", false,
		"print the lesson in Markdown, with its exercises and answers, and exit")
	flags.BoolVar(&f.noAnswers, "no-answers", false, "with --handout, leave the answers out")
	f.register(cmd, explorerFlags{Explorer: explorer, paused: true, screen: "lesson"})
	cmd.Flag("size").DefValue = strconv.Itoa(lab.UsualBits)
	return cmd
}

func (f *learnFlags) check(cmd *cobra.Command) error {
	given, pages := cmd.Flags().Changed, len(course.Read().Pages)
	switch {
	case f.report && f.handout:
		return badInputf("--report and --handout print different things; give one")
	case given("page") && (f.report || f.handout):
		return badInputf("--page opens the explorer, and does not change what is printed; drop it or the other flag")
	case given("page") && (f.page < 1 || f.page > pages):
		return badInputf("there is no page %d; the lesson has pages 1 to %d", f.page, pages)
	case f.noAnswers && !f.handout:
		return badInputf("--no-answers leaves them out of the handout; add --handout")
	case given("answer") && !(f.report && given("student")):
		return badInputf("--answer goes with --report and --student, as in the last line of a report")
	}
	return badInput(progress.CheckStudent(f.student))
}

func (f *learnFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.check(cmd); err != nil {
		return err
	}
	var student *string
	if cmd.Flags().Changed("student") {
		student = &f.student
	}
	record := openProgress(student)
	if f.report {
		return f.printReport(cmd, record)
	}
	base := config.Defaults()
	base.Source.N = lab.UsualBits
	setup, err := f.setup(cmd, args, base)
	switch {
	case err != nil:
		return err
	case f.handout:
		return f.printHandout(cmd, setup)
	case f.page > 0:
		record.Page = course.Read().Pages[f.page-1].ID
	}
	return f.explorer.open(cmd, launch.Options{Setup: setup, Progress: record})
}

// openProgress reads a student's record, or with nil the last one's.
func openProgress(student *string) progress.Record {
	folder, err := config.StateFolder()
	if err != nil {
		return progress.Record{Student: *cmp.Or(student, new(string)), Err: err}
	}
	return progress.Open(folder, student)
}

func (f *learnFlags) printReport(cmd *cobra.Command, record progress.Record) error {
	texts := f.answers
	if !cmd.Flags().Changed("answer") {
		if record.Err != nil {
			return badInput(record.Err)
		}
		for id, answer := range record.Answers {
			texts = append(texts, id+"="+answer.Text)
		}
	}
	answers, err := course.Read().ParseAnswers(texts)
	if err != nil {
		return badInput(err)
	}
	report, err := course.Read().Report(cmd.Context(), record.Student, answers)
	if err == nil {
		_, err = fmt.Fprint(cmd.OutOrStdout(), report)
	}
	return err
}

// printHandout writes the lesson in Markdown, with the numbers that the explorer would show.
func (f *learnFlags) printHandout(cmd *cobra.Command, setup timeline.Setup) error {
	l, err := lab.For(cmd.Context(), setup.Problem, setup.Params, setup.Seed, f.student)
	if err != nil {
		return err
	}
	if note := course.Substitution(l, setup.Problem); note != "" {
		fmt.Fprintln(cmd.ErrOrStderr(), note)
	}
	handout, err := course.Read().Handout(cmd.Context(), l, !f.noAnswers)
	if err == nil {
		_, err = fmt.Fprint(cmd.OutOrStdout(), handout)
	}
	return err
}
