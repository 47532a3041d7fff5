package problemfile

import (
	"fmt"
)

func (s *source) note(format string, args ...any) {
	s.notes = append(s.notes, fmt.Sprintf(format, args...))
}

// A tally is a note that may apply to many lines.
type tally struct {
	what         string
	first, count int
}

func (s *source) tally(line int, what string) {
	for i := range s.tallies {
		if s.tallies[i].what == what {
			s.tallies[i].count++
			return
		}
	}
	s.tallies = append(s.tallies, tally{what, line, 1})
}

func (s *source) allNotes() []string {
	notes := s.notes
	for _, t := range s.tallies {
		if t.count == 1 {
			notes = append(notes, fmt.Sprintf("%s (line %d).", t.what, t.first))
		} else {
			notes = append(notes, fmt.Sprintf("%s (%d times, first on line %d).", t.what, t.count, t.first))
		}
	}
	return notes
}
