package main

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const preface = `Third-party notices

qips is built with the software and fonts below, all unchanged. Each is followed by its own licence.
`

var licenceFile = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents|authors)`)

// A term is what a module's licence asks beyond the licence files in its top folder.
type term struct {
	credit string
	files  string // a pattern
}

var terms = map[string]term{
	"github.com/golang/freetype": {
		credit: "This software is based in part on the work of the FreeType Team (https://www.freetype.org).\n" +
			"Of its two licences, qips takes the FreeType License.",
		files: "licenses/ftl.txt",
	},
	"github.com/ajstarks/svgo": {
		credit: "SVGo is by Anthony Starks (https://github.com/ajstarks/svgo), under CC BY 4.0.",
	},
	"codeberg.org/go-fonts/liberation": {
		credit: "The Liberation fonts are embedded for figures, under the SIL Open Font License 1.1.",
	},
	"golang.org/x/image": {credit: "The Go fonts are embedded too.", files: "font/gofont/ttfs/README"},
	"gonum.org/v1/gonum": {files: "THIRD_PARTY_LICENSES/*"},
	"github.com/mattn/go-localereader": {
		credit: "It has no licence file. Its README names the MIT licence, whose terms are those in our LICENSE.",
		files:  "README.md",
	},
}

// writeNotices fails for a module with no licence that it can find.
func writeNotices(path string) error {
	modules, err := linkedModules()
	if err != nil {
		return err
	}
	text := bytes.NewBufferString(preface)
	for _, module := range slices.Sorted(maps.Keys(modules)) {
		name, _, _ := strings.Cut(module, " ")
		fmt.Fprintf(text, "\n%s\n%s\n", strings.Repeat("=", 79), module)
		if credit := terms[name].credit; credit != "" {
			fmt.Fprintf(text, "\n%s\n", credit)
		}
		if err := appendLicences(text, modules[module], terms[name].files); err != nil {
			return fmt.Errorf("%s: %w", module, err)
		}
	}
	return os.WriteFile(path, text.Bytes(), 0o666)
}

// linkedModules maps the name and version of all that qips links, on any system, to its folder.
func linkedModules() (map[string]string, error) {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return nil, err
	}
	modules := map[string]string{"Go " + runtime.Version(): strings.TrimSpace(string(root))}
	for _, system := range []string{"linux", "darwin", "windows"} {
		const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
		list := exec.Command("go", "list", "-deps", "-f", format, "github.com/qips-explorer/qips")
		list.Env, list.Stderr = append(os.Environ(), "GOOS="+system), os.Stderr
		lines, err := list.Output()
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(lines)) {
			module, folder, _ := strings.Cut(strings.TrimSpace(line), "\t")
			modules[module] = folder
		}
	}
	return modules, nil
}

func appendLicences(text *bytes.Buffer, folder, pattern string) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	var files []string
	for _, entry := range entries {
		if !entry.IsDir() && licenceFile.MatchString(entry.Name()) {
			files = append(files, filepath.Join(folder, entry.Name()))
		}
	}
	more, _ := filepath.Glob(filepath.Join(folder, pattern))
	switch {
	case pattern != "" && len(more) == 0:
		return fmt.Errorf("it no longer has %s; read its licence, and correct its entry in terms", pattern)
	case pattern != "":
		files = append(files, more...)
	case len(files) == 0:
		return fmt.Errorf("it has no licence file; find its licence, and give it an entry in terms")
	}
	for _, file := range files {
		content, err := os.ReadFile(file)
		if err != nil {
			return err
		}
		if !utf8.Valid(content) {
			content, _ = charmap.ISO8859_1.NewDecoder().Bytes(content)
		}
		fmt.Fprintf(text, "\n--- %s\n\n%s\n", filepath.Base(file), bytes.Trim(content, "\r\n"))
	}
	return nil
}
