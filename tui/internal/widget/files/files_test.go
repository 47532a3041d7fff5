package files_test

import (
	"net"
	"os"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/uitest"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func write(t *testing.T, path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// start opens the explorer in an empty folder.
func start(t *testing.T) *uitest.Explorer {
	t.Chdir(t.TempDir())
	return uitest.Start(t, uitest.Options())
}

func TestASavedRunOpensWithItsForks(t *testing.T) {
	e := start(t).Type("nnnn").Type("bb").Set("kt", "5").Type("nnn")
	original, fork := e.Run.Branches()[0].Records(), e.Run.Branch().Records()
	e.Press("w", "enter", "enter").Shows("Saved sk-n-10.jsonl")

	e = uitest.Start(t, uitest.Options()).Press("o").Type("sk").Press("enter").Shows("replay", "circuit 0/200")
	branches := e.Run.Branches()
	if len(branches) != 2 || !reflect.DeepEqual(branches[0].Records(), original) || !reflect.DeepEqual(e.Run.Branch().Records(), fork) || branches[1].ForkedAt != 2 {
		t.Fatalf("got %d branches", len(branches))
	}
	e.Press("space").Shows("circuit 5/200").Press("c").Shows("qips replay sk-n-10.jsonl --branch 1").Press("esc")
	e.Press("n", "c").Shows("qips --family sk -n 10 --seed 1 --change 3:kt=5")
}

func TestSavingAsksBeforeItOverwrites(t *testing.T) {
	e := start(t).Set("kt", "7")
	write(t, "mine.toml", "precious")
	save := func() *uitest.Explorer {
		return e.Press("w").Type("settings").Press("enter", "ctrl+u").Type("mine.toml").Press("enter").Shows("already exists")
	}
	if save().Press("n"); string(must(os.ReadFile("mine.toml"))) != "precious" {
		t.Error("the file was overwritten")
	}
	save().Press("y")
	saved := config.Defaults()
	if err := saved.Load("mine.toml"); err != nil || saved.Params.KT != 7 || saved.Source.N != 10 {
		t.Errorf("got %+v, %v", saved, err)
	}
}

func TestExports(t *testing.T) {
	e := start(t).Press("x").Shows("no circuit yet").Type("nn")
	e.Press("x").Shows("180 two-qubit gates").Type("qasm 3").Press("enter", "enter")
	e.Press("w").Type("table").Press("enter", "enter")
	e.Press("w").Type("as csv").Press("enter", "enter")
	for path, lines := range map[string]int{"sk-n-10-circuit-2.qasm": 6 + 10 + 2*(3*45+10) + 10, "sk-n-10.csv": 3, "sk-n-10-solutions.csv": 101} {
		if got := strings.Count(string(must(os.ReadFile(path))), "\n"); got != lines {
			t.Errorf("%s has %d lines, want %d", path, got, lines)
		}
	}
}

func TestThePickerAsksHowToReadAFile(t *testing.T) {
	e := start(t)
	write(t, "alike.txt", "3 3\n1 2 -3\n1 3 2\n2 3 4\n")
	write(t, "bad.qubo", "p qubo 0 2 1 0\n0 0 oops\n")
	e.Press("o").Type("bad").Press("enter").Shows("not opened", "line 2").Press("esc").Shows("SK n=10")
	e.Press("o").Type("alike").Press("enter").Shows("How is this file to be read?").Lacks("--")
	e.Type("mqlib").Press("enter").Shows("alike.txt")
	if truth := must(e.Run.Truth()); truth.At(1).Objective != 8 {
		t.Errorf("the optimum is %v", truth.At(1))
	}
	e.Press("c").Shows("qips alike.txt --format mqlib")
}

func TestARefusalLeadsToTheOptionsThatItNames(t *testing.T) {
	e := start(t)
	write(t, "bad.qubo", "p qubo 0 2 1 0\n0 0 oops\n")
	write(t, "path.txt", "a b 2\nb c\nc d 1\n")
	write(t, "prose.txt", "this is no problem\nsorry\n")
	e.Press("o").Type("bad").Press("enter").Shows(`"oops"`).Lacks(`\"`, "--").Press("esc").Lacks("not opened")
	e.Press("o").Type("prose").Press("enter").Shows("not opened", "choose how to read it").Lacks("--")
	e.Press("enter").Shows("format qbsolv").Press("esc")
	e.Press("o").Type("path.txt").Press("enter").Shows("an edge has no weight").Lacks("--")
	e.Type("format edgel").Press("enter").Shows("Opened path.txt")
	e.Press("o").Type("another way").Press("enter").Type("clique").Press("enter")
	e.Press("c").Shows("--format edgelist --as clique")
}

func TestThePickerListsOnlyWhatMayBeAProblem(t *testing.T) {
	e := start(t)
	for _, name := range []string{"plot.PNG", "paper.pdf", "G1", "model.lp.gz"} {
		write(t, name, "")
	}
	if err := os.WriteFile("solver", []byte("\x7fELF"), 0o777); err != nil {
		t.Fatal(err)
	}
	socket, err := net.Listen("unix", "agent")
	if err != nil {
		t.Skip("there are no sockets here:", err)
	}
	defer socket.Close()
	e.Press("o").Shows("G1", "model.lp.gz").Lacks("plot.PNG", "paper.pdf", "agent")
	if runtime.GOOS != "windows" {
		e.Lacks("solver")
	}
}

func TestAnExportCallsExactWhatEnumerationProves(t *testing.T) {
	t.Chdir(t.TempDir())
	options := uitest.Options()
	options.Setup.Params.Mode = "classical" // whose run is the same on every processor
	e := uitest.Start(t, options).Press("]")
	truth, proven := must(e.Run.Truth()), 0
	for i, member := range e.Run.State().Members() {
		if member.Bits != truth.At(i+1).Bits {
			break
		}
		proven++
	}
	if proven == 0 || proven == 100 {
		t.Fatalf("the frontier starts with the best %d states, which tests nothing", proven)
	}
	e.Press("w").Type("as csv").Press("enter", "enter")
	for i, row := range strings.Split(string(must(os.ReadFile("sk-n-10-solutions.csv"))), "\n")[1:101] {
		if strings.Contains(row, ",exact,") != (i < proven) {
			t.Fatalf("with the best %d found, a row is %s", proven, row)
		}
	}
}

func TestPathsComplete(t *testing.T) {
	e := start(t)
	write(t, "little.qubo", "p qubo 0 1 1 0\n0 0 -1\n")
	e.Press("o", "enter").Type("li").Press("tab", "enter").Shows("Opened little.qubo")
	e.Press("w", "enter", "ctrl+u").Type("li").Press("tab", "enter").Shows("little.qubo already exists")
}

func TestRecorderKeepsEachRestartInItsOwnFile(t *testing.T) {
	t.Chdir(t.TempDir())
	options := uitest.Options()
	options.Record.Path = "run.jsonl"
	uitest.Start(t, options).Type("nnn").Press("R").Shows("run-2.jsonl").Press("n")
	for path, want := range map[string][2]int{"run.jsonl": {1, 3}, "run-2.jsonl": {2, 1}} {
		if r := must(recording.Load(path)); [2]int{int(r.Seed), len(r.Records())} != want {
			t.Errorf("%s has seed %d and %d circuits, want %v", path, r.Seed, len(r.Records()), want)
		}
	}
}

// pressOnly sends a key and drops the commands that it returns, as Bubble Tea may when the next key quits.
func pressOnly(e *uitest.Explorer, name string) { e.Model.Update(keys.Named(name).KeyMsg) }

func TestASaveHoldsItsMomentAndOutlivesQuitting(t *testing.T) {
	e := start(t).Type("nnn").Press("w", "enter")
	pressOnly(e, "enter")
	if _, err := os.Stat("sk-n-10.jsonl"); err == nil {
		t.Error("the key itself wrote the file")
	}
	e.Shows("Saving sk-n-10.jsonl").Type("nn").Shows("circuit 5/200")
	if err := e.Close(); err != nil {
		t.Fatal(err)
	}
	if circuits := len(must(recording.Load("sk-n-10.jsonl")).Records()); circuits != 3 {
		t.Errorf("the file has %d circuits", circuits)
	}
}

func TestCircuitsThatComeDuringASaveAreStillUnsaved(t *testing.T) {
	e := start(t).Type("nnn")
	_, saved := e.Run.Snapshot()
	if unsaved := e.Type("nn").Deliver(saved).Run.Unsaved(); unsaved != 2 {
		t.Errorf("%d circuits are unsaved", unsaved)
	}
}

func TestQuittingReportsASaveThatFailed(t *testing.T) {
	e := start(t).Press("n", "w", "enter")
	write(t, "sk-n-10.jsonl", "another's")
	pressOnly(e, "enter")
	if err := e.Close(); err == nil || err.Error() != "not saved: sk-n-10.jsonl already exists" {
		t.Errorf("the error is %v", err)
	}
}

func TestQuittingReportsARecordingThatCouldNotBeWritten(t *testing.T) {
	t.Chdir(t.TempDir())
	options := uitest.Options()
	options.Record = timeline.File{Path: "gone/run.jsonl", Overwrite: true}
	os.Mkdir("gone", 0o777)
	write(t, "gone/run.jsonl", "an old one, which stays until there is a circuit")
	e := uitest.Start(t, options)
	os.RemoveAll("gone")
	e.Press("n").Shows("cannot record")
	if err := e.Close(); err == nil || !strings.Contains(err.Error(), "cannot write gone/run.jsonl") {
		t.Errorf("the error is %v", err)
	}
}

func TestKeysTypedWhileAFolderIsReadNarrowItsList(t *testing.T) {
	e := start(t)
	write(t, "ring.gph", "p edge 3 2\ne 1 2\ne 2 3\n")
	write(t, "other.gph", "")
	e.Send("o", "r", "i", "n").Shows("(reading…)").Lacks("ring.gph")
	e.Settle().Shows("ring.gph", "circuit 0/200").Lacks("other.gph", "reading…")
}

func TestTypingAPathReadsItsFolderInTheBackgroundUnlessTabComesFirst(t *testing.T) {
	e := start(t).Press("o", "enter")
	os.Mkdir("runs", 0o777)
	write(t, "runs/a1.qubo", "")
	write(t, "runs/a2.qubo", "")
	e.Send("r").Lacks("runs/").Settle().Shows("runs/")
	e.Press("ctrl+u").Send("r", "u", "tab", "tab", "tab",
		"tab").Shows("› runs/a2.qubo").Settle().Shows("› runs/a2.qubo")
	e.Press("tab").Shows("› runs/a1.qubo")
}
