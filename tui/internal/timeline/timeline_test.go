package timeline_test

import (
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/breakpoint"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/timeline"
)

// A player runs a timeline's commands itself, with no screen.
type player struct {
	timeline.Model
	news []tea.Msg
}

// start opens a run of 40 circuits, in a mode that needs no simulator.
func start(t *testing.T, file timeline.File) *player {
	settings := config.Defaults()
	settings.Source.N, settings.Params.Rounds, settings.Params.Mode = 8, 2, search.PairFlip
	model, err := timeline.New(timeline.Setup{Settings: settings}, file)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(model.Close)
	return &player{Model: model}
}

// send delivers messages one after another, and only then runs their commands to the end.
func (p *player) send(msgs ...tea.Msg) *player {
	results, working := make(chan tea.Msg), 0
	var deliver func(tea.Msg)
	run := func(cmds ...tea.Cmd) {
		for _, cmd := range cmds {
			if cmd != nil {
				working++
				go func() { results <- cmd() }()
			}
		}
	}
	deliver = func(msg tea.Msg) {
		if batch, ok := msg.(tea.BatchMsg); ok {
			run(batch...)
			return
		}
		news, cmd := p.Update(msg)
		p.news = append(p.news, news...)
		run(cmd)
	}
	for _, msg := range msgs {
		deliver(msg)
	}
	for ; working > 0; working-- {
		deliver(<-results)
	}
	return p
}

func (p *player) withKT(kT float64) tea.Msg {
	params := p.Params()
	params.KT = kT
	return timeline.SetParamsMsg{Params: params}
}

func TestRequestsMoveTheCursor(t *testing.T) {
	p := start(t, timeline.File{})
	for _, c := range []struct {
		msgs          []tea.Msg
		cursor, known int
	}{
		{[]tea.Msg{timeline.StepMsg{Circuits: 2}, timeline.StepMsg{Circuits: 3}}, 5, 5},
		{[]tea.Msg{timeline.ScrubMsg{Circuits: 9}}, 5, 5},
		{[]tea.Msg{timeline.StepRoundMsg{Forwards: true}}, 20, 20},
		{[]tea.Msg{timeline.StepMsg{Circuits: -1}, timeline.StepRoundMsg{}}, 0, 20},
		{[]tea.Msg{timeline.GoToMsg{Circuit: 30}, timeline.PauseMsg{}}, 20, 20},
		{[]tea.Msg{timeline.SpeedMsg{Speed: 1000}, timeline.PlayMsg{}}, 40, 40},
		{[]tea.Msg{timeline.GoToMsg{Circuit: 99}}, 40, 40},
		{[]tea.Msg{timeline.ExtendMsg{Rounds: 1}}, 60, 60},
	} {
		if p.send(c.msgs...); p.Cursor() != c.cursor || p.Branch().Len() != c.known || p.Running() {
			t.Fatalf("%#v led to circuit %d of %d, want %d of %d",
				c.msgs, p.Cursor(), p.Branch().Len(), c.cursor, c.known)
		}
	}
}

func TestSpeedsStepThroughTheUsualOnes(t *testing.T) {
	p := start(t, timeline.File{})
	const most = timeline.FlatOut
	for speed, want := range map[int][2]int{1: {1, 2}, 7: {5, 10}, 100: {50, most}, most: {100, most}} {
		p.send(timeline.SpeedMsg{Speed: speed})
		if got := [2]int{p.Slower(), p.Faster()}; got != want {
			t.Errorf("around %d lie %v, want %v", speed, got, want)
		}
	}
}

func TestABreakpointDiscardsWhatWasComputedAhead(t *testing.T) {
	condition, err := breakpoint.Compile("circuit == 12")
	if err != nil {
		t.Fatal(err)
	}
	p := start(t, timeline.File{}).send(timeline.BreakpointsMsg{Set: breakpoint.Set{condition}}, timeline.DashMsg{})
	if p.Cursor() != 12 || p.Branch().Len() != 12 ||
		!slices.Contains(p.news, tea.Msg(timeline.BreakMsg{Record: p.Record()})) {
		t.Errorf("it stopped at %d of %d, and told %v", p.Cursor(), p.Branch().Len(), p.news)
	}
}

func TestARefusedChangeChangesNothing(t *testing.T) {
	p := start(t, timeline.File{}).send(timeline.GoToMsg{Circuit: 5}).send(timeline.GoToMsg{Circuit: 2})
	params := p.Params()
	params.Mode = search.Classical
	p.send(timeline.SetParamsMsg{Params: params})
	if _, refused := p.news[0].(timeline.RefusedMsg); !refused || len(p.Branches()) != 1 || p.Params() == params {
		t.Errorf("it told %v, and has %d branches", p.news, len(p.Branches()))
	}
}

func TestForksOfForksShareTheirPastAndAreSaved(t *testing.T) {
	live, snapshot := filepath.Join(t.TempDir(), "live.jsonl"), filepath.Join(t.TempDir(), "snapshot.jsonl")
	p := start(t, timeline.File{Path: live}).send(timeline.DashMsg{})
	for i, circuit := range []int{10, 25, 5} {
		p.send(timeline.GoToMsg{Circuit: circuit})
		parent := p.Branch()
		p.send(p.withKT(float64(i+1)), timeline.DashMsg{})
		fork := p.Branch()
		if fork.SharedWith(parent) != circuit || fork.Len() != 40 || fork.At(circuit+1).Params.KT != float64(i+1) {
			t.Fatalf("the fork at %d shares %d of its %d circuits", circuit, fork.SharedWith(parent), fork.Len())
		}
		whole := analysis.NewTally(p.Problem(), fork.State(0))
		whole.SetTruth(fork.Tally().Truth())
		for _, record := range fork.Records() {
			whole.Add(record)
		}
		if got, want := fork.Tally().Summary(40), whole.Summary(40); !reflect.DeepEqual(got, want) {
			t.Errorf("the fork at %d measures %v, want %v", circuit, got, want)
		}
	}
	p.send(timeline.SwitchMsg{Branch: p.Branches()[1]})
	save, _ := p.Snapshot()
	if err := save(snapshot, false); err != nil {
		t.Fatal(err)
	}
	for path, opensOn := range map[string]float64{live: 3, snapshot: 1} {
		r, err := recording.Load(path)
		if err != nil || len(r.Branches) != 4 || r.End().Params.KT != opensOn {
			t.Fatalf("%s does not open on the right one of four branches: %v", path, err)
		}
		replay, err := timeline.New(timeline.Replay(r, path), timeline.File{})
		if err != nil || replay.Branch().Tally().Totals(40).Proposals != 4000 ||
			replay.Branch().At(40).After != r.End() {
			t.Errorf("%s does not replay: %v", path, err)
		}
	}
}

func TestAFailedRestartKeepsTheRun(t *testing.T) {
	p := start(t, timeline.File{}).send(timeline.GoToMsg{Circuit: 3})
	setup := p.Again()
	setup = setup.WithFile(filepath.Join(t.TempDir(), "absent.qubo"))
	p.send(timeline.RestartMsg{Setup: setup, Done: func(err error) tea.Msg { return err }})
	p.send(timeline.StepMsg{Circuits: 1})
	if err, _ := p.news[0].(error); err == nil || p.Cursor() != 4 {
		t.Errorf("it told %v, and is at circuit %d", p.news, p.Cursor())
	}
}
