package tui

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/tui/internal/course/progress"
	"github.com/qips-explorer/qips/tui/internal/screen/compare"
	"github.com/qips-explorer/qips/tui/internal/screen/controller"
	"github.com/qips-explorer/qips/tui/internal/screen/interference"
	"github.com/qips-explorer/qips/tui/internal/screen/lesson"
	"github.com/qips-explorer/qips/tui/internal/screen/problem"
	searchscreen "github.com/qips-explorer/qips/tui/internal/screen/search"
	"github.com/qips-explorer/qips/tui/internal/screen/step"
	"github.com/qips-explorer/qips/tui/internal/widget/files"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/panel"
	"github.com/qips-explorer/qips/tui/internal/widget/tweak"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// screens are the tabs in order, and last the step view, which opens over any of them.
func screens(record progress.Record) []ui.Screen {
	return []ui.Screen{
		searchscreen.New(),
		lesson.New(record),
		controller.New(),
		interference.New(),
		compare.New(),
		problem.New(),
		step.New(),
	}
}

// defaultKeys is the table of keys, in the order of the help.
func (m *model) defaultKeys() (table keys.Table) {
	add := func(scope keys.Scope, bindings ...keys.Binding) {
		for _, binding := range bindings {
			binding.Scope = scope
			table = append(table, binding)
		}
	}
	add(keys.Global, timeKeys()...)
	add(keys.Global, step.Key(), panel.Key())
	add(keys.Global, tweak.Keys()...)
	add(keys.Global, lesson.GlossaryKey())
	add(keys.Global, slices.Concat(files.Keys(), paneKeys(), controller.GlobalKeys())...)
	for i, tab := range m.numbered() {
		show := ui.ShowMsg{Screen: tab.Name()}
		add(keys.Global, keys.Bind(showAction(tab), strconv.Itoa(i+1), "", "the "+tab.Name()+" screen", show))
	}
	add(keys.Global, programKeys()...)
	for _, tab := range m.tabs {
		add(keys.Scope(tab.Name()), tab.Keys()...)
	}
	add(keys.Zoom, zoomKeys()...)
	add(keys.Dialog, ui.DialogKeys()...)
	return table
}

// numbered are the tabs that the tab line shows.
func (m *model) numbered() []*tab { return m.tabs[:len(m.tabs)-1] }

func showAction(tab *tab) string { return "show-" + strings.ToLower(tab.Name()) }

// screenNames lists the screens in lower case, as --screen takes them.
func screenNames() (names []string) {
	for _, screen := range screens(progress.Record{}) {
		names = append(names, strings.ToLower(screen.Name()))
	}
	return names
}

func (m *model) tabNamed(name string) (*tab, error) {
	for i, tab := range m.tabs {
		if name == "" || strings.EqualFold(name, tab.Name()) || name == strconv.Itoa(i+1) {
			return tab, nil
		}
	}
	return nil, fmt.Errorf("there is no screen %q; choose %s", name, strings.Join(screenNames(), ", "))
}
