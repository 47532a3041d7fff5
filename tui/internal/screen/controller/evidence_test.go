package controller_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/audit"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/uitest"
)

// A countedSampler is a device that counts its circuits, and may invert some qubits.
type countedSampler struct {
	circuits int
	inverted []int
}

func (s *countedSampler) Sample(ctx context.Context, c *sim.Circuit, shots int, rng *rand.Rand) ([]sim.Count, error) {
	s.circuits++
	simulator, err := sim.NewSimulator(c.Cost, sim.Options{})
	if err != nil {
		return nil, err
	}
	defer simulator.Close()
	counts, err := simulator.Sample(ctx, c, shots, rng)
	for i := range counts {
		counts[i].Bits = counts[i].Bits.Flip(s.inverted...)
	}
	return counts, err
}

func (s *countedSampler) open(t *testing.T, options launch.Options) *uitest.Explorer {
	t.Chdir(t.TempDir()) // its shots are saved unasked
	options.Setup.Outside, options.Screen = s, "controller"
	return uitest.Start(t, options)
}

func TestTheExplorerPausesOnceAtADevicesFault(t *testing.T) {
	device, options := &countedSampler{inverted: []int{4}}, uitest.Options()
	options.Setup.Params.Rounds, options.Setup.Params.TContract = 2, 1
	e := device.open(t, options).Press("space").Shows("Paused. The sampler inverts bits.", "Qubit 4 reads as its opposite")
	if wantCursor(t, e, 8); device.circuits != 8 {
		t.Errorf("the device measured %d circuits", device.circuits)
	}
	wantCursor(t, e.Press("space"), 40)
	e.Shows("! Few circuits qualify").Lacks("try the fix").Press("b", "D").Shows("This follows from").Lacks("t_contract=")
	e.Press("esc", "f").Shows("which no setting mends")
}

func TestAnEditedRecordingOpensWhereItLeavesItsEquations(t *testing.T) {
	options := uitest.FrozenOptions(t)
	uitest.Start(t, options).Lacks("leaves its equations")
	records := options.Setup.Recording.Records()
	edited := records[slices.IndexFunc(records, func(r *search.Record) bool { return r.Decision.Verdict.Probability < 1e-4 })]
	edited.Decision.Verdict.Accepted = true

	e := uitest.Start(t, options)
	wantCursor(t, e, edited.Circuit)
	for _, size := range [][2]int{{80, 24}, {120, 36}} {
		e.Resize(size[0], size[1]).Shows("! accepted is true, but should be false", "0.000 ≤ draw")
	}
	e.Press("D").Shows("accepted = draw < p_accept").Press("esc", "I").Shows("accepted is as recorded")
	e.Press("I", "b").Lacks("should be")
}

func TestATableOpensAtItsFirstDifference(t *testing.T) {
	trace, err := audit.ReadCSV(strings.NewReader("qualified,f_qip\n1,0.81\n1,0.8195\n0,0.9\n1,0.905\n1,0.5\n"))
	if err != nil {
		t.Fatal(err)
	}
	options := uitest.Options()
	options.Setup.Audit = &timeline.Audit{Name: "port.csv", Trace: trace}
	if options.Setup.Audit.Report, err = trace.Audit(t.Context(), search.Defaults()); err != nil {
		t.Fatal(err)
	}
	e := uitest.Start(t, options).Shows("Audit of port.csv", "▸ 3", "! f_qip is 0.9, but should be 0.7785")
	e.Fits(80, 24).Fits(30, 8).Resize(80, 24).Press("down").Shows("This circuit agrees")
	e.Press(".").Shows("▸ 5").Press(",").Shows("▸ 3").Press("esc").Lacks("Audit of").Press("D").Shows("Audit of")
	e.Press("esc", "r").Lacks("Audit of")
}

func TestTheLedgerKeepsItsColumnsBesideOtherPanes(t *testing.T) {
	e := uitest.Frozen(t).Press("3")
	for _, size := range [][2]int{{80, 24}, {110, 32}, {120, 36}, {160, 48}, {200, 50}} {
		if !regexp.MustCompile(`# returns.* ΔE .*f_QIP.* t[ │]`).MatchString(e.Resize(size[0], size[1]).Screen()) {
			t.Errorf("at %v:\n%s", size, e.Screen())
		}
	}
}

func TestTheLedgerStaysPutUnderAClick(t *testing.T) {
	e := uitest.Frozen(t).Press("3").Resize(120, 36)
	lineOf := func(circuit int) int {
		row := regexp.MustCompile(fmt.Sprintf(`^│[ ▸] %d `, circuit))
		return slices.IndexFunc(strings.Split(e.Screen(), "\n"), row.MatchString)
	}
	before := lineOf(42)
	if wantCursor(t, e.Click("  42  "), 42); before < 0 || lineOf(42) != before || e.Press("down") == nil || lineOf(42) != before {
		t.Errorf("circuit 42 has moved from line %d:\n%s", before, e.Screen())
	}
	if jump(e, 15); lineOf(15) < 0 {
		t.Errorf("the ledger no longer follows the cursor:\n%s", e.Screen())
	}
}

func TestBlameOverrulesADiagnosis(t *testing.T) {
	// The diagnosis suspects the weak correction, which it knows, but t is stuck at 0 for two other reasons.
	e := open(t, "rounds=1 t_expand=0.01 step_t=0 start_t=0").Press("space").Shows("t_expand is 0.01")
	e.Press("Y").Shows("Blame, against", "! start_t=0").Fits(80, 24).Fits(30, 8).Resize(160, 48)
	e.Press("esc").Shows("Paired runs")
	if e.Press("Y", "enter"); e.Run.Wanted().StartT != 0.3 {
		t.Errorf("the settings are now %v", e.Run.Wanted().ChangesFrom(search.Defaults()))
	}
}

func TestAFixsCostIsThatOfItsTable(t *testing.T) {
	e := open(t, "start_t=0.02 fixed_deviations=true rounds=3").Resize(160, 48).Press("space", "f")
	said := regexp.MustCompile(`had cost (\d+) of the best 100`).FindStringSubmatch(e.Screen())
	listed := regexp.MustCompile(`of the best 100 +\d+ +\d+ +✓ \+(\d+)`).FindStringSubmatch(e.Screen())
	if said == nil || listed == nil || said[1] != listed[1] {
		t.Errorf("the sentence has %v and the table %v:\n%s", said, listed, e.Screen())
	}
}

func TestAnExerciseHidesAListOfSuspectsToo(t *testing.T) {
	options := uitest.Options()
	p := &options.Setup.Params
	p.RateMemory, p.Tail = 0, 0.1
	options.Screen, options.Setup.Exercise = "controller", &config.Exercise{}
	e := uitest.Start(t, options).Press("space").Shows("Few circuits qualify", "Which parameter").Lacks("rate_memory")
	e.Press("Y").Shows("would give away")
}
