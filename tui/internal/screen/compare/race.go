package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const repeats = 32 // as in the paper

// An entry is all that decides a race.
type entry struct {
	problem    *ising.Problem
	seed       uint64
	contenders [mostContenders]sweep.Contender // an array, so that entries can be compared
	count      int
}

func (e entry) field() []sweep.Contender { return e.contenders[:e.count] }

// budget is the most proposals that any contender makes.
func (e entry) budget() (proposals float64) {
	for _, c := range e.field() {
		proposals = max(proposals, float64(c.Params.Budget(e.problem.N()))*float64(c.Params.Shots))
	}
	return proposals
}

// longestUnasked is the time, in seconds on one core, of a race that starts by itself.
const longestUnasked = 3

// standings are what the panes draw: for each contender a summary, and its
// difference from the first.
type standings struct {
	summaries   []sweep.Summary
	differences []sweep.Difference
}

func standingsOf(races [][]*sweep.Run) (s standings) {
	runsOf := func(contender int) (runs []*sweep.Run) {
		for _, race := range races {
			runs = append(runs, race[contender])
		}
		return runs
	}
	for i := range races[0] {
		s.summaries = append(s.summaries, sweep.Summarize(runsOf(i)))
		s.differences = append(s.differences, sweep.Compare(runsOf(i), runsOf(0)))
	}
	return s
}

func (s *screen) entryOf(env *ui.Env) (e entry, err error) {
	e = entry{problem: env.Run.Problem(), seed: env.Run.Setup().Seed, count: len(s.lineup)}
	for i, text := range s.lineup {
		var fault error
		e.contenders[i], fault = parse(env, text)
		err = cmp.Or(err, fault)
	}
	return e, err
}

// sync begins again if the entry has changed, and starts the race that is due once the explorer has its truth.
func (s *screen) sync(env *ui.Env) tea.Cmd {
	if !s.edited {
		s.lineup = defaultLineup(env)
		s.selected = min(s.selected, len(s.lineup)-1)
	}
	now, err := s.entryOf(env)
	if now != s.entry {
		s.entry, s.waiting, s.asked = now, false, false
		s.reset()
	}
	if err != nil {
		s.err, s.due = err, false
	}
	if !s.waiting && len(s.finished) == 0 && !s.racing() && s.err == nil {
		s.goal, s.due = 1, true
	}
	truth, failed := env.Run.Truth()
	if !s.due || truth == nil && failed == nil {
		return nil
	}
	return s.start(env, truth)
}

func (s *screen) racing() bool { return s.due || s.job.Busy() }

func (s *screen) halt() {
	s.job.Cancel()
	s.due, s.progress = false, 0
}

// Close waits until the races so far are kept.
func (s *screen) Close() {
	s.halt()
	s.job.Waiter()()
}

func (s *screen) reset() {
	s.halt()
	s.finished, s.shown, s.err = nil, standings{}, nil
}

// stopped stops the race if there is one.
func (s *screen) stopped() bool {
	racing := s.racing()
	s.halt()
	s.waiting = s.waiting || racing
	return racing
}

func (s *screen) raceOnce() {
	if !s.stopped() {
		s.reset()
		s.goal, s.due, s.asked = 1, true, true
	}
}

func (s *screen) repeat() {
	if s.goal <= 1 || !s.stopped() {
		s.goal, s.due, s.asked = (len(s.finished)/repeats+1)*repeats, true, true
	}
}

// A raceReport is how a race stands. What it leaves nil has not changed.
type raceReport struct {
	repeat   int // whose progress it is
	progress float64
	finished [][]*sweep.Run
	shown    *standings
	costly   bool // so it has not begun
	err      error
}

func (s *screen) take(report job.Report[raceReport]) tea.Cmd {
	reports, next := report.Take(&s.job)
	for _, r := range reports {
		s.err, s.waiting = r.err, s.waiting || r.costly
		if r.finished != nil {
			s.finished, s.progress = r.finished, 0
		} else if r.repeat == len(s.finished) {
			s.progress = r.progress
		}
		if r.shown != nil {
			s.shown = *r.shown
		}
	}
	return next
}

// start races until the goal's instances are finished. The truth is that of the explorer's problem, or nil.
func (s *screen) start(env *ui.Env, truth *analysis.Truth) tea.Cmd {
	s.due, s.progress, s.err = false, 0, nil
	goal, asked := s.goal, s.asked
	e, finished := s.entry, slices.Clone(s.finished)
	setup := env.Run.Setup()
	runner := finding.Runner{Store: env.Store, Truth: truth, Unlisted: setup.Exercise != nil}
	return job.Stream(&s.job, func(ctx context.Context, send func(raceReport)) {
		if !asked && e.costly(ctx) {
			send(raceReport{costly: true})
			return
		}
		watch := func(repeat int, runs []*sweep.Run) {
			report := raceReport{repeat: repeat, progress: shareDone(runs, e.field())}
			if repeat == 0 { // later, means of unfinished runs would mislead
				report.shown = new(standingsOf([][]*sweep.Run{runs}))
			}
			send(report)
		}
		q := finding.About(finding.Race, e.problem, setup.Source).OnFamily()
		q.Seed = e.seed
		keep, flush := runner.KeepRaces(q, e.field())
		defer flush()
		err := e.race(ctx, runner, len(finished), goal, watch, func(runs []*sweep.Run) bool {
			finished = append(finished, runs)
			keep(finished)
			send(raceReport{finished: finished, shown: new(standingsOf(finished))})
			return true
		})
		if _, tooLarge := errors.AsType[*sim.MemoryError](err); tooLarge {
			err = fmt.Errorf("%w (a race leaves half to the main run); swap it for classical, pairflip or blind", err)
		}
		if err != nil {
			send(raceReport{err: err})
		}
	})
}

// costly reports whether a race should wait for a key. So does one that does not fit, which then says so.
func (e entry) costly(ctx context.Context) bool {
	seconds, err := sweep.Race{Problem: e.problem, Contenders: e.field(), Memory: raceMemory()}.Seconds(ctx)
	return seconds > longestUnasked || err != nil
}

// raceMemory leaves half to the main run, which may not have claimed its own yet.
func raceMemory() uint64 { return sim.AvailableMemory()/2 + 1 }

func shareDone(runs []*sweep.Run, contenders []sweep.Contender) float64 {
	circuits, budget := 0, 0
	for i, r := range runs {
		circuits, budget = max(circuits, r.Circuits), max(budget, contenders[i].Params.Budget(r.N))
	}
	return float64(circuits) / float64(budget)
}

// race runs the repeats from one up to another. Repeat 0 is the explorer's own instance and seed.
// The others are the family's next instances, or the file with other seeds.
func (e entry) race(
	ctx context.Context, runner finding.Runner, from, to int,
	watch func(int, []*sweep.Run), use func([]*sweep.Run) bool,
) error {
	truth, store := runner.Truth, runner.Store.Store
	if from == 0 {
		own := sweep.Race{Problem: e.problem, Truth: truth, Seed: e.seed, Contenders: e.field(), Memory: raceMemory()}
		own.Store, own.Watch = store, func(runs []*sweep.Run) { watch(0, runs) }
		runs, err := own.Run(ctx)
		if err != nil {
			return err
		}
		use(runs)
		from++
	}
	others, skipped := sweep.Replicates{Problem: e.problem, Truth: truth}, 0
	if family := e.problem.Family; family != nil {
		others, skipped = sweep.Replicates{Cases: []sweep.Case{{Family: family.Name(), N: family.N}}}, family.Instance-1
	}
	others.Seed, others.Memory, others.Store = e.seed, raceMemory(), store
	others.Watch = func(number int, runs []*sweep.Run) { watch(number-skipped, runs) }
	return others.Run(ctx, e.field(), skipped+from, to-from, use)
}
