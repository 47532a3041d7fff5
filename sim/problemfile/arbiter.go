package problemfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile/internal/literal"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// An arbiter takes the sole best reading of a document, or else says why there is none.
type arbiter struct {
	*document
	opts Options
	told string // the format that the options, the content or the extension name, in that order; or ""
	by   string // which of the last two, or "layout"
}

func define(d *document, opts Options) ising.Definition {
	a := &arbiter{document: d, opts: opts, told: opts.Format}
	a.identify()
	readings := a.interpret()
	best, rivals := a.rank(readings)
	switch {
	case len(best) == 0 || a.by == "extension" && best[0].doubt != nil && best[0].standing < likely:
		textfile.Raise(a.refusal(readings, best))
	case len(best) > 1:
		reason := "its layout fits several formats"
		if slices.ContainsFunc(best, func(r *reading) bool { return r.halfStated != nil }) {
			reason += ", Matrix Market too if it had its banner"
		}
		doubt := cmp.Or(mapped(best, func(r *reading) error { return r.doubt })...)
		textfile.Raise(&AmbiguousError{a.candidates(best), reason, doubt})
	}
	chosen := best[0]
	if reason, ways := chosen.open(); ways != nil {
		textfile.Raise(&AmbiguousError{reason: reason, Candidates: a.candidates(best)})
	}
	def := chosen.pose()
	def.Format = chosen.format
	def.Notes = slices.Concat(a.notesOn(chosen, rivals), chosen.notes, mapped(chosen.tallies, tally.String), def.Notes)
	return def
}

func (a *arbiter) identify() {
	checkForeignBinary(a.Binary)
	if a.Binary == nil && strings.TrimSpace(a.Text) == "" {
		textfile.Fail(0, "it is empty; give a file that holds a problem")
	}
	if a.told != "" {
		return
	}
	if a.told, a.by = a.markedFormat(), "content"; a.told != "" {
		return
	}
	if a.told, a.by = formatOfExtension(a.extension), "extension"; a.told == "" {
		checkForeignExtension(a.extension)
		a.by = "layout"
	}
}

func (a *arbiter) interpret() (readings []*reading) {
	names := unmarked
	if a.told != "" {
		names = []string{a.told}
	}
	for _, name := range names {
		readings = append(readings, interpreterOf(name, a.document)(a.document, a.opts)...)
	}
	return readings
}

// credible reports whether a reading has no fault, and standing enough.
func (a *arbiter) credible(r *reading) bool {
	least := possible
	switch {
	case a.told != "":
		least = unlikely
	case a.opts.As != "" || a.opts.Vartype != "":
		least = weak
	}
	return r.err == nil && (r.miscount == nil || a.opts.IgnoreCounts) && r.standing >= least
}

// rank returns the readings that the options allow: those of the highest standing, and the rest.
func (a *arbiter) rank(readings []*reading) (best, rivals []*reading) {
	top := impossible
	for _, r := range readings {
		if a.credible(r) && r.objection() == nil {
			top, rivals = max(top, r.standing), append(rivals, r)
		}
	}
	best = slices.DeleteFunc(slices.Clone(rivals), func(r *reading) bool { return r.standing < top })
	return best, slices.DeleteFunc(rivals, func(r *reading) bool { return r.standing == top })
}

// candidates gives the options that choose each reading, and settle what it leaves open.
func (a *arbiter) candidates(readings []*reading) (all []Candidate) {
	for _, r := range readings {
		choice := a.opts
		choice.Format, choice.FirstLine = cmp.Or(r.choice, r.format), r.firstLine
		meaning := formatNamed(choice.Format).meaning
		switch {
		case r.miscount != nil && !choice.IgnoreCounts && r.format == a.told:
			choice.Format, choice.IgnoreCounts, meaning = a.opts.Format, true, "the lines that are there"
		case r.miscount != nil && !choice.IgnoreCounts:
			choice.IgnoreCounts, meaning = true, "the lines that are there, as "+meaning
		case r.firstLine == Heading:
			meaning += ", below a heading"
		}
		_, ways := r.open()
		if ways == nil {
			ways = []Candidate{{a.opts, meaning}}
		}
		for _, way := range ways {
			if choice.As, choice.Vartype = way.Options.As, way.Options.Vartype; r.halfStated == nil || choice.As != "" {
				all = append(all, Candidate{choice, way.Meaning})
			}
		}
	}
	return all
}

func (a *arbiter) notesOn(chosen *reading, rivals []*reading) (notes []string) {
	if a.by != "" {
		notes = append(notes, fmt.Sprintf("Recognised as %s by its %s.", chosen.format, a.by))
	}
	if chosen.doubt != nil && a.opts.FirstLine == "" {
		notes = append(notes, "On "+chosen.doubt.Error()+".")
	}
	if others := a.candidates(rivals); others != nil {
		notes = append(notes, "It can also be read with "+listCandidates(others, " or ")+".")
	}
	return notes
}

// refusal explains why no reading was taken. Beside a doubtful one that the extension names, it is nil
// unless another format fits.
func (a *arbiter) refusal(readings, doubtful []*reading) error {
	var others []*reading
	if a.by == "extension" {
		byLayout := &arbiter{document: a.document, opts: a.opts}
		others, _ = byLayout.rank(byLayout.interpret())
		others = slices.DeleteFunc(others, func(r *reading) bool { return r.format == a.told })
	}
	if doubtful != nil && len(others) == 0 {
		return nil
	}
	checkForeignText(a.start())
	// What would be read with one more flag.
	var nearly []*reading
	var fault, objection error
	for _, r := range readings {
		reason := cmp.Or(r.miscount, r.doubt)
		switch {
		case r.err == nil && r.objection() != nil && (a.credible(r) || a.told != ""):
			objection = cmp.Or(objection, r.objection())
		case r.err == nil && reason != nil && r.objection() == nil &&
			(r.miscount == nil || r.standing >= possible || a.told != ""):
			fault, nearly = cmp.Or(fault, reason), append(nearly, r)
		}
	}
	nearest := slices.MaxFunc(readings, func(x, y *reading) int { return cmp.Compare(a.blame(x), a.blame(y)) })
	switch {
	case a.blame(nearest) == decisive:
		fault, nearly = nearest.err, nil
	case nearly != nil:
	case objection != nil:
		return objection
	case a.told != "":
		fault = nearest.err
	case a.blame(nearest) > a.table().Len && ellipsisIn(a.table()) == 0:
		return fmt.Errorf("%w (reading it as %s, the nearest format)", nearest.err, nearest.format)
	default:
		return nothingFits(a.table())
	}
	if choices := a.candidates(slices.Concat(others, nearly)); choices != nil {
		return &AmbiguousError{fault: fault, Candidates: choices}
	}
	return fault
}

// blame is how far a failed reading got, if it was ever worth taking.
func (a *arbiter) blame(r *reading) int {
	if r.err == nil || r.standing < weak && a.told == "" {
		return -1
	}
	return r.reach
}

// ellipsisIn returns the line of a cell that stands for entries left out of a print, or 0.
func ellipsisIn(t *table.Table) int {
	for row := range t.From(0) {
		if slices.ContainsFunc(row.Fields, table.IsNumber) && slices.ContainsFunc(row.Fields, ellipses.has) ||
			ellipses.has(row.Fields[0]) {
			return row.Line
		}
	}
	return 0
}

const reduceToPairs = "Terms in three variables need reducing to pairs, as dimod.make_quadratic does"

var ellipses = words("..|...|…|⋮")

// nothingFits shows how the first lines were split.
func nothingFits(t *table.Table) error {
	const shownRows, shownFields = 3, 6
	if line := ellipsisIn(t); line > 0 {
		return textfile.Errorf(line, "%s", literal.Truncated)
	}
	if len(t.Head) == 0 {
		return errors.New("it holds only comments; give a file that holds a problem")
	}
	var shown []string
	for _, row := range t.Head[:min(len(t.Head), shownRows)] {
		split := fmt.Sprintf("line %d splits as", row.Line)
		for _, field := range row.Fields[:min(len(row.Fields), shownFields)] {
			split += " " + textfile.Quote(field)
		}
		if more := len(row.Fields) - shownFields; more > 0 {
			split += fmt.Sprintf(" and %d more", more)
		}
		shown = append(shown, split)
	}
	advice := "Give a square matrix or a pair on each line, or name a --format to see where that one stops"
	if last := t.Head[len(t.Head)-1].Fields; len(last) == 4 && !slices.ContainsFunc(last[:3], isNotIndex) {
		advice = reduceToPairs + ". " + advice
	}
	return fmt.Errorf("no format fits it. Of its lines of data (%d in all), %s. %s", t.Len, strings.Join(shown, "; "),
		advice)
}

func isNotIndex(field string) bool { return !table.IsIndex(field) }
