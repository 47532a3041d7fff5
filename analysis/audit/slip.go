package audit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Slip is a small change to the paper's equations under which a field agrees with the trace again. Others
// may fit as well, above all where the trace has few columns.
type Slip struct {
	// Kind is degrees, sign, order, constant, comparison or formula.
	Kind string `json:"kind"`
	Text string `json:"text"`
}

// A guess is a slip to try.
type guess struct {
	Slip
	edit
	shift int // rows by which the field's column is taken to be early
}

// slipBehind tries slips on the equations that a difference comes from, the usual ones first.
func (w *walk) slipBehind(ctx context.Context, d Difference) *Slip {
	const near = 400 // rows each side of the difference, which bound the time of a trial
	part, params := w.trace.part(max(d.Row-near, 0), min(d.Row+near, len(w.trace.rows)), w.params)
	trial := walk{trace: part, params: params, compiled: w.compiled, lists: w.lists, focus: d.Field, thorough: true}
	if trial.run(ctx) != nil || trial.differences == nil {
		return nil // it takes more rows than these to show
	}
	checked := trial.checked[d.Field]
	trial.thorough = false
	_ = trial.run(ctx) // which stops with the equations of the first difference
	failed := slices.IndexFunc(trial.current, func(e *equation) bool {
		return e.name == d.Field && strings.HasPrefix(d.Equation, e.stated(e.text))
	})
	if failed < 0 || trial.current[failed].rule != "" || trial.current[failed].again {
		return nil
	}
	equations := trial.feeding(trial.current[failed], func(e *equation, _ input) bool { return e.column < 0 })
	equations = slices.DeleteFunc(equations, func(e *equation) bool { return e.rule != "" || e.again })

	fits := func(g guess) bool {
		if trial.trace, trial.edit = part, g.edit; g.shift != 0 {
			trial.trace = part.shifted(d.Field, g.shift)
		}
		if ctx.Err() != nil || trial.run(ctx) != nil || trial.differences != nil {
			return false
		}
		// A guess explains nothing if it only leaves the field unknown, or nearly fails a test.
		const doubtful = 10
		test := trial.tests[d.Field]
		return 4*trial.checked[d.Field] >= 3*checked && (test == nil || test.winnings() < doubtful)
	}
	for _, g := range slices.Concat(unitGuesses(equations), textGuesses(equations, usualEdits), shiftGuesses(d.Field)) {
		if fits(g) {
			return &g.Slip
		}
	}
	if slip := refit(equations, fits); slip != nil {
		slip.Text += either(equations[0].folded, ", or draws that are not normal", "")
		return slip
	}
	// Among so many, one would fit a few circuits or a statistic by chance.
	const few = 3
	if d.Statistic != "" || d.Circuits < few {
		return nil
	}
	fitting := slices.DeleteFunc(textGuesses(equations, w.rareEdits), func(g guess) bool { return !fits(g) })
	if len(fitting) == 0 || len(fitting) > few {
		return nil
	}
	for _, other := range fitting[1:] {
		what, _, _ := strings.Cut(other.Text, ":")
		fitting[0].Text += either(strings.Contains(fitting[0].Text, what), "", "; or "+what)
	}
	return &fitting[0].Slip
}

func constantInputs(equations []*equation) (inputs []input) {
	for _, e := range equations {
		for _, in := range e.inputs {
			if in.slot < 0 && !math.IsNaN(in.constant) && !slices.Contains(inputs, in) {
				inputs = append(inputs, in)
			}
		}
	}
	return inputs
}

func unitGuesses(equations []*equation) []guess {
	const perRadian = 180 / math.Pi
	var keys []string
	large, small := map[string]float64{}, map[string]float64{}
	for _, in := range constantInputs(equations) {
		if numericParameters[in.name] {
			keys = append(keys, in.name)
			large[in.name], small[in.name] = in.constant*perRadian, in.constant/perRadian
		}
	}
	if keys == nil {
		return nil
	}
	list := strings.Join(keys, ", ")
	return []guess{
		{Slip{"degrees", "degrees for radians: " + list + " left in degrees"}, edit{constants: large}, 0},
		{Slip{"degrees", "degrees for radians: " + list + " turned into radians twice"}, edit{constants: small}, 0},
	}
}

func shiftGuesses(field string) []guess {
	return []guess{
		{Slip: Slip{"order", "the wrong order: " + field + " is written before its update, so a row late"}, shift: 1},
		{Slip: Slip{"order", "the wrong order: " + field + " is written a row early"}, shift: -1},
	}
}

// An editor offers changes of an equation's text, each with its kind and what to call it.
type editor func(e *equation, offer func(kind, what, text string))

func textGuesses(equations []*equation, edits editor) (guesses []guess) {
	for _, e := range equations {
		edits(e, func(kind, what, text string) {
			slip := Slip{kind, what + ": " + e.stated(strings.ReplaceAll(text, "_after", ""))}
			if strings.Contains(what, " taken ") { // which says it better than a formula with true in it
				slip.Text = what + ", in " + e.name
			}
			guesses = append(guesses, guess{Slip: slip, edit: edit{name: e.name, text: text}})
		})
	}
	return guesses
}

// eachReplaced offers a text with one match of a pattern replaced at a time, and then with all.
func eachReplaced(text, pattern, with string, offer func(text string)) {
	re := regexp.MustCompile(pattern)
	matches := re.FindAllStringSubmatchIndex(text, -1)
	for _, at := range matches {
		offer(text[:at[0]] + string(re.ExpandString(nil, with, text, at)) + text[at[1]:])
	}
	if len(matches) > 1 {
		offer(re.ReplaceAllString(text, with))
	}
}

var usualReplacements = []struct{ kind, what, pattern, with string }{
	{"sign", "a flipped sign", `\(−`, "("},
	{"sign", "a flipped sign", `(^|\()(\w+) − (\w+)(\)|$)`, "$1$3 − $2$4"},
	{"sign", "a flipped sign", ` − `, " + "},
	{"sign", "a flipped sign", ` \+ `, " − "},
	{"formula", "a step that ignores S", `s_before·step`, "step"},
	{"comparison", "a comparison that misses its edge", `≥`, ">"},
	{"comparison", "a comparison that misses its edge", `≤`, "<"},
	{"comparison", "a comparison that takes its edge", `<`, "≤"},
	{"comparison", "a comparison that takes its edge", `>`, "≥"},
	{"comparison", "a comparison the wrong way round", `[<≤]`, ">"},
	{"comparison", "a comparison the wrong way round", `[>≥]`, "<"},
}

func usualEdits(e *equation, offer func(kind, what, text string)) {
	for _, r := range usualReplacements {
		eachReplaced(e.text, r.pattern, r.with, func(text string) { offer(r.kind, r.what, text) })
	}
	for _, in := range e.inputs {
		switch _, isDraw := draws[in.name]; {
		case isDraw || in.slot < 0 || in.angle || in.name == e.name:
		case !in.before:
			offer("order", "the wrong order, with "+in.name+" as the circuit before left it",
				renamed(e.text, in.name, in.name+"_before"))
		case !strings.HasPrefix(in.name, e.name):
			offer("order", "the wrong order, with "+strings.TrimSuffix(in.name, "_before")+" updated too soon",
				renamed(e.text, in.name, strings.TrimSuffix(in.name, "_before")+"_after"))
		}
	}
}

var rareReplacements = []struct{ what, pattern, with string }{
	{"min for max", `max\(`, "min("}, {"max for min", `min\(`, "max("},
	{"or for and", ` and `, " or "}, {"and for or", ` or `, " and "},
	{"a product for a quotient", `/`, "·"}, {"a quotient for a product", `·`, "/"},
	{"a sine that is not squared", `sin²`, "sin"}, {"a wrong power", `⁴`, "²"}, {"a wrong power", `²`, ""},
	{"a missing factor", `[\w.]+·`, ""}, {"a missing factor", `\([^()]*\)·`, ""}, {"a missing division", `/\w+`, ""},
	{"a missing condition", ` (and|or) \w+( [<>≤≥] \w+)?`, ""},
	{"a missing condition", `^\w+( [<>≤≥] \w+)? (and|or) `, ""},
	{"a limit that the paper does not set", `and n_unique ≥`, "and n_seed ≤ seed_high $0"},
	{"the opposite chance", `f_jit/`, "f_0/"},
	{"a missing limit", `min\(1, `, "min(1e300, "},
}

func (w *walk) rareEdits(e *equation, offer func(kind, what, text string)) {
	for _, r := range rareReplacements {
		eachReplaced(e.text, r.pattern, r.with, func(text string) { offer("formula", r.what, text) })
	}
	for _, in := range e.inputs {
		if _, isDraw := draws[in.name]; isDraw {
			continue
		}
		if isCondition(in.name) {
			offer("formula", in.name+" taken as always true", renamed(e.text, in.name, "true"))
			offer("formula", in.name+" taken as never true", renamed(e.text, in.name, "false"))
			offer("formula", in.name+" taken for its opposite", renamed(e.text, in.name, "(not "+in.name+")"))
		} else {
			offer("formula", "1 − "+in.name+" for "+in.name, renamed(e.text, in.name, "(1 − "+in.name+")"))
		}
		for _, other := range w.trace.columns {
			if in.slot >= 0 && other != in.name && other != e.name && isCondition(other) == isCondition(in.name) {
				read := either(in.angle, "a_"+other, other+"_after")
				offer("formula", other+" for "+in.name, renamed(e.text, in.name, read))
			}
		}
	}
}

// refit looks for another value of one constant, among round numbers. Of those that fit, it gives the roundest.
func refit(equations []*equation, fits func(guess) bool) (leftOut *Slip) {
	for _, in := range constantInputs(equations) {
		value := in.constant
		var fitting []float64
		tried := append([]float64{0}, roundNumbersAround(value)...)
		for _, x := range tried {
			if x != value && fits(guess{edit: edit{constants: map[string]float64{in.name: x}}}) {
				fitting = append(fitting, x)
			}
		}
		unit := either(numericParameters[in.name], "°", "")
		switch {
		case fitting == nil:
			continue
		case fitting[0] == 0 || fitting[len(fitting)-1] == tried[len(tried)-1]:
			text := fmt.Sprintf("%s left out, or %s", in.name, either(fitting[0] == 0, "0", "very large"))
			leftOut = cmp.Or(leftOut, &Slip{"constant", text}) // unless another has a value that fits
			continue
		}
		middle := fitting[len(fitting)/2]
		digits := func(x float64) int { return len(strconv.FormatFloat(x, 'e', -1, 64)) }
		best := slices.MinFunc(fitting, func(a, b float64) int {
			return cmp.Or(digits(a)-digits(b), cmp.Compare(math.Abs(a-middle), math.Abs(b-middle)))
		})
		found := fmt.Sprintf("%g%s", best, unit)
		if least, most := fitting[0], fitting[len(fitting)-1]; most > 1.3*least {
			found = fmt.Sprintf("%g to %g%s", least, most, unit)
		} else if most > least {
			found = "about " + found
		}
		return &Slip{"constant", fmt.Sprintf("another constant: %s = %s, not %.6g%s", in.name, found, value, unit)}
	}
	return leftOut
}

// roundNumbersAround lists those of two digits within a factor of 100, in order.
func roundNumbersAround(x float64) (numbers []float64) {
	decade := int(math.Floor(math.Log10(cmp.Or(math.Abs(x), 1))))
	for exponent := decade - 3; exponent <= decade+1; exponent++ {
		for digits := 10; digits < 100; digits++ {
			number, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", digits, exponent), 64)
			numbers = append(numbers, number)
		}
	}
	return numbers
}
