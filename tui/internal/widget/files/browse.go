package files

import (
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/examples"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A menu is a picker whose items each have what choosing them asks for.
type menu struct {
	picker  ui.Picker
	answers []func() tea.Msg
}

func (m *menu) add(item ui.Item, answer func() tea.Msg) {
	m.picker.Items, m.answers = append(m.picker.Items, item), append(m.answers, answer)
}

func (m *menu) open(title string) tea.Msg {
	m.picker.Title, m.picker.Pick = title, func(i int) tea.Msg { return m.answers[i]() }
	return ui.Open(&m.picker)
}

// A browser lists a folder. Its menu opens at once, so that it gets the keys that
// are typed ahead, and the entries join it when they have been read.
type browser struct {
	*menu
	job job.Job
}

// An entry is a row of the browser, and what choosing it asks for.
type entry struct {
	ui.Item
	chosen tea.Msg
}

const stillReading = " (reading…)"

func (b *browser) open(env *ui.Env, folder string) (tea.Msg, tea.Cmd) {
	b.menu = new(menu)
	b.add(ui.Item{Label: "Type a path…"}, askPath)
	if setup := env.Run.Again(); setup.Source.Path != "" && setup.Source.Path != "-" {
		b.add(ui.Item{Label: "Read this problem another way…"}, func() tea.Msg { return chooseOption(setup) })
	}
	b.add(ui.Item{Label: "Small examples…"}, func() tea.Msg { return chooseExample(env) })
	b.add(ui.Item{Label: "../", Aside: "up"}, func() tea.Msg { return browseMsg{filepath.Join(folder, "..")} })
	absolute, _ := filepath.Abs(folder)
	read := job.Run(&b.job, func(ctx context.Context) ([]entry, error) { return list(ctx, folder) })
	return b.menu.open("Open from " + printable(filepath.Base(absolute)) + stillReading), read
}

func chooseExample(env *ui.Env) tea.Msg {
	var m menu
	for _, e := range examples.All {
		m.add(ui.Item{Label: e.Name, Aside: e.About}, func() tea.Msg {
			setup := env.Run.Again().WithFile(examples.Prefix + e.Name)
			return ui.RestartMsg{Setup: setup, Done: opened(setup)}
		})
	}
	return m.open("Problems to work out by hand")
}

func (b *browser) fill(listed job.Result[[]entry]) tea.Msg {
	if !listed.Ends(&b.job) {
		return nil
	}
	b.picker.Title = strings.TrimSuffix(b.picker.Title, stillReading)
	for _, e := range listed.Value {
		b.add(e.Item, func() tea.Msg { return e.chosen })
	}
	return ui.Fail(listed.Err)
}

// list gives a folder's folders, and then the files that may hold a problem or a recording.
func list(ctx context.Context, folder string) ([]entry, error) {
	all, err := os.ReadDir(folder)
	var folders, files []entry
	for _, found := range all {
		name, path := printable(found.Name()), filepath.Join(folder, found.Name())
		info, err := os.Stat(path)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil || strings.HasPrefix(name, "."):
		case info.IsDir():
			folders = append(folders, entry{ui.Item{Label: name + "/"}, browseMsg{path}})
		case worthListing(path, info):
			size := ui.Plural(int(info.Size()), "byte")
			files = append(files, entry{ui.Item{Label: name, Aside: size}, openMsg{path}})
		}
	}
	return append(folders, files...), err
}

// otherKinds are the endings of pictures, sound, video, fonts, documents and programs.
var otherKinds = strings.Fields(`
	.png .jpg .jpeg .gif .bmp .ico .svg .tif .tiff .webp .heic .avif .psd .eps
	.mp3 .wav .flac .ogg .m4a .aac .mp4 .mkv .mov .avi .webm
	.ttf .otf .woff .woff2
	.pdf .ps .doc .docx .odt .ppt .pptx .odp .epub
	.exe .dll .so .dylib .o .a .class .jar .pyc .wasm .deb .rpm .msi .dmg .iso`)

// worthListing leaves out what cannot be a problem. A problem's own ending may be anything, or nothing.
func worthListing(path string, info fs.FileInfo) bool {
	ending := strings.ToLower(filepath.Ext(path))
	if !info.Mode().IsRegular() || slices.Contains(otherKinds, ending) {
		return false
	}
	mayRun := ending == "" && info.Mode()&0o111 != 0 // as does every file on some disks
	return !mayRun || !isProgram(path)
}

func isProgram(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	const elf, machO, universal = "\x7fELF", "\xcf\xfa\xed\xfe", "\xca\xfe\xba\xbe"
	start, _ := io.ReadAll(io.LimitReader(file, 4))
	return slices.Contains([]string{elf, machO, universal}, string(start))
}
