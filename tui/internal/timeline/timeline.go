// Package timeline is the run that the explorer shows: branches of immutable records, the cursor that
// picks the moment on screen, and the goroutine that computes more. It draws nothing.
//
// A [Timeline] can only be read. It changes in [Model.Update], through the messages of this package.
// Every method belongs to Bubble Tea's goroutine, and none waits for a circuit.
package timeline

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/breakpoint"
	"github.com/qips-explorer/qips/analysis/device"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/drive"
	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/job"
)

// cores is read at start-up, before the explorer adds threads of its own.
var cores = runtime.GOMAXPROCS(0)

// A Setup is all that a run starts from.
type Setup struct {
	config.Settings
	// Problem is the one that Source names. If nil, it is loaded in the background.
	Problem *ising.Problem
	// Outside, if set, measures circuits in the simulator's place.
	Outside sim.Sampler
	// Recording, if set, holds circuits already run. Showing them needs no simulator.
	Recording     *recording.Recording
	RecordingPath string
	// Audit is that of the recording, which gets one if this is nil. Without a recording it is of a table to show.
	Audit *Audit
	// Exercise, if set, is the scenario that made the parameters. Screens must not give away its answer.
	Exercise *config.Exercise
}

// A Timeline is a run, its forks and the moment on screen.
type Timeline struct {
	run
	branches        []*Branch
	branch, overlay *Branch
	cursor          int
	breakpoints     breakpoint.Set
	staged          []search.Change // that wait for a restart
	ghost           *Ghost

	running  bool
	speed    int
	paced    time.Time // the moment that the goal has been paced up to; zero while it runs unpaced or not at all
	goal     atomic.Int64
	progress progress
	err      error
	pending  *restart
	news     []tea.Msg // for Update to return

	file         File             // that was asked for
	added, saved int              // circuits since the explorer began, and how many of them need no saving
	unwritten    []*search.Record // on their way to writes
	writes       job.Queue[written]
	earlier      []Saved // the runs before a restart whose shots were paid for

	computing               *Branch     // the one that the worker is extending
	dismissed               atomic.Bool // the worker is to start no more circuits
	worker, pacer, preparer job.Job
}

// run is what a restart replaces.
type run struct {
	setup  Setup
	search *search.Search
	engine sim.Engine
	model  ising.Model // operational
	facts  *facts
	start  *search.State
	driver *drive.Driver
	path   string          // that the driver was given
	cost   analysis.Cost   // zero for a recording
	opened *analysis.Tally // of a recording's first branch
	faults []device.Kind   // of an outside sampler, that have been told
}

// prepare does the slow part of starting, and may run on any goroutine. With a [search.Refusal] the run
// is still fit to show.
func (t *Timeline) prepare(setup Setup, known *facts, file File) (r run, err error) {
	if setup.Problem == nil {
		setup.Start = config.Start{} // its states were of the problem before
		if setup.Problem, err = setup.Source.Load(strings.NewReader("")); err != nil {
			return r, err
		}
	}
	if err := setup.Changes.ValidateFor(setup.Params, setup.Problem.N()); err != nil {
		return r, err
	}
	r.setup, r.facts, r.path = setup, known, file.Path
	if known == nil || known.problem != setup.Problem {
		r.facts = newFacts(setup.Problem)
	}
	options := search.Options{
		Threads: cores, Progress: t.progress.set, Sampler: setup.Outside, GroundEnergy: r.facts.groundEnergy,
		Start: setup.Start.States,
	}
	if setup.Recording != nil {
		options.Engine = sim.Engine(setup.Recording.Engine)
	}
	if r.search, err = search.New(setup.Problem, setup.Params, setup.Seed, options); err != nil {
		return r, err
	}
	r.model = search.OperationalModel(setup.Problem, setup.Params)
	saving := drive.Options{Path: file.Path, Overwrite: file.Overwrite, Paid: setup.paid(), Tentative: true}
	if loaded := setup.Recording; loaded != nil {
		r.start, r.engine = loaded.Start, options.Engine
		r.opened = analysis.NewTally(setup.Problem, r.start)
		for _, record := range loaded.Branches[0] {
			r.opened.Add(record)
		}
		if err = r.opened.Err(); setup.Audit == nil {
			r.setup.Audit = auditOf(loaded, setup.RecordingPath)
		}
		saving.Earlier = inWritingOrder(loaded.Branches, loaded.Current)
	} else {
		r.start = r.search.Start().Abridged()
		if r.engine, err = r.search.Engine(); err == nil {
			r.cost, err = analysis.CostOf(r.search, r.start, setup.Params, analysis.Work{Threads: cores})
		}
	}
	saving.Header = r.header(setup)
	r.driver = drive.New(r.search, saving)
	return r, err
}

func (t *Timeline) begin(r run) {
	t.ghost, t.staged = t.ghostFor(r), nil
	if r.facts != t.facts && t.facts != nil {
		t.facts.cancel()
	}
	r.facts.order(r.model)
	for _, branch := range t.branches {
		branch.alarms.job.Cancel()
	}
	t.saved, t.progress.measured, t.progress.perCircuit = t.added, 0, r.cost.Circuit
	t.branch = &Branch{Name: branchName(0), start: r.start, problem: r.setup.Problem, facts: r.facts}
	t.branch.plan = inOrder(r.setup.Changes)
	t.run, t.branches, t.overlay, t.cursor, t.err = r, []*Branch{t.branch}, nil, 0, nil
	if r.setup.Recording != nil {
		t.load(r.setup.Recording)
		t.branches[0].tally = r.opened
	}
}

// A restart is one that is being prepared.
type restart struct {
	RestartMsg
	finished bool // the run before it had ended
}

func (t *Timeline) restart(msg RestartMsg) tea.Cmd {
	t.pending = &restart{msg, t.Stopped() != search.Running}
	t.worker.Cancel()
	t.goal.Store(0)
	old, known, file, stopped, written := t.search, t.facts, t.file, t.worker.Waiter(), t.writes.Waiter()
	return job.Run(&t.preparer, func(context.Context) (run, error) {
		stopped() // a sampler's last reply may still be on its way to the old file
		written()
		old.Close() // its memory may be just what the new one needs
		if file.Path != "" {
			file = File{Path: UnusedPath(file.Path)}
		}
		return t.prepare(msg.Setup, known, file)
	})
}

func (t *Timeline) restarted(prepared run, err error) {
	pending := t.pending
	t.pending = nil
	if err == nil {
		t.closeFile()
		t.begin(prepared)
	} else {
		t.goal.Store(int64(t.cursor))
	}
	if t.running || pending.finished && err == nil && t.Goal() == 0 {
		t.play()
	}
	t.advance()
	t.tell(pending.Done(err))
	if err == nil {
		t.tell(BegunMsg{})
	}
}

// Restarting reports whether a restart is being prepared.
func (t *Timeline) Restarting() bool { return t.pending != nil }

// Setup describes the branch on screen, with its first parameters and every change, and without its recording.
func (t *Timeline) Setup() Setup {
	setup := t.setup
	setup.Changes, setup.Recording, setup.Audit = t.branch.plan, nil, nil
	return setup
}

// Again is the setup to change and restart with. Once the user has changed parameters, it starts with
// those on screen; otherwise it repeats the run. During a restart it is the setup being prepared.
func (t *Timeline) Again() Setup {
	if t.pending != nil {
		return t.pending.Setup
	}
	setup := t.Setup()
	if t.branch.edited {
		setup.Params, setup.Changes = t.Params(), nil
	}
	setup.Params = t.withStaged(setup.Params)
	return setup
}

// Problem is the problem being searched.
func (t *Timeline) Problem() *ising.Problem { return t.setup.Problem }

// Search rebuilds circuits and knows the seed. It is a new one after each restart, so it can key a cache.
func (t *Timeline) Search() *search.Search { return t.search }

// Engine is the simulator's engine, or "" if the run started with none.
func (t *Timeline) Engine() sim.Engine { return t.engine }

// Cost is what the whole run was expected to take when it began. It is zero for a recording.
func (t *Timeline) Cost() analysis.Cost { return t.cost }

// Cursor is the circuit on screen, or 0 before the first.
func (t *Timeline) Cursor() int { return t.cursor }

// Record is the record under the cursor, or nil at circuit 0.
func (t *Timeline) Record() *search.Record { return t.branch.At(t.cursor) }

// State is the search's state after the circuit under the cursor.
func (t *Timeline) State() *search.State { return t.branch.State(t.cursor) }

// Params are those in force at the cursor: the ones that the next circuit uses.
func (t *Timeline) Params() search.Params {
	if t.pending != nil {
		return t.pending.Setup.Params
	}
	return t.branch.paramsAfter(t.cursor)
}

// Budget is the number of circuits that the branch is to run.
func (t *Timeline) Budget() int { return t.branch.paramsAfter(t.branch.Len()).Budget(t.Problem().N()) }

// Check says why parameters cannot be set at the cursor, as when one needs a restart, or returns nil.
func (t *Timeline) Check(params search.Params) error {
	if t.pending != nil {
		return errors.New("the search is still restarting; try again in a moment")
	}
	if err := params.CanFollow(t.Params()); err != nil {
		return err
	}
	return t.branch.replan(t.cursor, params).ValidateFor(*t.branch.start.Params, t.Problem().N())
}

func (t *Timeline) setParams(params search.Params) error {
	if err := t.Check(params); err != nil || params == t.Params() {
		return err
	}
	t.setPlan(t.branch.replan(t.cursor, params))
	return nil
}

// setPlan changes what follows the cursor, on a fork if that has been computed.
func (t *Timeline) setPlan(plan search.Schedule) {
	t.dismiss()
	if t.cursor < t.branch.Len() {
		t.show(t.branch.fork(t.cursor, len(t.branches)))
		t.branches = append(t.branches, t.branch)
		t.tell(ForkedMsg{t.branch})
	}
	t.branch.plan, t.branch.edited = plan, true
	t.advance()
}

// Breakpoints are the conditions at which a running search pauses.
func (t *Timeline) Breakpoints() breakpoint.Set { return t.breakpoints }

// Branch is the branch on screen.
func (t *Timeline) Branch() *Branch { return t.branch }

// Branches lists the original and its forks, oldest first.
func (t *Timeline) Branches() []*Branch { return t.branches }

func (t *Timeline) show(branch *Branch) {
	t.branch.all = nil
	t.branch = branch
}

func (t *Timeline) switchTo(branch *Branch) {
	if branch == t.overlay {
		t.overlay = t.branch
	}
	t.dismiss()
	t.show(branch)
	t.goTo(min(t.cursor, branch.Len()))
}

// Overlay is the branch that time charts draw behind the one on screen, or nil.
func (t *Timeline) Overlay() *Branch { return t.overlay }

func (t *Timeline) setOverlay(branch *Branch) {
	t.overlay = branch
	if branch == t.branch {
		t.overlay = nil
	}
}
