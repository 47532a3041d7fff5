package picture

import (
	"fmt"
	"strings"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// list numbers some sentences, and shows the first so many.
func list(title string, items []string, shown int) Picture {
	const shows = "qips learn --handout prints this list, with the rest of the lesson."
	return Picture{title, shows, func(env *ui.Env, f ui.Frame) ui.Content {
		var blocks []string
		for i, item := range items {
			if i >= shown {
				item = env.Faint(strings.Repeat("·", min(ui.Width(item), max(f.Width-5, 1))))
			}
			wrapped := strings.ReplaceAll(ui.Wrap(item, max(f.Width-4, 1)), "\n", "\n   ")
			blocks = append(blocks, env.Accent(fmt.Sprint(i+1, "  "))+wrapped)
		}
		return ui.Content{Body: ui.Centred(f, ui.Spaced(f, blocks))}
	}}
}

// Menu draws a line for each name, with one chosen.
func Menu(env *ui.Env, names []string, chosen int) (lines []string) {
	width := 0
	for _, name := range names {
		width = max(width, ui.Width(name)+3)
	}
	for i, name := range names {
		if i == chosen {
			lines = append(lines, env.Select("▸ "+name, width))
		} else {
			lines = append(lines, ui.Pad("  "+name, width))
		}
	}
	return lines
}

// loop is the search as a cycle, with the values of a circuit if there is one.
func loop(r *search.Record) Picture {
	const shows = "The four things that a search goes round, with their values in one circuit."
	return Picture{"The loop", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		values := [4]string{"random states"}
		if r != nil {
			values = [4]string{
				"best E = " + ui.Decimal(r.After.Frontier[0].Energy, 1), r.Seed.Bits.String(),
				"number " + ui.Count(r.Circuit), fmt.Sprintf("%d states, %d kept", r.Outcome.NUnique, r.Joined),
			}
		}
		const width = 32
		pitch := min(max((f.Height-1)/4, 2), 4)
		canvas := chart.NewCanvas(f.Width, f.Height)
		left, top := max(f.Width-width, 0)/2, max(f.Height-4*pitch, 0)/2
		bottom := top + 3*pitch + (pitch+1)/2
		for row := top; row < bottom; row++ {
			canvas.Set(left, row, '│', themes.Muted)
			canvas.Set(left+5, row, '│', themes.Muted)
		}
		for i, stage := range loopStages {
			row := top + i*pitch
			canvas.Text(left+3, row, stage.name, themes.Heading)
			canvas.Text(left+13, row, values[i], themes.Plain)
			canvas.Text(left+5, row+(pitch+1)/2, "▼ "+stage.next, themes.Muted)
		}
		canvas.Text(left, top, "╭▶", themes.Muted)
		canvas.Text(left, bottom, "╰────╯", themes.Muted)
		return ui.Content{Body: env.Chart(canvas)}
	}}
}

var loopStages = [4]struct{ name, next string }{
	{"frontier", "pick a good state"},
	{"seed", "build around it"},
	{"circuit", "measure it"},
	{"shots", "keep the best"},
}
