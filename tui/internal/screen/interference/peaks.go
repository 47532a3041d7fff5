package interference

import (
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

func (s *screen) peaksPane() *ui.Pane {
	count := func(v *view) (int, int) { return 1, len(v.Peaks) + 1 }
	rows := s.probeOver(count)
	return s.circuitPane(ui.Pane{
		Title: "Likeliest states", Short: "Peaks",
		Shows: "The seed, then the likeliest other states: each one's chance, how many of the circuit's shots gave it, " +
			"its rank (or its objective, where there are no ranks), and the variables in which it differs from the seed. " +
			"▼ marks a state that is better than the seed. The sandbox takes no shots. Zoom to scroll through them all.",
		Healthy: "The counts are near the chance times the number of shots. Most peaks flip one or two " +
			"variables, and a few are marked ▼.",
		Probe: rows,
		Home: func(env *ui.Env) (x, y int) {
			_, y = rows(env)
			return 0, y - 1
		},
	}, drawPeaks)
}

func drawPeaks(env *ui.Env, v *view, f ui.Frame) ui.Content {
	peaks := slices.Concat([]analysis.Peak{v.Seed}, v.Peaks)
	chosen, first := -1, 0
	if f.Zoomed {
		chosen = len(peaks) - 1 - f.Y
		first = ui.Window(chosen, len(peaks), f.Height-1)
	}
	peaks = peaks[first:min(first+max(f.Height-1, 1), len(peaks))]

	narrow := f.Width < 34
	rows := [][]string{{"chance", "shots", "rank"}}
	if narrow {
		rows[0][0], rows[0][1] = "p", "×"
	}
	if v.Profile == nil {
		rows[0][2] = ui.Fitting(f.Width/4, "objective", "value")
	}
	for _, peak := range peaks {
		rows = append(rows, v.peakCells(env, peak, narrow))
	}
	lines := ui.Table("rrr", rows)
	room := f.Width - ui.Width(lines[0]) - 3
	const listWidth, widestList = 10, 24
	n := v.ownVariables()
	withBits := room >= n+listWidth
	if withBits {
		room = min(room-n-1, widestList)
	}
	bitsAt := ui.Width(lines[0]) + 3 + room + 1
	lines[0] = env.Muted(lines[0] + "   " + ui.Fitting(room, "flipped bits", "flips"))
	for i, peak := range peaks {
		mark := " "
		if v.better[peak.Bits] {
			mark = env.Paint(themes.Qualified, "▼")
		}
		lines[i+1] += " " + mark + " " + v.flips(env, peak, room)
		if withBits {
			lines[i+1] = ui.Pad(lines[i+1], bitsAt) + v.marked(env, peak.Bits)
		}
		if first+i == chosen {
			lines[i+1] = env.Select(lines[i+1], f.Width)
		}
	}
	content := ui.Content{Value: v.caveat(env), Body: strings.Join(lines, "\n"),
		Note: env.Legend(betterStyle, "better than the seed")}
	if v.exact != nil {
		content.Value = env.Warning("approximate; the first " + ui.Count(len(v.exact)) + " exact")
	}
	return content
}

func (v *view) peakCells(env *ui.Env, peak analysis.Peak, narrow bool) []string {
	cells := []string{chance(v.probability(peak)), ui.Count(v.shots[peak.Bits]), rankText(peak.Rank)}
	if p := v.probability(peak); narrow && p >= 0.001 {
		cells[0] = ui.Decimal(p, 3)
	}
	if v.sandbox {
		cells[1] = env.Faint("–")
	}
	if v.Profile == nil {
		cells[2] = ui.Objective(v.x(peak))
	}
	return cells
}
