package cli

import (
	"cmp"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/muesli/termenv"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/launch"
)

func chooseLook(display config.Display, auto bool) (look themes.Look, err error) {
	// Until the terminal says what its background is, COLORFGBG is the only hint.
	hint := os.Getenv("COLORFGBG")
	look.LightTerminal = strings.HasSuffix(hint, ";15") || strings.HasSuffix(hint, ";7")
	look.UnknownTerminal = !look.LightTerminal && !strings.HasSuffix(hint, ";0")
	if auto {
		display.Theme = launch.ThemeFor(look.LightTerminal)
	}
	look.Glyphs = themes.Glyphs(strings.ToLower(cmp.Or(display.Glyphs, string(terminalGlyphs()))))
	if !slices.Contains(launch.GlyphSets, look.Glyphs) {
		return look, badInputf("there is no glyph set %q; choose %s", display.Glyphs, strings.Join(glyphNames(), ", "))
	}
	look.Profile = terminalColours()
	look.Theme, err = themes.Load(display.Theme)
	return look, err
}

var (
	monochromeTerminal = regexp.MustCompile(`^$|^vt\d|-(m|mono)$`)
	trueColourTerminal = regexp.MustCompile(`^foot|-direct$`)
)

// terminalColours gives 16 colours to a terminal that termenv does not know, where it would give none.
func terminalColours() termenv.Profile {
	// WithTTY, because termenv would otherwise take a set CI variable to mean no colour.
	output, name := termenv.NewOutput(os.Stdout, termenv.WithTTY(true)), os.Getenv("TERM")
	switch known := output.EnvColorProfile(); {
	case known != termenv.Ascii || output.EnvNoColor() || monochromeTerminal.MatchString(name):
		return known
	case trueColourTerminal.MatchString(name):
		return termenv.TrueColor
	}
	return termenv.ANSI
}

// terminalGlyphs trusts a terminal with no locale at all, as in most containers, to speak UTF-8.
func terminalGlyphs() themes.Glyphs {
	locale := strings.ToLower(cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_CTYPE"), os.Getenv("LANG")))
	otherEncoding := strings.Contains(locale, ".") && !strings.Contains(locale, "utf")
	if locale == "c" || locale == "posix" || otherEncoding || os.Getenv("TERM") == "linux" {
		return themes.ASCII
	}
	return themes.Braille
}
