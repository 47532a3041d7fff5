package cli

import (
	"bufio"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/tui/internal/finding"
)

type logFlags struct {
	problem             problemFlags
	export, out, delete string
	clear, clearRuns    bool
	force, json         *bool
}

func logCommand() *cobra.Command {
	f := new(logFlags)
	cmd := &cobra.Command{
		Use:   "log [FILE]",
		Short: "List past verdicts, scans, races and tunings, or export one",
		Long: `List the findings on each problem, the best first; with a FILE or a family's flags,
on that problem alone.

Findings and the runs behind them are stored in your state folder, within 256 MiB.
The runs that have gone unused for longest make room; a finding goes only when you
delete it. The variable ` + finding.Variable + ` sets another size, such as 2GiB, or is off.`,
		Example: `  qips log
  qips log problem.qubo --json
  qips log --export 3fa9c2d1 --out finding`,
		Args: atMostOne,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.export, "export", "", "write the finding with this `ID` as a page, a figure, a CSV and settings")
	flags.StringVar(&f.out, "out", "", "`folder` for the export (default finding-ID)")
	_ = cmd.MarkFlagDirname("out")
	flags.StringVar(&f.delete, "delete", "", "delete the finding with this `ID`")
	flags.BoolVar(&f.clearRuns, "clear-runs", false, "empty the cache of runs, and keep the findings")
	flags.BoolVar(&f.clear, "clear", false, "delete every finding, on every problem, and every run")
	f.force, f.json = forceFlag(cmd), jsonFlag(cmd)
	f.problem.register(cmd)
	return cmd
}

var logActions = []string{"export", "delete", "clear-runs", "clear"}

func (f *logFlags) run(cmd *cobra.Command, args []string) error {
	flags := cmd.Flags()
	action := firstChanged(flags, logActions...)
	second := firstChanged(flags, logActions[slices.Index(logActions, action)+1:]...)
	oneProblem := len(args) > 0 || firstChanged(flags, slices.Concat(familyFlagNames, fileFlagNames)...) != ""
	switch {
	case second != "":
		return badInputf("--%s and --%s cannot go together; give one at a time", action, second)
	case action != "" && oneProblem:
		return badInputf("--%s takes no problem; drop the file or the family's flags", action)
	case flags.Changed("out") && action != "export":
		return badInputf("--out is the folder of an export; name the finding with --export ID")
	}
	store, err := finding.Open()
	if err != nil {
		return badInput(err)
	}
	if action != "" && store.Dir == "" {
		return badInputf("there is no store to work on; unset %s, or set XDG_STATE_HOME", finding.Variable)
	}
	if action != "" {
		return f.act(cmd, store, action)
	}
	var findings []finding.Finding
	var damage error
	if oneProblem {
		problem, source, err := f.problem.load(cmd, args)
		if err != nil {
			return err
		}
		findings, _, damage = store.On(finding.About("", problem, source))
	} else {
		findings, damage = store.All()
	}
	if damage != nil {
		fmt.Fprintln(cmd.ErrOrStderr(), "qips:", damage)
	}
	if *f.json {
		return printJSON(cmd.OutOrStdout(), newLogResult(store, findings))
	}
	return printLog(cmd.OutOrStdout(), store, findings)
}

// act does one of logActions.
func (f *logFlags) act(cmd *cobra.Command, store *finding.Store, action string) (err error) {
	var found finding.Finding
	if action == "export" || action == "delete" {
		if found, err = store.Find(f.export + f.delete); err != nil {
			return badInput(err)
		}
	}
	text, result := "", map[string]any{}
	switch {
	case action == "export":
		defer holdExit()()
		if f.out == "" {
			f.out = "finding-" + found.ID
		}
		page := filepath.Join(f.out, finding.PageFile)
		text, result["page"], err = "Wrote "+page+", and the files that it names.", page, found.Export(f.out, *f.force)
	case action == "delete":
		text, result["deleted"], err = "Deleted "+found.Claim()+".", found.ID, store.Delete(found)
	case f.clear:
		text, result["cleared"], err = "Deleted every finding and every run.", "all", store.Clear(true)
	case f.clearRuns:
		text, result["cleared"], err = "Deleted the cached runs, and kept the findings.", "runs", store.Clear(false)
	default:
		text = "Nothing was asked for." // as by --clear=false
	}
	if err != nil {
		return fmt.Errorf("--%s failed: %w", action, err)
	}
	if *f.json {
		return printJSON(cmd.OutOrStdout(), result)
	}
	_, err = fmt.Fprintln(cmd.OutOrStdout(), text)
	return err
}

type logResult struct {
	Experiments []experiment `json:"experiments"`
	Store       struct {
		Folder   string `json:"folder"` // empty if it is off
		Findings uint64 `json:"findings_bytes"`
		Runs     uint64 `json:"runs_bytes"`
		Limit    uint64 `json:"limit_bytes"`
	} `json:"store"`
}

type experiment struct {
	ID      string       `json:"id"`
	Kind    finding.Kind `json:"kind"`
	Command string       `json:"command"`
	Scope   string       `json:"scope"`
	Claim   string       `json:"claim"`
	difference
	Finished    bool           `json:"finished"`
	Truth       analysis.Basis `json:"truth,omitzero"`
	Approximate bool           `json:"approximate,omitzero"`
	Time        time.Time      `json:"time"`
	Sweep       string         `json:"sweep"` // its folder
}

func newLogResult(store *finding.Store, findings []finding.Finding) logResult {
	r := logResult{Experiments: []experiment{}}
	r.Store.Folder = store.Dir
	r.Store.Findings, r.Store.Runs, r.Store.Limit = store.Size()
	for _, f := range slices.Concat(byProblem(findings)...) {
		r.Experiments = append(r.Experiments, experiment{
			f.ID, f.Kind, f.Command(), f.Scope(), f.Claim(), newDifference(f.Outcome, f.Measure, f.Difference()),
			f.Done, f.Truth, f.Approximate, f.Time, store.Folder(f),
		})
	}
	return r
}

// byProblem keeps the order within each problem, and puts the one last worked on first.
func byProblem(findings []finding.Finding) (groups [][]finding.Finding) {
	latest, place := map[string]time.Time{}, map[string]int{}
	for _, f := range findings {
		if _, known := place[f.Topic]; !known {
			place[f.Topic], groups = len(groups), append(groups, nil)
		}
		groups[place[f.Topic]] = append(groups[place[f.Topic]], f)
		if f.Time.After(latest[f.Topic]) {
			latest[f.Topic] = f.Time
		}
	}
	slices.SortStableFunc(groups, func(a, b []finding.Finding) int {
		return latest[b[0].Topic].Compare(latest[a[0].Topic])
	})
	return groups
}

func printLog(out io.Writer, store *finding.Store, findings []finding.Finding) error {
	const indent, width = "            ", 100
	w := bufio.NewWriter(out)
	named := map[string]bool{}
	for _, group := range byProblem(findings) {
		if name := group[0].Problems(); named[name] {
			fmt.Fprintln(w, name, "(another problem of that name, tried earlier)")
		} else {
			named[name] = true
			fmt.Fprintln(w, name)
		}
		for _, f := range group {
			lines := []string{f.Subject + f.Remarks(), f.Result}
			text := ansi.Wrap(strings.Join(lines, "\n"), width-len(indent), "")
			fmt.Fprintf(w, "  %-8s  %s\n", f.ID, strings.ReplaceAll(text, "\n", "\n"+indent))
		}
		fmt.Fprintln(w)
	}
	if findings == nil {
		fmt.Fprintln(w, "No finding is kept. A change in the explorer, 'qips verdict' and 'qips tune' each make one.")
	} else {
		fmt.Fprintln(w, "'qips log --export ID' writes one out, with the command that repeats it.")
	}
	kept, runs, limit := store.Size()
	switch {
	case store.Err() != nil:
		fmt.Fprintf(w, "Note that %v.\n", store.Err())
	case store.Dir == "":
		fmt.Fprintf(w, "The store is off; unset %s to use it.\n", finding.Variable)
	default:
		fmt.Fprintf(w, "%s holds %s of findings and %s of runs, within %s.\n",
			store.Dir, humanize.IBytes(kept), humanize.IBytes(runs), humanize.IBytes(limit))
	}
	return w.Flush()
}
