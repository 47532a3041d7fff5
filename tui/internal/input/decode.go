// Package input stands between a terminal and Bubble Tea, and lets only whole keys through.
//
// Bubble Tea takes each read to end between two keys. A fast scroll or a slow link breaks that, and the rest of
// the escape sequence then arrives as letters, which are commands here.
package input

import (
	"bytes"
	"regexp"
	"strconv"
	"time"
	"unicode/utf8"

	tea "github.com/charmbracelet/bubbletea"
)

const (
	// brief is the wait for a byte that would make a key, such as Esc, the start of a sequence.
	brief = 50 * time.Millisecond
	// doubtful is that wait after Alt with [, ] or O, which hardly anybody presses.
	doubtful = 2 * time.Second
	// patient is the wait for the rest of what can only be a sequence.
	patient = 30 * time.Second

	// longest is more than any key or reply needs, and less than Bubble Tea reads at once.
	longest = 128
)

const (
	ctrlC  = 0x03
	bell   = 0x07
	ctrlZ  = 0x1a
	escape = 0x1b

	pasteStart = "\x1b[200~"
	pasteEnd   = "\x1b[201~"
)

// A BackgroundMsg is the terminal's reply to [BackgroundQuery].
type BackgroundMsg struct{ Light bool }

// BackgroundQuery asks the terminal for its background colour. Some never reply.
const BackgroundQuery = "\x1b]11;?\x07"

// A decoder finds one key at a time, and never reads beyond it.
type decoder struct {
	next func(wait time.Duration) (b byte, ok bool)
	// deliver takes what Bubble Tea would misread, or cannot read.
	deliver func(tea.Msg)

	heldEsc bool // an Esc has been read, which rxvt and PuTTY also send for Alt before an arrow
	loneEsc bool // the last key was an Esc that may have begun a sequence, which was slow to go on
}

var arrow = regexp.MustCompile(`^\x1b\[[A-D]$`)

// key reads the rest of a key, and returns its bytes. It returns none for one that has been delivered or dropped.
func (d *decoder) key(first byte) []byte {
	text := d.from(first, true)
	if d.heldEsc && arrow.Match(text) {
		d.heldEsc, text = false, append([]byte{escape}, text...)
	}
	d.releaseEsc()
	return text
}

func (d *decoder) releaseEsc() {
	if d.heldEsc {
		d.heldEsc = false
		d.deliver(tea.KeyMsg{Type: tea.KeyEsc})
	}
}

func (d *decoder) send(msg tea.Msg) {
	d.releaseEsc()
	d.deliver(msg)
}

// from reads the key that starts with a byte, if one came. Where a byte does not belong to what has been
// read, that is dropped, and reading goes on from here.
func (d *decoder) from(first byte, ok bool) []byte {
	if !ok {
		return nil
	}
	late := d.loneEsc && opens(first)
	d.loneEsc = false
	switch {
	case first == escape:
		return d.escaped()
	case late:
		return d.sequence(first, brief, false)
	}
	return d.character(first)
}

// opens reports whether a byte after an escape opens a sequence that we may be sent.
func opens(b byte) bool { return b == '[' || b == 'O' || b == ']' }

// character reads the rest of a character in UTF-8.
func (d *decoder) character(first byte) []byte {
	text := []byte{first}
	for !utf8.FullRune(text) {
		b, ok := d.next(patient)
		if !ok || utf8.RuneStart(b) {
			return d.from(b, ok)
		}
		text = append(text, b)
	}
	if r, _ := utf8.DecodeRune(text); r == utf8.RuneError {
		return nil
	}
	return text
}

// escaped reads what follows an escape.
func (d *decoder) escaped() []byte {
	b, ok := d.next(brief)
	if ok && b != escape && b != ctrlC && b != ctrlZ {
		return d.alt(b)
	}
	d.releaseEsc()
	d.heldEsc, d.loneEsc = true, !ok
	return d.from(b, ok)
}

// alt reads what an escape and a byte begin: a sequence, or a key with Alt.
func (d *decoder) alt(b byte) []byte {
	if opens(b) {
		return d.sequence(b, doubtful, true)
	}
	text := d.character(b)
	if len(text) == 0 || text[0] != b {
		return text
	}
	return append([]byte{escape}, text...)
}

// sequence reads on from the byte that opens one. If nothing fitting follows in time, that byte was a key.
func (d *decoder) sequence(opener byte, wait time.Duration, alt bool) []byte {
	b, ok := d.next(wait)
	switch {
	case ok && opener == ']' && isDigit(b):
		return d.reply(b)
	case ok && opener != ']' && isPrinting(b):
		return d.control([]byte{escape, opener, b})
	}
	d.send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{rune(opener)}, Alt: alt})
	return d.from(b, ok)
}

func isDigit(b byte) bool    { return '0' <= b && b <= '9' }
func isPrinting(b byte) bool { return ' ' <= b && b <= '~' }

var (
	// ended matches a CSI or an SS3 sequence, the Linux console's F1 to F5, and rxvt's shifted keys.
	ended = regexp.MustCompile(`^\x1b(\[[ -?]*[@-Z\\-~]|O[ -?]*[@-~]|\[\[.|\[[ -?]+\[|\[\d+\$)$`)
	// readable matches those that Bubble Tea reads as one message. It would spill the letters of any other.
	readable = regexp.MustCompile(`^\x1b(\[[0-?]*[ -/]*[@-~]|\[\[[A-E]|\[[78]\$|O[P-S])$`)
	// applicationMode matches the arrows, Home and End as they come once a shell has set that mode.
	applicationMode = regexp.MustCompile(`^\x1bO[A-DHF]$`)
)

// control reads the rest of a CSI or an SS3 sequence.
func (d *decoder) control(text []byte) []byte {
	for !ended.Match(text) {
		b, ok := d.next(patient)
		if !ok || !isPrinting(b) {
			return d.from(b, ok)
		}
		text = append(text[:min(len(text), longest)], b)
	}
	switch {
	case string(text) == "\x1b[M":
		return d.oldMouse(text)
	case string(text) == pasteStart:
		d.paste()
	case applicationMode.Match(text):
		return []byte{escape, '[', text[2]}
	case len(text) <= longest && readable.Match(text):
		return text
	}
	return nil
}

// oldMouse reads the button, column and row of a terminal that lacks the SGR form.
func (d *decoder) oldMouse(text []byte) []byte {
	for range 3 {
		b, ok := d.next(patient)
		if !ok || b == escape || b == ctrlC {
			return d.from(b, ok)
		}
		text = append(text, b)
	}
	return text
}

// paste sends the text up to the mark at its end, or as much as comes.
func (d *decoder) paste() {
	var text []byte
	for !bytes.HasSuffix(text, []byte(pasteEnd)) {
		b, ok := d.next(patient)
		if !ok {
			break
		}
		text = append(text, b)
	}
	text = bytes.ToValidUTF8(bytes.TrimSuffix(text, []byte(pasteEnd)), nil)
	d.send(tea.KeyMsg{Type: tea.KeyRunes, Runes: bytes.Runes(text), Paste: true})
}

// reply reads an OSC sequence from its first digit to a bell, or to an escape and a backslash.
func (d *decoder) reply(first byte) []byte {
	text := []byte{first}
	b, ok := d.next(patient)
	for ; ok && b >= ' '; b, ok = d.next(patient) {
		text = append(text[:min(len(text), longest)], b)
	}
	whole := ok && b == bell
	if ok && b == escape {
		b, ok = d.next(patient)
		whole = ok && b == '\\'
		d.loneEsc = !whole
	}
	if !whole {
		return d.from(b, ok)
	}
	if channels := backgroundReply.FindSubmatch(text); channels != nil {
		d.send(BackgroundMsg{Light: brightness(channels[1:]) > 0.5})
	}
	return nil
}

var backgroundReply = regexp.MustCompile(`^11;rgba?:([[:xdigit:]]{1,4})/([[:xdigit:]]{1,4})/([[:xdigit:]]{1,4})`)

// brightness is from 0 to 1, for red, green and blue of one to four hexadecimal digits each.
func brightness(channels [][]byte) (sum float64) {
	for i, weight := range []float64{0.299, 0.587, 0.114} {
		level, _ := strconv.ParseUint(string(channels[i]), 16, 16)
		sum += weight * float64(level) / float64(int(1)<<(4*len(channels[i]))-1)
	}
	return sum
}
