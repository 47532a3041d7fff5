package tui_test

import (
	"testing"

	"github.com/muesli/termenv"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/uitest"
)

func TestGoldenFrames(t *testing.T) {
	e := uitest.Frozen(t).Press("6").GoldenFrame("frame")
	e.Press("e").GoldenFrame("under-a-dialog").Press("esc")
	e.Press("?").GoldenDialog("main-keys").Press("?").GoldenDialog("help").Press("esc")
	e.Press("J").GoldenDialog("jump").Press("esc")
	e.Press("1").Set("kt", "5").Press("n", "F").GoldenDialog("branches").Press("esc")
	e.Press("r").GoldenDialog("discard")
}

func TestGoldenColours(t *testing.T) {
	for name, look := range map[string]struct {
		theme   string
		profile termenv.Profile
		glyphs  themes.Glyphs
	}{
		"dark-true-colour": {"dark", termenv.TrueColor, themes.Braille},
		"light-256":        {"light", termenv.ANSI256, themes.Block},
		"dark-16":          {"dark", termenv.ANSI, themes.Braille},
		"no-colour":        {"dark", termenv.Ascii, themes.ASCII},
	} {
		options := uitest.FrozenOptions(t)
		options.Look = themes.Look{Profile: look.profile, Glyphs: look.glyphs}
		options.Look.Theme, _ = themes.Load(look.theme)
		uitest.Start(t, options).Press("end", "[").GoldenColours(name)
	}
}
