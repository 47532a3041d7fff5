package themes

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Finish readies a painted frame for the terminal. It folds the characters to the glyph set, each in
// its column, and lays them on the theme's background if the terminal's is of the other kind. Control
// characters and foreign escape sequences are dropped, so no label can drive the terminal.
func (s *Styles) Finish(frame string) string {
	var out strings.Builder
	out.Grow(len(frame))
	var wanted, inForce [2]string // the sequences of a foreground and a background
	open := false
	end := func() {
		if open && (s.backdrop != "" || inForce != [2]string{}) {
			out.WriteString(reset)
		}
		open = false
	}
	for i := 0; i < len(frame); {
		r, size := utf8.DecodeRuneInString(frame[i:])
		switch {
		case r == '\x1b':
			sequence := leadingSequence(frame[i:])
			switch background, own := s.own[sequence]; {
			case background:
				wanted[1] = sequence
			case own:
				wanted = [2]string{sequence}
			default:
				wanted = [2]string{}
			}
			size = len(sequence)
		case r == '\n':
			end()
			out.WriteByte('\n')
		case !unicode.IsControl(r):
			if !open || wanted != inForce {
				end()
				out.WriteString(s.backdrop)
				out.WriteString(wanted[0])
				out.WriteString(wanted[1])
				inForce, open = wanted, true
			}
			s.glyphs.fold(&out, r)
		}
		i += size
	}
	end()
	return out.String()
}

// leadingSequence is the escape sequence at the start of text, or the escape alone if it opens none.
func leadingSequence(text string) string {
	if !strings.HasPrefix(text, "\x1b[") {
		return text[:1]
	}
	for i := 2; i < len(text); i++ {
		if (text[i] < '0' || text[i] > '9') && text[i] != ';' {
			return text[:i+1]
		}
	}
	return text
}
