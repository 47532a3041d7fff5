package tui

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/qips-explorer/qips/"

// mayImport lists, for each top-level folder, the others that it and its tests can use.
var mayImport = map[string][]string{
	"main.go":  {"tui"},
	"tui":      {"themes", "analysis", "search", "sim"},
	"analysis": {"search", "sim"},
	"search":   {"sim"},
}

var terminalLibraries = []string{
	"github.com/charmbracelet/", "github.com/NimbleMarkets/", "github.com/muesli/", "github.com/creack/", "golang.org/x/term",
}

func TestImportsRunOneWay(t *testing.T) {
	root, checked := os.DirFS(".."), map[string]bool{}
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (name == ".git" || name == "docs"):
			return fs.SkipDir
		case path.Ext(name) != ".go":
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path.Join("..", name), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		folder, _, _ := strings.Cut(name, "/")
		checked[folder] = true
		for _, spec := range file.Imports {
			if imported := strings.Trim(spec.Path.Value, `"`); !allowed(folder, imported) || skipsMain(name, imported) {
				t.Errorf("%s must not import %s", name, imported)
			}
		}
		return nil
	})
	if err != nil || len(checked) != 6 {
		t.Errorf("found Go code in %v, %v; want main.go and five folders", checked, err)
	}
}

func allowed(folder, imported string) bool {
	if own, ok := strings.CutPrefix(imported, module); ok {
		target, _, _ := strings.Cut(own, "/")
		return target == folder || slices.Contains(mayImport[folder], target)
	}
	knowsTerminals := slices.ContainsFunc(terminalLibraries, func(prefix string) bool { return strings.HasPrefix(imported, prefix) })
	return imported != "C" && (!knowsTerminals || folder == "tui" || folder == "themes")
}

// skipsMain reports whether a file of the explorer imports the commands, which only Main may.
func skipsMain(name, imported string) bool {
	const commands = "tui/internal/cli"
	return strings.HasPrefix(imported, module+commands) && !strings.HasPrefix(name, commands) && name != "tui/main.go"
}
