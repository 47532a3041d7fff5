package stage

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// longestList bounds the work of drawing one.
const longestList = 400

// table sets out so many rows under a heading, in as many columns as the frame has room for.
func table(env *ui.Env, f ui.Frame, align string, heading []string, count int, row func(i int) []string) string {
	rows := [][]string{make([]string, len(heading))}
	for i, name := range heading {
		rows[0][i] = env.Muted(name)
	}
	for i := range min(count, longestList) {
		rows = append(rows, row(i))
	}
	cells := ui.Table(align, rows)
	pitch := lipgloss.Width(strings.Join(cells, "\n")) + 3
	// A list that must scroll keeps to one column, or it could not be read in order.
	height := len(cells) - 1
	if room := max(f.Height-1, 1); height > room && height <= room*((f.Width+2)/pitch) {
		columns := (height + room - 1) / room
		height = (height + columns - 1) / columns
	}
	lines := make([]string, height+1)
	for column := range slices.Chunk(cells[1:], max(height, 1)) {
		for i, cell := range append([]string{cells[0]}, column...) {
			lines[i] += ui.Pad(" "+cell, pitch)
		}
	}
	for i := range lines {
		lines[i] = strings.TrimRight(lines[i], " ")
	}
	if count > longestList {
		lines = append(lines, env.Muted(" and "+ui.Count(count-longestList)+" more"))
	}
	return strings.Join(lines, "\n")
}

// against writes a state in at most a width, by the bits in which it differs from the seed.
func against(env *ui.Env, problem *ising.Problem, seed, state ising.Bits, width int) string {
	switch {
	case state == seed && seed.Len() <= width:
		return env.Paint(themes.Seed, seed.String())
	case state == seed:
		return env.Paint(themes.Seed, "the seed")
	case seed.Len() > width:
		var names []string
		for i := range state.Diff(seed) {
			names = append(names, problem.Label(i))
		}
		return ui.Fitting(width, "flips "+strings.Join(names, " "), ui.Plural(len(names), "flip"))
	}
	cells, text := slices.Repeat([]string{env.Faint("·")}, seed.Len()), state.String()
	for i := range state.Diff(seed) {
		cells[i] = env.Paint(themes.Quantum, text[i:i+1])
	}
	return strings.Join(cells, "")
}

func sameKey(env *ui.Env) string { return env.Faint("·") + " as in the seed" }

// members lists a frontier from a place on, and marks one state.
func (c *Circuit) members(title, shows string, frontier []search.Member, first int, marked ising.Bits) Picture {
	return Picture{title, shows, func(env *ui.Env, f ui.Frame) ui.Content {
		heading := []string{"place", "state", "objective", ""}
		body := table(env, f, "rlrl", heading, len(frontier)-first, func(i int) []string {
			m := frontier[first+i]
			row := []string{ui.Count(first + i + 1), ui.Cut(m.Bits.String(), max(f.Width-27, 8)),
				ui.Objective(c.search.Problem().Value(m.Bits)), ""}
			if m.Bits == marked {
				row[3] = env.Paint(themes.Seed, "◀ seed")
			}
			return row
		})
		return ui.Content{Value: env.Muted(ui.Plural(len(frontier), "state")), Body: body}
	}}
}

func (c *Circuit) firstFrontier() Picture {
	return c.members("The first frontier", "The states that the search began with, the best first.",
		c.search.Start().Members(), 0, ising.Bits{})
}

func (c *Circuit) seedDraw() Picture {
	r, frontier := c.Record, c.Record.Before.Members()
	if r.Seed.Place == 0 || r.Params.RuleSeed != "" || r.Params.Policy != "" {
		return c.members("The frontier", "The frontier from just above the seed, if it holds that.", frontier,
			min(max(r.Seed.Place-3, 0), len(frontier)-1), r.Seed.Bits)
	}
	const shows = "The chance that one draw picks each place of the frontier, the best on the left."
	return Picture{"Chance of each place", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		var bars []chart.Bar
		for _, weight := range r.Params.SeedWeights(len(frontier)) {
			bars = append(bars, chart.Bar{Value: weight, Role: themes.Series1})
		}
		places := chart.Axis{Min: 0.5, Max: float64(len(bars)) + 0.5, Whole: true, Label: "place"}
		plot := chart.New(f.Width, f.Height, places, chart.Axis{Max: 1.3 * bars[0].Value, Format: chart.Percent})
		plot.Bars(bars)
		plot.Text(float64(r.Seed.Place), 1.3*bars[0].Value, "▼", themes.Seed)
		plot.VLine(float64(r.Seed.Place), "", themes.Seed)
		return ui.Content{Body: env.Chart(plot), Note: f.Legend(env.Paint(themes.Seed, "▼")+" the seed",
			env.Field("objective", ui.Objective(c.search.Problem().Value(r.Seed.Bits))), r.Seed.Bits.String())}
	}}
}

func (c *Circuit) angles() Picture {
	const shows = "The four angles of each qubit in each layer, in degrees: α, θ and φ set its mixer, and δ adds to " +
		"its field in the phase step."
	return Picture{"Each qubit's angles", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		problem, decimals := c.search.Problem(), min(f.Width/70, 1)
		heading := []string{"qubit", "bit", "α₁", "θ₁", "φ₁", "δ₁", "α₂", "θ₂", "φ₂", "δ₂"}
		body := table(env, f, "lrrrrrrrrr", heading, problem.N(), func(qubit int) []string {
			row := []string{ui.Cut(problem.Label(qubit), max(f.Width-46, 5)), "0"}
			if c.Record.Seed.Bits.At(qubit) {
				row[1] = "1"
			}
			for _, l := range c.circuit.Layers {
				for _, angles := range [][]float64{l.Alpha, l.Theta, l.Phi, l.Delta} {
					row = append(row, ui.Decimal(angles[qubit]*180/math.Pi, decimals))
				}
			}
			return row
		})
		return ui.Content{Value: env.Muted("in degrees"), Body: body, Note: env.Muted("bit: the seed's")}
	}}
}

func (c *Circuit) shots() Picture {
	return Shots(c.search.Problem(), c.Record.Seed.Bits, c.Record.Shots)
}

// Shots lists the different states among some shots: the seed, and then the most frequent.
func Shots(problem *ising.Problem, seed ising.Bits, shots []search.Shot) Picture {
	const shows = "The different states among the shots: how often each came, the bits in which it differs from the " +
		"seed, and its objective."
	weight := func(s search.Shot) int {
		if s.Bits == seed {
			return math.MaxInt
		}
		return s.Count
	}
	shots = slices.SortedStableFunc(slices.Values(shots), func(a, b search.Shot) int {
		return cmp.Compare(weight(b), weight(a))
	})
	return Picture{"The shots", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		body := table(env, f, "rlr", []string{"", "state", "objective"}, len(shots), func(i int) []string {
			s, mark := shots[i], " "
			if problem.Compare(s.Bits, seed) < 0 {
				mark = env.Paint(themes.Qualified, "✓")
			}
			return []string{ui.Count(s.Count) + "×", against(env, problem, seed, s.Bits, max(f.Width-22, 8)),
				ui.Objective(problem.Value(s.Bits)) + mark}
		})
		return ui.Content{Value: env.Muted(ui.Count(len(shots)) + " different"), Body: body,
			Note: f.Legend(sameKey(env), env.Paint(themes.Qualified, "✓")+" better")}
	}}
}

func (c *Circuit) entrants() Picture {
	const shows = "What becomes of each different shot: first those that join the frontier, with their places, and " +
		"then the others, the best first."
	r, problem := c.Record, c.search.Problem()
	placesIn := func(s *search.State) map[ising.Bits]int {
		places := map[ising.Bits]int{}
		for i, m := range s.Members() {
			places[m.Bits] = i + 1
		}
		return places
	}
	before, after := placesIn(r.Before), placesIn(r.After)
	var joined, others []search.Shot
	for _, s := range slices.SortedStableFunc(slices.Values(r.Shots), func(a, b search.Shot) int {
		return cmp.Compare(a.Energy, b.Energy)
	}) {
		if before[s.Bits] == 0 && after[s.Bits] > 0 {
			joined = append(joined, s)
		} else {
			others = append(others, s)
		}
	}
	shots := slices.Concat(joined, others)
	worst := func(s *search.State) string { return ui.Objective(problem.Value(s.Frontier[len(s.Frontier)-1].Bits)) }
	return Picture{"Which shots join", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		body := table(env, f, "lrl", []string{"state", "objective", "frontier"}, len(shots), func(i int) []string {
			state, fate := shots[i].Bits, env.Muted("too poor")
			if i < len(joined) {
				fate = env.Paint(themes.Qualified, "joins at "+ui.Count(after[state]))
			} else if before[state] > 0 {
				fate = "in already"
			}
			return []string{against(env, problem, r.Seed.Bits, state, max(f.Width-27, 8)),
				ui.Objective(problem.Value(state)), fate}
		})
		return ui.Content{Value: env.Muted(fmt.Sprintf("%d of %d", len(joined), len(shots))), Body: body,
			Note: f.Legend(env.Field("worst", worst(r.Before)+" → "+worst(r.After)), sameKey(env))}
	}}
}
