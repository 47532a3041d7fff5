package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/dustin/go-humanize/english"
	"golang.org/x/term"

	"github.com/qips-explorer/qips/tui/internal/found"
)

func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

func formatValue(x float64) string { return found.Value(x) }

// count writes a number with its noun, which takes an s unless there is one.
func count(n int, noun string) string { return fmt.Sprint(n, " ", english.PluralWord(n, noun, "")) }

// A sheet prints rows of a name and its text.
type sheet struct{ *bufio.Writer }

func (s sheet) row(name, format string, args ...any) {
	fmt.Fprintf(s, "%-10s %s\n", name, fmt.Sprintf(format, args...))
}

// list names only its first row.
func (s sheet) list(name string, lines []string) {
	for _, line := range lines {
		s.row(name, "%s", line)
		name = ""
	}
}

// wrapped is list for sentences, which it wraps to end within 80 columns.
func (s sheet) wrapped(name string, lines ...string) {
	const width = 68
	s.list(name, strings.Split(ansi.Wrap(strings.Join(lines, "\n"), width, ""), "\n"))
}

// paragraph is wrapped, after an empty line.
func (s sheet) paragraph(name string, lines ...string) {
	fmt.Fprintln(s)
	s.wrapped(name, lines...)
}

// A progressBar draws one line on standard error, and only on a terminal. It is
// safe for concurrent use.
type progressBar struct {
	mu      sync.Mutex
	columns int // 0 when there is no terminal
	drawnAt time.Time
	visible bool
}

func newProgressBar() *progressBar {
	bar := &progressBar{drawnAt: time.Now()}
	if columns, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && os.Getenv("TERM") != "dumb" {
		bar.columns = columns
	}
	return bar
}

// show draws the share that is done, at most ten times a second. The label is ASCII.
func (b *progressBar) show(done float64, format string, args ...any) {
	const cells = 24
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.columns == 0 || time.Since(b.drawnAt) < 100*time.Millisecond {
		return
	}
	done = min(max(done, 0), 1)
	filled := strings.Repeat("#", int(done*cells))
	line := fmt.Sprintf("[%-*s] %3.0f%%  %s", cells, filled, 100*done, fmt.Sprintf(format, args...))
	fmt.Fprintf(os.Stderr, "\r%s\x1b[K", line[:min(len(line), b.columns-1)])
	b.drawnAt, b.visible = time.Now(), true
}

// clear removes the line, so that other output can follow.
func (b *progressBar) clear() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.visible {
		b.wipe()
		b.visible = false
	}
}

func (b *progressBar) wipe() {
	if b.columns > 0 {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
	}
}
