package course

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// ParseAnswers reads answers written as PAGE=ANSWER, where PAGE is an ID.
func (b *Book) ParseAnswers(texts []string) (map[string]string, error) {
	var ids []string
	for _, p := range b.Pages {
		if p.Asks() {
			ids = append(ids, p.ID)
		}
	}
	answers := map[string]string{}
	for _, text := range texts {
		if text == "" {
			continue // it says that there are none
		}
		id, typed, _ := strings.Cut(text, "=")
		if !slices.Contains(ids, id) {
			return nil, fmt.Errorf("no exercise or question is called %q; choose from %s", id, strings.Join(ids, ", "))
		}
		if answers[id] != "" {
			return nil, fmt.Errorf("%s has two answers; give one", id)
		}
		given, err := b.Pages[b.Index(id)].Tidy(typed)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", id, err)
		}
		answers[id] = given
	}
	return answers, nil
}

// Index is the place of the page with an ID, or −1.
func (b *Book) Index(id string) int {
	return slices.IndexFunc(b.Pages, func(p *Page) bool { return p.ID == id })
}

// Report marks a student's answers afresh. It ends with the command that prints it again on any machine.
func (b *Book) Report(ctx context.Context, student string, answers map[string]string) (string, error) {
	l, err := lab.Usual(ctx, 1) // no mark depends on its random seed
	if err != nil {
		return "", err
	}
	l.Student = student
	command := []string{"qips", "learn", "--report", "--student", student}
	rows, right := [][]string{{"page", "", "answer", "mark"}}, 0
	for i, p := range b.Pages {
		if !p.Asks() {
			continue
		}
		given, mark := answers[p.ID], "not answered"
		if given != "" {
			sheet, err := p.Opened(ctx, l, given)
			if err != nil {
				return "", err
			}
			if mark = "wrong"; sheet.Right() {
				mark, right = "right", right+1
			}
			command = append(command, "--answer", p.ID+"="+given)
		}
		rows = append(rows, []string{strconv.Itoa(i + 1), p.Heading(), p.Spelled(given), mark})
	}
	if len(answers) == 0 {
		command = append(command, "--answer", "")
	}
	return fmt.Sprintf("student  %s\nright    %d of %d\n\n%s\n\ncheck    %s\n", cmp.Or(student, "(no number)"), right,
		len(rows)-1, strings.Join(ui.Table("rlll", rows), "\n"), config.Join(command)), nil
}
