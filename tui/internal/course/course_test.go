package course

import (
	"context"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

var update = flag.Bool("update", false, "rewrite the handout and the glossary in docs")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var labs = map[uint64]*lab.Lab{}

// usual shares labs among the tests, and with them their races.
func usual(randomSeed uint64) *lab.Lab {
	if labs[randomSeed] == nil {
		labs[randomSeed] = must(lab.Usual(context.Background(), randomSeed))
	}
	return labs[randomSeed]
}

func TestPagesAreWhole(t *testing.T) {
	book := Read()
	if len(claims) != len(book.Pages) || len(book.experiments()) != len(book.Pages) {
		t.Errorf("%d pages have %d experiments and %d claims", len(book.Pages), len(book.experiments()), len(claims))
	}
	for _, p := range book.Pages {
		if p.Asks() != (p.Answer != "") || p.Asks() == (p.Try != "") {
			t.Errorf("page %s must have something to try, or else a task with an answer", p.ID)
		}
		for _, word := range p.Starred() {
			if _, ok := book.Term(word); !ok {
				t.Errorf("the glossary lacks %q, from page %s", word, p.ID)
			}
		}
	}
	if !slices.IsSortedFunc(book.Terms, func(a, b Term) int {
		return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
	}) {
		t.Error("the glossary is out of order")
	}
}

// Another processor may round its way to another run, so the comparison leaves out the digits.
var figures = regexp.MustCompile(`[−+]?[0-9][0-9.]*`)

func TestDocsAreCurrent(t *testing.T) {
	for name, want := range map[string]string{
		"handout.md":  must(Read().Handout(t.Context(), usual(1), true)),
		"glossary.md": Read().Glossary(),
	} {
		path := "../../../docs/" + name
		if *update {
			if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		got := strings.ReplaceAll(string(must(os.ReadFile(path))), "\r", "")
		if figures.ReplaceAllString(got, "#") != figures.ReplaceAllString(want, "#") {
			t.Errorf("docs/%s is out of date; run go test ./tui/internal/course -update", name)
		}
	}
}

// What the pages claim is for the lesson's own problem, but they must have words for any that suits it.
func TestPagesWorkOnOddProblemsAndParameters(t *testing.T) {
	for family, settings := range map[string]string{
		"maxcut3":     "shots=1 rounds=1 seeds_per_round=1",
		"ring:maxcut": "shots=5 rounds=1 cost_phase=false start_t=0 fixed_seed=true frontier_depth=50",
	} {
		p := search.Defaults()
		for setting := range strings.FieldsSeq(settings) {
			key, value, _ := strings.Cut(setting, "=")
			if err := p.Set(key, value); err != nil {
				t.Fatal(err)
			}
		}
		problem := must(must(ising.NamedFamily(family, lab.FewestBits, 1)).Generate())
		l := must(lab.New(t.Context(), problem, p, 1))
		for _, page := range Read().Pages {
			if slices.Contains(raced, page.ID) {
				continue // they do not look at the lab's problem
			}
			stops := page.Dial(l).Stops
			if page.Slow() {
				stops = stops[len(stops)-1:]
			}
			for _, value := range slices.Compact([]float64{stops[0], stops[len(stops)-1]}) {
				w := must(must(page.Work(t.Context(), l, Setting{Value: value})).Words(strings.ToUpper))
				if text := w.Prose + w.Readout + w.Knob + w.Answer; strings.Contains(text, "NaN") {
					t.Errorf("%s, page %s: %s", family, page.ID, text)
				}
			}
		}
	}
}

// A reader of either route meets each term where it is explained, and not before.
func TestNoPageUsesATermBeforeItsRouteExplainsIt(t *testing.T) {
	book, action := Read(), regexp.MustCompile(`{{.*?}}`)
	var terms []string
	for _, p := range book.Pages {
		for _, word := range p.Starred() {
			terms = append(terms, must(termOf(word)).Name)
		}
	}
	for _, short := range []bool{false, true} {
		known := map[string]bool{}
		for i, p := range book.Pages {
			if short && !p.Short {
				continue
			}
			for _, word := range p.Starred() {
				known[must(termOf(word)).Name] = true
			}
			text := action.ReplaceAllString(p.Prose+" "+p.Readout+" "+p.Try+" "+p.Goal+" "+p.Answer+" "+p.Knob, " ")
			for _, term := range terms {
				if i > 0 && !known[term] && regexp.MustCompile(`(?i)\b`+term+`s?\b`).MatchString(text) {
					t.Errorf("page %s uses %q too soon; on the short route: %v", p.ID, term, short)
					known[term] = true
				}
			}
		}
	}
}

func termOf(word string) (Term, error) {
	if term, ok := Read().Term(word); ok {
		return term, nil
	}
	return Term{}, fmt.Errorf("the glossary lacks %q", word)
}

// A report from one release must be marked alike by the next.
func TestAStudentsExercisesNeverChange(t *testing.T) {
	l := *usual(2)
	l.Student = "4711"
	var got []string
	for _, id := range []string{"energy", "cancel", "stronger", "trial", "fault"} {
		got = append(got, must(Read().Pages[Read().Index(id)].Opened(t.Context(), &l, "")).solution())
	}
	if want := "−5 25 6.3 59 rate f"; strings.Join(got, " ") != want {
		t.Errorf("the answers are %s, want %s", got, want)
	}
}

func TestAnswersAreReadAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]string{
		"energy=−3": "-3", "energy=+ 4": "4", "trial=12,5 %": "12.5", "cancel=120°": "120", "fault=5": "5",
		"rule= uses  + 1": "uses + 1", "energy=": "not an answer", "energy=NaN": "not an answer",
		"energy=3 or 4": "not an answer", "energy=1 2": "not an answer", "fault=6": "from 1 to 5",
		"fault=1.5": "from 1 to 5",
		"rule=":     "empty formula", "rule=plase": `the nearest is "place"`, "cut=1": "choose from energy,",
	} {
		id, _, _ := strings.Cut(text, "=")
		answers, err := Read().ParseAnswers([]string{text})
		if err == nil && answers[id] != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %q, %v; want %s", text, answers[id], err, want)
		}
	}
}

func TestNearCountsTiesAmongTheGood(t *testing.T) {
	problem := must(must(ising.NamedFamily("maxcut3", 10, 1)).Generate())
	l := must(lab.New(t.Context(), problem, search.Defaults(), 1))
	sheet := must(Read().Pages[Read().Index("near")].Opened(t.Context(), l, ""))
	share := ui.Chance(sheet.Numbers.(lab.Neighbours).Blind)
	if w := must(sheet.Words(strings.ToUpper)); share == "10%" || !strings.Contains(w.Prose, "good "+share+" of") {
		t.Errorf("with %s of the states good, the page says: %s", share, w.Prose)
	}
}
