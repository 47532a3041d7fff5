// Package course is the lesson without its screen: the pages, their knobs and exercises, the glossary and
// the handout.
//
// The words are the TOML files in text, in the order of their names. Those of a page are templates, filled
// in from what its experiment in package lab returns, and a *starred* word is a term of the glossary. At
// 80×24 a page has seven lines of 76 cells for all of them.
//
// Saved answers and reports name a page by its ID, so keep the ID and the numbers of any page that takes an
// answer. The tests' flag -update rewrites the handout and the glossary in docs, and -random-seeds 20 checks
// every page's claim on more runs.
package course

import (
	"bytes"
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/pelletier/go-toml/v2"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
)

//go:embed text/*.toml
var files embed.FS

// Substitution tells the reader where the lesson is not on the problem that they gave. It is empty if it is.
func Substitution(l *lab.Lab, given *ising.Problem) string {
	switch given {
	case l.Problem:
		return ""
	case l.Small:
		return fmt.Sprintf("Your problem opens the lesson; a search needs %d bits, so then it is SK n=%d",
			lab.FewestBits, lab.UsualBits)
	}
	return fmt.Sprintf("On its own SK n=%d: yours needs %d–%d bits and the paper's circuit",
		lab.UsualBits, lab.FewestBits, lab.MostBits)
}

// Words are all that a page says.
type Words struct {
	Prose   string
	Readout string // the numbers that the knob moves
	Knob    string // its name and value
	Try     string // what to do with it, on a page that explains
	Goal    string // what to work out, in an exercise
	Answer  string // to an exercise or a question
}

// A Page explains one idea, sets an exercise or asks a question.
type Page struct {
	ID, Part, Title string
	Short           bool // it is on the short route
	Follows         bool // it shows the circuit that the lab follows
	Words

	Choices []string // if the answer is one of them
	Right   int      // which of them, from 1, in a question
	Rule    string   // if the answer is a formula, the key of its rule; it may then be tried again

	Number int `toml:"-"` // of an exercise or a question among its kind, from 1

	experiment experiment
}

// IsExercise reports whether the page sets a task that differs from student to student.
func (p *Page) IsExercise() bool { return p.Goal != "" }

// IsQuestion reports whether the page asks every student the same.
func (p *Page) IsQuestion() bool { return p.Right > 0 }

// Asks reports whether the page takes an answer.
func (p *Page) Asks() bool { return p.IsExercise() || p.IsQuestion() }

// A Term is an entry of the glossary.
type Term struct {
	Name    string
	Symbol  string
	Also    []string // other forms that the pages use
	Meaning string
}

// A Book is the whole course.
type Book struct {
	Pages   []*Page
	Aims    []string // each completes "You will be able to"
	Reasons []string // what to remember
	Terms   []Term   // in alphabetical order
}

// Read returns the course. Its files are part of the program, so a fault in one is a bug, and panics.
var Read = sync.OnceValue(func() *Book {
	var text []byte
	names, _ := fs.Glob(files, "text/[0-9]*.toml")
	// Keys outside any table must come first.
	for _, name := range slices.Concat([]string{"text/summary.toml", "text/glossary.toml"}, names) {
		data, _ := files.ReadFile(name)
		text = append(text, data...)
	}
	book := new(Book)
	if err := toml.NewDecoder(bytes.NewReader(text)).DisallowUnknownFields().Decode(book); err != nil {
		panic("the lesson's text: " + err.Error())
	}
	book.complete()
	return book
})

// complete fills in what the files leave out.
func (b *Book) complete() {
	experiments := b.experiments()
	var exercises, questions int
	for i, p := range b.Pages {
		p.experiment = experiments[p.ID]
		if p.Part == "" {
			p.Part = b.Pages[i-1].Part
		}
		switch {
		case p.IsExercise():
			exercises++
			p.Number = exercises
		case p.IsQuestion():
			questions++
			p.Number = questions
		}
		if p.Choices != nil {
			p.experiment.knob = fixed(downList(len(p.Choices)))
		}
	}
}

// Term looks up a word, in the singular or the plural.
func (b *Book) Term(word string) (Term, bool) {
	for _, term := range b.Terms {
		for _, name := range append([]string{term.Name, term.Name + "s"}, term.Also...) {
			if strings.EqualFold(name, word) {
				return term, true
			}
		}
	}
	return Term{}, false
}

// Starred lists the terms that a page introduces.
func (p *Page) Starred() (words []string) {
	for i, part := range strings.Split(p.Prose+p.Readout, "*") {
		if i%2 == 1 {
			words = append(words, part)
		}
	}
	return words
}
