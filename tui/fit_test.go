package tui_test

import (
	"flag"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/muesli/termenv"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/uitest"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
)

var thorough = flag.Int("thorough", 1, "multiply the number of random sizes tried")

// A fitter tries sizes from 0×0 to 300×100, favouring the small ones where the edge cases are.
type fitter struct {
	*uitest.Explorer
	t     *testing.T
	rng   *rand.Rand
	ascii bool
}

func (f *fitter) try(width, height int) {
	f.t.Helper()
	screen := f.Fits(width, height).Screen()
	if i := strings.IndexFunc(screen, func(r rune) bool { return r > '~' }); f.ascii && i >= 0 {
		f.t.Fatalf("%q is not ASCII:\n%s", []rune(screen[i:])[0], screen)
	}
}

func (f *fitter) random(count int) {
	f.t.Helper()
	for range count * *thorough {
		limit := [][2]int{{8, 8}, {30, 14}, {30, 14}, {100, 30}, {300, 100}}[f.rng.IntN(5)]
		f.try(f.rng.IntN(limit[0]+1), f.rng.IntN(limit[1]+1))
	}
}

func TestEverythingFitsEverySize(t *testing.T) {
	t.Chdir(t.TempDir())
	for i, glyphs := range launch.GlyphSets {
		options := uitest.Options()
		options.Look.Glyphs, options.Look.Profile = glyphs, termenv.Profile(i)
		options.Look.Theme, _ = themes.Load("dark")
		f := &fitter{uitest.Start(t, options), t, rand.New(rand.NewPCG(1, uint64(i))), glyphs == themes.ASCII}
		for _, screen := range uitest.ScreenNames() {
			f.Press("home", f.Keys.Key("show-"+screen))
			f.random(4)
			f.Press("N", "b")
			for _, size := range [][2]int{{0, 0}, {1, 1}, {79, 24}, {80, 23}, {80, 24}, {120, 36}, {300, 100}, {300, 1}, {1, 100}} {
				f.try(size[0], size[1])
			}
			for range 8 {
				f.Resize(120, 36).Send("tab", "z")
				f.random(3)
				f.Send("z")
				f.random(2)
			}
		}
	}
}

// Every key is pressed once, so every overlay that one opens is drawn.
func TestWhatEveryKeyOpensFits(t *testing.T) {
	t.Chdir(t.TempDir())
	options := uitest.Options()
	options.Look.Glyphs = themes.ASCII
	f := &fitter{uitest.Start(t, options), t, rand.New(rand.NewPCG(2, 2)), true}
	f.Press("N", "b").Set("kt", "5").Press("n")
	for _, b := range f.Keys {
		screen := strings.ToLower(string(b.Scope))
		if b.Scope == keys.Global {
			screen = "search"
		}
		if b.Action == "glyphs" || !f.Keys.Bound("show-"+screen) {
			continue
		}
		f.Send("1", f.Keys.Key("show-"+screen), b.Keys()[0])
		f.random(1)
		for open := 0; f.Dialog() != nil; open++ {
			if open > 3 {
				t.Fatalf("esc does not close what %s opened", b.Action)
			}
			f.try(80, 24)
			f.try(3, 3)
			f.random(10)
			f.Send("esc")
		}
		f.Deliver(timeline.PauseMsg{})
	}
}

func TestEveryModeAndTinyProblemDraws(t *testing.T) {
	for i, mode := range []string{"classical", "blind", "interleaved", "pairflip", "quantum"} {
		options := uitest.Options()
		options.Setup.Source.N = []int{8, 70, 6, 3, 1}[i]
		if err := options.Setup.Params.Set("mode", mode); err != nil {
			t.Fatal(err)
		}
		options.Setup.Params.Rounds = 1
		if mode == "blind" && *thorough == 1 {
			options.Setup.Source.N = 5 // a best-known list takes seconds to find
		}
		e := uitest.Start(t, options).Type("nnn")
		for _, screen := range uitest.ScreenNames() {
			e.Press(e.Keys.Key("show-"+screen)).Fits(80, 24).Fits(120, 36).Shows("circuit 3/20")
		}
	}
}
