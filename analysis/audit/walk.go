package audit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/qips-explorer/qips/search"
)

// A walk takes the equations through a trace, row by row.
type walk struct {
	trace    *Trace
	params   search.Params
	compiled map[string]compiled // by name and text
	lists    map[programKey]list // like those, kept from one trial to the next

	// A trial of a slip looks at one field, changes its equations, and unless thorough stops at its first difference.
	focus    string
	thorough bool
	edit

	slots       map[string]int
	now, before []span
	printed     []span // now, but as the trace has it where it has it
	programs    map[programKey][]*equation
	built       string      // the edit of a text that those have
	current     []*equation // the program of the row at hand
	listed      []step      // of every program

	differences []Difference
	checked     map[string]int // rows, by field
	blank       map[string]int // rows that could have been, but for an empty cell
	tests       map[string]*drawTest
}

// mostNames bounds the names of all the steps.
const mostNames = 128

func (w *walk) slot(name string) int {
	if _, known := w.slots[name]; !known {
		slot := len(w.slots)
		w.slots[name], w.now[slot], w.before[slot], w.printed[slot] = slot, unknown(name), unknown(name), unknown(name)
	}
	return w.slots[name]
}

// run starts afresh, and walks through every row.
func (w *walk) run(ctx context.Context) error {
	if edited := w.name + w.text; w.slots == nil || edited != w.built {
		w.slots, w.programs, w.built = map[string]int{}, map[programKey][]*equation{}, edited
		w.now, w.before, w.printed = make([]span, mostNames), make([]span, mostNames), make([]span, mostNames)
	}
	w.differences, w.checked, w.blank, w.tests = nil, map[string]int{}, map[string]int{}, map[string]*drawTest{}
	t, p := w.trace, w.params
	shots := slices.Index(t.columns, "shots")
	controls := slices.ContainsFunc(t.rows, func(r row) bool { return r.decided })
	var key programKey
	for i, r := range t.rows {
		if i == 0 || r.circuit != t.rows[i-1].circuit+1 {
			p = either(r.circuit == 1, w.params, p)
			w.begin(p, r.circuit == 1)
		}
		for _, c := range r.changes {
			if err := p.Set(c.Key, c.Value); err != nil {
				return fmt.Errorf("the change at circuit %d: %w", r.number, err)
			}
		}
		if shots >= 0 && r.cells[shots].value >= 1 {
			p.Shots = int(r.cells[shots].value)
		}
		if r.changes != nil {
			if err := p.Validate(); err != nil {
				return fmt.Errorf("the changes at circuit %d: %w", r.number, err)
			}
			// The kept trial is scored again, and the trace does not have its counts.
			w.before[w.slot("e_qip")], w.before[w.slot("e_retained")] = unknown(""), unknown("")
		}
		proposer := cmp.Or(r.proposer, p.ProposerAt(r.circuit, t.N))
		decided := either(controls, r.decided, proposer.Controlled())
		if decided && !proposer.Controlled() {
			proposer = search.Quantum
		}
		copy(w.now, w.before)
		copy(w.printed, w.before)
		w.now[w.slot("circuit")] = exactly(float64(r.circuit))
		if next := (programKey{p, proposer}); next != key {
			key, w.current = next, w.program(next)
		}
		for _, e := range w.current {
			if decided || !e.decided {
				w.take(e, i, &p)
			}
		}
		w.before, w.printed = w.printed, w.before
		if ctx.Err() != nil || w.focus != "" && !w.thorough && w.differences != nil {
			break
		}
	}
	return ctx.Err()
}

// begin forgets the last row, and at the start of a run takes the controller's first values.
func (w *walk) begin(p search.Params, atStart bool) {
	for name, slot := range w.slots {
		w.before[slot] = unknown(name)
	}
	start := w.trace.start
	if start == nil {
		start = startOf(search.Controller{
			Retained: search.Controls{
				T: p.StartT, U: [2]float64{p.StartU, p.StartU}, V: [2]float64{p.StartV, p.StartV}, W: p.StartW,
			}.Latents(),
			S: min(max(p.StartS, p.SMin), p.SMax), Rate: p.StartRate,
			RateJit: p.StartRateJit, RatePlain: p.StartRatePlain,
		})
	}
	for name, value := range either(atStart, start, nil) {
		w.before[w.slot(name)] = either(value == 0, exactly(0), exactly(value).widened(ownRounding))
	}
}

// What rounding may do to a value that has all its digits, and to a result, as shares of them.
const ownRounding, resultRounding = 1e-7, 2e-6

// take works out one equation in a row, and compares it with the trace.
func (w *walk) take(e *equation, at int, p *search.Params) {
	inputs := e.values
	for i, in := range e.inputs {
		if in.slot >= 0 {
			inputs[i] = either(in.before, w.before, w.now)[in.slot]
		} else {
			other, edited := w.constants[in.name]
			inputs[i] = exactly(either(edited, other, in.constant) * in.unit)
		}
		if in.ahead > 0 {
			inputs[i] = w.trace.span(at, in.ahead-1)
		}
		if in.angle {
			inputs[i] = inputs[i].angle()
		}
	}
	r, got := w.trace.rows[at], exactly(math.NaN())
	if e.column >= 0 {
		got = w.trace.span(at, e.column)
		if e.name == "round" && r.number != r.circuit { // it may count from 0 too, or may not
			got.high++
		}
	}
	draw := e.freeDraw(inputs)
	if draw >= 0 {
		inputs[draw] = drawRange(e.inputs[draw].name)
	}
	expected := e.expected(inputs)
	if _, isDraw := draws[e.name]; e.folded || isDraw && !got.known() {
		expected = unknown("")
	}

	switch {
	case !got.known():
		if !e.again {
			w.now[e.slot], w.printed[e.slot] = expected, expected
		}
		if e.column >= 0 && !e.again && e.formula != nil && expected.known() && !isCondition(e.name) {
			w.blank[e.name]++
		}
		return
	case e.again && e.formula == nil:
		return
	}
	w.now[e.slot], w.printed[e.slot] = got, got
	if w.focus != "" && w.focus != e.name && !overlap(expected, got) {
		return
	}
	switch {
	case e.law != nil:
		w.testSeed(e, at, p, got.low)
	case draw >= 0:
		if r.changes == nil { // or else a clamp may have moved
			w.testDraw(e, at, inputs, draw, got, expected)
		}
	case !expected.known() || isCondition(e.name) && expected.low != expected.high:
	case overlap(expected, got):
		w.checked[e.name]++
		// The rest of the row need not pay for this one's rounding.
		expected = expected.widened(resultRounding)
		w.now[e.slot] = span{max(got.low, expected.low), min(got.high, expected.high)}
	default:
		w.checked[e.name]++
		w.differ(e, at, expected)
	}
}

func overlap(expected, got span) bool {
	expected = expected.widened(resultRounding)
	return got.low <= expected.high && expected.low <= got.high
}
