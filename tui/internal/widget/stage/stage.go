// Package stage draws one circuit stage by stage: the pseudocode, each stage's equations with the circuit's
// numbers, and a picture. The step view, the lesson and replay --explain all show these.
package stage

import (
	"context"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/tui/internal/register"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A Circuit is one step of a search, worked out for showing.
type Circuit struct {
	Record *search.Record       // nil before the first
	Stages []search.Explanation // the start, and then each stage

	search  *search.Search
	circuit *sim.Circuit // nil for a step that has none
	states  *[register.AtTheEnd]register.Snapshot
}

// Work explains a record of a search, which may be nil. With states it also follows the quantum state,
// which can take a second or two.
func Work(ctx context.Context, s *search.Search, r *search.Record, states bool) (*Circuit, error) {
	stages, err := s.Explain(r)
	if err != nil {
		return nil, err
	}
	c := &Circuit{Record: r, Stages: stages, search: s}
	if r != nil {
		c.circuit = s.Circuit(r)
	}
	if states && c.circuit != nil {
		after, err := register.Trace(ctx, c.circuit)
		if err != nil {
			return nil, err
		}
		c.states = &after
	}
	return c, nil
}

// Index is the place in [Circuit.Stages] of the stage with a name. The start is 0.
func Index(name string) int {
	return 1 + slices.IndexFunc(search.Stages(), func(s search.Stage) bool { return s.Name == name })
}

// NeedsStates reports whether the picture of a stage is of the quantum state.
func NeedsStates(at int) bool { return at >= firstOperator && at < firstOperator+register.AtTheEnd }

var firstOperator = Index("phase 1")

// A Picture is the content of one pane. One that is a list draws all its rows under a heading, for [Scroll].
type Picture struct {
	Title string
	Shows string // its explanation
	Draw  func(*ui.Env, ui.Frame) ui.Content
}

// pictures are by the name of their stage.
var pictures = map[string]func(*Circuit) Picture{
	"start":               (*Circuit).firstFrontier,
	"choose the proposer": (*Circuit).progress,
	"choose a seed":       (*Circuit).seedDraw,
	"try new controls":    (*Circuit).trial,
	"jitter or not":       (*Circuit).jitter,
	"set the angles":      (*Circuit).angles,
	"measure":             (*Circuit).shots,
	"update the frontier": (*Circuit).entrants,
	"score":               (*Circuit).score,
	"qualify":             (*Circuit).window,
	"accept or reject":    (*Circuit).verdict,
	"adapt the step":      (*Circuit).stepSize,
	"correct":             (*Circuit).corrections,
}

// Picture returns that of a stage.
func (c *Circuit) Picture(at int) Picture {
	switch {
	case c.Stages[at].Statements == nil:
		return Notice("No picture", c.whyLacking())
	case NeedsStates(at):
		return c.state(at - firstOperator)
	}
	return pictures[c.Stages[at].Name](c)
}

func (c *Circuit) whyLacking() string {
	if c.Record == nil {
		return "No circuit has run yet."
	}
	return "A " + c.Record.Proposer.Label() + " step has no circuit and no controller, so it skips this stage."
}

// Notice is a picture that is only a text.
func Notice(title, text string) Picture {
	return Picture{title, text, func(env *ui.Env, f ui.Frame) ui.Content { return env.Notice(f, text) }}
}

func (c *Circuit) score() Picture {
	var kept []search.Outcome
	if !c.Record.Decision.Verdict.First {
		kept = append(kept, c.Record.Before.Controller.Accepted)
	}
	return Score(c.search, c.Record, c.Record.Outcome, "the kept trial", kept...)
}

// Scroll drops so many lines of a text that is too tall for a height, after those of its heading.
// It also returns how many are still out of sight below.
func Scroll(text string, heading, by, height int) (shown string, below int) {
	lines := strings.Split(text, "\n")
	heading = min(heading, height-1)
	if by = min(by, len(lines)-height); by > 0 {
		lines = slices.Delete(lines, heading, heading+by)
	}
	return strings.Join(lines, "\n"), max(len(lines)-height, 0)
}

// An AtMsg says which stage the step view is to show.
type AtMsg struct{ At int }
