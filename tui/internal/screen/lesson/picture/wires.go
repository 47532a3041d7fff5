package picture

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// The widths, in cells, of the parts of a wire.
const (
	wireStart  = 8 // its number and |+⟩
	mixerWidth = 9
	wireEnd    = 4
	gatePitch  = 2
)

// wires is the circuit. With a qubit to point out it shows the couplings, and without one the seed.
func wires(l *lab.Lab, w lab.Wiring) Picture {
	const shows = "A wire for each qubit, read from left to right. In a phase step, ●─● is the gate of one " +
		"coupling; their order does not matter. The gates of the fields are left out. M is a mixer. In " +
		"the last one, X flips its wire and · leaves it."
	return Picture{"The circuit", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		columns := packGates(l, max((f.Width-wireStart-2*mixerWidth-wireEnd)/2/gatePitch, 1))
		d := diagram{Canvas: chart.NewCanvas(f.Width, f.Height), Wiring: w, qubits: l.N}
		d.pitch = min(max((f.Height-2)/max(l.N-1, 1), 1), 3)
		d.top = max(f.Height-(l.N-1)*d.pitch-2, 0)/2 + 1
		// Where the wires do not all fit, they scroll to the one pointed out.
		d.top -= ui.Window(max(w.Qubit, 0), l.N, max(f.Height-1, 1))

		phaseWidth := max(len(columns)*gatePitch, len("phase 1"))
		length := wireStart + 2*(phaseWidth+mixerWidth) + wireEnd
		left := max(f.Width-length, 0) / 2
		d.drawWires(left, length)
		var headings string
		for layer := range 2 {
			at := left + wireStart + layer*(phaseWidth+mixerWidth)
			d.drawPhaseStep(at, columns)
			d.drawMixer(at+phaseWidth, layer)
			phase := ui.Fitting(phaseWidth, fmt.Sprint("phase step ", layer+1), fmt.Sprint("phase ", layer+1))
			headings += lipgloss.PlaceHorizontal(phaseWidth, lipgloss.Center, phase) +
				fmt.Sprintf(" mixer %d ", layer+1)
		}
		d.Text(0, max(d.top-1, 0), ui.Pad(strings.Repeat(" ", left+wireStart)+headings, f.Width), themes.Heading)

		drawn := fmt.Sprintf("the strongest %d of %d couplings", len(slices.Concat(columns...)), len(l.Couplings()))
		note := f.Legend(env.Paint(themes.Quantum, "●")+" a coupling's gate", "M a mixer", "▶ measured")
		if w.Qubit < 0 {
			note = f.Legend(env.Paint(themes.Seed, "X")+" flips its wire", "· leaves it",
				env.Muted("with γ = 0 the phase steps idle"))
		}
		return ui.Content{Value: env.Muted(drawn), Body: env.Chart(d), Note: note}
	}}
}

// packGates puts each qubit's strongest coupling, and then the strongest of the rest, in at most so many
// columns. Gates in one column have a wire between them, or they would look like one.
func packGates(l *lab.Lab, most int) (columns [][]ising.Pair) {
	var wanted []ising.Pair
	for qubit := range l.N {
		if c := l.Strongest(qubit); c != nil {
			wanted = append(wanted, *c)
		}
	}
	for _, c := range append(wanted, l.Couplings()...) {
		if slices.Contains(slices.Concat(columns...), c) {
			continue
		}
		free := slices.IndexFunc(columns, func(column []ising.Pair) bool {
			return !slices.ContainsFunc(column, func(other ising.Pair) bool {
				return c.I <= other.J+1 && other.I <= c.J+1
			})
		})
		switch {
		case free >= 0:
			columns[free] = append(columns[free], c)
		case len(columns) < most:
			columns = append(columns, []ising.Pair{c})
		default:
			return columns
		}
	}
	return columns
}

type diagram struct {
	*chart.Canvas
	lab.Wiring
	qubits     int
	top, pitch int // the row of the first wire, and the rows from one to the next
}

func (d diagram) row(qubit int) int { return d.top + qubit*d.pitch }

func (d diagram) seedBit(qubit int) int { return d.Seed >> qubit & 1 }

func (d diagram) drawWires(left, length int) {
	for qubit := range d.qubits {
		row, wire, name := d.row(qubit), themes.Faint, fmt.Sprintf(" %2d", qubit)
		if qubit == d.Qubit {
			wire, name = themes.Plain, fmt.Sprintf("▸%2d", qubit)
		}
		d.Text(left, row, name, themes.Muted)
		d.Text(left+4, row, "|+⟩", themes.Plain)
		d.Text(left+wireStart-1, row, strings.Repeat("─", length-wireStart-2)+"▶", wire)
		if d.Qubit < 0 {
			d.Text(left+length-1, row, ui.Count(d.seedBit(qubit)), themes.Seed)
		} else {
			d.Text(left+length-1, row, "?", themes.Muted)
		}
	}
}

func (d diagram) drawPhaseStep(left int, columns [][]ising.Pair) {
	for i, column := range columns {
		for _, c := range column {
			role := themes.Muted
			switch d.Qubit {
			case -1:
				role = themes.Faint
			case c.I, c.J:
				role = themes.Quantum
			}
			d.drawGate(left+i*gatePitch+1, c, role)
		}
	}
}

func (d diagram) drawGate(column int, c ising.Pair, role themes.Role) {
	for row := d.row(c.I) + 1; row < d.row(c.J); row++ {
		d.Set(column, row, '│', role)
	}
	d.Set(column, d.row(c.I), '●', role)
	d.Set(column, d.row(c.J), '●', role)
}

func (d diagram) drawMixer(left, layer int) {
	for qubit := range d.qubits {
		gate, role := "┤M├", themes.Series1
		switch {
		case d.Qubit >= 0:
		case layer == 0:
			d.Text(left+mixerWidth-2, d.row(qubit), "0", themes.Plain)
		case d.seedBit(qubit) == 1:
			gate, role = "┤X├", themes.Seed
		default:
			gate, role = "┤·├", themes.Muted
		}
		d.Middle(left, d.row(qubit), mixerWidth, gate, role)
	}
}
