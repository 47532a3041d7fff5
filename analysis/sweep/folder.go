package sweep

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const (
	planFormat = "qips-sweep"
	runFormat  = "qips-sweep-run"
	planFile   = "sweep.json"
	runsDir    = "runs"
)

// A folder holds a plan and a file for each finished run. That of a [Kept] sweep has its runs in its store.
type folder struct {
	dir        string
	plan       uint32 // the plan's checksum, which each of its runs repeats
	oneProblem bool   // its name need not suit a file

	store *Store
	key   func(ID) (runKey, error)
}

// A storedPlan is the data of a plan's file.
type storedPlan struct {
	Plan
	Fingerprint string `json:"problem,omitempty"` // of the plan's Problem, which has a file of its own

	// Only a kept sweep has these.
	Code string          `json:"code,omitempty"`
	Note json.RawMessage `json:"note,omitempty"`
}

func newStoredPlan(plan Plan) storedPlan {
	stored := storedPlan{Plan: plan.withProblemCase()}
	stored.DyadicRule = cmp.Or(plan.DyadicRule, ByLevel)
	if plan.Problem != nil {
		stored.Fingerprint = Fingerprint(plan.Problem)
	}
	return stored
}

func (p storedPlan) version() int {
	twoKeys := slices.ContainsFunc(p.Contenders, func(c Contender) bool { return c.ScanKey2 != "" })
	if p.Fingerprint != "" || p.Skip > 0 || p.OwnSeed || twoKeys {
		return formatVersion
	}
	return runVersion
}

// A storedRun is the data of a run's file.
type storedRun struct {
	Plan uint32 `json:"plan"`
	*Run
	runCounts
}

// ReadPlan returns the plan of the sweep in dir.
func ReadPlan(dir string) (Plan, error) {
	_, plan, err := openFolder(dir)
	return plan, err
}

// noSweepError is a missing plan.
type noSweepError string

func (e noSweepError) Error() string {
	return fmt.Sprintf("%s holds no sweep (it has no %s); make one with 'qips bench --out %[1]s'", string(e), planFile)
}
func (noSweepError) Is(target error) bool { return target == fs.ErrNotExist }

func readPlan(dir, remedy string) (plan storedPlan, checksum uint32, err error) {
	path := filepath.Join(dir, planFile)
	checksum, err = readFile(path, planFormat, &plan, remedy)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return storedPlan{}, 0, noSweepError(dir)
	case err != nil:
		return storedPlan{}, 0, err
	}
	if err := plan.checkShape(); err != nil {
		return storedPlan{}, 0, damaged(path, err, remedy)
	}
	plan.DyadicRule = cmp.Or(plan.DyadicRule, ByRank) // version 1 knew no other
	return plan, checksum, nil
}

func openFolder(dir string) (f folder, _ Plan, err error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return f, Plan{}, fmt.Errorf("%s is a file, but a sweep is a folder; give the name of a folder", dir)
	}
	plan, checksum, err := readPlan(dir, "restore it, or start the sweep again in another folder")
	if err != nil {
		return f, Plan{}, err
	}
	f = folder{dir: dir, plan: checksum, oneProblem: plan.Fingerprint != ""}
	problems := filepath.Join(dir, runsDir)
	if plan.Code != "" {
		problems, f.store = filepath.Join(dir, ".."), NewStore(filepath.Join(dir, "..", ".."), 0)
	}
	if f.oneProblem {
		plan.Problem, err = ReadProblem(problemPath(problems, plan.Fingerprint))
	}
	f.key = plan.runKeys()
	return f, plan.Plan, err
}

// runKeys returns a function that says where a kept sweep's runs are cached.
func (p storedPlan) runKeys() func(ID) (runKey, error) {
	var last ID // runs are read an instance at a time
	fingerprint := p.Fingerprint
	return func(id ID) (runKey, error) {
		if p.Problem == nil && id.instance() != last {
			problem, err := p.problemOf(id)
			if err != nil {
				return runKey{}, err
			}
			last, fingerprint = id.instance(), Fingerprint(problem)
		}
		return runKey{p.Code, fingerprint, p.contender(id.Contender).Params, id.Seed, p.ranked(id.N), false}, nil
	}
}

// createFolder saves a plan unless dir has one, even one that arrives meanwhile.
func createFolder(dir string, plan Plan) error {
	if err := os.MkdirAll(filepath.Join(dir, runsDir), 0o777); err != nil {
		return fmt.Errorf("cannot create the sweep's folder: %w", err)
	}
	path, stored := filepath.Join(dir, planFile), newStoredPlan(plan)
	if _, err := os.Stat(path); err == nil {
		return nil
	}
	if plan.Problem != nil {
		err := saveProblem(problemPath(filepath.Join(dir, runsDir), stored.Fingerprint), plan.Problem)
		if err != nil {
			return err
		}
	}
	return writeFile(path, planFormat, stored.version(), stored)
}

func (f folder) path(id ID) string {
	if f.oneProblem {
		id.Family = "problem"
	}
	name := fmt.Sprintf("%s_n%d_i%d", strings.ReplaceAll(id.Family, ":", "+"), id.N, id.Instance)
	if id.SeedRank > 0 {
		name += fmt.Sprintf("_r%d", id.SeedRank)
	}
	return filepath.Join(f.dir, runsDir, name+"_"+id.Contender+".json")
}

func (f folder) write(r *Run) error {
	return writeFile(f.path(r.ID), runFormat, runVersion, storedRun{f.plan, r, r.counts})
}

// read returns a run, or an error that matches [fs.ErrNotExist] if it is missing.
func (f folder) read(id ID) (*Run, error) {
	if f.store != nil {
		return f.readCached(id)
	}
	const remedy = "delete it, and 'qips bench' will do that run again"
	path, stored := f.path(id), storedRun{Run: new(Run)}
	if _, err := readFile(path, runFormat, &stored, remedy); err != nil {
		return nil, err
	}
	if stored.Plan != f.plan || stored.ID != id {
		return nil, fmt.Errorf("%s belongs to another run, or to a sweep with other settings; %s", path, remedy)
	}
	stored.counts = stored.runCounts
	if err := stored.check(); err != nil {
		return nil, damaged(path, err, remedy)
	}
	return stored.Run, nil
}

func (f folder) readCached(id ID) (*Run, error) {
	key, err := f.key(id)
	if err != nil {
		return nil, err
	}
	if run := f.store.cached(key, id); run != nil {
		return run(), nil
	}
	return nil, fs.ErrNotExist
}
