package files

import (
	"errors"
	"math"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

var flagWords = strings.NewReplacer(
	"--format", "format", "--vartype", "variable type", "--as", "graph problem", "--index", "problem number",
	"--penalty", "penalty", "--maximize", "maximize", "--minimize", "minimize", "--ignore-counts", "ignore counts",
	"--first-line", "first line", "the flag", "that choice",
)

// withoutFlags calls the reader's options what the list of chooseOption does, and not by their flags.
func withoutFlags(text string) string {
	lines := strings.Split(flagWords.Replace(text), "\n")
	for i, line := range lines {
		lines[i] = printable(line)
	}
	return strings.Join(lines, "\n")
}

func withOptions(setup timeline.Setup, options problemfile.Options) timeline.Setup {
	setup = setup.WithFile(setup.Source.Path)
	setup.Source.File = options
	return setup
}

// chooseCandidate offers the readings that fit a doubtful file.
func chooseCandidate(env *ui.Env, setup timeline.Setup, doubt *problemfile.AmbiguousError) tea.Msg {
	var list menu
	reason := env.Muted(withoutFlags(doubt.Reason()))
	for _, c := range doubt.Candidates {
		item := ui.Item{Label: withoutFlags(c.Options.Flags()), Aside: c.Meaning, Detail: c.Meaning + "\n" + reason}
		list.add(item, func() tea.Msg {
			chosen := withOptions(setup, c.Options)
			return timeline.RestartMsg{Setup: chosen, Done: opened(chosen)} // the user has agreed to it already
		})
	}
	list.add(ui.Item{Label: "Another way…", Detail: reason}, func() tea.Msg { return chooseOption(setup) })
	return list.open("How is this file to be read?")
}

// chooseOption offers every option of the reader, to be added to those that the setup has.
func chooseOption(setup timeline.Setup) tea.Msg {
	var list menu
	now := setup.Source.File
	read := func(options problemfile.Options) tea.Msg {
		chosen := withOptions(setup, options)
		return ui.RestartMsg{Setup: chosen, Done: opened(chosen)}
	}
	offer := func(label string, change func(*problemfile.Options)) {
		item, options := ui.Item{Label: label}, now
		change(&options)
		if options == now {
			item.Aside = "in force"
		}
		list.add(item, func() tea.Msg { return read(options) })
	}
	offer("as the file says, with no choices", func(o *problemfile.Options) { *o = problemfile.Options{} })
	for _, sense := range []ising.Sense{ising.Maximize, ising.Minimize} {
		offer(string(sense)+"imize", func(o *problemfile.Options) { o.Sense = sense })
	}
	for _, vartype := range []ising.Vartype{ising.Binary, ising.Spin} {
		offer("variable type "+string(vartype), func(o *problemfile.Options) { o.Vartype = vartype })
	}
	for _, kind := range []ising.Kind{ising.MaxCut, ising.IndependentSet, ising.Clique} {
		offer("graph problem "+string(kind), func(o *problemfile.Options) { o.As = kind })
	}
	for _, format := range problemfile.Formats() {
		offer("format "+format, func(o *problemfile.Options) { o.Format = format })
	}
	for _, line := range []problemfile.FirstLine{problemfile.Heading, problemfile.Data} {
		offer("first line "+string(line), func(o *problemfile.Options) { o.FirstLine = line })
	}
	offer("ignore counts", func(o *problemfile.Options) { o.IgnoreCounts = true })
	for _, n := range numberOptions {
		list.add(ui.Item{Label: n.name + "…"}, func() tea.Msg { return n.ask(now, read) })
	}
	return list.open("Read the file with")
}

// A numberOption is an option of the reader that has to be typed.
type numberOption struct {
	name, help string
	set        func(o *problemfile.Options, text string) error
}

var numberOptions = []numberOption{
	{"problem number", "Which problem of an OR-Library file, from 1.", func(o *problemfile.Options, text string) error {
		index, err := strconv.Atoi(text)
		if err != nil || index < 1 {
			return errors.New("give a whole number from 1")
		}
		o.Index = index
		return nil
	}},
	{"penalty", "The least cost of breaking a constraint of an LP file.", func(o *problemfile.Options, text string) error {
		penalty, err := strconv.ParseFloat(text, 64)
		if err != nil || !(penalty > 0) || math.IsInf(penalty, 1) {
			return errors.New("give a positive number")
		}
		o.Penalty = penalty
		return nil
	}},
}

func (n numberOption) ask(options problemfile.Options, read func(problemfile.Options) tea.Msg) tea.Msg {
	return ui.Open(&ui.Prompt{Title: "The " + n.name, Help: n.help, Submit: func(text string) (tea.Msg, error) {
		err := n.set(&options, strings.TrimSpace(text))
		return read(options), err
	}})
}

// A refusal says why a problem file was not read, and leads on to the reader's options.
type refusal struct {
	*ui.Text
	setup timeline.Setup
}

func (r *refusal) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	if press, ok := msg.(ui.KeyMsg); ok && press.Action == ui.Accept {
		return ui.Close(r, chooseOption(r.setup)), nil
	}
	closing, cmd := r.Text.Update(env, msg)
	if closing != nil {
		return ui.Close(r), cmd
	}
	return nil, cmd
}

func (r *refusal) View(env *ui.Env) ui.DialogView {
	view, choose := r.Text.View(env), env.Hint(ui.Accept, "choose how to read it")
	view.Note = ui.Join(env.DialogWidth, "  ", view.Note, choose)
	view.Hints = append([]string{choose}, view.Hints...)
	return view
}
