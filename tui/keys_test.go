package tui_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/tui/internal/course/progress"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/uitest"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const keysIntroduction = "# Keys\n\n" +
	"<!-- Generated from the key table by: go test ./tui -update -->\n\n" +
	"To rebind an action, name it under `[keys]` in a [settings file](explorer.md#preferences), as in `step = [\"n\", \"f10\"]`.\n" +
	"An empty list unbinds it, and a clash is an error. `ctrl+c` always quits and `ctrl+z` always suspends.\n"

func TestKeysPageIsCurrent(t *testing.T) {
	var page strings.Builder
	page.WriteString(keysIntroduction)
	table := uitest.Start(t, uitest.Options()).Keys
	for _, scope := range table.Scopes() {
		fmt.Fprintf(&page, "\n## %s\n\n| keys | effect | action |\n|---|---|---|\n", scope)
		for _, b := range table.In(scope) {
			row := fmt.Sprintf("`%s`\t%s\t`%s`", strings.Join(b.Keys(), "` `"), b.Help().Desc, b.Action)
			fmt.Fprintf(&page, "| %s |\n", strings.NewReplacer("|", `\|`, "\t", " | ").Replace(row))
		}
	}
	const path = "../docs/keys.md"
	if *uitest.Update {
		if err := os.WriteFile(path, []byte(page.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if written, err := os.ReadFile(path); err != nil || strings.ReplaceAll(string(written), "\r", "") != page.String() {
		t.Errorf("docs/keys.md is out of date (%v); run go test ./tui -update", err)
	}
}

func TestReboundKeysWorkAndShow(t *testing.T) {
	options := uitest.Options()
	options.Keys = map[string][]string{"step": {"f10"}}
	uitest.Start(t, options).Press("n").Shows("circuit 0/200", "f10 step").Press("f10").Shows("circuit 1/200").Press("?").Shows("f10 ")
}

func TestBadBindingsAreRefused(t *testing.T) {
	for want, bindings := range map[string]map[string][]string{
		`bound to both "step" and "back"`: {"step": {"b"}},
		`no action "setp"`:                {"setp": {"x"}},
		`"banana" cannot be the key`:      {"step": {"banana"}},
		`"ctrl+c" cannot be the key`:      {"step": {"ctrl+c"}},
	} {
		options := uitest.Options()
		options.Keys = bindings
		if _, err := launch.NewModel(options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gave %v, want %s", bindings, err, want)
		}
	}
}

// A settings file from before a key had a use may have given it one.
func TestNewerKeysGiveWayToTheUsers(t *testing.T) {
	options := uitest.Options()
	options.Keys = map[string][]string{"step": {"I", "E"}, "run": {"space", "y"}, "lesson-next": {"right", "j"}}
	e := uitest.Start(t, options).Press("I").Shows("circuit 1/200").Lacks("Algorithm")
	e.Deliver(ui.ShowMsg{Screen: "step"}).Press("right").Shows("stage 2/16")
	e.Press("2", "space").Shows("circuit 200/200", "page 1/")
}

func TestANewcomerIsToldWhereToBeginUntilTheyHaveBeenThere(t *testing.T) {
	const line = "Quantum circuits seek the best way to set 10 bits.  2 lesson  I step in"
	for _, key := range []string{"2", "I"} {
		folder := t.TempDir()
		start := func() *uitest.Explorer {
			options := uitest.Options()
			options.Progress = progress.Open(folder, nil)
			return uitest.Start(t, options).Resize(80, 24)
		}
		start().Press("n", "3", "1").Shows(line, "circuit 1/200", "#1 ").Close()
		if written, _ := os.ReadDir(folder); len(written) > 0 {
			t.Errorf("%v was written", written)
		}
		start().Shows(line).Press(key, "1").Lacks(line).Close()
		start().Lacks(line)
	}
}
