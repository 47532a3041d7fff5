package audit

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/suggest"
	"github.com/qips-explorer/qips/sim"
)

// ReadCSV reads a table whose heading names some of [search.Fields], as pandas, R or a spreadsheet saves it.
// Other columns are left out, with a note. Its errors call the file "it", for the caller to put a name before.
func ReadCSV(r io.Reader) (*Trace, error) {
	text, err := sim.ReadText(r)
	if err != nil {
		return nil, err
	}
	s, err := split(text)
	if err != nil {
		return nil, err
	}
	t := &Trace{given: s.heading, rows: make([]row, len(s.cells)), notes: s.notes}
	var ignored []string
	for k, name := range s.heading {
		_, numeric := fieldKinds[name]
		switch {
		case !slices.Contains(fieldNames, name):
			ignored = append(ignored, name)
		case slices.Index(s.heading, name) < k:
			err = fmt.Errorf("it has two columns called %s; remove one", name)
		case numeric:
			err = t.readNumbers(s, k)
		default:
			err = t.readWords(s, k)
		}
		if err != nil {
			return nil, err
		}
	}
	t.noteIgnored(ignored)
	return t, t.number(s.lines)
}

var fieldNames = field.Names()

// A sheet is a file cut into cells.
type sheet struct {
	heading []string
	cells   [][]string
	lines   []int // of each row
	notes   []string
	points  bool // some number has a decimal point and no comma, so a comma only groups digits
}

var (
	nonName    = regexp.MustCompile(`[\s-]+`)
	withPoint  = regexp.MustCompile(`^-?\d*\.\d+$`)
	runsOfGaps = regexp.MustCompile(`(?m)^ +| +$|( ) +`)
)

func columnName(cell string) string {
	return nonName.ReplaceAllString(strings.ToLower(strings.Trim(cell, " \t\"#")), "_")
}

// findHeading returns the first line that names a field, counted from 0, and the separator that gives it most names.
func findHeading(lines []string) (at int, separator rune, found bool) {
	const mostTitles = 30
	best := 0
	for i, line := range lines[:min(len(lines), mostTitles)] {
		for _, mark := range ",;\t| " {
			names := 0
			cells := slices.DeleteFunc(strings.Split(line, string(mark)), func(cell string) bool { return cell == "" })
			for _, cell := range cells {
				names += either(slices.Contains(fieldNames, columnName(cell)), 1, 0)
			}
			if prose := mark == ' ' && 2*names < len(cells); names > best && !prose {
				best, at, separator = names, i, mark
			}
		}
	}
	return at, separator, best > 0
}

func split(text string) (s sheet, err error) {
	lines := strings.SplitAfter(text, "\n")
	for i := range lines {
		lines[i] = strings.TrimSuffix(lines[i], "\n")
	}
	at, separator, found := findHeading(lines)
	if !found {
		return s, errors.New("it is no recording, and no line at its top names a column such as n_seed or f_qip; " +
			"'qips replay --csv' shows them all")
	}
	text = strings.TrimLeft(strings.Join(lines[at:], "\n"), "#")
	if separator == ' ' {
		text = runsOfGaps.ReplaceAllString(text, "$1")
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.Comment, reader.FieldsPerRecord, reader.LazyQuotes = separator, '#', -1, true
	reader.TrimLeadingSpace = separator != ' ' && separator != '\t'
	var first []string
	for {
		cells, err := reader.Read()
		if err == io.EOF {
			break
		}
		if err != nil {
			return s, fmt.Errorf("it is no CSV: %w", err)
		}
		line, _ := reader.FieldPos(0)
		line += at
		beyond := strings.TrimSpace(strings.Join(cells[min(len(first), len(cells)):], ""))
		switch {
		case first == nil:
			first = cells
		case slices.Equal(cells, first), strings.TrimSpace(strings.Join(cells, "")) == "":
		case len(cells) < len(first) && line == len(lines):
			s.notes = append(s.notes, fmt.Sprintf("Line %d, the last, is cut short and left out.", line))
		case len(cells) < len(first) || beyond != "":
			return s, fmt.Errorf("line %d has %d cells, but the heading has %d", line, len(cells), len(first))
		default:
			s.cells, s.lines = append(s.cells, cells), append(s.lines, line)
			s.points = s.points || slices.ContainsFunc(cells, withPoint.MatchString)
		}
	}
	for _, cell := range first {
		s.heading = append(s.heading, columnName(cell))
	}
	if s.cells == nil {
		return s, errors.New("it has a heading, but no circuits below it")
	}
	return s, nil
}

func (t *Trace) readNumbers(s sheet, k int) error {
	name, printed := s.heading[k], make([]printedNumber, len(s.cells))
	for i, cells := range s.cells {
		var err error
		if printed[i], err = parseCell(cells[k], fieldKinds[name], s.points); err != nil {
			return fmt.Errorf("line %d: %s is %.40q, which is %w", s.lines[i], name, cells[k], err)
		}
	}
	t.columns = append(t.columns, name)
	column, _ := field.Named(name)
	for i, c := range withRounding(printed) {
		t.rows[i].cells = append(t.rows[i].cells, c)
		t.rows[i].decided = t.rows[i].decided || column.Controller && !math.IsNaN(c.value)
	}
	return nil
}

// nextChange finds the start of a change in a list of them. A rule's formula may hold spaces and == too.
var nextChange = regexp.MustCompile(`(?:^| )([a-z_0-9]+)=(?:[^=]|$)`)

func (t *Trace) readWords(s sheet, k int) error {
	for i, cells := range s.cells {
		r, text := &t.rows[i], strings.TrimSpace(cells[k])
		switch name := s.heading[k]; {
		case isBlank(text):
		case name == "seed_bits" && strings.Trim(text, "01") == "":
			t.N = max(t.N, len(text)) // some have lost their leading zeros to a spreadsheet, but hardly all
		case name == "proposer":
			if r.proposer = search.Mode(strings.ToLower(text)); r.proposer != search.Custom &&
				(!slices.Contains(search.Modes(), r.proposer) || r.proposer.Hybrid()) {
				return fmt.Errorf("line %d: there is no proposer %.40q; the paper's circuit is quantum",
					s.lines[i], text)
			}
		case name == "changes":
			starts, end := nextChange.FindAllStringSubmatchIndex(text, -1), len(text)
			if starts == nil || starts[0][0] > 0 {
				return fmt.Errorf("line %d: changes are written as kt=5 target=0.7, not %.40q", s.lines[i], text)
			}
			for _, at := range slices.Backward(starts) {
				r.changes = append(r.changes, search.Setting{Key: text[at[2]:at[3]], Value: text[at[3]+1 : end]})
				end = at[0]
			}
		}
	}
	return nil
}

func (t *Trace) noteIgnored(names []string) {
	var listed []string
	for _, name := range names {
		if name == "" || name == "index" || strings.HasPrefix(name, "unnamed:") {
			continue // the rows' labels
		}
		listed = append(listed, fmt.Sprintf("%.30q (the nearest is %s)", name, suggest.Nearest(name, fieldNames)))
	}
	if listed != nil {
		t.notes = append(t.notes, "Columns that qips does not know are left out: "+strings.Join(listed, ", ")+".")
	}
}

// number gives the rows their circuits, and puts them in order.
func (t *Trace) number(lines []int) error {
	k, lowest, numbers := slices.Index(t.columns, "circuit"), 1, map[int]bool{}
	for i := range t.rows {
		r := &t.rows[i]
		if r.number = i + 1; k >= 0 {
			if math.IsNaN(r.cells[k].value) {
				return fmt.Errorf("line %d has no circuit; number every row, or remove the column", lines[i])
			}
			r.number = int(r.cells[k].value)
		}
		lowest, numbers[r.number] = min(lowest, r.number), true
	}
	if len(numbers) == len(t.rows) { // otherwise it holds several runs, one after another
		slices.SortFunc(t.rows, func(a, b row) int { return cmp.Compare(a.number, b.number) })
	}
	for i := range t.rows {
		r := &t.rows[i]
		r.circuit = r.number + 1 - lowest
		t.sampled = t.sampled || i > 0 && r.circuit != 1 && r.circuit != t.rows[i-1].circuit+1
	}
	if lowest == 0 {
		t.notes = append(t.notes, "Its circuits count from 0, and so do those in this report.")
	}
	if t.sampled {
		t.notes = append(t.notes, "Some circuits are missing, so the random stages are not tested by their statistics.")
	}
	return nil
}
