package files

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search/safefile"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/sim/qasm"
	"github.com/qips-explorer/qips/tui/internal/found"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// An offer is one kind of file that can be saved.
type offer struct {
	label, suffix, detail string
	capture               capture
}

// A capture returns a writer of something as it stands now, and any message to send once it is saved.
type capture func() (writer, tea.Msg)

// unchanging captures what never changes.
func unchanging(fill func(io.Writer) error) capture {
	return func() (writer, tea.Msg) { return filling(fill), nil }
}

func filling(fill func(io.Writer) error) writer {
	return func(path string, overwrite bool) error { return safefile.Write(path, overwrite, fill) }
}

func choose(title, stem string, offers []offer) tea.Msg {
	picker := &ui.Picker{Title: title, Pick: func(i int) tea.Msg {
		w := writeMsg{offer: offers[i], title: title + ": " + offers[i].label}
		return w.askWhere(timeline.UnusedPath(stem+offers[i].suffix), nil)
	}}
	for _, o := range offers {
		picker.Items = append(picker.Items, ui.Item{Label: o.label, Aside: filepath.Ext(o.suffix), Detail: o.detail})
	}
	return ui.Open(picker)
}

// A Result is a file that a screen adds to the save menu.
type Result struct {
	Label, Suffix, Detail string
	Write                 func(io.Writer) error
}

// A ResultsMsg replaces the results that the save menu offers.
type ResultsMsg []Result

func chooseWhatToSave(env *ui.Env, results []Result) tea.Msg {
	run := env.Run
	offers := []offer{
		{"Recording", ".jsonl", "Every circuit so far, forks included. 'qips replay' opens it, and 'qips run --resume' continues it.",
			func() (writer, tea.Msg) { return run.Snapshot() }},
		{"Settings", ".toml", "The problem, the random seed and the parameters as they stand now, for --config.",
			func() (writer, tea.Msg) {
				settings := run.Setup().Settings
				settings.Params, settings.Changes = run.Params(), nil
				return settings.Save, nil
			}},
		{"Table of circuits", ".csv", "A row for each circuit of this branch, with every field of the ledger.",
			func() (writer, tea.Msg) {
				problem, records := run.Problem(), slices.Values(run.Branch().Records())
				return filling(func(w io.Writer) error { return field.WriteCSV(w, problem, records) }), nil
			}},
		{"Solutions as CSV", "-solutions.csv", "The frontier at this circuit, in the problem's own labels and units.",
			func() (writer, tea.Msg) { return filling(frontier(env).WriteCSV), nil }},
		{"Solutions as JSON", "-solutions.json", "The frontier at this circuit, in the problem's own labels and units.",
			func() (writer, tea.Msg) { return filling(frontier(env).WriteJSON), nil }},
	}
	for _, r := range results {
		offers = append(offers, offer{r.Label, r.Suffix, r.Detail, unchanging(r.Write)})
	}
	return choose("Save", stem(env), offers)
}

func frontier(env *ui.Env) problemfile.Solutions {
	return found.Selection{Most: math.MaxInt}.Best(env.Run.Problem(), env.Run.State(), env.Run.Branch().Tally())
}

func chooseExport(env *ui.Env) tea.Msg {
	record := env.Run.Record()
	switch {
	case record == nil:
		return ui.Fail(fmt.Errorf("there is no circuit yet; run one with %s", env.Keys.Key("step")))
	case record.Decision == nil:
		return ui.Fail(fmt.Errorf("step %d was %s, so it has no circuit; move to a quantum one",

			record.Circuit, record.Proposer.Label()))
	}
	circuit := env.Run.Search().Circuit(record)
	size, err := qasm.SizeOf(circuit)
	if err != nil {
		return ui.Fail(err)
	}
	cost := fmt.Sprintf("\n%s, %s, depth %s, two-qubit depth %s", ui.Plural(circuit.Cost.N(), "qubit"),
		ui.Plural(size.TwoQubitGates, "two-qubit gate"), ui.Count(size.Depth), ui.Count(size.TwoQubitDepth))
	asQASM := func(dialect qasm.Dialect) capture {
		return unchanging(func(w io.Writer) error { return dialect.Write(w, circuit) })
	}
	title := fmt.Sprint("Export circuit ", record.Circuit)
	return choose(title, fmt.Sprintf("%s-circuit-%d", stem(env), record.Circuit), []offer{
		{"Circuit file", ".json", "The cost and the angles, for 'qips circuit'." + cost,
			unchanging(func(w io.Writer) error { return json.NewEncoder(w).Encode(circuit) })},
		{"OpenQASM 2", ".qasm", "In the gates h, cx, rz and u3." + cost, asQASM(qasm.Version2)},
		{"OpenQASM 3", ".qasm", "In the gates h, cx, rz and u3." + cost, asQASM(qasm.Version3)},
		{"OpenQASM for Amazon Braket", ".qasm", "In the gates h, cnot, rz and ry.", asQASM(qasm.Braket)},
	})
}
