package ui

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
)

// afterTabs lists the line after each press of Tab.
func afterTabs(in Input, complete Completer, presses int) (lines []string) {
	in.CompleteWith(complete)
	for range presses {
		in.Update(keys.Named("tab"))
		lines = append(lines, in.Text())
	}
	return lines
}

func TestTabCompletes(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	t.Chdir(home)
	for _, path := range []string{"runs/é1.toml", "runs/é2.toml", "runs/è.csv", "README", ".secret"} {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	modes := Names("quantum", "quantum-classical", "blind")
	for _, c := range []struct {
		typed    string
		complete Completer
		want     []string
	}{
		{"Q", modes, []string{"quantum", "quantum-classical", "quantum"}},
		{"x", modes, []string{"x"}},
		{"r", Paths, []string{"runs/", "runs/è.csv", "runs/é1.toml"}},
		{"~/runs/é", Paths, []string{"~/runs/é1.toml", "~/runs/é2.toml"}},
		{"", Paths, []string{"README", "runs/", "README"}},
		{".", Paths, []string{".secret"}},
		{"README/x", Paths, []string{"README/x"}},
		{"bl", Assignments("blind"), []string{"blind"}},
		{"own:kt=5,frontier", Assignments("blind"), []string{"own:kt=5,frontier_depth="}},
		{"own:jitter=f", Assignments(), []string{"own:jitter=false"}},
	} {
		if got := afterTabs(NewInput(c.typed), c.complete, len(c.want)); !slices.Equal(got, c.want) {
			t.Errorf("%q completes to %q, want %q", c.typed, got, c.want)
		}
	}
	if got := afterTabs(NewSelectedInput("quantum-classical"), modes, 1); got[0] != "blind" {
		t.Errorf("the name after quantum-classical is %q", got[0])
	}

	in := NewInput("runs/é")
	in.CompleteWith(Paths)
	if got := ansi.Strip(in.Offers(&Env{Styles: themes.Look{}.Styles()}, 40)); got != "é1.toml  é2.toml" {
		t.Errorf("the offers are %q", got)
	}
}

func TestTypingReplacesASelectedLineAndOtherKeysEditIt(t *testing.T) {
	for first, want := range map[string]string{"7": "75", "backspace": "25", "left": "250", "end": "205"} {
		in := NewSelectedInput("20")
		in.Update(keys.Named(first))
		in.Update(keys.Named("5"))
		if in.Text() != want {
			t.Errorf("%s and 5 give %q, want %q", first, in.Text(), want)
		}
	}
}
