package input

import (
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"pgregory.net/rapid"
)

// Seeded by default; -rapid.seed on the command line still wins.
var _ = flag.Set("rapid.seed", "1")

// pause stands in a script for a silence of half a second: longer than the wait after Esc.
const pause = "\xfe"

// A line plays a script as a terminal would, with no real waits, to a real Bubble Tea program.
type line struct {
	script  string
	decoder decoder
	program *tea.Program
	heard   []string
}

func (l *line) next(wait time.Duration) (byte, bool) {
	for ; strings.HasPrefix(l.script, pause); l.script = l.script[1:] {
		if wait -= time.Second / 2; wait < 0 {
			return 0, false
		}
	}
	if l.script == "" {
		return 0, false
	}
	b := l.script[0]
	l.script = l.script[1:]
	return b, true
}

func (l *line) Read(p []byte) (int, error) {
	first, ok := l.next(time.Hour)
	if !ok {
		l.program.Quit()
		return 0, io.EOF
	}
	return copy(p, l.decoder.key(first)), nil
}

func (l *line) Init() tea.Cmd { return nil }
func (l *line) View() string  { return "" }

func (l *line) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.KeyMsg:
		l.heard = append(l.heard, msg.String())
	case tea.MouseMsg:
		l.heard = append(l.heard, fmt.Sprintf("%v %d,%d", msg, msg.X, msg.Y))
	case BackgroundMsg:
		l.heard = append(l.heard, fmt.Sprint("light ", msg.Light))
	}
	return l, nil
}

// hear lists the keys that a program gets, with | between them.
func hear(t interface{ Fatal(...any) }, script string) string {
	l := &line{script: script}
	l.program = tea.NewProgram(l, tea.WithInput(l), tea.WithoutRenderer(), tea.WithoutSignalHandler())
	l.decoder = decoder{next: l.next, deliver: l.program.Send}
	if _, err := l.program.Run(); err != nil {
		t.Fatal(err)
	}
	return strings.Join(l.heard, "|")
}

// kinds has every kind of sequence, from xterm's "Control Sequences", console_codes(4) and urxvt(7).
// Those with no name are no key of Bubble Tea's, and must leave nothing.
var kinds = [][2]string{
	{"\x1b[A", "up"}, {"\x1bOB", "down"}, {"\x1bOH", "home"}, {"\x1b[1;2C", "shift+right"}, {"\x1b[Z", "shift+tab"},
	{"\x1b[6~", "pgdown"}, {"\x1b[15;3~", "alt+f5"}, {"\x1bOP", "f1"}, {"\x1b[[B", "f2"},
	{"\x1b[7$", "shift+home"}, {"\x1b[5^", "ctrl+pgup"},
	{"\x1b[<0;41;11M", "left press 40,10"}, {"\x1b[<0;41;11m", "left release 40,10"},
	{"\x1b[<65;200;100M", "wheel down 199,99"}, {"\x1b[<32;5;6M", "left motion 4,5"}, {"\x1b[M nq", "left press 77,80"},
	{"\x1b[200~q\x1b[A é\x1b[201~", "[q\x1b[A é]"},
	{"\x1b]11;rgb:fdfd/f6f6/e3e3\a", "light true"}, {"\x1b]11;rgb:0/2/3\x1b\\", "light false"},
	{"é", "é"}, {"机", "机"}, {"𝜓", "𝜓"},
	{"\x1b[?62;4c"}, {"\x1b[24;80R"}, {"\x1b[?2026;2$y"}, {"\x1b[113;5u"}, {"\x1b[I"}, {"\x1b[<0;-3;5M"},
	{"\x1b[3$"}, {"\x1bOa"}, {"\x1bOM"}, {"\x1bO1;2P"}, {"\x1b[[Q"}, {"\x1b]10;rgb:ff/ff/ff\a"},
}

func between(heard ...string) string {
	return strings.Join(slices.DeleteFunc(heard, func(s string) bool { return s == "" }), "|")
}

func TestEveryCutOfEveryKindOfSequence(t *testing.T) {
	for _, kind := range kinds {
		sequence, name := kind[0], kind[1]
		for cut := range len(sequence) {
			want := between("x", name, "y")
			if cut == 1 && sequence[0] == escape { // nothing tells that from the key
				want = between("x", "esc", name, "y")
			}
			if got := hear(t, "x"+sequence[:cut]+pause+sequence[cut:]+"y"); got != want {
				t.Errorf("%q cut at %d gives %q, want %q", sequence, cut, got, want)
			}
		}
	}
}

func TestCtrlCEndsAnySequenceThatLostItsTail(t *testing.T) {
	for _, kind := range kinds {
		for cut := range len(kind[0]) {
			if head := kind[0][:cut]; !strings.HasPrefix(head, pasteStart) {
				if got := hear(t, head+"\x03"); !strings.HasSuffix("|"+got, "|ctrl+c") || strings.Count(got, "|") > 1 {
					t.Errorf("%q and Ctrl-C give %q", head, got)
				}
			}
		}
	}
}

func TestAnyStreamCutAnywhereKeepsItsKeys(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var script string
		var want []string
		for _, kind := range rapid.SliceOfN(rapid.SampledFrom(kinds), 1, 60).Draw(t, "kinds") {
			for i := range len(kind[0]) {
				if i > 1 && rapid.IntRange(0, 3).Draw(t, "cut") == 0 {
					script += pause
				}
				script += kind[0][i : i+1]
			}
			want = append(want, kind[1])
		}
		if got := hear(t, script); got != between(want...) {
			t.Fatalf("%q gives %q", script, got)
		}
	})
}

func TestEscAndAlt(t *testing.T) {
	minute := strings.Repeat(pause, 120)
	for script, want := range map[string]string{
		"\x1b":                                     "esc",
		"\x1b\x1b\x1b":                             "esc|esc|esc",
		"\x1b\x1a":                                 "esc|ctrl+z",
		"\x1b\x1b[<64;1;1M":                        "esc|wheel up 0,0",
		"\x1b\x1b[200~q\x1b[201~":                  "esc|[q]",
		"\x1b\x1b[D":                               "alt+left",
		"\x1bb\x1b\x7f\x1bé":                       "alt+b|alt+backspace|alt+é",
		"\x1b" + pause + "n":                       "esc|n",
		"\x1b" + pause + "[" + pause + "A":         "esc|[|A",
		"\x1b" + pause + "]n":                      "esc|]|n",
		"\x1b]n":                                   "alt+]|n",
		"\x1b[" + minute + "n":                     "alt+[|n",
		"\x1b[<0;1" + minute + "n":                 "n",
		"\x1b[<0;1\x1b[B":                          "down",
		"\x1b]11;rgb\x1b[B":                        "down",
		"\x1b[200~half" + minute + "n":             "[half]|n",
		"\xe6n\x80\xff":                            "n",
		"\x1b[" + strings.Repeat("1;", 300) + "An": "n",
	} {
		if got := hear(t, script); got != want {
			t.Errorf("%q gives %q, want %q", script, got, want)
		}
	}
}

func TestALongPasteIsOneMessage(t *testing.T) {
	text := strings.Repeat("0110 机\n", 20_000)
	if got := hear(t, pasteStart+text+pasteEnd); got != "["+text+"]" {
		t.Errorf("%d bytes of %d came", len(got)-2, len(text))
	}
}
