package sweep_test

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/sim/ising"
)

const ample = 1 << 30

func instanceOf(family string, n int) *ising.Problem {
	return must(must(ising.NamedFamily(family, n, 1)).Generate())
}

// ownProblem has the numbers of an instance, as a user's file would.
func ownProblem(name, family string, n int) *ising.Problem {
	return must(ising.NewProblem(ising.Definition{Name: name, Objective: instanceOf(family, n).Objective}))
}

func reusedIn(runs []*sweep.Run) (count int) {
	for _, r := range runs {
		if r.Reused {
			count++
		}
	}
	return count
}

// everything is all that a run holds.
func everything(runs []*sweep.Run) (text string) {
	for _, r := range runs {
		text += asJSON(r) + asJSON(sweep.CountsOf(r))
	}
	return text
}

func replace(json.RawMessage) bool { return true }

func TestCachedRunsAreThoseOfAFreshSearch(t *testing.T) {
	large := ownProblem("large", "maxcut3", 40)
	weak := must(analysis.BestKnownTruth(large, ising.FromIndex(40, 0))) // which every race improves on
	for _, r := range []sweep.Replicates{{Cases: sweep.Cases([]string{"sk"}, []int{8})}, {Problem: large, Truth: weak}} {
		dir, contenders := t.TempDir(), shortContenders("classical", "blind")
		fresh := everything(collect(t, r, contenders, 0, 3))
		r.Store = sweep.NewStore(dir, ample)
		collect(t, r, shortContenders("annealing", "blind"), 0, 2) // so the blind runs met other rivals

		for _, reused := range []int{2, 6} {
			r.Store = sweep.NewStore(dir, ample)
			runs := collect(t, r, contenders, 0, 3)
			if everything(runs) != fresh || reusedIn(runs) != reused {
				t.Errorf("n = %d: %d runs were reused, not %d, or they differ", runs[0].N, reusedIn(runs), reused)
			}
		}
	}
}

func TestARunIsReusedOnlyForTheSameSearch(t *testing.T) {
	first := sweep.Race{Problem: ownProblem("a", "sk", 8), Seed: 1, Contenders: shortContenders("blind")}
	first.Store = sweep.NewStore(t.TempDir(), ample)
	must(first.Run(t.Context()))
	for name, c := range map[string]struct {
		change func(*sweep.Race)
		reused int
	}{
		"a renamed problem":   {func(r *sweep.Race) { r.Problem = ownProblem("b", "sk", 8) }, 1},
		"a renamed contender": {func(r *sweep.Race) { r.Contenders = shortContenders("other:blind") }, 1},
		"another problem":     {func(r *sweep.Race) { r.Problem = ownProblem("a", "ewqd", 8) }, 0},
		"another seed":        {func(r *sweep.Race) { r.Seed = 2 }, 0},
		"other settings":      {func(r *sweep.Race) { r.Contenders = shortContenders("blind:shots=99") }, 0},
		"no ranks":            {func(r *sweep.Race) { r.Unranked = true }, 0},
		"a tally":             {func(r *sweep.Race) { r.KeepTallies = true }, 0},
	} {
		race := first
		c.change(&race)
		runs := must(race.Run(t.Context()))
		if reusedIn(runs) != c.reused || runs[0].Contender != race.Contenders[0].Name {
			t.Errorf("with %s, %d runs were reused, as %s", name, reusedIn(runs), runs[0].ID)
		}
	}
	sweep.PretendCode(t, "another build")
	if reusedIn(must(first.Run(t.Context()))) > 0 {
		t.Error("a run of other code was reused")
	}
}

func TestADamagedCachedRunIsSearchedAgain(t *testing.T) {
	dir := t.TempDir()
	race := sweep.Race{Problem: instanceOf("sk", 8), Contenders: shortContenders("blind", "classical")}
	race.Store = sweep.NewStore(dir, ample)
	want := everything(must(race.Run(t.Context())))
	paths := must(filepath.Glob(dir + "/runs/*"))
	whole, other := must(os.ReadFile(paths[0])), must(os.ReadFile(paths[1]))
	edited := slices.Clone(whole)
	edited[len(edited)/2] ^= 1
	for _, text := range [][]byte{nil, whole[:len(whole)/2], edited, other} {
		if err := os.WriteFile(paths[0], text, 0o666); err != nil {
			t.Fatal(err)
		}
		runs := must(race.Run(t.Context()))
		if reusedIn(runs) != 1 || everything(runs) != want || !slices.Equal(must(os.ReadFile(paths[0])), whole) {
			t.Errorf("with %d bytes in one file, %d runs were reused, or it was not mended", len(text), reusedIn(runs))
		}
	}
}

func TestAStoreThatCannotWriteStillReuses(t *testing.T) {
	blocked := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(blocked, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	for _, dir := range []string{blocked, ""} {
		race := sweep.Race{Problem: instanceOf("sk", 6), Contenders: shortContenders("blind")}
		race.Store = sweep.NewStore(dir, ample)
		if must(race.Run(t.Context())); reusedIn(must(race.Run(t.Context()))) != 1 {
			t.Errorf("the store in %q ran a search twice", dir)
		}
		if err := race.Store.Keep("a", usual(), nil, replace); (err == nil) != (dir == "") {
			t.Errorf("keeping a sweep in %q gave the error %v", dir, err)
		}
	}
}

func bytesIn(dir string) (total int64) {
	_ = filepath.WalkDir(dir, func(_ string, entry fs.DirEntry, _ error) error {
		if info, err := entry.Info(); err == nil && !entry.IsDir() {
			total += (info.Size() + 4095) / 4096 * 4096
		}
		return nil
	})
	return total
}

func TestTwoWritersKeepWithinTheLimitAndDropOnlyUnusedRuns(t *testing.T) {
	const limit = 1 << 20 // for about 200 runs
	dir, blind := t.TempDir(), shortContenders("blind")
	replicates := func(seed uint64) sweep.Replicates {
		return sweep.Replicates{Problem: instanceOf("sk", 6), Seed: seed, Unranked: true, Store: sweep.NewStore(dir, limit)}
	}
	if err := replicates(0).Store.Keep("old", usual(), json.RawMessage("1"), replace); err != nil {
		t.Fatal(err)
	}
	collect(t, replicates(0), blind, 0, 2)
	var writers sync.WaitGroup
	for seed := range uint64(2) {
		writers.Go(func() {
			r := replicates(1 + seed)
			for batch := range 20 {
				collect(t, r, blind, 15*batch, 15)
				if !collect(t, replicates(0), blind, 0, 1)[0].Reused {
					t.Error("a run in constant use was dropped")
				}
				if size := bytesIn(dir); size > limit {
					t.Errorf("the store holds %d bytes", size)
				}
			}
		})
	}
	writers.Wait()
	runs := collect(t, replicates(0), blind, 0, 2)
	if kept := must(replicates(0).Store.List("")); !runs[0].Reused || runs[1].Reused || len(kept) != 1 {
		t.Errorf("a used run stayed: %v, an unused one: %v, and %d sweeps", runs[0].Reused, runs[1].Reused, len(kept))
	}
}

func TestAStoreFullOfSweepsRefusesAnotherAndDeletesNone(t *testing.T) {
	dir := t.TempDir()
	store, count := sweep.NewStore(dir, 200<<10), 0
	var err error
	for ; err == nil && count < 100; count++ {
		err = store.Keep(fmt.Sprint("s", count), usual(), nil, replace)
	}
	wantError(t, err, "has reached its limit of 200 KiB")
	if kept := must(store.List("s")); len(kept) != count-1 || count < 15 || bytesIn(dir) > 200<<10 {
		t.Errorf("%d of %d sweeps are there, in %d bytes", len(kept), count-1, bytesIn(dir))
	}
}

func TestAKeptSweepReportsAsABenchOfItsPlan(t *testing.T) {
	contenders := shortContenders("classical", "blind")
	for _, plan := range []sweep.Plan{
		{Problem: ownProblem("a/b c", "sk", 8)}, {Cases: sweep.Cases([]string{"sk"}, []int{8})},
	} {
		plan.Contenders, plan.Seed, plan.Skip, plan.Instances = contenders, 5, 7, 3
		store := sweep.NewStore(t.TempDir(), ample)
		r := sweep.Replicates{Problem: plan.Problem, Cases: plan.Cases, Seed: 5, Unranked: true, Store: store}
		collect(t, r, contenders, 7, 3)
		if err := store.Keep("k", plan, nil, replace); err != nil {
			t.Fatal(err)
		}
		kept := load(store.Folder("k"))
		if kept.Finished != 6 || asJSON(kept) != asJSON(load(finished(t, plan))) {
			t.Errorf("the kept sweep has %d runs, or differs from the bench", kept.Finished)
		}
		_, err := sweep.Prepare(t.Context(), store.Folder("k"), plan, sweep.Options{})
		wantError(t, err, "is a finding")
	}
}

func TestKeepAsksBeforeItReplaces(t *testing.T) {
	store := sweep.NewStore(t.TempDir(), ample)
	var writers sync.WaitGroup
	for _, note := range []string{"3", "9", "5"} {
		writers.Go(func() {
			_ = store.Keep("k", usual(), json.RawMessage(note), func(old json.RawMessage) bool { return string(old) < note })
		})
	}
	writers.Wait()
	if kept := must(store.List("k")); len(kept) != 1 || string(kept[0].Note) != "9" {
		t.Errorf("the store has %+v", kept)
	}
	wantError(t, store.Keep("../k", usual(), nil, replace), "cannot be called")
	wantError(t, store.Remove(""), "cannot be called")
}

func TestOnlyFreeCoresStartRaces(t *testing.T) {
	var free, started atomic.Int32
	r := sweep.Replicates{Cases: sweep.Cases([]string{"sk"}, []int{6}), Threads: 4}
	r.FreeCores = func() int { return int(free.Load()) }
	r.Watch = func(int, []*sweep.Run) {
		if started.Add(1); free.Load() == 0 {
			t.Error("a race ran with no core free")
		}
	}
	time.AfterFunc(20*time.Millisecond, func() { free.Store(1) })
	if runs := collect(t, r, shortContenders("blind"), 0, 9); len(runs) != 9 || started.Load() == 0 {
		t.Errorf("%d races ended while three workers waited", len(runs))
	}
}

func TestASweepOfOneProblemKnowsItsProblem(t *testing.T) {
	plan := sweep.Plan{Problem: ownProblem("p", "sk", 8), Instances: 2, Contenders: shortContenders("blind")}
	dir := finished(t, plan)
	plan.Problem = ownProblem("renamed", "sk", 8)
	if run(t, dir, plan, sweep.Options{})+run(t, dir, must(sweep.ReadPlan(dir)), sweep.Options{}) != 0 {
		t.Error("runs were done again")
	}
	plan.Problem = ownProblem("p", "ewqd", 8)
	_, err := sweep.Prepare(t.Context(), dir, plan, sweep.Options{})
	wantError(t, err, "it is of another problem")
	_, err = sweep.Load(t.Context(), []string{dir, finished(t, plan)}, "")
	wantError(t, err, "its p is another problem")
}
