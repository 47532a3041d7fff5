package analysis_test

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

var defaults = search.Defaults()

// record makes a circuit from its seed and its shots, equal ones side by side.
func record(round int, seed string, shots ...string) *search.Record {
	r := &search.Record{Round: round, Params: &defaults, Seed: search.Seed{Member: search.Member{Bits: state(seed)}}}
	for i, text := range shots {
		if i == 0 || text != shots[i-1] {
			r.Shots = append(r.Shots, search.Shot{Bits: state(text)})
		}
		r.Shots[len(r.Shots)-1].Count++
	}
	return r
}

func startAt(text string) *search.State {
	return &search.State{Params: &defaults, Frontier: []search.Member{{Bits: state(text)}}}
}

// paperTally is a search small enough to follow on paper. The objective is ten
// times the number of ones among four bits, so the levels hold 1, 4, 6, 4 and 1
// states, and a list of seven cuts the third after two.
func paperTally(t *testing.T) *analysis.Tally {
	problem := qubo([]float64{10, 10, 10, 10})
	tally := analysis.NewTally(problem, startAt("0100"))
	tally.SetTruth(truthOf(t, problem, 7))
	qualified := record(1, "0100", "1000", "1000", "1100", "1111")
	qualified.Decision = &search.Decision{Qualified: true}
	tally.Add(qualified)
	tally.Add(record(1, "1000", "0011", "1000", "1010", "1100"))
	tally.Add(record(2, "1000", "0000", "0001"))
	return tally
}

func TestTopOnPaper(t *testing.T) {
	tally := paperTally(t)
	for _, c := range []struct{ k, circuit, slots, found, hits, distinct, proposals int }{
		{1, 2, 1, 0, 0, 1, 8},
		{1, 3, 1, 1, 1, 1, 10},
		{2, 3, 2, 2, 5, 3, 10}, // two states found for one slot
		{5, 0, 5, 0, 0, 1, 1},  // the first frontier is no detection
		{5, 3, 5, 3, 5, 3, 10},
		{7, 1, 7, 2, 3, 2, 4},
		{7, 2, 7, 3, 7, 4, 8}, // three states found for two slots
		{100, 9, 7, 5, 9, 6, 10},
	} {
		want := analysis.Top{
			K: c.slots, Found: c.found, Hits: c.hits,
			Coverage:     float64(c.found) / float64(c.slots),
			HitRate:      float64(c.hits) / float64(c.proposals),
			Multiplicity: float64(c.hits) / float64(c.distinct),
		}
		got := tally.Top(c.k, c.circuit)
		got.NewHits, got.NewHitRate, got.Area = 0, 0, 0 // see TestPaceOnPaper
		if got != want {
			t.Errorf("K=%d after circuit %d: got %+v, want %+v", c.k, c.circuit, got, want)
		}
	}
	if got, want := tally.CoverageByK(2), []float64{0, 1. / 2, 1. / 3, 1. / 4, 1. / 5, 2. / 6, 3. / 7}; !slices.Equal(got, want) {
		t.Errorf("coverage by K is %v, want %v", got, want)
	}
	if got := tally.RoundEnds(); !slices.Equal(got, []int{2, 3}) {
		t.Errorf("rounds end at %v", got)
	}
}

func TestBarsOnPaper(t *testing.T) {
	tally := paperTally(t)
	// Each bar is {{state objective} count added first}.
	const upper = "[{{0000 0} 0 0 0} {{0001 10} 0 0 0} {{0010 10} 0 0 0} {{0100 10} 0 0 0} "
	for circuit, want := range []string{
		upper + "{{1000 10} 0 0 0} {{0011 20} 0 0 0} {{0101 20} 0 0 0}]",
		upper + "{{1000 10} 2 2 1} {{1100 20} 1 1 1} {{0011 20} 0 0 0}]",
		upper + "{{1000 10} 3 1 1} {{1100 20} 2 1 1} {{0011 20} 1 1 2}]",
	} {
		if got := fmt.Sprint(tally.Bars(circuit)); got != want {
			t.Errorf("after circuit %d:\n got %s\nwant %s", circuit, got, want)
		}
	}
}

func TestTotalsAndExcessOnPaper(t *testing.T) {
	tally := paperTally(t)
	want := analysis.Totals{Circuits: 2, Proposals: 8, Distinct: 5, SpaceCoverage: 5. / 16, Judged: 1, Qualified: 1,
		Best: analysis.Solution{Bits: state("0100"), Objective: 10}}
	if got := tally.Totals(2); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got := tally.Totals(3); got.Best.Bits != state("0000") || got.BestAt != 3 {
		t.Errorf("the best is %v, from circuit %d", got.Best, got.BestAt)
	}
	// Circuit 2 has the objectives 20, 10, 20 and 20.
	if got := tally.Excess(2); math.Abs(got.Mean-17.5)+math.Abs(got.StdErr-2.5) > 1e-12 {
		t.Errorf("excess %+v", got)
	}
}

// The best bag is a and b, worth 7. A shot of it counts whatever its slack bits say.
func TestATallyCountsSolutionsAndNotTheirSlack(t *testing.T) {
	problem := readProblem(t, "Maximize\n 3 a + 4 b + c\nSubject To\n a + b + c <= 2\nBinaries\n a b c\nEnd\n")
	if problem.SlackBits() != 1 {
		t.Fatalf("the model has %d slack bits", problem.SlackBits())
	}
	tally := analysis.NewTally(problem, startAt("0000"))
	tally.SetTruth(truthOf(t, problem, 2))
	tally.Add(record(1, "0000", "1000", "1100", "1101", "1101"))
	if top := tally.Top(1, 1); top.Found != 1 || top.Hits != 3 || top.Multiplicity != 3 {
		t.Errorf("got %+v, want three hits on one solution", top)
	}
	if got := tally.Totals(1); got.Best.Objective != 7 || got.BestAt != 1 || got.BestFeasible != got.Best {
		t.Errorf("got %+v", got)
	}
}

func TestSummaryJSON(t *testing.T) {
	const want = `{"n":4,"mode":"quantum","circuits":2,"proposals":8,"distinct":5,"qualification_rate":0.5,` +
		`"best":{"bits":"0100","objective":10},"truth":"exact","top":{` +
		`"1":{"k":1,"found":0,"hits":0,"coverage":0,"hit_rate":0,"multiplicity":0,"new_hits":0,"new_hit_rate":0,"area":0},` +
		`"10":{"k":7,"found":3,"hits":7,"coverage":0.42857142857142855,"hit_rate":0.875,"multiplicity":1.75,` +
		`"new_hits":6,"new_hit_rate":0.75,"area":0.25},` +
		`"100":{"k":7,"found":3,"hits":7,"coverage":0.42857142857142855,"hit_rate":0.875,"multiplicity":1.75,` +
		`"new_hits":6,"new_hit_rate":0.75,"area":0.25}},` +
		`"to_optimum":{"reached":false,"proposals":8},"gap":{"final":0.5,"mean":0.5}}`
	if got := string(must(json.Marshal(paperTally(t).Summary(2)))); got != want {
		t.Errorf("got %s", got)
	}
}

// run returns the records of a whole search.
func run(t testing.TB, problem *ising.Problem, mode search.Mode, rounds int, seed uint64) (records []*search.Record) {
	p := search.Defaults()
	p.Mode, p.Rounds = mode, rounds
	s := must(search.New(problem, p, seed, search.Options{Threads: 1}))
	defer s.Close()
	for r, err := range s.Records(t.Context(), s.Start(), p) {
		records = append(records, must(r, err))
	}
	return records
}

func views(tally *analysis.Tally, circuit int) []any {
	return []any{tally.Summary(circuit), tally.Bars(circuit), tally.Excess(circuit), tally.CoverageByK(circuit)}
}

func TestLookingBackShowsWhatWasSeenLive(t *testing.T) {
	for _, name := range []string{"maxcut3", "mis3", "sk"} {
		problem := family(name, 14, 1)
		records, truth := run(t, problem, search.PairFlip, 3, 1), truthOf(t, problem, 0)
		live, late := analysis.NewTally(problem, records[0].Before), analysis.NewTally(problem, records[0].Before)
		live.SetTruth(truth)
		var seen [][]any
		for _, r := range records {
			live.Add(r)
			late.Add(r)
			seen = append(seen, views(live, r.Circuit))
		}
		if late.Bars(1) != nil || late.Summary(1).Top != nil {
			t.Error("there are detections without a truth")
		}
		late.SetTruth(truth)
		for i, want := range seen {
			if !reflect.DeepEqual(views(late, i+1), want) {
				t.Fatalf("%s: circuit %d looks different afterwards", name, i+1)
			}
			checkBars(t, late, records[:i+1])
		}
	}
}

// checkBars recounts each bar from the records.
func checkBars(t *testing.T, tally *analysis.Tally, records []*search.Record) {
	t.Helper()
	counts := map[ising.Bits]int{}
	for _, r := range records {
		for _, s := range r.Shots {
			counts[s.Bits] += s.Count
		}
	}
	bars, filled := tally.Bars(len(records)), map[ising.Bits]bool{}
	for i, bar := range bars {
		if bar.Count != counts[bar.Bits] {
			t.Fatalf("circuit %d: bar %d is %+v, but the records have %d", len(records), i+1, bar, counts[bar.Bits])
		}
		if bar.Count > 0 {
			filled[bar.Bits] = true
		}
	}
	if found := tally.Top(len(bars), len(records)).Found; len(filled) != found {
		t.Fatalf("circuit %d: %d bars are filled, but %d states were found", len(records), len(filled), found)
	}
}

func TestTallyFollowsABeatenList(t *testing.T) {
	problem, weak, optimum := weakTruth()
	old := weak.At(1).Bits.String()
	records := []*search.Record{record(1, old, old, old), record(1, old, optimum.String())}
	for _, truthArrives := range []int{0, 1, 2} {
		tally := analysis.NewTally(problem, startAt(old))
		for _, r := range records[:truthArrives] {
			tally.Add(r)
		}
		tally.SetTruth(weak)
		if got := tally.Top(1, 1).Hits; truthArrives == 1 && got != 2 {
			t.Errorf("%d hits before the list was beaten, want 2", got)
		}
		for _, r := range records[truthArrives:] {
			tally.Add(r)
		}
		if truth := tally.Truth(); truth.At(1).Bits != optimum || truth.Basis() != analysis.BestKnown {
			t.Errorf("the truth begins %v", truth.At(1))
		}
		if before, after := tally.Top(1, 1), tally.Top(1, 2); before.Hits != 0 || after.Hits != 1 {
			t.Errorf("top-1 went from %+v to %+v", before, after)
		}
		checkBars(t, tally, records)
	}
}

// BenchmarkTallyFrame asks what one frame of the explorer does, halfway through a run.
func BenchmarkTallyFrame(b *testing.B) {
	problem := family("maxcut3", 20, 1)
	records := run(b, problem, search.PairFlip, 0, 1)
	for _, circuits := range []int{400, 100_000} {
		b.Run(fmt.Sprint(circuits), func(b *testing.B) {
			tally := analysis.NewTally(problem, records[0].Before)
			tally.SetTruth(truthOf(b, problem, 0))
			for i := range circuits {
				tally.Add(records[i%len(records)])
			}
			tally.Bars(0)
			for b.Loop() {
				views(tally, circuits/2)
			}
		})
	}
}

func TestATallyStopsAtWhatItCannotUse(t *testing.T) {
	problem := qubo([]float64{10, 10, 10, 10})
	for name, tally := range map[string]*analysis.Tally{
		"no problem":      analysis.NewTally(nil, startAt("0100")),
		"a blank problem": analysis.NewTally(new(ising.Problem), startAt("0100")),
		"no start":        analysis.NewTally(problem, nil),
		"a blank start":   analysis.NewTally(problem, new(search.State)),
		"a long start":    analysis.NewTally(problem, startAt("01001")),
	} {
		tally.SetTruth(truthOf(t, problem, 7))
		tally.Add(record(1, "0100", "1000"))
		if got := tally.Summary(1); tally.Err() == nil || got.Proposals != 0 || got.Top != nil {
			t.Errorf("%s gives %v and %+v", name, tally.Err(), got)
		}
	}
	for name, misuse := range map[string]func(*analysis.Tally){
		"no record":      func(tally *analysis.Tally) { tally.Add(nil) },
		"a blank record": func(tally *analysis.Tally) { tally.Add(new(search.Record)) },
		"a short seed":   func(tally *analysis.Tally) { tally.Add(record(2, "010", "1000")) },
		"a long shot":    func(tally *analysis.Tally) { tally.Add(record(2, "0100", "1000", "10001")) },
		"a blank truth":  func(tally *analysis.Tally) { tally.SetTruth(new(analysis.Truth)) },
		"another truth":  func(tally *analysis.Tally) { tally.SetTruth(truthOf(t, qubo([]float64{1}), 1)) },
	} {
		tally := paperTally(t)
		misuse(tally)
		tally.Add(record(2, "0100", "1000"))
		if tally.Err() == nil || !reflect.DeepEqual(views(tally, 9), views(paperTally(t), 9)) {
			t.Errorf("%s gives %v and %+v", name, tally.Err(), tally.Summary(9))
		}
	}
}

func TestBitsOfAnotherLengthAddNothingToATruth(t *testing.T) {
	truth := must(analysis.BestKnownTruth(qubo([]float64{1, 1, 1}), state("110")))
	got := truth.With(state("00"), state("100"), state("0000"), ising.Bits{})
	if got.Len() != 2 || got.At(1).Bits != state("100") {
		t.Errorf("there are %d states, the best %v", got.Len(), got.At(1))
	}
}

func TestATallyKeepsTheMarksOfItsRecords(t *testing.T) {
	tally, steered := paperTally(t), defaults
	steered.Mode = search.Steered
	r := record(2, "0100", "1000")
	r.Params, r.Unchecked = &steered, true
	tally.Add(r)
	for circuit, marks := range map[int]int{3: 0, 4: 1} {
		unchecked, ours := tally.Totals(circuit).Unchecked, tally.Summary(circuit).Ours
		if unchecked != marks || ours != (marks == 1) {
			t.Errorf("after circuit %d, %d are unchecked; the mode is ours: %v", circuit, unchecked, ours)
		}
	}
}
