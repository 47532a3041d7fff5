package problem

import (
	"fmt"
	"image"
	"math"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/chart"
	"github.com/qips-explorer/qips/tui/internal/ui"
)

var (
	oneStyle  = chart.Style{Role: themes.Seed, Marker: '●'}
	zeroStyle = chart.Style{Role: themes.Series1, Marker: '○'}
)

func (s *screen) couplingsPane() *ui.Pane {
	return &ui.Pane{
		Title: "Couplings",
		Shows: "Which variables interact, as a graph or a heat map; the view key swaps them.\n\nThe graph shows the chosen " +
			"solution: ● is a variable at 1 and ○ one at 0. Its bright edges are the ones that cost something: left uncut, " +
			"inside an independent set, or frustrated (the pair does the opposite of what its coupling wants). For a " +
			"clique they are the clique's own. It is drawn up to 200 variables.\n\nThe heat map is the Ising matrix J, " +
			"variable 0 at the top left, with the fields h on its diagonal. A positive J wants its pair alike, and a " +
			"negative one wants them unlike. Where variables share a cell, their mean shows. A file's coefficients are " +
			"scaled so that the largest is 1.",
		Healthy: "Fewer edges are bright as the search goes on. In a hard problem some always remain, because no state can satisfy every coupling.",
		Probe: func(env *ui.Env) (columns, rows int) {
			n := env.Run.Problem().N()
			if s.asGraph(env) {
				return n, 1
			}
			return min(n, maxMatrixSide), min(n, maxMatrixSide)
		},
		Home: func(env *ui.Env) (x, y int) { return 0, min(env.Run.Problem().N(), maxMatrixSide) - 1 },
		Key: func(env *ui.Env) any {
			if s.asGraph(env) {
				return [2]any{s.picture.Value, s.read(env)}
			}
			return [3]any{s.picture.Value, env.Run.Problem(), s.swapped}
		},
		Draw: s.drawCouplings,
	}
}

func (s *screen) asGraph(env *ui.Env) bool {
	pic := s.picture.Value
	return s.picture.For == env.Run.Problem() && pic.nodes != nil && pic.sparse != s.swapped && s.read(env) != nil
}

func (s *screen) drawCouplings(env *ui.Env, f ui.Frame) ui.Content {
	p, pic := env.Run.Problem(), s.picture.Value
	switch {
	case s.picture.For != p:
		return ui.Notice(f, "Laying out…")
	case s.asGraph(env):
		r := s.read(env)
		return drawGraph(p, pic, r.solutions[r.chosen].bits, f)
	}
	content := drawMatrix(p, pic, f)
	if pic.nodes == nil && s.swapped {
		content.Value = themes.Warning.Paint("no graph fits")
	}
	return content
}

func drawMatrix(p *ising.Problem, pic *picture, f ui.Frame) ui.Content {
	side := len(pic.matrix)
	// A whole number of pixels a variable where they fit, and as square as the pane allows.
	fit := func(room int) int { return max(room/side*side, min(room, side)) }
	width, height := fit(min(f.Width, 4*f.Height)), fit(min(2*f.Height, 2*f.Width))
	canvas := chart.NewCanvas(f.Width, f.Height)
	left, top := (f.Width-width)/2, (2*f.Height-height)/4*2
	means, largest := pic.pixels(width, height)
	for i, mean := range means {
		canvas.Pixel(left+i%width, top+i/width, themes.Signed(mean/max(largest, math.SmallestNonzeroFloat64)))
	}
	limit, what := ui.Decimal(largest, 1), "J, h on the diagonal"
	if min(width, height, side) < p.N() {
		limit, what = "", "J, mean of blocks"
	}
	note := chart.Scale("−"+limit, "+"+limit, min(max(f.Width-14, 3), 15), func(level float64) themes.Role { return themes.Signed(2*level - 1) })
	if f.Zoomed {
		row, column := side-1-f.Y, f.X
		canvas.Set(left+(2*column+1)*width/(2*side), (top+(2*row+1)*height/(2*side))/2, '┼', themes.Accent)
		note = ui.Join(f.Width-2, "  ", readMatrix(p, pic, row, column), note)
	}
	return ui.Content{Value: themes.Muted.Paint(what), Body: canvas.String(), Note: note}
}

func readMatrix(p *ising.Problem, pic *picture, row, column int) string {
	side, value := len(pic.matrix), ui.Objective(pic.matrix[row][column])
	if side < p.N() {
		first := func(block int) int { return (block*p.N() + side - 1) / side }
		span := func(block int) string { return p.Label(first(block)) + "…" + p.Label(first(block+1)-1) }
		return ui.Field(fmt.Sprintf("sum of %s with %s", span(row), span(column)), value)
	}
	if row == column {
		return ui.Field("h("+p.Label(row)+")", value)
	}
	return ui.Field("J("+p.Label(row)+", "+p.Label(column)+")", value)
}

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

func drawGraph(p *ising.Problem, pic *picture, b ising.Bits, f ui.Frame) ui.Content {
	labelWidth := 0
	for i := range p.N() {
		labelWidth = max(labelWidth, min(ui.Width(p.Label(i)), 8))
	}
	if p.N()*(labelWidth+2)*3 > f.Width*f.Height {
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
		join(e, themes.Faint)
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
		canvas.Text(cell.X, cell.Y, string(style.Marker)+ui.Cut(p.Label(i), labelWidth), style.Role)
	}
	one, _ := sides(p)
	note := ui.Join(f.Width-2, "  ", chart.Style{Role: role}.Key(ui.Count(bright)+" "+name), oneStyle.Key(one))
	if f.Zoomed {
		for _, e := range pic.edges {
			if e.I == f.X || e.J == f.X {
				join(e, themes.Accent)
				degree++
			}
		}
		canvas.Set(cells[f.X].X, cells[f.X].Y, '◆', themes.Accent)
		note = ui.Join(f.Width-2, "  ", ui.Field("◆ "+p.Label(f.X), fmt.Sprintf("is %c, with %s", b.String()[f.X], ui.Plural(degree, "edge"))), note)
	}
	return ui.Content{Value: themes.Muted.Paint(ui.Plural(len(pic.edges), "edge")), Body: canvas.String(), Note: note}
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
