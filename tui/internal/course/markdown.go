package course

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// Heading is the page's title, after its kind and number if it has them.
func (p *Page) Heading() string {
	switch {
	case p.IsExercise():
		return fmt.Sprintf("Exercise %d · %s", p.Number, p.Title)
	case p.IsQuestion():
		return fmt.Sprintf("Question %d · %s", p.Number, p.Title)
	}
	return p.Title
}

// Handout writes the course in Markdown, with the numbers of a lab. Any answers come last.
func (b *Book) Handout(ctx context.Context, l *lab.Lab, withAnswers bool) (string, error) {
	var out, answers strings.Builder
	student := ""
	if l.Student != "" {
		student = ", and its exercises for student " + l.Student
	}
	fmt.Fprintf(&out, "# How Quantum Interference Proposal Search works\n\n"+
		"A handout for `qips learn`, printed by `qips learn --handout`. Its numbers are for %s and random seed %d%s.\n"+
		"In the program, → turns the page, ↑ and ↓ turn its knob, and `l` lists the pages.\n\n"+
		"## Aims\n\nAfterwards you will be able to:\n\n- %s\n\nThe short route is pages %s.\n",
		l.Problem.Name, l.RandomSeed(), student, strings.Join(b.Aims, "\n- "), b.route())

	for i, p := range b.Pages {
		if i == 0 || p.Part != b.Pages[i-1].Part {
			fmt.Fprintf(&out, "\n## %s\n", p.Part)
		}
		if i == 0 {
			continue // it is about the program, and its list stands above
		}
		heading := fmt.Sprintf("%s (page %d)", p.Heading(), i+1)
		entry, answer, err := p.printed(ctx, l)
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&out, "\n### %s\n\n%s\n", heading, entry)
		if answer != "" {
			fmt.Fprintf(&answers, "\n**%s.** %s\n", heading, answer)
		}
	}
	if withAnswers {
		fmt.Fprintf(&out, "\n## Answers\n%s", &answers)
	}
	return out.String(), nil
}

func (b *Book) route() string {
	var numbers []string
	for i, p := range b.Pages {
		if p.Short {
			numbers = append(numbers, strconv.Itoa(i+1))
		}
	}
	return strings.Join(numbers, ", ")
}

var toMarkdown = strings.NewReplacer("*", "**", "|", `\|`, "<", `\<`)

// printedKey names the keys that a printed page speaks of, as they are by default.
func printedKey(action string) string { return map[string]string{"show-step": "`I`"}[action] }

// printed returns the page as the handout has it, and its answer if it has one.
func (p *Page) printed(ctx context.Context, l *lab.Lab) (entry, answer string, err error) {
	sheet, err := p.Opened(ctx, l, "")
	if err != nil {
		return "", "", err
	}
	if recap, ok := sheet.Numbers.(Recap); ok {
		return "- " + strings.Join(recap.All, "\n- "), "", nil
	}
	w, err := sheet.Words(printedKey)
	if err != nil {
		return "", "", err
	}
	paragraphs := []string{toMarkdown.Replace(w.Prose)}
	if data := sheet.data(); data != nil {
		paragraphs = append(paragraphs, "```text\n"+strings.Join(data, "\n")+"\n```")
	}
	switch {
	case p.IsExercise():
		paragraphs = append(paragraphs, "**Goal.** "+w.Goal)
	case w.Try != "":
		paragraphs = append(paragraphs, "**Try:** "+toMarkdown.Replace(w.Try))
	}
	var choices []string
	for i, choice := range p.Choices {
		choices = append(choices, fmt.Sprintf("%d. %s", i+1, choice))
	}
	if p.Asks() {
		answer = sheet.solution() + ". " + toMarkdown.Replace(w.Answer)
	}
	return strings.TrimSpace(strings.Join(append(paragraphs, strings.Join(choices, "\n")), "\n\n")), answer, nil
}

// solution is a right answer.
func (s *Sheet) solution() string {
	if s.Page.Rule != "" {
		return "One that works is `" + winningRule + "`"
	}
	return s.Page.Spelled(ui.Decimal(math.Round(10*s.Expected().Want)/10, -1))
}

// data is what the page's pictures say that a reader on paper cannot do without.
func (s *Sheet) data() (lines []string) {
	switch numbers := s.Numbers.(type) {
	case lab.Puzzle:
		return ui.Table(TermsAlign, Terms(numbers, true))
	case lab.EnergySum:
		return ui.Table(TermsAlign, Terms(numbers.Puzzle, false))
	case lab.Ledger:
		return ui.Table(LedgerAlign, LedgerRows(numbers))
	case Walkthrough:
		for _, e := range numbers.Stages[numbers.At:][:len(s.Page.Dial(s.Lab).Stops)] {
			lines = append(lines, e.Code)
			for _, statement := range e.Statements {
				if lines = append(lines, "    "+statement.Text); statement.Remark != "" {
					lines = append(lines, "        "+statement.Remark)
				}
			}
		}
		return strings.Split(ui.Wrap(strings.Join(lines, "\n"), 100), "\n")
	}
	return nil
}

// Glossary writes the terms in Markdown.
func (b *Book) Glossary() string {
	var out strings.Builder
	out.WriteString("# Glossary\n\nThe key `g` opens this list on any screen. " +
		"It is generated from the [lesson](teach.md)'s text.\n\n| Term | Symbols | Meaning |\n|---|---|---|\n")
	for _, term := range b.Terms {
		fmt.Fprintf(&out, "| %s | %s | %s |\n", term.Name, toMarkdown.Replace(term.Symbol),
			toMarkdown.Replace(term.Meaning))
	}
	return out.String()
}
