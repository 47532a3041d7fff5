package stage

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/register"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// state shows what is known of the quantum state after an operator, counted from 0.
func (c *Circuit) state(operator int) Picture {
	const shows = "Each qubit's Bloch vector, seen from the side: up is a sure 0, down a sure 1, and right |+⟩. It " +
		"shortens as the qubit is entangled with others. Under those are the likeliest strings, each with its " +
		"chance and the direction of its amplitude, and then each vector's coordinates."
	if c.states == nil {
		return Notice("The state", "Working it out…")
	}
	state, n, r := c.states[operator], c.search.Problem().N(), c.Record
	if state.Bloch == nil {
		return Notice("The state", fmt.Sprintf("Past %d qubits the state is not followed this far. The shots, at "+
			"the stage measure, are samples of it at the end.", register.MostQubits))
	}
	title := "The state"
	switch {
	case !r.Proposer.Measures():
		title = "The state that this mode imitates"
	case r.Params.Shuffle:
		title = "The state, in shuffled labels"
	}
	return Picture{title, shows, func(env *ui.Env, f ui.Frame) ui.Content {
		// Strings keep under the qubits' arrows, which they can while they fit a line.
		blocks := []string{compass(env, f, state.Bloch)}
		if circles := blochCircles(env, f, c.search.Problem(), state.Bloch); circles != "" {
			blocks = []string{env.Muted(" Bloch vectors"), circles}
		}
		if state.Likeliest != nil {
			blocks = append(blocks, c.amplitudes(env, f, state.Likeliest))
		}
		heading := []string{"qubit", "x", "y", "z", "chance of 1"}
		blocks = append(blocks, "\n"+table(env, ui.Frame{Width: f.Width, Height: 1 + (n+1)/2}, "lrrrr", heading, n,
			func(qubit int) []string {
				v := state.Bloch[qubit]
				return []string{ui.Cut(c.search.Problem().Label(qubit), 12), ui.Decimal(v.X, 2), ui.Decimal(v.Y, 2),
					ui.Decimal(v.Z, 2), ui.Chance((1 - v.Z) / 2)}
			}))
		return ui.Content{Body: strings.Join(blocks, "\n"), Note: f.Legend("↑ 0", "→ |+⟩", "↓ 1")}
	}}
}

// arrow is the nearest of eight directions.
func arrow(z complex128) string {
	if cmplx.Abs(z) < 0.15 {
		return "·"
	}
	return string([]rune("→↗↑↖←↙↓↘")[(int(math.Round(cmplx.Phase(z)/(math.Pi/4)))+8)%8])
}

// compass has an arrow for each qubit, in line with the strings below it.
func compass(env *ui.Env, f ui.Frame, bloch []r3.Vec) string {
	var arrows strings.Builder
	for _, v := range bloch {
		arrows.WriteString(arrow(complex(v.X, v.Z)))
	}
	const name = "  Bloch vectors"
	return " " + env.Paint(themes.Quantum, ui.Cut(arrows.String(), f.Width-len(name)-1)) + env.Muted(name)
}

// blochCircles draws each vector in its circle, or nothing if that would take over half the frame.
func blochCircles(env *ui.Env, f ui.Frame, problem *ising.Problem, bloch []r3.Vec) string {
	const width, height = 10, 5 // of a circle and its name
	across := max(f.Width/width, 1)
	rows := (len(bloch) + across - 1) / across
	if rows*height > f.Height/2 {
		return ""
	}
	canvas := chart.NewCanvas(f.Width, rows*height)
	for qubit, v := range bloch {
		column, row := qubit%across*width, qubit/across*height
		plane := canvas.Plane(column, row, width, height-1)
		plane.Circle()
		plane.Arrow(0, complex(v.X, v.Z), themes.Quantum)
		canvas.Middle(column, row+height-1, width, ui.Cut(problem.Label(qubit), width-1), themes.Muted)
	}
	return env.Chart(canvas)
}

func (c *Circuit) amplitudes(env *ui.Env, f ui.Frame, likeliest []register.Amplitude) string {
	var rows [][]string
	most := register.Chance(likeliest[0].Value)
	for _, a := range likeliest[:min(len(likeliest), max(f.Height/3, 8))] {
		bits, chance := a.Bits.String(), register.Chance(a.Value)
		phase := cmplx.Phase(a.Value)
		row := []string{bits, chart.Meter(env.Styles, chance/most, min(max(f.Width-len(bits)-27, 1), 30),
			themes.Quantum),
			ui.Chance(chance), arrow(cmplx.Rect(1, phase)) + ui.PadLeft(ui.Decimal(phase*180/math.Pi, 0)+"°", 6), ""}
		if a.Bits == c.Record.Seed.Bits && !c.Record.Params.Shuffle {
			row[0], row[4] = env.Paint(themes.Seed, bits), env.Paint(themes.Seed, "seed")
		}
		rows = append(rows, row)
	}
	return " " + strings.Join(ui.Table("llrll", rows), "\n ")
}
