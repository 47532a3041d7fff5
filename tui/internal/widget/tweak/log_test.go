package tweak_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/analysis/diagnose/scenario"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/uitest"
)

// stored opens the store in a folder afresh, as another day's explorer would.
func stored(dir string, options launch.Options) launch.Options {
	options.Store = finding.NewStore(dir, 1<<28)
	return options
}

func findingsIn(t *testing.T, dir string) []finding.Finding {
	t.Helper()
	all, err := finding.NewStore(dir, 0).All()
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// tomorrow starts on the paper's settings, and judges nothing until asked.
func tomorrow(t *testing.T, dir string) *uitest.Explorer {
	options := stored(dir, uitest.Options())
	options.Setup.Source.N = 8
	return uitest.Start(t, options)
}

func TestTomorrowOffersToCarryOn(t *testing.T) {
	dir := t.TempDir()
	tomorrow(t, dir).Lacks("carry on").Press("L").Shows("Nothing has been tried")
	e := pinned(t, stored(dir, small()))
	pin := *e.Pinned
	e.Set("shots", "5").Set("shots", "400").Set("shots", "50").Send("p", "7", "enter").Close() // with no time to save

	e = tomorrow(t, dir).Resize(80, 24).Shows("L carry on").Press("L").Lacks("L carry on")
	body := ansi.Strip(e.Dialog().View(e.Env).Body)
	at := func(text string) int { return strings.Index(body, text) }
	if !(0 < at("left off") && at("left off") < at("→ 400") && at("→ 400") < at("→ 50 ") && at("→ 50 ") < at("→ 5 ")) {
		t.Errorf("the log is not in order of merit:\n%s", body)
	}
	for _, size := range [][2]int{{1, 1}, {20, 6}, {200, 60}, {120, 36}} {
		e.Fits(size[0], size[1])
	}
	if e.Press("enter"); e.Pinned == nil || *e.Pinned != pin || e.Run.Wanted().Shots != 7 {
		t.Errorf("the pin is %v, and shots are %d", e.Pinned, e.Run.Wanted().Shots)
	}
	if e.Press("P", "L", "end", "enter"); *e.Pinned != pin || e.Run.Wanted().Shots != 5 {
		t.Errorf("the worst finding gave the pin %v, and %d shots", e.Pinned, e.Run.Wanted().Shots)
	}

	other := stored(dir, small())
	other.Setup.Source.Instance, other.NoVerdicts = 2, true
	uitest.Start(t, other).Lacks("carry on")
}

func TestAFindingIsExportedAndDeletedFromTheLog(t *testing.T) {
	t.Chdir(t.TempDir())
	dir := t.TempDir()
	e := pinned(t, stored(dir, small())).Set("shots", "5").Press("L", "w", "enter").Shows("Saved finding-")
	page, _ := os.ReadFile(filepath.Join("finding-"+findingsIn(t, dir)[0].ID, finding.PageFile))
	if !strings.Contains(string(page), "over 40 pairs: worse") {
		t.Errorf("the page is:\n%s", page)
	}
	if e.Press("d", "n").Shows("Findings on"); len(findingsIn(t, dir)) != 1 {
		t.Error("the finding went, though the answer was no")
	}
	if e.Press("d", "y").Shows("Nothing has been tried"); len(findingsIn(t, dir)) != 0 {
		t.Error("the finding is still there")
	}
}

func TestScansRacesAndTuningsAreKeptAndCarriedOn(t *testing.T) {
	dir := t.TempDir()
	options := stored(dir, small())
	options.NoVerdicts, options.Setup.Params.Shots = true, 10
	e := uitest.Start(t, options).Press("P", "p", "/").Type("policy ").Press("enter", "s", "esc", "esc") // a single value
	e.Press("p", "/").Type("tail ").Press("enter", "s").Shows("40 runs").Press("esc", "esc")
	e.Set("shots", "20").Press("5", "1", "U").Send("enter")
	e.Until(func() bool { return strings.Contains(e.Screen(), "Generation 2") }).Close()

	kinds := map[finding.Kind]finding.Finding{}
	for _, f := range findingsIn(t, dir) {
		kinds[f.Kind] = f
	}
	if len(kinds) != 3 || !kinds[finding.Scan].Done || kinds[finding.Tuning].Done || kinds[finding.Race].Searches != 2 {
		t.Fatalf("the findings are %+v", kinds)
	}
	goTo := func(subject string) *uitest.Explorer {
		e := tomorrow(t, dir).Press("L").Click(subject)
		if e.Dialog() != nil && strings.Contains(e.Screen(), "Findings on") {
			e.Press("enter")
		}
		return e
	}
	goTo("scan of tail").Shows("Scan of tail", "40 runs of each value")
	goTo("tuning with 500").Shows("finished", "25 pairs")
	if after := findingsIn(t, dir); len(after) != 3 {
		t.Errorf("carrying on made %d findings of 3", len(after))
	}
}

func TestAStoreThatFailsSaysSoAndStopsNothing(t *testing.T) {
	blocked := filepath.Join(t.TempDir(), "a file")
	if err := os.WriteFile(blocked, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	e := pinned(t, stored(blocked, small())).Set("shots", "5").Shows("over 40 pairs")
	e.Press("L").Shows("shots 100 → 5", "not kept after you quit")
}

func TestAScenarioLeavesNoFinding(t *testing.T) {
	dir := t.TempDir()
	options := stored(dir, small())
	options.Setup.Exercise = &config.Exercise{Scenario: scenario.All()[0]}
	pinned(t, options).Set("shots", "5").Press("p", "s").Shows("40 runs").Close()
	if kept, _, _ := options.Store.Size(); kept > 0 {
		t.Errorf("%d bytes of findings would give the answer away", kept)
	}
}

func TestTheCommandsOfAScanAndARaceRepeatTheirNumbers(t *testing.T) {
	t.Chdir(t.TempDir())
	dir := t.TempDir()
	options := stored(dir, small())
	options.NoVerdicts, options.Setup.Source.Instance, options.Setup.Seed = true, 3, 7
	options.Setup.Params.Mode, options.Setup.Params.Shots = search.Classical, 10
	uitest.Start(t, options).Press("P").Set("shots", "5").Press("p", "s", "esc", "esc", "5", "a").Close()

	findings := findingsIn(t, dir)
	for _, f := range findings {
		if status := tui.Run(append(strings.Fields(f.Command())[1:], "--json")...); status != 0 {
			t.Fatalf("%s ended with status %d", f.Command(), status)
		}
		report, err := sweep.Load(t.Context(), []string{f.ID}, f.Plan.Contenders[f.Reference].Name)
		if err != nil {
			t.Fatal(err)
		}
		leader := slices.IndexFunc(report.BySize.Differences, func(d sweep.Difference) bool {
			return d.Contender == f.Plan.Contenders[f.Leader].Name
		})
		if got := report.BySize.Differences[leader].Measures[f.Measure]; got != f.Difference() || got.Runs < 32 {
			t.Errorf("%s gives %v, not %v", f.Command(), got, f.Difference())
		}
	}
	if len(findings) != 2 {
		t.Errorf("there are %d findings", len(findings))
	}
}
