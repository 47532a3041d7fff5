package ui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
)

// A Completer lists the whole lines that a typed one may become.
type Completer func(typed string) []string

// CompleteHint is the footer's hint of the key that completes, which cannot be rebound.
func (e *Env) CompleteHint() string { return e.Accent("tab") + " " + e.Muted("complete") }

// Names completes a line to one of some names, which are in lower case.
func Names(names ...string) Completer {
	return func(typed string) []string { return extend("", strings.ToLower(typed), names) }
}

// Assignments completes the last word of NAME:KEY=VALUE,KEY=VALUE to one of the names, to the key of a
// parameter, or to one of its choices.
func Assignments(names ...string) Completer {
	return func(typed string) []string {
		before := typed[:strings.LastIndexAny(typed, ":,= ")+1]
		word, words := strings.ToLower(typed[len(before):]), slices.Clone(names)
		if assigned, ok := strings.CutSuffix(before, "="); ok {
			parameter, _ := search.FindParameter(assigned[strings.LastIndexAny(assigned, ":, ")+1:])
			return extend(before, word, parameter.Choices)
		}
		if before != "" {
			for _, parameter := range search.Parameters() {
				words = append(words, parameter.Key+"=")
			}
		}
		return extend(before, word, words)
	}
}

// Paths completes a path, which may start with ~/. Hidden files are offered once their dot has been typed.
func Paths(typed string) []string {
	folder, word := filepath.Split(typed)
	opened := filepath.Clean(folder)
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(folder, "~/") {
		opened = filepath.Join(home, folder[1:])
	}
	if !isFolder(opened) { // opening a named pipe would wait for its writer
		return nil
	}
	entries, _ := os.ReadDir(opened) // one that cannot be read offers nothing
	var names []string
	for _, entry := range entries {
		name := entry.Name()
		hidden := word == "" && strings.HasPrefix(name, ".")
		if hidden || !strings.HasPrefix(name, word) || !typeable(name) {
			continue
		}
		if entry.IsDir() || !entry.Type().IsRegular() && isFolder(filepath.Join(opened, name)) {
			name += "/"
		}
		names = append(names, name)
	}
	return extend(folder, word, names)
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func typeable(name string) bool {
	return utf8.ValidString(name) && !strings.ContainsFunc(name, unicode.IsControl)
}

// extend lists the words that start with a prefix, each after the same text.
func extend(before, prefix string, words []string) (lines []string) {
	for _, word := range words {
		if strings.HasPrefix(word, prefix) {
			lines = append(lines, before+word)
		}
	}
	return lines
}

func commonPrefix(lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	prefix := lines[0]
	for _, line := range lines {
		for !strings.HasPrefix(line, prefix) {
			_, size := utf8.DecodeLastRuneInString(prefix)
			prefix = prefix[:len(prefix)-size]
		}
	}
	return prefix
}

// Offers lists the last words of the candidates in one line, from the one that Tab has reached.
func (in *Input) Offers(env *Env, width int) string {
	const more = "  …"
	agreed := strings.TrimRight(commonPrefix(in.candidates), "=")
	if len(in.candidates) == 1 {
		agreed = strings.TrimRight(agreed, "/")
	}
	start := strings.LastIndexAny(agreed, `/\:,`) + 1
	reached := slices.Index(in.candidates, in.Text())
	rest := in.candidates[max(reached, 0):]
	var words []string
	for i, line := range rest[:min(len(rest), max(width, 0))] {
		role := themes.Muted
		if i == 0 && reached >= 0 {
			role = themes.Accent
		}
		words = append(words, env.Paint(role, line[start:]))
	}
	if line := strings.Join(words, "  "); Width(line) <= width {
		return line
	}
	return Join(width-Width(more), "  ", words...) + env.Muted(more)
}
