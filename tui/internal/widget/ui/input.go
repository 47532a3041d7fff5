package ui

import (
	"slices"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/key"
	"github.com/charmbracelet/bubbles/textinput"
	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
)

// An Input is a line of text being edited: bubbles' text input in the explorer's styles.
type Input struct {
	model    textinput.Model
	selected bool // typing replaces the whole line

	complete   Completer
	candidates []string // for the line as it was last typed
}

// NewInput returns a line with the cursor at its end.
func NewInput(text string) Input {
	model := textinput.New()
	model.Prompt = ""
	model.Cursor.SetMode(cursor.CursorStatic) // blinking would draw frames while nothing happens
	model.KeyMap.Paste.SetEnabled(false)      // the terminal pastes; this would run a clipboard program
	model.ShowSuggestions = true
	model.Focus()
	model.SetValue(text)
	return Input{model: model}
}

// NewSelectedInput returns a line that typing replaces, and that any other key edits.
func NewSelectedInput(text string) Input {
	in := NewInput(text)
	in.selected = true
	return in
}

// CompleteWith has Tab complete the line. A nil Completer leaves that key alone.
func (in *Input) CompleteWith(complete Completer) {
	in.complete = complete
	in.suggest()
}

// Text is the line.
func (in *Input) Text() string { return in.model.Value() }

// Update edits the line, and reports whether the key was one that does.
func (in *Input) Update(press keys.Press) bool {
	k := in.model.KeyMap
	if in.complete != nil && key.Matches(press, k.AcceptSuggestion) {
		in.acceptSuggestion()
		return true
	}
	edits := press.Types() || key.Matches(press, k.CharacterForward, k.CharacterBackward, k.WordForward,
		k.WordBackward, k.DeleteWordBackward, k.DeleteWordForward, k.DeleteAfterCursor, k.DeleteBeforeCursor,
		k.DeleteCharacterBackward, k.DeleteCharacterForward, k.LineStart, k.LineEnd)
	if !edits {
		return false
	}
	if in.selected && press.Types() {
		in.model.Reset()
	}
	in.selected = false
	in.model, _ = in.model.Update(press.KeyMsg) // with a static cursor there is no command
	in.suggest()
	return true
}

// suggest finds the candidates, and has the text input show what they all go on with.
func (in *Input) suggest() {
	switch {
	case in.complete == nil:
	case in.selected:
		in.candidates = in.complete("")
	default:
		in.candidates = in.complete(in.Text())
		in.model.SetSuggestions([]string{commonPrefix(in.candidates)})
	}
}

// acceptSuggestion goes as far as the candidates agree, as a shell does, and after that through each in turn.
func (in *Input) acceptSuggestion() {
	if len(in.candidates) == 0 {
		return
	}
	agreed := commonPrefix(in.candidates)
	in.selected = false
	if len(in.candidates) == 1 || len(agreed) > len(in.Text()) {
		in.replace(agreed)
		in.suggest()
		return
	}
	next := slices.Index(in.candidates, in.Text()) + 1
	in.replace(in.candidates[next%len(in.candidates)])
	in.model.SetSuggestions(nil)
}

func (in *Input) replace(text string) {
	in.model.SetValue(text)
	in.model.CursorEnd()
}

// View draws the line and its cursor in at most width cells, scrolled so that the cursor shows.
func (in *Input) View(env *Env, width int) string {
	if in.selected {
		return Cut(env.Paint(themes.Selected, in.Text()+" "), width)
	}
	before := Width(string([]rune(in.Text())[:in.model.Position()]))
	styled := in.model
	styled.Cursor.Style = env.Style(themes.Selected)
	styled.PlaceholderStyle, styled.CompletionStyle = env.Style(themes.Faint), env.Style(themes.Faint)
	return Cut(ansi.TruncateLeft(styled.View(), before+2-width, ""), width)
}
