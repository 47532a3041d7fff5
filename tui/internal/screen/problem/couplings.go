package problem

import (
	"fmt"
	"math"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

var (
	oneStyle  = chart.Style{Role: themes.Seed, Marker: '●'}
	zeroStyle = chart.Style{Role: themes.Series1, Marker: '○'}
)

func (s *screen) couplingsPane() *ui.Pane {
	return &ui.Pane{
		Title: "Couplings",
		Shows: "Which variables interact, as a graph or a heat map; the view key swaps them.\n\nThe graph shows the chosen " +
			"solution: ● is a variable at 1 and ○ one at 0. Its coloured edges are the ones that cost something: left uncut, " +
			"inside an independent set, or frustrated (the pair does the opposite of what its coupling wants). For a " +
			"clique they are the clique's own. It is drawn up to 200 variables.\n\nThe heat map is the Ising matrix J, " +
			"variable 0 at the top left, with the fields h on its diagonal. A positive J wants its pair alike, and a " +
			"negative one wants them unlike. Where variables share a cell, their mean shows; otherwise the " +
			"scale ends at the largest J, and a stronger field takes the colour of its end. A file's coefficients are " +
			"scaled so that the largest is 1. Slack bits are left out.",
		Healthy: "Fewer edges are coloured as the search goes on. In a hard problem some always remain, " +
			"because no state can satisfy every coupling.",
		Probe: func(env *ui.Env) (columns, rows int) {
			n := ownVariables(env.Run.Problem())
			if s.asGraph(env) {
				return n, 1
			}
			return min(n, maxMatrixSide), min(n, maxMatrixSide)
		},
		Home: func(env *ui.Env) (x, y int) { return 0, min(ownVariables(env.Run.Problem()), maxMatrixSide) - 1 },
		Key: func(env *ui.Env) any {
			if s.asGraph(env) {
				return [2]any{s.picture.Value, s.read(env)}
			}
			return [3]any{s.picture.Value, env.Run.Problem(), s.swapped}
		},
		Draw: s.drawCouplings,
	}
}

func ownVariables(p *ising.Problem) int { return p.N() - p.SlackBits() }

func (s *screen) asGraph(env *ui.Env) bool {
	pic := s.picture.Value
	return s.picture.For == env.Run.Problem() && pic.nodes != nil && pic.sparse != s.swapped && s.read(env) != nil
}

func (s *screen) drawCouplings(env *ui.Env, f ui.Frame) ui.Content {
	p, pic := env.Run.Problem(), s.picture.Value
	switch {
	case s.picture.For != p:
		return env.Notice(f, "Laying out…")
	case s.asGraph(env):
		r := s.read(env)
		return drawGraph(env, p, pic, r.solutions[r.chosen].bits, f)
	}
	content := drawMatrix(env, p, pic, f)
	if pic.nodes == nil && s.swapped {
		content.Value = env.Warning("no graph fits")
	}
	return content
}

func drawMatrix(env *ui.Env, p *ising.Problem, pic *picture, f ui.Frame) ui.Content {
	side := len(pic.matrix)
	// A whole number of pixels a variable where they fit, and as square as the pane allows.
	fit := func(room int) int { return max(room/side*side, min(room, side)) }
	width, height := fit(min(f.Width, 4*f.Height)), fit(min(2*f.Height, 2*f.Width))
	canvas := chart.NewCanvas(f.Width, f.Height)
	left, top := (f.Width-width)/2, (2*f.Height-height)/4*2
	means, largest := pic.pixels(width, height)
	pooled := min(width, height, side) < pic.n
	if !pooled && pic.strongest > 0 {
		largest = pic.strongest // or strong fields would hide every coupling
	}
	for i, mean := range means {
		canvas.Pixel(left+i%width, top+i/width, themes.Signed(mean/max(largest, math.SmallestNonzeroFloat64)))
	}
	limit, what := ui.Decimal(largest, 2), ui.Fitting(f.Width-15, "J, h on the diagonal", "J, diagonal h")
	if pooled {
		limit, what = "", "J, mean of blocks"
	}
	note := chart.Scale(env.Styles, "−"+limit, "+"+limit, min(max(f.Width-16, 3), 15),
		func(level float64) themes.Role { return themes.Signed(2*level - 1) })
	if f.Zoomed {
		row, column := side-1-f.Y, f.X
		canvas.Set(left+(2*column+1)*width/(2*side), (top+(2*row+1)*height/(2*side))/2, '┼', themes.Accent)
		note = f.Legend(readMatrix(env, p, pic, row, column), note)
	}
	return ui.Content{Value: env.Muted(what), Body: env.Chart(canvas), Note: note}
}

func readMatrix(env *ui.Env, p *ising.Problem, pic *picture, row, column int) string {
	side, value := len(pic.matrix), ui.Objective(pic.matrix[row][column])
	if side < pic.n {
		first := func(block int) int { return (block*pic.n + side - 1) / side }
		span := func(block int) string { return p.Label(first(block)) + "…" + p.Label(first(block+1)-1) }
		return env.Field(fmt.Sprintf("sum of %s with %s", span(row), span(column)), value)
	}
	if row == column {
		return env.Field("h("+p.Label(row)+")", value)
	}
	return env.Field("J("+p.Label(row)+", "+p.Label(column)+")", value)
}
