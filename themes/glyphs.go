package themes

import (
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
	"golang.org/x/text/unicode/norm"
)

// Glyphs is the set of characters that a terminal's font can show.
type Glyphs string

// The glyph sets.
const (
	Braille Glyphs = "braille" // all of Unicode; charts have 2×4 dots a cell
	Block   Glyphs = "block"   // no braille; charts have 2×2 blocks a cell
	ASCII   Glyphs = "ascii"   // nothing but ASCII
)

// fold writes r in the glyph set, in exactly as many cells as r takes.
func (g Glyphs) fold(out *strings.Builder, r rune) {
	braille := r >= 0x2800 && r <= 0x28ff
	switch {
	case braille && g == Block:
		out.WriteRune(quadrants(uint8(r)))
	case braille && g == ASCII:
		out.WriteByte(dotsInASCII(uint8(r)))
	case r < utf8.RuneSelf || g != ASCII:
		out.WriteRune(r)
	default:
		out.WriteString(inASCII(r))
	}
}

func quadrants(dots uint8) rune {
	index := 0
	for i, quadrant := range [...]uint8{0x03, 0x18, 0x44, 0xa0} {
		if dots&quadrant != 0 {
			index |= 1 << i
		}
	}
	return quadrantBlocks[index]
}

var quadrantBlocks = []rune(" ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█")

func dotsInASCII(dots uint8) byte {
	var rows uint8
	for i, row := range [...]uint8{0x09, 0x12, 0x24, 0xc0} {
		if dots&row != 0 {
			rows |= 1 << i
		}
	}
	if bits.OnesCount8(dots) > 6 {
		return '#'
	}
	return " '-'-:-:.:::.::|"[rows]
}

// standIns lists, for each ASCII character, the ones that it stands in for.
var standIns = map[string]string{
	"-": "─┄┈╌╴╶−–—‐‑▔", "|": "│┃╎▏▕▌▐▎▍‖", ":": "┊┆⋮", "+": "╭╮╰╯┌┐└┘├┤┬┴┼╋±⊕✚", "=": "━═≡▄▅≙", "_": "▁▂",
	"#": "█▇▆▉▊▋▓■▀≠", "%": "▒", ".": "·…░⋯∙▖▗", "o": "○◦∘°◯▃ω", "*": "●•★✱⋆∗⊗", "@": "◉◎", "x": "×✗✕✘χξ",
	">": "→▶▸►›»≥⟩⇒↦≫", "<": "←◀◂◄‹«≤⟨⇐≪", "^": "↑▲△▴∧", "v": "↓▼▽▾✓✔√∨ν", "$": "◆◇", "~": "≈∼≃↔⇄∝",
	"'": "‘’′†", `"`: "“”″", "[": "⌈⌊□", "]": "⌉⌋", "/": "╱÷⁄↗↙", `\`: "╲↘↖", "!": "⚠¬", "8": "∞", "Y": "⑂Ψ",
	"a": "α", "b": "β", "g": "γ", "d": "δ∂", "e": "ε∈", "z": "ζ", "h": "ηħ", "t": "θτ", "k": "κ", "l": "λℓ",
	"m": "μµ", "p": "π", "r": "ρ", "s": "σ", "f": "φϕ", "y": "ψ", "D": "Δ∆", "G": "Γ", "T": "Θ", "L": "Λ",
	"P": "Π∏", "S": "Σ∑", "F": "Φ", "O": "Ω",
}

var standInFor = func() map[rune]string {
	table := map[rune]string{}
	for plain, fancy := range standIns {
		for _, r := range fancy {
			table[r] = plain
		}
	}
	return table
}()

func inASCII(r rune) string {
	if plain, ok := standInFor[r]; ok {
		return plain
	}
	// Subscripts, superscripts and accented letters decompose to their plain forms.
	width := ansi.StringWidth(string(r))
	base, _ := utf8.DecodeRuneInString(norm.NFKD.String(string(r)))
	if plain, ok := standInFor[base]; ok {
		return strings.Repeat(plain, width)
	}
	if base >= utf8.RuneSelf {
		base = '?'
	}
	return strings.Repeat(string(base), width)
}

// shade stands for the two heat-map pixels of a cell where colour cannot.
func (g Glyphs) shade(upper, lower Role) rune {
	if lower < firstHeat || (lower < firstSigned) != (upper < firstSigned) {
		lower = upper
	}
	mean := (upper + lower) / 2
	ramp, step := shades[g == ASCII][0], mean-firstHeat
	if mean >= firstSigned {
		ramp, step = shades[g == ASCII][1], mean-firstSigned
	}
	return ramp[int(step)*len(ramp)/rampSteps]
}

// shades holds the plain and the signed ramp, by whether they must be ASCII.
var shades = map[bool][2][]rune{
	false: {[]rune(" ·░▒▓"), []rune("≡=- ░▒▓")},
	true:  {[]rune(" .:;=%"), []rune("=~- .+#")},
}
