package search

import (
	"fmt"
	"math"
	"slices"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// ghostStyle is that of an overlaid branch, which is never drawn together with a ghost.
var ghostStyle = ui.OverlayStyle

// A ghostLine is one quantity of the run before a restart. It is empty while there is no ghost.
type ghostLine struct {
	value func(timeline.Moment) float64

	of               *timeline.Ghost
	circuits, values []float64
}

func controllerGhost(value func(*search.Controller) float64) *ghostLine {
	return &ghostLine{value: func(m timeline.Moment) float64 {
		if m.Controller == nil {
			return math.NaN()
		}
		return value(m.Controller)
	}}
}

func (l *ghostLine) follow(env *ui.Env) {
	ghost := env.Run.Ghost()
	if ghost == l.of {
		return
	}
	l.of, l.circuits, l.values = ghost, nil, nil
	if ghost == nil {
		return
	}
	for _, moment := range ghost.Moments {
		if value := l.value(moment); !math.IsNaN(value) {
			l.circuits, l.values = append(l.circuits, float64(moment.Circuit)), append(l.values, value)
		}
	}
}

// extremes are the values that an axis must reach.
func (l *ghostLine) extremes(env *ui.Env) []float64 {
	l.follow(env)
	if l.values == nil {
		return nil
	}
	return []float64{slices.Min(l.values), slices.Max(l.values)}
}

// draw comes before the live run's lines, so that they cover it. It returns its entry in the legend.
func (l *ghostLine) draw(env *ui.Env, plot *chart.Plot) string {
	l.follow(env)
	if l.values == nil {
		return ""
	}
	plot.Line(l.circuits, l.values, ghostStyle)
	return env.Legend(ghostStyle, env.Muted("before"))
}

// ghostKey says how the run before differed from this one.
func ghostKey(env *ui.Env) string {
	ghost, setup := env.Run.Ghost(), env.Run.Setup()
	if ghost == nil {
		return ""
	}
	text := "before"
	switch changes := ghost.Params.ChangesFrom(setup.Params); {
	case setup.Exercise != nil:
	case len(changes) == 1:
		text += fmt.Sprintf(": %s %s", changes[0].Key, changes[0].Shown().To)
	case len(changes) > 1:
		text += fmt.Sprintf(": %d other values", len(changes))
	case ghost.Seed != setup.Seed:
		text += fmt.Sprint(": random seed ", ghost.Seed)
	}
	return env.Legend(ghostStyle, env.Muted(text))
}

// ghostFound is how many top states the run before had found by the same circuit, or by its end if that came sooner.
func ghostFound(env *ui.Env) string {
	ghost := env.Run.Ghost()
	if ghost == nil {
		return ""
	}
	found, known := ghost.Found(env.Run.Cursor())
	if !known {
		return ""
	}
	when := " before"
	if ghost.Circuits() < env.Run.Cursor() {
		when = " in " + ui.Plural(ghost.Circuits(), "circuit")
	}
	return env.Legend(ghostStyle, ui.Count(found)+env.Muted(when))
}
