package search

import (
	"math"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// These tests write a run by hand, in which each quantity has a shape of its own, and read the shapes
// back from the cells of the panes.

const circuits = 40

// handMade is a run whose records are shaped by a function of how far through it each is, from 0 to 1.
func handMade(t *testing.T, shape func(r *search.Record, through float64)) *ui.Env {
	settings := config.Defaults()
	settings.Source.N, settings.Params.Rounds, settings.Params.Mode = 8, 2, search.PairFlip
	problem, err := settings.Source.Load(strings.NewReader(""))
	if err != nil {
		t.Fatal(err)
	}
	s, err := search.New(problem, settings.Params, 1, search.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var records []*search.Record
	for r, err := range s.Records(t.Context(), s.Start(), settings.Params) {
		if err != nil {
			t.Fatal(err)
		}
		records = append(records, r)
	}
	for i, r := range records {
		shape(r, float64(i)/(circuits-1))
	}
	run := &recording.Recording{Header: settings.Header(problem, s.Start(), ""), Branches: [][]*search.Record{records}}
	model, err := timeline.New(timeline.Replay(run, ""), timeline.File{})
	if err != nil {
		t.Fatal(err)
	}
	settle(model, timeline.GoToMsg{Circuit: circuits})
	return &ui.Env{Styles: themes.Look{}.Styles(), Run: model.Timeline}
}

// settle delivers a message, and runs the commands that follow from it one after another.
func settle(model timeline.Model, msg tea.Msg) {
	cmds, ok := msg.(tea.BatchMsg)
	if !ok {
		_, cmd := model.Update(msg)
		cmds = tea.BatchMsg{cmd}
	}
	for _, cmd := range cmds {
		if cmd != nil {
			settle(model, cmd())
		}
	}
}

func cells(env *ui.Env, pane *ui.Pane, width, height int) (rows [][]rune) {
	for line := range strings.SplitSeq(ansi.Strip(pane.Draw(env, ui.Frame{Width: width, Height: height}).Body), "\n") {
		rows = append(rows, []rune(line))
	}
	return rows
}

func isDots(r rune) bool { return r > 0x2800 && r <= 0x28ff }

// ends are the rows of a line's leftmost and rightmost dots.
func ends(rows [][]rune) (left, right int) {
	first, last := math.MaxInt, -1
	for y, row := range rows {
		for x, r := range row {
			if isDots(r) && x < first {
				first, left = x, y
			}
			if isDots(r) && x > last {
				last, right = x, y
			}
		}
	}
	return left, right
}

func TestTheRateFallsWhileTheStepSizeRises(t *testing.T) {
	env := handMade(t, func(r *search.Record, through float64) {
		r.Decision.Next.Rate, r.Decision.Next.S = 1-through, 2*through
	})
	// Both axes are filled, 0 to 1 and 0 to 2, over rows 10 to 0.
	if left, right := ends(cells(env, NewRate(), 60, 12)); left != 0 || right != 10 {
		t.Errorf("the rate runs from row %d to %d", left, right)
	}
	if left, right := ends(cells(env, NewStepSize(), 60, 12)); left != 10 || right != 0 {
		t.Errorf("the step size runs from row %d to %d", left, right)
	}
}

func TestEachJitterWeightHasItsLane(t *testing.T) {
	env := handMade(t, func(r *search.Record, through float64) {
		rising := 2*through - 1
		r.Decision.Jitter.Weights = [4]float64{rising, -rising, 1, -1}
	})
	rows := cells(env, newJitter(), 60, 18) // four rows a lane
	for lane, want := range [][2]int{{3, 0}, {0, 3}, {0, 0}, {3, 3}} {
		if left, right := ends(rows[4*lane : 4*lane+4]); [2]int{left, right} != want {
			t.Errorf("%s runs from row %d to %d, want %v", spectra[lane], left, right, want)
		}
	}
}

func TestTheLandscapeHasReturnsAcrossAndDistinctStatesUp(t *testing.T) {
	env := handMade(t, func(r *search.Record, _ float64) {
		r.Outcome.NSeed, r.Outcome.NUnique, r.Decision.Verdict.Accepted = 75, 10, true
	})
	// 100 shots span columns 4 to 44 and rows 20 to 0.
	if got := cells(env, newLandscape(), 45, 22)[18][34]; got != '◉' {
		t.Errorf("the latest circuit's cell holds %c", got)
	}
}

func TestEachDetectionStandsAtItsRank(t *testing.T) {
	truth, _ := handMade(t, func(*search.Record, float64) {}).Run.Truth()
	env := handMade(t, func(r *search.Record, _ float64) {
		r.Shots = []search.Shot{{Bits: truth.At(7).Bits, Count: 25}} // a thousand in all
		if r.Circuit == 1 {
			r.Shots = append(r.Shots, search.Shot{Bits: truth.At(60).Bits, Count: 1})
		}
	})
	rows := cells(env, NewDetections(), 104, 12) // a column a rank, after four of margin
	for rank := 1; rank <= 100; rank++ {
		foot, top := rows[10][3+rank], rows[1][3+rank]
		if missed := foot == '×'; missed == (rank == 7 || rank == 60) || (top != ' ') != (rank == 7) {
			t.Errorf("rank %d has %q at its foot and %q near the top", rank, foot, top)
		}
	}
}
