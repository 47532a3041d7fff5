package finding

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/docker/go-units"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// Variable is the environment's name for the store's limit, or for off.
const Variable = "QIPS_STORE"

const usualLimit = 256 << 20

// A Store holds the user's findings and the runs behind them. Any goroutine may use it.
type Store struct {
	*sweep.Store
	Dir string // empty if it lasts only as long as the program

	mu     sync.Mutex
	recent map[string]Finding // this program's own, by name, in case the disk has not taken them
	err    error
}

// NewStore returns the store in a folder, or for "" one in memory.
func NewStore(dir string, limit uint64) *Store {
	return &Store{Store: sweep.NewStore(dir, limit), Dir: dir, recent: map[string]Finding{}}
}

// Open returns the user's store, as the environment has it.
func Open() (*Store, error) {
	limit := int64(usualLimit)
	switch text := strings.ToLower(strings.TrimSpace(os.Getenv(Variable))); text {
	case "":
	case "off", "0":
		return NewStore("", 0), nil
	default:
		var err error
		if limit, err = units.RAMInBytes(text); err != nil || limit < 1<<20 {
			return nil, fmt.Errorf("%s cannot be %q; give a size from 1MiB up, such as 2GiB, or off", Variable, text)
		}
	}
	dir, err := config.StateFolder()
	if err != nil {
		s := NewStore("", 0)
		s.err = fmt.Errorf("findings are not kept, since %w; set XDG_STATE_HOME to a folder", err)
		return s, nil
	}
	return NewStore(dir, uint64(limit)), nil
}

// Err says why the last finding was not kept, or is nil if it was, or if the user has turned the store off.
func (s *Store) Err() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.err
}

// Added is the number of findings that this program has worked on.
func (s *Store) Added() (count int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, f := range s.recent {
		if f.Kind != Place {
			count++
		}
	}
	return count
}

func (f Finding) name() string { return f.Topic + "-" + f.ID }

// keep never replaces a finding by an earlier state of itself, which a question that is asked again passes through.
func (s *Store) keep(f Finding) {
	f.Time = time.Now().Truncate(time.Second)
	note, err := json.Marshal(f)
	if err == nil {
		err = s.Keep(f.name(), f.Plan, note, func(note json.RawMessage) bool {
			var old Finding
			return json.Unmarshal(note, &old) != nil || f.Searches >= old.Searches
		})
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if f.Searches >= s.recent[f.name()].Searches {
		s.recent[f.name()] = f
	}
	switch {
	case err != nil:
		s.err = fmt.Errorf("this finding is not kept: %w; 'qips log --help' describes the store", err)
	case s.Dir != "":
		s.err = nil
	}
}

// All returns every finding, the best first. The error names those that cannot be read.
func (s *Store) All() ([]Finding, error) {
	all, err := s.read("")
	return slices.DeleteFunc(all, func(f Finding) bool { return f.Kind == Place }), err
}

// On is All for the problem of a question and its family. It also returns where the user left that problem, or nil.
func (s *Store) On(q Question) (findings []Finding, place *Finding, err error) {
	q.Families = ""
	all, err := s.read(slices.Compact([]string{q.topic(), q.OnFamily().topic()})...)
	for _, f := range all {
		if f.Kind == Place {
			place = &f
		} else {
			findings = append(findings, f)
		}
	}
	return findings, place, err
}

// read returns the findings whose names begin with any of some texts, such as topics.
func (s *Store) read(topics ...string) (all []Finding, err error) {
	byName := map[string]Finding{}
	for _, topic := range topics {
		list, unlisted := s.List(topic)
		err = cmp.Or(err, unlisted)
		for _, kept := range list {
			if f, damage := findingOf(kept); damage != nil {
				err = errors.Join(err, damage)
			} else {
				byName[f.name()] = f
			}
		}
		s.mu.Lock()
		for name, f := range s.recent {
			if strings.HasPrefix(name, topic) && f.Searches >= byName[name].Searches {
				byName[name] = f
			}
		}
		s.mu.Unlock()
	}
	all = slices.SortedFunc(maps.Values(byName), func(a, b Finding) int {
		return cmp.Or(bestFirst(a, b), cmp.Compare(a.ID, b.ID))
	})
	return all, err
}

func findingOf(kept sweep.Kept) (f Finding, err error) {
	if kept.Err != nil {
		return f, kept.Err
	}
	err = json.Unmarshal(kept.Note, &f)
	f.Plan, f.folder = kept.Plan, kept.Dir
	if err = cmp.Or(err, f.check()); err != nil {
		return f, fmt.Errorf("%s holds no finding that this qips can read (%w)", kept.Dir, err)
	}
	return f, nil
}

// Find returns the finding whose ID is, or begins with, a text.
func (s *Store) Find(id string) (Finding, error) {
	all, damage := s.All()
	all = slices.DeleteFunc(all, func(f Finding) bool { return id == "" || !strings.HasPrefix(f.ID, strings.ToLower(id)) })
	switch len(all) {
	case 0:
		return Finding{}, errors.Join(fmt.Errorf("there is no finding %q; 'qips log' lists them", id), damage)
	case 1:
		return all[0], nil
	}
	return Finding{}, fmt.Errorf("%d findings begin with %q; give more of the ID", len(all), id)
}

// Searched is how many searches are behind the stored state of a finding, or 0 if there is none.
func (s *Store) Searched(f Finding) int {
	if stored, _ := s.read(f.name()); len(stored) > 0 {
		return stored[0].Searches
	}
	return 0
}

// Folder is the sweep that holds a finding, which 'qips report' reads.
func (s *Store) Folder(f Finding) string { return s.Store.Folder(f.name()) }

// Delete removes a finding. Its runs stay in the cache.
func (s *Store) Delete(f Finding) error {
	s.mu.Lock()
	delete(s.recent, f.name())
	s.mu.Unlock()
	return s.Remove(f.name())
}
