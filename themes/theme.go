package themes

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// A Theme gives every role a colour. The zero Theme has none, like "monochrome".
type Theme struct {
	name       string
	coloured   bool
	background colour
	roles      [firstHeat]colour
	heat       []colour
	signed     []colour
}

// colour is 0xRRGGBB.
type colour uint32

// roleNames are the keys of a theme file's [colours] table, in the order of the roles.
var roleNames = [firstHeat]string{"plain", "muted", "faint", "heading", "accent", "selected", "qualified",
	"rejected", "warning", "seed", "quantum", "classical", "reference", "series1", "series2", "series3", "series4"}

var builtIn = []Theme{
	{
		name: "dark", coloured: true, background: 0x101216,
		roles: [...]colour{0xd0d4dc, 0x8b93a3, 0x4a5160, 0xf2f4f8, 0x6cb6ff, 0x6cb6ff, 0x7ed99a,
			0xff7a85, 0xf2c261, 0xffd98a, 0x5fd0e0, 0xffa25e, 0x8b93a3, 0x6cb6ff, 0xffa25e, 0xc9a0ff, 0x7ed99a},
		heat:   []colour{0x14151f, 0x1c1d3d, 0x222f5c, 0x1f466b, 0x1b5c6e, 0x1f7268},
		signed: []colour{0xff9550, 0x8a4f2e, 0x16181f, 0x2c5a8f, 0x6cb6ff},
	},
	{
		name: "light", coloured: true, background: 0xffffff,
		roles: [...]colour{0x24292f, 0x5b6470, 0xb0b7c1, 0x0b0d10, 0x0a5fcc, 0x0a5fcc, 0x15742f,
			0xc9202e, 0x946200, 0x8a5a00, 0x06748a, 0xbc4c00, 0x6e7781, 0x0a5fcc, 0xbc4c00, 0x8250df, 0x15742f},
		heat:   []colour{0xfbfaf6, 0xeef0dc, 0xd3e8d0, 0xb0dcd4, 0x92c8e0, 0x80aae6},
		signed: []colour{0xd9651a, 0xf5bf98, 0xf8f8f8, 0xa5c8f2, 0x2a74d6},
	},
	{
		name: "high-contrast", coloured: true, background: 0x000000,
		roles: [...]colour{0xffffff, 0xdadada, 0x9e9e9e, 0xffffff, 0x00ffff, 0xffff00, 0x40ff40,
			0xff6060, 0xffff00, 0xffff00, 0x00ffff, 0xffaf00, 0xdadada, 0x00ffff, 0xffff00, 0xff80ff, 0x40ff40},
		heat:   []colour{0x000000, 0x000070, 0x0020c0, 0x0060e0},
		signed: []colour{0xffaf00, 0x000000, 0x00d0ff},
	},
	{
		// The hues are those of Okabe and Ito's Color Universal Design palette.
		name: "colour-blind", coloured: true, background: 0x101216,
		roles: [...]colour{0xd0d4dc, 0x8b93a3, 0x4a5160, 0xf2f4f8, 0x56b4e9, 0x56b4e9, 0x56b4e9,
			0xe69f00, 0xf0e442, 0xf0e442, 0x56b4e9, 0xe69f00, 0x8b93a3, 0x56b4e9, 0xe69f00, 0xcc79a7, 0xf0e442},
		heat:   []colour{0x0c0f18, 0x0f2347, 0x2c3d63, 0x4d566c, 0x70727a},
		signed: []colour{0xe69f00, 0x16181f, 0x56b4e9},
	},
	{name: "monochrome"},
}

// Names lists the built-in themes.
func Names() []string {
	names := make([]string, len(builtIn))
	for i, theme := range builtIn {
		names[i] = theme.name
	}
	return names
}

// Name is the built-in name or the path that the theme was loaded by.
func (t Theme) Name() string { return t.name }

// Load returns a built-in theme by name, or reads one from a path that ends in ".toml":
//
//	base = "dark"                    # supplies whatever the file leaves out
//	background = "#002b36"
//	heat = ["#002b36", "#2aa198"]    # two or more stops, low to high; likewise signed
//	[colours]
//	qualified = "#859900"            # a key for each role, in lower case
func Load(name string) (Theme, error) {
	if !strings.HasSuffix(strings.ToLower(name), ".toml") {
		return named(name)
	}
	file, err := os.Open(name)
	if err != nil {
		return Theme{}, fmt.Errorf("cannot read the theme: %w", err)
	}
	defer file.Close()
	theme, err := parseTheme(file)
	if err != nil {
		return Theme{}, fmt.Errorf("theme %s: %w", name, err)
	}
	theme.name = name
	return theme, nil
}

func named(name string) (Theme, error) {
	i := slices.Index(Names(), strings.Replace(strings.ToLower(name), "color-", "colour-", 1))
	if i < 0 {
		return Theme{}, fmt.Errorf("there is no theme %.60q; choose %s, or give a .toml file",
			name, strings.Join(Names(), ", "))
	}
	return builtIn[i], nil
}

func (c colour) channels() (r, g, b float64) {
	return float64(c >> 16), float64(c >> 8 & 0xff), float64(c & 0xff)
}

func (c colour) light() bool {
	r, g, b := c.channels()
	return 0.299*r+0.587*g+0.114*b > 127
}

func (t *Theme) colour(role Role) colour {
	switch {
	case role >= firstSigned:
		return along(t.signed, role-firstSigned)
	case role >= firstHeat:
		return along(t.heat, role-firstHeat)
	}
	return t.roles[role]
}

// along interpolates a ramp's stops at one of its steps.
func along(stops []colour, step Role) colour {
	at := float64(step) / (rampSteps - 1) * float64(len(stops)-1)
	i := min(int(at), len(stops)-2)
	mix := func(a, b float64) colour { return colour(a + (b-a)*(at-float64(i)) + 0.5) }
	r0, g0, b0 := stops[i].channels()
	r1, g1, b1 := stops[i+1].channels()
	return mix(r0, r1)<<16 | mix(g0, g1)<<8 | mix(b0, b1)
}
