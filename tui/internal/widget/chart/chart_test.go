package chart

import (
	"flag"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"github.com/qips-explorer/qips/themes"
)

// Seeded by default; -rapid.seed on the command line still wins.
var _ = flag.Set("rapid.seed", "1")

func plain(p *Plot) string { return ansi.Strip(p.Render(styles)) }

func hidden(low, high float64) Axis { return Axis{Min: low, Max: high, Hidden: true} }

func TestAnyInputGivesExactlyTheSize(t *testing.T) {
	value := rapid.OneOf(rapid.Float64(), rapid.Float64Range(-3, 3),
		rapid.SampledFrom([]float64{0, 1, math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, -math.MaxFloat64}))
	rapid.Check(t, func(t *rapid.T) {
		for range 5 {
			v := func() float64 { return value.Draw(t, "value") }
			axis := func() Axis {
				return Axis{Min: v(), Max: v(), Log: v() > 0, Whole: v() > 0, Reversed: v() > 0, Label: "γ"}
			}
			width, height := rapid.IntRange(-1, 40).Draw(t, "width"), rapid.IntRange(-1, 12).Draw(t, "height")
			xs, ys := []float64{v(), v(), v()}, []float64{v(), v(), v()}
			var series Series
			for _, y := range ys {
				series.Append(y)
			}
			for _, p := range []*Plot{New(width, height, axis(), axis()), New(width, height, Fit(xs...), Fit(ys...))} {
				p.Heat(func(x, y float64) themes.Role { return themes.Heat(x * y) })
				p.Line(xs, ys, Nth(0))
				p.Curve(math.Tan, Nth(1))
				p.Lane(1, 2, axis(), "lane", themes.Plain).Trace(&series, -1, 9, Nth(2))
				p.Band(xs, ys, xs, themes.Faint)
				p.Stem(v(), v(), Nth(3))
				p.ErrorBar(v(), v(), v(), themes.Plain)
				p.Box(v(), v(), v(), v(), themes.Plain)
				p.Bars([]Bar{{Value: v(), Cap: '×'}, {Value: v()}, {Value: v()}})
				p.HLine(v(), "target", themes.Reference)
				p.VLine(v(), "wide 漢字", themes.Warning)
				p.Cursor(v())
				lines := strings.Split(p.Render(styles), "\n")
				for _, line := range lines {
					if height > 0 && (len(lines) != height || ansi.StringWidth(line) != max(width, 0)) {
						t.Fatalf("not %d×%d:\n%s", width, height, plain(p))
					}
				}
			}
		}
	})
}

func TestRangeAgreesWithAScan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Float64Range(-9, 9), 1, 70).Draw(t, "values")
		var s Series
		for _, v := range values {
			s.Append(v)
		}
		s.Append(math.NaN())
		from := rapid.IntRange(0, len(values)-1).Draw(t, "from")
		to := rapid.IntRange(from+1, len(values)+1).Draw(t, "to")
		scanned := values[from:min(to, len(values))]
		if low, high := s.Range(from, to); low != slices.Min(scanned) || high != slices.Max(scanned) {
			t.Fatalf("got %v to %v for %v", low, high, scanned)
		}
	})
}

func TestAPrefixGrowsApart(t *testing.T) {
	var s Series
	for i := range 12 {
		s.Append(float64(i))
	}
	prefix := s.Prefix(7)
	prefix.Append(-1)
	if low, high := prefix.Range(0, 99); low != -1 || high != 6 {
		t.Errorf("the prefix spans %v to %v", low, high)
	}
	if low, high := s.Range(0, 8); low != 0 || high != 7 {
		t.Errorf("the original spans %v to %v", low, high)
	}
}

func TestCloseTicksAreEvenlySpaced(t *testing.T) {
	for height := 4; height < 30; height++ {
		for _, y := range []Axis{{Max: 2}, {Min: 0.5, Max: 1}, {Min: 0.5, Max: 1000, Log: true}} {
			plot := plain(New(20, height, hidden(0, 1), y))
			var gaps []int
			stretches := strings.Split(plot, "┤")
			for _, between := range stretches[1 : len(stretches)-1] {
				gaps = append(gaps, strings.Count(between, "\n"))
			}
			if len(gaps) == 0 || slices.Min(gaps) < min(slices.Max(gaps), 2) {
				t.Errorf("the gaps are %v:\n%s", gaps, plot)
			}
		}
	}
}

func TestBarsKeptApart(t *testing.T) {
	for width, want := range map[int]string{3: "▌▖ \n▌▌▖", 5: "█▗▖  \n█▐▌▄ "} {
		p := New(width, 2, hidden(0, 1), hidden(0, 4))
		if p.Bars([]Bar{{Value: 4, Apart: true}, {Value: 3, Apart: true}, {Value: 1, Apart: true}}); plain(p) != want {
			t.Errorf("got\n%s\nwant\n%s", plain(p), want)
		}
	}
}

func TestEnvelopeKeepsOneSpikeInMany(t *testing.T) {
	const count = 100_000
	var s Series
	for i := range count {
		s.Append(map[bool]float64{true: 1}[i == count/2+17])
	}
	p := New(5, 2, hidden(0, count), hidden(0, 1))
	p.Trace(&s, 0, count, Style{})
	if got, want := plain(p), "  ⢸  \n⣀⣀⣸⣀⣀"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestFarPointsAreClippedAndNaNLeavesAGap(t *testing.T) {
	p := New(5, 1, hidden(0, 9), hidden(0, 3))
	p.Line([]float64{-1e9, 3, 4, 6, 1e9}, []float64{3, 3, math.NaN(), 0, 0}, Style{})
	if got := plain(p); got != "⠉⠉ ⣀⣀" {
		t.Errorf("got %q", got)
	}
}

func TestBars(t *testing.T) {
	bars := []Bar{{Value: 1}, {Value: 0.5}, {Value: 1e-9}, {Cap: '×'}}
	for width, want := range map[int]string{4: "█▄▁×", 8: "█ ▄ ▁ × ", 2: "⣧×"} {
		p := New(width, 1, hidden(0, 1), hidden(0, 1))
		if p.Bars(bars); plain(p) != want {
			t.Errorf("got %q, want %q", plain(p), want)
		}
	}
}

func TestTicksAreRound(t *testing.T) {
	for want, axis := range map[string]Axis{
		"0 0.2 0.4 0.6": {Min: -0.03, Max: 0.71}, "−60 −40 −20": {Min: -66, Max: -11}, "1 100 10k 1M": {Min: 1, Max: 1 << 20, Log: true},
		"0 1 2": {Max: 2, Whole: true}, "0 1e-6 2e-6 3e-6": {Max: 3e-6},
	} {
		var labels []string
		for _, tick := range axis.ticks(4) {
			labels = append(labels, Number(tick))
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestSparklineKeepsPeaks(t *testing.T) {
	if got := Sparkline([]float64{0, 0, 7, 0, math.NaN(), math.NaN(), 3, 2}, 0, 7, 4); got != "▁█ ▄" {
		t.Errorf("got %q", got)
	}
}

func TestAHeatMapsUpperHalfCellIsTheHigherY(t *testing.T) {
	axis := Axis{Max: 1, Hidden: true}
	plot := New(1, 1, axis, axis)
	plot.Heat(func(_, y float64) themes.Role { return themes.Heat(math.Round(y)) })
	if got, want := plot.Render(styles), themes.Heat(1).PaintOn(themes.Heat(0), "▀"); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestATruncatedSeriesForgetsItsExtremes(t *testing.T) {
	var s Series
	for _, v := range []float64{3, 4, 5, 9, 0, 9, 0, 9} {
		s.Append(v)
	}
	s.Truncate(3)
	for range 5 {
		s.Append(4)
	}
	if low, high := s.Range(0, 8); low != 3 || high != 5 {
		t.Errorf("the range is %v to %v", low, high)
	}
}

func TestALowerLaneDrawsItsEnvelope(t *testing.T) {
	var s Series
	for i := range 100 {
		s.Append(float64(i % 2))
	}
	plot := New(4, 2, Axis{Min: 1, Max: 100, Hidden: true}, Axis{Hidden: true})
	plot.Lane(1, 1, Axis{Max: 1}, "", themes.Plain).Trace(&s, 0, 100, Style{})
	if got := plot.Render(styles); got != "    \n⣿⣿⣿⣿" {
		t.Errorf("got %q", got)
	}
}

func TestAxesOnPaper(t *testing.T) {
	for _, c := range []struct {
		axis         Axis
		value, share float64
	}{
		{Axis{Min: 2, Max: 6, Reversed: true}, 3, 0.75},
		{Axis{Min: 10, Max: 1e5, Log: true}, 100, 0.25},
	} {
		share, value := c.axis.share(c.value), c.axis.value(c.share)
		if !(math.Abs(share-c.share)+math.Abs(value-c.value) < 1e-9) {
			t.Errorf("%+v puts %v at %v, and has %v at %v", c.axis, c.value, share, value, c.share)
		}
	}
	if a := Fit(-3, math.NaN(), 41); a.Min != -10 || a.Max != 50 {
		t.Errorf("−3 and 41 get the axis %v to %v", a.Min, a.Max)
	}
}

func TestAWideCharacterTakesTwoCellsOrNone(t *testing.T) {
	c := NewCanvas(5, 3)
	c.Text(0, 0, "札幌e\u0301", themes.Muted)
	c.Text(0, 1, "札幌市", themes.Muted) // the edge cuts the last
	c.Text(0, 2, "札幌", themes.Muted)
	c.Text(1, 2, "x", themes.Muted)
	if got, want := ansi.Strip(c.Render(styles)), "札幌e\u0301\n札幌 \n x幌 "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// styles are in colour, so that heat maps keep their half blocks.
var styles = func() *themes.Styles {
	dark, _ := themes.Load("dark")
	return themes.Look{Theme: dark}.Styles()
}()
