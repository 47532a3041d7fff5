package themes_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"

	"github.com/qips-explorer/qips/themes"
)

func ExampleLook_Render() {
	frame := themes.Plain.Paint("╭ γ₁ → 0.3 ⣀⠤⠒⠉ ╮")
	fmt.Println(themes.Look{Glyphs: themes.Block}.Render(frame))
	fmt.Println(themes.Look{Glyphs: themes.ASCII}.Render(frame))
	// Output:
	// ╭ γ₁ → 0.3 ▄▄▀▀ ╮
	// + g1 > 0.3 .--' +
}

func look(t *testing.T, name string, profile termenv.Profile) themes.Look {
	t.Helper()
	theme, err := themes.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return themes.Look{Theme: theme, Profile: profile, LightTerminal: name == "light"}
}

func TestASCIIKeepsEveryColumn(t *testing.T) {
	for r := rune(' '); r < 0x3100; r++ {
		text := string(r) + "|"
		folded := themes.Look{Glyphs: themes.ASCII}.Render(text)
		if len(folded) != ansi.StringWidth(string(r))+1 || strings.ContainsFunc(folded, func(r rune) bool { return r > '~' }) {
			t.Fatalf("%U became %q", r, folded)
		}
	}
}

func TestLabelsCannotDriveTheTerminal(t *testing.T) {
	if got := (themes.Look{}).Render("a\x1b[2Jb\x07\x1b]0;c\u009b\r"); got != "ab]0;c" {
		t.Errorf("got %q", got)
	}
}

func TestHeatBecomesShadesWithoutEnoughColours(t *testing.T) {
	var ramp string
	for _, level := range []float64{0, 0.5, 1} {
		ramp += themes.Heat(level).PaintOn(themes.Heat(level), "▀")
	}
	for profile, want := range map[termenv.Profile]string{termenv.ANSI256: "▀▀▀", termenv.ANSI: " ░▓", termenv.Ascii: " ░▓"} {
		if got := ansi.Strip(look(t, "dark", profile).Render(ramp)); got != want {
			t.Errorf("%s: got %q, want %q", profile.Name(), got, want)
		}
	}
}

func TestNoColourMeansNone(t *testing.T) {
	attributesOnly := regexp.MustCompile(`^(\x1b\[[0127;]*m|x)+$`)
	for _, name := range themes.Names() {
		for role := range themes.Series4 + 1 {
			if got := look(t, name, termenv.Ascii).Render(role.Paint("x")); !attributesOnly.MatchString(got) {
				t.Errorf("%s paints role %d as %q", name, role, got)
			}
		}
	}
}

func TestSixteenColoursKeepOppositesApart(t *testing.T) {
	for _, name := range []string{"dark", "light", "high-contrast", "colour-blind"} {
		l := look(t, name, termenv.ANSI)
		for _, pair := range [][2]themes.Role{{themes.Qualified, themes.Rejected}, {themes.Quantum, themes.Classical}, {themes.Series1, themes.Series2}} {
			if a, b := l.Render(pair[0].Paint("x")), l.Render(pair[1].Paint("x")); a == b || strings.Contains(a, "38;") {
				t.Errorf("%s: roles %v are %q and %q", name, pair, a, b)
			}
		}
	}
}

func TestAThemeForTheOtherBackgroundPaintsItsOwn(t *testing.T) {
	l := look(t, "light", termenv.TrueColor)
	own := l.Render("x")
	if l.LightTerminal = false; own != "x" || !strings.Contains(l.Render("x"), "48;2;255;255;255") {
		t.Errorf("got %q on white and %q on black", own, l.Render("x"))
	}
}

func TestThemeFiles(t *testing.T) {
	path := filepath.Join(t.TempDir(), "own.toml")
	for text, want := range map[string]string{
		"\ufeffbase = 'light'\r\n[colours]\r\nseed = '#010203'": "38;2;1;2;3",
		"[colours]\nsead = '#010203'":                           `line 2: there is no role "sead"`,
		"[colours]\nseed = 'red'\n# or, seed = 1":               `line 2: "red" is not a colour`,
		"\ncolours = {plain = '#010203', Seed = 'red'}":         `line 2: "red"`,
		"\n\nheat = ['#000000']":                                "line 3: a heat ramp needs at least two",
		"base = 'dark'\nbackground = 'black'":                   `line 2: "black"`,
		"\nbass = 'dark'":                                       `line 2: unknown key "bass"`,
		"# mine\nbase = 'monochrome'":                           `line 2: "monochrome" has no colours`,
		"\nbase = ":                                             "line 2",
		strings.Repeat("key = 1\n", 50_000):                     "it is no theme",
	} {
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		theme, err := themes.Load(path)
		if got := fmt.Sprint(themes.Look{Theme: theme}.Render(themes.Seed.Paint("x")), err); !strings.Contains(got, want) {
			t.Errorf("%.80q gave %q, want %q", text, got, want)
		}
	}
}

func TestNoBreakSpacesInAThemeFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pasted.toml")
	if err := os.WriteFile(path, []byte("background\u00a0=\u00a0\"#002b36\"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	theme, err := themes.Load(path)
	look := themes.Look{Theme: theme, Profile: termenv.TrueColor, LightTerminal: true}
	if got := look.Render("x"); err != nil || !strings.Contains(got, "48;2;0;43;54") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestPaletteIndices(t *testing.T) {
	// Worked out from xterm's table: 16 + 36r + 6g + b over the levels 00, 5f, 87, af, d7, ff,
	// and then greys from 08 by tens.
	for colour, want := range map[string]string{"#ff0000": "196", "#5f87af": "67", "#000000": "16", "#808080": "244"} {
		path := filepath.Join(t.TempDir(), "own.toml")
		if err := os.WriteFile(path, []byte("[colours]\nseed = '"+colour+"'"), 0o666); err != nil {
			t.Fatal(err)
		}
		if got := look(t, path, termenv.ANSI256).Render(themes.Seed.Paint("x")); got != "\x1b[38;5;"+want+"mx\x1b[0m" {
			t.Errorf("%s became %q, want colour %s", colour, got, want)
		}
	}
}

func TestEveryRoleSurvivesLipgloss(t *testing.T) {
	l := look(t, "high-contrast", termenv.TrueColor)
	seen := map[string]themes.Role{}
	for role := themes.Muted; role <= themes.Signed(1); role++ {
		painted := role.Paint("x")
		if other, taken := seen[painted]; taken {
			t.Errorf("roles %d and %d cannot be told apart", other, role)
		}
		seen[painted] = role
		if styled := role.Style().Render("x"); styled != painted || l.Render(styled) == "x" {
			t.Errorf("role %d is styled %q, painted %q and rendered %q", role, styled, painted, l.Render(styled))
		}
	}
}

func TestPaintingWithALooksStylesIsPaintingAndThenRendering(t *testing.T) {
	for _, name := range themes.Names() {
		for _, profile := range []termenv.Profile{termenv.TrueColor, termenv.ANSI256, termenv.ANSI, termenv.Ascii} {
			l := look(t, name, profile)
			l.LightTerminal = false
			styles, direct, late := l.Styles(), "", ""
			for role := range themes.Signed(1) + 1 {
				direct += styles.Paint(role, "a\nb") + styles.PaintOn(role, themes.Heat(0.5), "▀")
				late += role.Paint("a\nb") + role.PaintOn(themes.Heat(0.5), "▀")
			}
			if styles.Finish(direct) != l.Render(late) {
				t.Errorf("%s at the depth %s differs", name, profile.Name())
			}
		}
	}
}

func TestALabelCannotBringItsOwnColours(t *testing.T) {
	if got := look(t, "dark", termenv.TrueColor).Styles().Finish("a\x1b[8mb\x1b[31mc"); got != "abc" {
		t.Errorf("got %q", got)
	}
}
