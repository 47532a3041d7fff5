package diagnose

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/drive"
	"github.com/qips-explorer/qips/sim/ising"
)

const (
	longestTrial  = 400 // circuits
	shortestTrial = 100 // where the budget allows
	quietToClear  = 20  // circuits with no alarm, at the end of a trial
)

// A Trial compares a run with a fork of it in which a fix was made. It is one
// pair of runs, so a small difference may be chance. [Try] runs one; a caller
// that runs the two arms itself uses [NewTrial], [Trial.Fork] and [Trial.Judge].
type Trial struct {
	First, Last     int // the circuits compared; the fix is made just before the first
	Original, Fixed Arm // the run as it went, and the fork

	// Pooled is the number of states that an arm's Found is counted out of.
	Pooled int

	kind   Kind
	fix    Fix
	faulty *search.Params // those under which the alarm was raised
}

// An Arm is one side of a [Trial].
type Arm struct {
	Records []*search.Record // from circuit 1 to the trial's last, or to where the search stopped

	// ClearedAt is the circuit from which the alarm stayed away, or 0 if it stood
	// at any of the last 20.
	ClearedAt int
	Standing  []Finding // the alarms at the end

	Judged, Qualified, Accepted int // circuits of the trial

	// Best is the best objective at the end. Found counts, of the best states
	// that either arm found, those that this one did; ties count alike.
	Best  float64
	Found int
}

// NewTrial plans the trial of an alarm's fix, given the run's records from circuit 1.
// It lasts to the end of the budget, or for 400 circuits. The fork leaves the
// original where the alarm was raised, or earlier if under 100 circuits would be left.
func NewTrial(problem *ising.Problem, records []*search.Record, alarm Alarm) (*Trial, error) {
	switch {
	case problem == nil || alarm.First < 1 || alarm.First > len(records):
		return nil, errors.New("a trial needs the problem and the records in which its alarm was raised")
	case len(alarm.Fix) == 0:
		return nil, errors.New("this alarm advises no change to try")
	}
	faulty := records[alarm.First-1].Params
	fixed, err := alarm.Fix.Apply(*faulty)
	if err == nil {
		err = fixed.CanFollow(*faulty)
	}
	if err != nil {
		return nil, fmt.Errorf("%s cannot be tried on a fork: %w", alarm.Fix, err)
	}

	budget := max(records[len(records)-1].Params.Budget(problem.N()), len(records))
	first := max(min(alarm.First+1, len(records), budget-shortestTrial+1), 1)
	for _, c := range search.ScheduleOf(records[:alarm.First]) {
		if _, fixes := alarm.Fix[c.Key]; fixes {
			first = max(first, c.Circuit) // before the fault there is nothing to mend
		}
	}
	last := min(budget, first+longestTrial-1)
	return &Trial{First: first, Last: last, kind: alarm.Kind, fix: alarm.Fix, faulty: faulty}, nil
}

// Fork returns the changes of the fork, given the first parameters and the changes of the
// original. It has the fix, and repeats the others, except any that would undo the fix.
func (t *Trial) Fork(start search.Params, original search.Schedule) (search.Schedule, error) {
	plan := slices.DeleteFunc(slices.Clone(original), func(c search.Setting) bool {
		_, fixes := t.fix[c.Key]
		return fixes && c.Circuit >= t.First
	})
	plan = append(plan, t.fix.Schedule(t.First)...)
	if err := plan.Validate(start); err != nil {
		return nil, fmt.Errorf("%s cannot be tried on a fork: %w", t.fix, err)
	}
	return plan, nil
}

// Try runs and judges the trial of an alarm's fix. The records are those of s from
// circuit 1. Try runs circuits, so with an outside sampler it spends shots.
func Try(ctx context.Context, s *search.Search, records []*search.Record, alarm Alarm) (*Trial, error) {
	if s == nil {
		return nil, errors.New("a trial needs the search that made the records")
	}
	t, err := NewTrial(s.Problem(), records, alarm)
	if err != nil {
		return nil, err
	}
	start, plan := records[0].Before, search.ScheduleOf(records)
	fixedPlan, err := t.Fork(*start.Params, plan)
	if err != nil {
		return nil, err
	}
	original, err := extend(ctx, s, start, records, plan, t.Last)
	if err != nil {
		return nil, err
	}
	fixed, err := extend(ctx, s, start, records[:t.First-1], fixedPlan, t.Last)
	if err != nil {
		return nil, err
	}
	return t, t.Judge(s.Problem(), original, fixed)
}

// Judge fills in the arms from their records, each from circuit 1. It ignores
// those past the trial's last circuit.
func (t *Trial) Judge(problem *ising.Problem, original, fixed []*search.Record) error {
	if problem == nil || t.First < 1 || min(len(original), len(fixed), t.Last) < t.First {
		return fmt.Errorf("a trial needs its problem, and both arms run to circuit %d or further", max(t.First, 1))
	}
	t.Original = t.arm(problem, original)
	t.Fixed = t.arm(problem, fixed)
	t.pool(problem)
	return nil
}

// extend returns a run up to a circuit, running those that records lacks.
func extend(
	ctx context.Context, s *search.Search, start *search.State, records []*search.Record, plan search.Schedule, to int,
) ([]*search.Record, error) {
	records = slices.Clone(records[:min(len(records), to)])
	if len(records) == to {
		return records, nil
	}
	if len(records) > 0 {
		start = records[len(records)-1].After
	}
	for r, err := range drive.New(s, drive.Options{}).Records(ctx, start, plan) {
		if err != nil {
			return nil, err
		}
		records = append(records, r)
		if r.Circuit == to {
			break
		}
	}
	return records, nil
}

func (t *Trial) arm(problem *ising.Problem, records []*search.Record) Arm {
	d := &diagnoser{problem: problem, faulty: t.faulty}
	a := Arm{Records: records[:min(len(records), t.Last)], ClearedAt: t.First}
	for i := t.First - 1; i < len(a.Records); i++ {
		r := a.Records[i]
		a.Standing = slices.DeleteFunc(d.at(a.Records[:i+1]), func(f Finding) bool { return !f.Alarm })
		if slices.ContainsFunc(a.Standing, func(f Finding) bool { return f.Kind == t.kind }) {
			a.ClearedAt = r.Circuit + 1
		}
		if r.Decision == nil {
			continue
		}
		a.Judged++
		if r.Decision.Qualified {
			a.Qualified++
		}
		if r.Decision.Verdict.Accepted {
			a.Accepted++
		}
	}
	if quiet := len(a.Records) + 1 - a.ClearedAt; quiet < quietToClear {
		a.ClearedAt = 0
	}
	return a
}

// pool compares the arms' frontiers, which stand in for the truth.
func (t *Trial) pool(problem *ising.Problem) {
	const most = 100
	model := problem.Model()
	arms := []*Arm{&t.Original, &t.Fixed}
	best := make([][]search.Member, len(arms))
	energyOf := map[ising.Bits]float64{}
	t.Pooled = most
	for i, arm := range arms {
		frontier := arm.Records[len(arm.Records)-1].After.Frontier
		arm.Best = problem.Value(frontier[0].Bits)
		best[i] = frontier[:min(len(frontier), most)]
		t.Pooled = min(t.Pooled, len(best[i]))
		for _, m := range best[i] {
			energyOf[m.Bits] = model.Energy(m.Bits)
		}
	}
	energies := slices.Sorted(maps.Values(energyOf))[:t.Pooled]
	for i, arm := range arms {
		// Each of the arm's states, lowest first, fills the next pooled place on its level.
		place := 0
		for _, m := range best[i] {
			for place < len(energies) && energies[place] < energyOf[m.Bits]-problem.Tolerance() {
				place++
			}
			if place < len(energies) {
				arm.Found++
				place++
			}
		}
	}
}
