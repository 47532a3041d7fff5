package literal

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/qips-explorer/qips/sim/internal/textfile"
)

// maxItems is above the longest container of a problem within the limits.
const maxItems = 12_000_000

// maxDepth bounds the nesting, and with it how often a stretch of text is scanned.
const maxDepth = 32

// Items returns the parts of a container, without their wrappers. Commas, semicolons or blanks part them.
func (v Value) Items() (items []Item) {
	if !v.IsContainer() {
		v.Fail("expected a list or a dict, but found %s; correct it", v)
	}
	s := scanner{v.source, int(v.start), int(v.end), v.Kind == File}
	if !s.inFile {
		s.at += strings.IndexAny(v.Raw(), "[({") + 1
		s.end--
	}
	if !strings.ContainsAny(s.rest(), "[({") { // a long flat list would be copied many times as it grows
		items = make([]Item, 0, min(strings.Count(s.rest(), ",")+1, maxItems))
	}
	var commas, blanks bool
	for {
		before := s.at
		gap := s.gap(len(items) == 0)
		if s.at == s.end {
			return items
		}
		if len(items) > 0 && s.at == before {
			s.refuse()
		}
		item := s.item()
		item.Break = gap.semicolon || gap.newline
		if len(items) > 0 && !item.Break {
			commas, blanks = commas || gap.comma, blanks || !gap.comma
		}
		if commas && blanks && !s.inFile { // a sum such as [1, 2 -3], or decimal commas
			item.Value.Fail("both commas and blanks part the items near %s; write a comma between items, "+
				"and each as one number with a decimal point", item.Value)
		}
		if len(items) == maxItems {
			item.Value.Fail("the items are past the limit of %d; use a smaller problem", maxItems)
		}
		item.Key, item.Value = item.Key.unwrapped(), item.Value.unwrapped()
		items = append(items, item)
	}
}

// A scanner walks the inside of one container.
type scanner struct {
	*source
	at, end int
	inFile  bool // the container is the file, whose items are statements
}

func (s *scanner) rest() string { return s.text[s.at:s.end] }

// span returns a stretch of the text, for a message.
func (s *scanner) span(start, end int) Value { return Value{s.source, int32(start), int32(end), Name} }

// take steps over n bytes, and returns them as a value.
func (s *scanner) take(kind Kind, n int) Value {
	s.at += n
	return Value{s.source, int32(s.at - n), int32(s.at), kind}
}

// A gap says what lay between two items.
type gap struct{ comma, semicolon, newline bool }

func (s *scanner) gap(first bool) (g gap) {
	for s.blanks(&g); s.at < s.end; s.blanks(&g) {
		switch s.text[s.at] {
		case ',':
			if g.comma || first {
				s.span(s.at, s.end).Fail("an item is missing before a comma; fill it in")
			}
			g.comma = true
		case ';':
			g.semicolon = true
		default:
			return g
		}
		s.at++
	}
	return g
}

// aside matches what surrounds the values in a script or a pasted session.
var aside = regexp.MustCompile(`^(>>> |(In|Out) ?\[\d+\]:|(import|from \S+ import) [^\n;]*|print\([^\n;]*)`)

// blanks steps over spaces, line ends and comments.
func (s *scanner) blanks(g *gap) {
	for s.at < s.end {
		rest := s.rest()
		switch c := rest[0]; {
		case c == ' ' || c == '\t':
			s.at++
		case c == '\n':
			g.newline = true
			s.at++
		case isComment(rest):
			s.at += len(textfile.FirstLine(rest))
		case s.inFile && strings.IndexByte(">IOifp", c) >= 0 && aside.MatchString(rest):
			s.at += len(aside.FindString(rest))
		default:
			return
		}
	}
}

func isComment(text string) bool {
	return text[0] == '#' || text[0] == '%' || strings.HasPrefix(text, "//")
}

// caption matches the words before a statement's value, as in "Q, offset =" and "QUBO matrix:".
var caption = regexp.MustCompile(`^([\pL_][\pL\d_., ]*?) *(=|:)`)

func (s *scanner) item() Item {
	if s.inFile && NameLength(s.rest()) > 0 {
		if match := caption.FindStringSubmatch(s.rest()); match != nil {
			key := s.take(Name, len(match[1]))
			s.at += len(match[0]) - len(match[1])
			return s.keyed(key)
		}
	}
	first := s.value()
	after := strings.TrimLeft(s.rest(), " \t")
	for _, mark := range [...]string{":", "=>", "=", "->"} {
		if value, ok := strings.CutPrefix(after, mark); ok {
			s.at = s.end - len(value)
			return s.keyed(first)
		}
	}
	return Item{Value: first}
}

func (s *scanner) keyed(key Value) Item {
	s.blanks(new(gap))
	if s.at == s.end {
		key.Fail("%s has no value; check that the file is complete", key)
	}
	return Item{Key: key, Value: s.value()}
}

func (s *scanner) value() Value {
	rest := s.rest()
	opening, _ := quotesAt(rest)
	number, name := NumberLength(rest), NameLength(rest)
	switch c := rest[0]; {
	case number > 0:
		return s.take(Number, number)
	case opening != "":
		return s.take(Text, s.quoted(s.at)-s.at)
	case c == '[':
		return s.take(List, s.closed(s.at)-s.at)
	case c == '(':
		return s.take(Tuple, s.closed(s.at)-s.at)
	case c == '{':
		return s.take(Braces, s.closed(s.at)-s.at)
	case c == '<' && strings.Contains(rest, ">"):
		return s.take(Name, strings.IndexByte(rest, '>')+1)
	case name > 0 && strings.HasPrefix(rest[name:], "("):
		return s.take(Call, s.closed(s.at+name)-s.at)
	case name > 0:
		return s.take(Name, name)
	}
	s.refuse()
	return Value{}
}

// refuse records the fault of text that is no literal.
func (s *scanner) refuse() {
	rest := s.rest()
	const context = 16
	start := max(strings.LastIndexByte(s.text[:s.at], '\n')+1, s.at-context)
	for start < s.at && !utf8.RuneStart(s.text[start]) {
		start++
	}
	near := s.span(start, s.at+len(textfile.FirstLine(rest)))
	switch {
	case strings.HasPrefix(rest, "..") || strings.HasPrefix(rest, "…") || strings.HasPrefix(rest, ":\t:"):
		near.Fail("%s", Truncated)
	case strings.IndexAny(rest, "])}") == 0:
		near.Fail("a bracket closes nothing in %s; check that the file is complete", near)
	default:
		near.Fail("%s is code or an expression, and qips evaluates nothing; run it, and save the printed value", near)
	}
}

// Truncated is the fault of a print that leaves entries out.
const Truncated = "the print leaves entries out; save the whole array with np.save, " +
	"DataFrame.to_csv or scipy.io.mmwrite, or print its tolist()"

// closed returns the end of the bracket that opens at an offset.
func (s *scanner) closed(start int) int {
	var buffer [maxDepth]byte
	wanted := buffer[:0]
	for at := start; at < s.end; at++ {
		switch c := s.text[at]; c {
		case '[', '(', '{':
			if len(wanted) == maxDepth {
				s.span(s.at, s.end).Fail("brackets nest past the limit of %d; save the problem alone", maxDepth)
			}
			wanted = append(wanted, "])}"[strings.IndexByte("[({", c)])
		case ']', ')', '}':
			last := len(wanted) - 1
			if c != wanted[last] {
				s.span(at, at).Fail("found %c where %c should close a bracket; correct it", c, wanted[last])
			}
			wanted = wanted[:last]
			if last == 0 {
				return at + 1
			}
		case '\'', '"', "‘"[0]:
			at = s.quoted(at) - 1
		case '#', '%', '/':
			if isComment(s.text[at:s.end]) {
				at += len(textfile.FirstLine(s.text[at:s.end]))
			}
		}
	}
	s.span(start, start).Fail("the %c on this line is never closed; check that the file is complete", s.text[start])
	return s.end
}

// quoted returns the end of the string that opens at an offset, or the next offset if none does.
func (s *scanner) quoted(start int) int {
	opening, closing := quotesAt(s.text[start:s.end])
	if opening == "" {
		return start + 1
	}
	for at := start + len(opening); at < s.end; at++ {
		if s.text[at] == '\\' {
			at++
		} else if strings.HasPrefix(s.text[at:s.end], closing) {
			return at + len(closing)
		}
	}
	s.span(start, start).Fail("a quote is never closed; check that the file is complete")
	return s.end
}
