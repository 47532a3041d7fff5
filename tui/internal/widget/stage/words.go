package stage

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// CodeWidth is the room that the pseudocode needs, without the values beside it.
const CodeWidth = 27

// CodeLine is the line of the pseudocode that a stage is on. The loop's own line follows the start.
func CodeLine(at int) int { return at + min(at, 1) }

// Code is the pseudocode, with one stage lit. Where there is room, the stages so far have their values.
func (c *Circuit) Code(env *ui.Env, at, width int) (lines []string) {
	for i, e := range c.Stages {
		code := e.Code
		if e.Ruled {
			code = e.Rule + ", yours"
		}
		if i > 0 {
			code = "  " + code
		}
		line := ui.Pad(code, CodeWidth-1)
		if i <= at && width > CodeWidth+20 {
			line += "  " + env.Muted(e.Outcome)
		}
		switch {
		case i == at:
			line = env.Select("▸"+line, width)
		case c.Record == nil:
			line = " " + env.Faint(code)
		case e.Statements == nil:
			line = " " + env.Faint(code+" ✗")
		case e.Ruled:
			line = " " + env.Warning(line)
		default:
			line = " " + line
		}
		if lines = append(lines, line); i == 0 {
			lines = append(lines, " "+env.Muted("for each circuit:"))
		}
	}
	return lines
}

// Title is a stage's name as a heading.
func (c *Circuit) Title(at int) string {
	name := c.Stages[at].Name
	return strings.ToUpper(name[:1]) + name[1:]
}

// WordsShow explains a pane of words.
const WordsShow = "What the stage does, and each of its equations: first with the parameters' values, and then " +
	"with this circuit's numbers. Those are rounded, and the result is the recorded one."

// Words are a stage's sentence, and its equations with the circuit's numbers. Airy words have empty lines.
func (c *Circuit) Words(env *ui.Env, at, width int, airy bool) string {
	const longestLine = 100 // that is easy to read
	e, width := c.Stages[at], min(width-1, longestLine)
	blocks := []string{ui.Wrap(e.Sentence, width)}
	for _, s := range e.Statements {
		blocks = append(blocks, statement(env, s, width))
	}
	var named []string
	for _, p := range e.Parameters {
		named = append(named, p.Name+"\u00a0"+fmt.Sprint(p.Value))
	}
	if named != nil {
		blocks = append(blocks, ui.Wrap(env.Muted("Parameters: "+strings.Join(named, ", ")), width))
	}
	gap := "\n"
	if airy {
		gap = "\n\n"
	}
	return " " + strings.NewReplacer("\u00a0", " ", "\n", "\n ").Replace(strings.Join(blocks, gap))
}

// statement keeps to one line if it can, and otherwise puts the numbers under the equation.
func statement(env *ui.Env, s search.Statement, width int) string {
	role := themes.Series1
	if s.Ruled {
		role = themes.Warning
	}
	text, numbers := env.Paint(role, strings.ReplaceAll(s.Text, " = ", "\u00a0=\u00a0")), ""
	switch result := env.Heading(s.Result); {
	case s.Numbers != "" && (s.Result == "true" || s.Result == "false"):
		numbers = "=\u00a0" + s.Numbers + " →\u00a0" + result
	case s.Numbers != "":
		numbers = "=\u00a0" + s.Numbers + " =\u00a0" + result
	case s.Result != "":
		text += " →\u00a0" + result
	}
	lines := []string{strings.TrimSpace(text + " " + numbers)}
	if numbers != "" && ui.Width(lines[0]) > width {
		lines = []string{text, "  " + numbers}
	}
	if s.Remark != "" {
		lines = append(lines, "  "+env.Muted(s.Remark+"."))
	}
	// What runs on is indented, so that each equation starts at the margin.
	first, rest, _ := strings.Cut(ui.Wrap(lines[0], width), "\n")
	if lines[0] = first; rest != "" {
		lines = slices.Insert(lines, 1, "  "+strings.ReplaceAll(rest, "\n", " "))
	}
	return ui.Wrap(strings.Join(lines, "\n"), width)
}

// Print writes the pseudocode and every stage of the circuit as plain text.
func (c *Circuit) Print(w io.Writer) error {
	const width, chartHeight = 100, 16
	env := &ui.Env{Styles: themes.Look{Glyphs: themes.Braille, Profile: termenv.Ascii}.Styles()}
	r := c.Record
	blocks := []string{
		fmt.Sprintf("%s, circuit %d, %s", c.search.Problem().Name, r.Circuit, r.Params.Label()),
		strings.Join(c.Code(env, len(c.Stages), width), "\n"),
	}
	for at, e := range c.Stages {
		if e.Statements == nil {
			continue
		}
		picture := c.Picture(at)
		drawn := picture.Draw(env, ui.Frame{Width: width, Height: chartHeight})
		blocks = append(blocks, fmt.Sprintf("── %d. %s ──", at, c.Title(at)), c.Words(env, at, width, false),
			picture.Title+"  "+drawn.Value+"\n"+strings.Trim(drawn.Body, "\n")+"\n"+drawn.Note)
	}
	text := trailingSpaces.ReplaceAllString(ansi.Strip(env.Finish(strings.Join(blocks, "\n\n"))), "")
	_, err := fmt.Fprintln(w, strings.ReplaceAll(strings.TrimRight(text, "\n"), "\n\n\n", "\n\n"))
	return err
}

var trailingSpaces = regexp.MustCompile(`(?m) +$`)
