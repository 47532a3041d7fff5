package compare

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const fewestContenders, mostContenders = 2, 4

func (s *screen) updateLineup(env *ui.Env, msg tea.Msg) tea.Msg {
	switch msg := msg.(type) {
	case chooseMsg:
		s.selected = (s.selected + msg.step + len(s.lineup)) % len(s.lineup)
	case swapMsg:
		return s.pick(env, "Swap "+s.label(s.selected)+" for", s.selected)
	case insertMsg:
		if len(s.lineup) == mostContenders {
			return ui.Say("A race has at most four contenders; drop one with %s.", env.Keys.Key("compare-delete"))
		}
		return s.pick(env, "Add a contender", len(s.lineup))
	case dropMsg:
		if len(s.lineup) == fewestContenders {
			return ui.Say("A race needs two contenders; swap this one with %s.", env.Keys.Key("compare-swap"))
		}
		s.lineup = slices.Delete(s.lineup, s.selected, s.selected+1)
		s.selected, s.edited = min(s.selected, len(s.lineup)-1), true
	case editMsg:
		text, separator := s.lineup[s.selected], ":"
		if strings.Contains(text, ":") {
			separator = ","
		}
		return askMsg{s.selected, text + separator}
	case askMsg:
		return s.ask(env, msg.position, msg.text)
	case placeMsg:
		if err := s.check(env, contender(msg)); err != nil {
			return ui.Fail(err)
		}
		s.lineup = slices.Replace(s.lineup, msg.position, min(msg.position+1, len(s.lineup)), msg.text)
		s.selected, s.edited = msg.position, true
	}
	return nil
}

// check says why a contender cannot take its position, or returns nil.
func (s *screen) check(env *ui.Env, c contender) error {
	if _, err := parse(env, c.text); err != nil {
		return err
	}
	if at := slices.Index(s.lineup, c.text); at >= 0 && at != c.position {
		return errors.New(c.text + " is already in the race; choose another")
	}
	return nil
}

func (s *screen) pick(env *ui.Env, title string, i int) tea.Msg {
	names := slices.DeleteFunc(knownNames(), func(name string) bool {
		return slices.Contains(s.lineup, name) || name == pinned && env.Pinned == nil
	})
	var items []ui.Item
	for _, name := range names {
		items = append(items, describe(name))
	}
	items = append(items, ui.Item{Label: "own parameters…", Detail: "Any parameter set, typed as NAME:KEY=VALUE."})
	return ui.Open(&ui.Picker{Title: title, Items: items, Pick: func(picked int) tea.Msg {
		if picked == len(names) {
			return askMsg{i, "own:"}
		}
		return placeMsg{i, names[picked]}
	}})
}

var ownMeanings = map[string]string{
	yours:  "Your settings, as the parameter panel has them.",
	paper:  "The paper's circuit with the paper's settings.",
	pinned: "The settings that you pinned.",
}

// describe says what a named contender is.
func describe(name string) ui.Item {
	if meaning, ok := ownMeanings[name]; ok {
		return ui.Item{Label: name, Aside: "settings", Detail: meaning}
	}
	if mode := search.Mode(name); slices.Contains(search.Modes(), mode) {
		return ui.Item{Label: mode.Label(), Aside: "mode", Detail: mode.Meaning()}
	}
	for _, named := range search.AllNamedRules() {
		if named.Name == name {
			return ui.Item{Label: name, Aside: "own rules", Detail: named.Meaning}
		}
	}
	item := ui.Item{Label: name}
	c, _ := sweep.ParseContender(name, search.Defaults())
	for _, change := range c.Params.ChangesFrom(search.Defaults()) {
		parameter, _ := search.FindParameter(change.Key)
		item.Aside, item.Detail = change.Key+"="+change.To, change.Key+": "+parameter.Meaning
	}
	return item
}

// spaceAround matches a separator with the spaces beside it. Others may matter to a formula.
var spaceAround = regexp.MustCompile(`\s*([:,=])\s*`)

func (s *screen) ask(env *ui.Env, i int, text string) tea.Msg {
	return ui.Open(&ui.Prompt{
		Title: "Contender", Text: text, Complete: ui.Assignments(knownNames()...),
		Help: "NAME:KEY=VALUE,KEY=VALUE, such as cold:pairflip,kt=5. The keys are those of the parameter panel. " +
			"Whatever is not set here is the paper's, unless the name is yours or pinned, as in yours:classical.",
		Submit: func(text string) (tea.Msg, error) {
			c := contender{i, strings.ToLower(strings.Trim(spaceAround.ReplaceAllString(text, "$1"), ":, "))}
			return placeMsg(c), s.check(env, c)
		},
	})
}
