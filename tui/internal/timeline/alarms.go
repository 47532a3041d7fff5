package timeline

import (
	"context"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/device"
	"github.com/qips-explorer/qips/analysis/diagnose"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/job"
)

// An AlarmLog is the history of a branch's alarms, as 'qips run' gives it.
type AlarmLog struct {
	Alarms   []diagnose.Alarm // root causes first
	Summary  string
	Circuits int           // those diagnosed so far, which can lag behind the branch
	Device   device.Report // of an outside sampler
}

// Standing counts the alarms with a span that holds a circuit.
func (l AlarmLog) Standing(circuit int) (count int) {
	for _, alarm := range l.Alarms {
		for _, span := range alarm.Spans {
			if span.First <= circuit && circuit <= span.Last {
				count++
			}
		}
	}
	return count
}

// An alarmWatcher keeps a branch's log up with its records.
type alarmWatcher struct {
	log   AlarmLog
	watch *diagnose.Watch // belongs to the job while that is busy
	check *device.Check   // likewise; nil without an outside sampler
	job   job.Job
}

// Alarms is the log of all the branch's known circuits, wherever the cursor is.
func (b *Branch) Alarms() AlarmLog { return b.alarms.log }

// diagnosedAtOnce is the most records that are diagnosed between two frames.
const diagnosedAtOnce = 16

// diagnose adds a branch's new records to its log, in the background if there are many or they are to be checked.
func (t *Timeline) diagnose(b *Branch) tea.Cmd {
	w := &b.alarms
	if w.job.Busy() || w.watch != nil && w.log.Circuits == b.Len() {
		return nil
	}
	if w.watch == nil {
		if w.watch = diagnose.NewWatch(b.problem); t.setup.Outside != nil {
			w.check = device.NewCheck(t.search, cores)
		}
	}
	watch, check, records, done := w.watch, w.check, b.Records(), w.log.Circuits
	if check == nil && len(records)-done <= diagnosedAtOnce {
		w.log = logOf(context.Background(), watch, nil, records[done:], false)
		return nil
	}
	last := len(records) == b.recorded || b.stop() != search.Running
	return job.Run(&w.job, func(ctx context.Context) (AlarmLog, error) {
		return logOf(ctx, watch, check, records[done:], last), nil
	})
}

// logOf gives a watch and a check, if there is one, the next records, which may be the last. It stops short if ctx ends.
func logOf(
	ctx context.Context, watch *diagnose.Watch, check *device.Check, next []*search.Record, last bool,
) (log AlarmLog) {
	for _, r := range next {
		if ctx.Err() != nil {
			break
		}
		if watch.Add(r); check != nil {
			_ = check.Add(ctx, r) // the end of ctx discards the log
		}
		log.Circuits = r.Circuit
	}
	if check != nil {
		defer check.Close() // every branch has one
		if check.Due() || last {
			_ = check.Fit(ctx)
		}
		log.Device = check.Report()
		watch.SetDevice(log.Device)
	}
	log.Alarms, log.Summary = watch.Alarms(), watch.Summary()
	return log
}

func (t *Timeline) diagnoseAll() tea.Cmd {
	var cmds []tea.Cmd
	for _, branch := range t.branches {
		cmds = append(cmds, t.diagnose(branch))
	}
	return tea.Batch(cmds...)
}

func (t *Timeline) takeAlarms(result job.Result[AlarmLog]) {
	for _, branch := range t.branches {
		if result.Ends(&branch.alarms.job) {
			branch.alarms.log = result.Value
			t.noteFault(branch)
		}
	}
}

// noteFault pauses at each kind of fault that is new to the run, so that no more is paid for unawares.
func (t *Timeline) noteFault(b *Branch) {
	faults := b.Alarms().Device.Faults
	if len(faults) == 0 || slices.Contains(t.faults, faults[0].Kind) {
		return
	}
	t.faults = append(t.faults, faults[0].Kind)
	if b.Alarms().Circuits > b.recorded {
		t.pause()
		t.tell(FaultMsg{faults[0]})
	}
}
