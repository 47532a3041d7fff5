package problem

import (
	"fmt"
	"image"
	"math"

	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// standsOut says whether the graph highlights an edge in a solution, and names that kind of edge.
func standsOut(p *ising.Problem) (name string, role themes.Role, test func(e ising.Pair, b ising.Bits) bool) {
	inside := func(e ising.Pair, b ising.Bits) bool { return b.At(e.I) && b.At(e.J) }
	switch p.Kind {
	case ising.MaxCut:
		return "uncut", themes.Rejected, func(e ising.Pair, b ising.Bits) bool { return b.At(e.I) == b.At(e.J) }
	case ising.IndependentSet:
		return "inside", themes.Rejected, inside
	case ising.Clique:
		return "inside", themes.Qualified, inside
	}
	return "frustrated", themes.Rejected, func(e ising.Pair, b ising.Bits) bool { return e.Weight*b.Spin(e.I)*b.Spin(e.J) < 0 }
}

func drawGraph(env *ui.Env, p *ising.Problem, pic *picture, b ising.Bits, f ui.Frame) ui.Content {
	longest := max(8, min(f.Width/5, f.Width*f.Height/max(3*pic.n, 1)-2)) // longer only if there is room
	labelWidth := 0
	for i := range pic.n {
		labelWidth = max(labelWidth, min(ui.Width(p.Label(i)), longest))
	}
	if pic.n*(labelWidth+2)*3 > f.Width*f.Height {
		labelWidth = 0
	}
	cells := seat(pic, f.Width, f.Height, labelWidth)
	canvas := chart.NewCanvas(f.Width, f.Height)
	join := func(e ising.Pair, role themes.Role) {
		from, to := cells[e.I], cells[e.J]
		canvas.Line(float64(from.X*chart.DotsAcross), float64(from.Y*chart.DotsDown+2), float64(to.X*chart.DotsAcross), float64(to.Y*chart.DotsDown+2), role)
	}
	name, role, test := standsOut(p)
	for _, e := range pic.edges {
		join(e, themes.Muted)
	}
	var bright, degree int
	for _, e := range pic.edges {
		if test(e, b) {
			join(e, role)
			bright++
		}
	}
	for i, cell := range cells {
		style := zeroStyle
		if b.At(i) {
			style = oneStyle
		}
		canvas.Text(cell.X, cell.Y, string(style.Marker)+abridged(p.Label(i), labelWidth), style.Role)
	}
	one, _ := sides(p)
	note := f.Legend(env.Legend(chart.Style{Role: role}, ui.Count(bright)+" "+name),
		env.Legend(oneStyle, one))
	if f.Zoomed {
		for _, e := range pic.edges {
			if e.I == f.X || e.J == f.X {
				join(e, themes.Accent)
				degree++
			}
		}
		canvas.Set(cells[f.X].X, cells[f.X].Y, '◆', themes.Accent)
		about := fmt.Sprintf("is %c, with %s", b.String()[f.X], ui.Plural(degree, "edge"))
		note = f.Legend(env.Field("◆ "+p.Label(f.X), about), note)
	}
	return ui.Content{Value: env.Muted(ui.Plural(len(pic.edges), "edge")), Body: env.Chart(canvas), Note: note}
}

// abridged leaves out the middle of a long label, since those of a model often differ only at one end.
func abridged(label string, width int) string {
	full := ui.Width(label)
	if full <= width || width < 3 {
		return ui.Cut(label, width)
	}
	start := ui.Cut(label, width/2)
	// One cell more goes if the cut would fall inside a wide character.
	end := ansi.TruncateLeft(label, full-(width-ui.Width(start)), "")
	if ui.Width(start+end) > width {
		end = ansi.TruncateLeft(end, 2, "")
	}
	return start + end
}

// seat gives each node the free cell nearest its place, with room for its label, so that none hides another.
func seat(pic *picture, width, height, labelWidth int) []image.Point {
	pitch := labelWidth + 2
	columns := max((width+1)/pitch, 1)
	taken := map[image.Point]bool{}
	cells := make([]image.Point, len(pic.nodes))
	for i, node := range pic.nodes {
		x, y := node.X*float64(columns-1), node.Y*float64(height-1)
		home := image.Pt(int(math.Round(x)), int(math.Round(y)))
		best, nearest := home, math.Inf(1)
		for row := max(home.Y-3, 0); row <= min(home.Y+3, height-1); row++ {
			for column := max(home.X-3, 0); column <= min(home.X+3, columns-1); column++ {
				if d := math.Hypot((float64(column)-x)*float64(pitch), 2*(float64(row)-y)); d < nearest && !taken[image.Pt(column, row)] {
					best, nearest = image.Pt(column, row), d
				}
			}
		}
		taken[best], cells[i] = true, image.Pt(best.X*pitch+(width+1)%pitch/2, best.Y)
	}
	return cells
}
