package diagnose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis/device"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// A Span is a stretch of circuits, both ends included.
type Span struct {
	First int `json:"first"`
	Last  int `json:"last"`
}

// String returns the form "12–80", or "12" for one circuit.
func (s Span) String() string {
	if s.First == s.Last {
		return fmt.Sprint(s.First)
	}
	return fmt.Sprintf("%d–%d", s.First, s.Last)
}

// An Alarm is the history of one symptom with one cause.
type Alarm struct {
	Finding      // as it stood when first raised
	Span         // from then to the last circuit at which it stood
	Circuits int `json:"circuits"` // at how many of them it stood

	// Spans are the stretches in which it stood, in order. A lull of under ten
	// circuits does not end one.
	Spans []Span `json:"spans"`
}

const shortestLull = 10

// String returns the title and the spans, as in "Jitter is locked out, at circuits 20–80 and 95–400".
func (a Alarm) String() string {
	const most = 3
	var spans []string
	for _, s := range a.Spans[:min(len(a.Spans), most)] {
		spans = append(spans, s.String())
	}
	switch {
	case a.First == a.Last:
		return fmt.Sprintf("%s, at circuit %d", a.Title, a.First)
	case len(a.Spans) > most:
		spans[most-1] = fmt.Sprintf("%d more spans up to %d", len(a.Spans)-most+1, a.Last)
	}
	when := strings.Join(spans, " and ")
	return fmt.Sprintf("%s, at circuits %s", a.Title, strings.Replace(when, " and ", ", ", max(len(spans)-2, 0)))
}

// A Watch diagnoses every moment of a run as it goes, and keeps only its latest
// records. It is not safe for concurrent use.
type Watch struct {
	diagnoser diagnoser
	recent    []*search.Record
	alarms    []Alarm // in the order in which they began
	alarmed   int     // circuits with any alarm
	device    device.Report
}

// SetDevice has the alarms take the check of the run's sampler into account, as [OnDevice] does.
func (w *Watch) SetDevice(report device.Report) { w.device = report }

// Alarmed counts the circuits at which the controller had any alarm.
func (w *Watch) Alarmed() int { return w.alarmed }

// NewWatch returns a Watch that has seen the given first records of a run.
func NewWatch(problem *ising.Problem, records ...*search.Record) *Watch {
	w := &Watch{diagnoser: diagnoser{problem: problem}}
	for _, r := range records {
		w.Add(r)
	}
	return w
}

// Add takes the next record.
func (w *Watch) Add(r *search.Record) {
	if r == nil {
		return
	}
	w.recent = last(append(w.recent, r), lookback)
	for i, f := range w.diagnoser.at(w.recent) {
		if !f.Alarm {
			return
		}
		if i == 0 {
			w.alarmed++
		}
		w.note(f, r.Circuit)
	}
}

func (w *Watch) note(f Finding, circuit int) {
	i := slices.IndexFunc(w.alarms, func(a Alarm) bool {
		// Where no setting is to blame, the advice may shift while the trouble stays the same.
		goesOn := circuit-a.Last <= shortestLull && a.role() == otherRoot && f.role() == otherRoot
		return a.Kind == f.Kind && a.Title == f.Title && (a.Parameter == f.Parameter || goesOn)
	})
	if i < 0 {
		now := Span{circuit, circuit}
		w.alarms = append(w.alarms, Alarm{Finding: f, Span: now, Circuits: 1, Spans: []Span{now}})
		return
	}
	a := &w.alarms[i]
	if lull := circuit - a.Last - 1; lull >= shortestLull {
		a.Spans = append(a.Spans, Span{First: circuit})
	}
	a.Spans[len(a.Spans)-1].Last, a.Last = circuit, circuit
	a.Circuits++
}

// Alarms lists the alarms so far by their cause. The causes that a setting
// explains come first, and among them those that stood longest; each is
// followed by its consequences, as they arose.
func (w *Watch) Alarms() []Alarm {
	alarms := slices.Clone(w.alarms)
	for i := range alarms {
		alarms[i].Spans = slices.Clone(alarms[i].Spans)
	}
	if len(w.device.Faults) > 0 {
		span := Span{w.device.At, max(w.device.Latest, w.circuits())}
		fault := Alarm{deviceFinding(w.device), span, span.Last - span.First + 1, []Span{span}}
		for i := range alarms {
			alarms[i].Finding = alarms[i].after(fault.Finding)
		}
		alarms = slices.Insert(alarms, 0, fault)
	}
	slices.SortStableFunc(alarms, func(a, b Alarm) int {
		if a.role() != b.role() || a.role() == consequence || a.Kind == Device || b.Kind == Device {
			return a.role() - b.role()
		}
		return b.Circuits - a.Circuits
	})

	place := map[string]int{} // of each parameter's first alarm
	for i, a := range slices.Backward(alarms) {
		place[a.Parameter] = i
	}
	slices.SortStableFunc(alarms, func(a, b Alarm) int { return place[a.Parameter] - place[b.Parameter] })
	return alarms
}

func (w *Watch) circuits() int {
	if len(w.recent) == 0 {
		return 0
	}
	return w.recent[len(w.recent)-1].Circuit
}

// Summary says in a sentence how the run has fared, as in
// "2 alarms, at 310 of 400 circuits; 1 still stands".
func (w *Watch) Summary() string {
	if len(w.recent) == 0 {
		return "no alarms"
	}
	total, circuits, standing := len(w.alarms), w.circuits(), 0
	for _, a := range w.alarms {
		if a.Last == circuits {
			standing++
		}
	}
	when := fmt.Sprintf("at %d of %d circuits", w.alarmed, circuits)
	if len(w.device.Faults) > 0 {
		when = fmt.Sprint("with the sampler's from circuit ", w.device.At)
		total, standing = total+1, standing+1 // that alarm never clears
	}
	switch {
	case total == 0:
		return "no alarms"
	case total == 1 && standing == 0:
		return fmt.Sprintf("1 alarm, %s; it has cleared", when)
	case total == 1:
		return fmt.Sprintf("1 alarm, %s; it still stands", when)
	case standing == 0:
		return fmt.Sprintf("%d alarms, %s; all have cleared", total, when)
	case standing == total:
		return fmt.Sprintf("%d alarms, %s; all still stand", total, when)
	case standing == 1:
		return fmt.Sprintf("%d alarms, %s; 1 still stands", total, when)
	default:
		return fmt.Sprintf("%d alarms, %s; %d still stand", total, when, standing)
	}
}
