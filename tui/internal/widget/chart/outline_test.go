package chart

import (
	"strings"
	"testing"

	"github.com/qips-explorer/qips/themes"
)

func TestOutlineFollowsARegionsBorder(t *testing.T) {
	want := []string{
		"┌────┐    ",
		"│    │  ┼ ",
		"│ ┌──┘    ",
		"│ │   ┌──┐",
		"└─┘   └──┘",
	}
	filled := []string{"######    ", "######  # ", "######    ", "###   ####", "###   ####"}
	p := New(10, 5, Axis{Max: 10, Hidden: true}, Axis{Max: 5, Hidden: true})
	p.Outline(func(x, y float64) bool { return filled[4-int(y)][int(x)] == '#' }, themes.Plain)
	for row, line := range want {
		var got strings.Builder
		for column := range 10 {
			glyph, _, _ := p.canvas.appearance(column, row, 0)
			got.WriteRune(glyph)
		}
		if got.String() != line {
			t.Errorf("row %d is %q, want %q", row, got.String(), line)
		}
	}
}
