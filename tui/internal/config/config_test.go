package config_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/tui/internal/config"
)

func unusual() config.Settings {
	s := config.Defaults()
	s.Seed, s.Params.Mode, s.Params.KT, s.Params.Jitter = math.MaxUint64, search.Interleaved, 2.5, false
	s.Source.Path, s.Source.File = "it's.txt", problemfile.Options{Format: "coo", Vartype: ising.Spin}
	s.Changes = search.Schedule{{Circuit: 130, Key: "kt", Value: "5"}}
	s.Display = config.Display{Theme: "light", Mouse: new(false)}
	s.Keys = map[string][]string{"quit": {"Q", "esc"}}
	return s
}

func TestSavedSettingsComeBack(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("elsewhere", 0o777); err != nil {
		t.Fatal(err)
	}
	const path = "elsewhere/settings.toml"
	got := config.Defaults()
	if err := errors.Join(unusual().Save(path, false), got.Load(path)); err != nil || !reflect.DeepEqual(got, unusual()) {
		t.Errorf("got %+v, %v", got, err)
	}
	if err := config.Defaults().Save(path, false); !errors.Is(err, os.ErrExist) {
		t.Errorf("saving over the file gives %v", err)
	}
}

func TestSavedRulesComeBack(t *testing.T) {
	want, got, path := config.Defaults(), config.Defaults(), filepath.Join(t.TempDir(), "rules.toml")
	want.Params.RuleProposer, want.Params.RuleAccept = `circuit % 2 == 0 ? "kicks" : 'steered'`, "1"
	want.Changes = search.Schedule{{Circuit: 9, Key: "rule_t", Value: "accepted ? min(t, 0.5) : t_before"}}
	if err := errors.Join(want.Save(path, false), got.Load(path)); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

// The file must never change.
func TestVersion1Opens(t *testing.T) {
	got, want := config.Defaults(), unusual()
	want.Source.Path = filepath.Join("testdata", want.Source.Path)
	want.Params.Engine = "auto" // as stored, so still exact or refused
	if err := got.Load("testdata/version1.toml"); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func load(t *testing.T, text string) (config.Settings, error) {
	path := filepath.Join(t.TempDir(), "s.toml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	s := config.Defaults()
	err := s.Load(path)
	return s, err
}

func TestEncodings(t *testing.T) {
	for _, text := range []string{"\ufeffkt = 5\r\n", "\xff\xfek\x00t\x00=\x005\x00", "kt = 5 # caf\xe9",
		"version = '1'\nkt = 5.000\nshots = 100.0", "kt = 5\r"} {
		if s, err := load(t, text); err != nil || s.Params.KT != 5 {
			t.Errorf("%q gives kT %v, %v", text, s.Params.KT, err)
		}
	}
}

func TestBadSettingsChangeNothing(t *testing.T) {
	for text, want := range map[string]string{
		"kt = 5\nshot = 3":             `no key "shot"; the nearest is "shots"`,
		"[problem]\nfamly = 'sk'":      `under [problem], there is no key "famly"; the nearest is "family"`,
		"[problem]\nn = '5'":           "n must be a whole number",
		"kt = 5\nrounds = -1":          "from 0 to",
		"kt = 5\nrounds 3":             "line 2 is not valid TOML",
		"[problem]\nkt = 5":            "move it above the first [section]",
		"n = 5":                        "move it under a line [problem]",
		"kt =\u00a05":                  "no-break space",
		"[problem]\nn = 5\nfile = 'a'": "cannot go with file",
		"[problem]\nsense = 'max'":     "none is named",
		`version = "2"`:                "a newer qips",
		"version = 0":                  "write version = 1",
		"version = 'one'":              "write version = 1",
		"kt = 2,5 # warm":              "line 1 is not valid TOML: a decimal takes a point; write kt = 2.5",
		"shots = 1,000":                "write shots = 1000 or shots = 1.000, whichever is meant",
		"shots = 10 000":               "write shots = 10000",
		"kt = '2,5'":                   "a decimal with a point",
		"shots = 1.000":                "write it without, as 1000",
		"seed = 1.000":                 "no separators",
		"kt = .5":                      "write kt = 0.5",
		"kt = 05":                      "write kt = 5",
		"kt = 5;":                      "write kt = 5",
		"kt = 5 // warm":               "starts with #",
		"; settings":                   "starts with #",
		"kt: 5":                        "write kt = 5",
		"kt =":                         "no value",
		"kt = None":                    "no value",
		"kt = 1\nkt = 2":               "once",
		`{"kt": 5}`:                    "JSON",
		"jitter = False":               "write jitter = false",
		"jitter = off":                 "write jitter = false",
		"mode = quantum":               "write mode = 'quantum'",
		"[problem]\n" + `file = "C:\Users\me.lp"`: `write file = 'C:\Users\me.lp'`,
		"[problem]\n" + `file = C:\Users\me.lp`:   `write file = 'C:\Users\me.lp'`,
		"[problem]\n" + `file = "C:\temp\new.lp"`: "file must be in single quotes",
		"version = 2":        "a newer qips",
		"seed = -1":          "seed must be a whole number from 0",
		"changes = ['kt=5']": "CIRCUIT:KEY=VALUE",
	} {
		if s, err := load(t, text); err == nil || !strings.Contains(err.Error(), want) || !reflect.DeepEqual(s, config.Defaults()) {
			t.Errorf("%q: got %v, want an error about %q", text, err, want)
		}
	}
}

func TestARefusalGivesTheLineAndQuotesLittle(t *testing.T) {
	long := strings.Repeat("x", 900_000)
	for _, fault := range []string{
		long + " = 1", long + " 1", "mode = '" + long + "'", "start = '" + long + "'",
		strings.Repeat("not so\n", 100_000),
	} {
		_, err := load(t, "kt = 5\n"+fault)
		if text := fmt.Sprint(err); len(text) > 700 || !strings.Contains(text, "s.toml line 2") {
			t.Errorf("%.20q: got %d bytes: %.300s", fault, len(text), text)
		}
	}
}

func TestSavedSettingsFindTheirStates(t *testing.T) {
	t.Chdir(t.TempDir())
	saved, got := config.Defaults(), config.Defaults()
	saved.Start.Path = "mine.txt"
	path := filepath.Join("sub", "s.toml")
	err := errors.Join(os.Mkdir("sub", 0o777), saved.Save(path, false), got.Load(path))
	if err != nil || got.Start.Path != "mine.txt" {
		t.Errorf("got %q, %v", got.Start.Path, err)
	}
}

func TestCommandLine(t *testing.T) {
	s := unusual()
	s.Seed, s.Sampler = 3, config.Sampler{Command: "node a.js", QASM: "2", Timeout: time.Minute}
	want := `qips run 'it'\''s.txt' --format coo --vartype spin --seed 3 --mode interleaved --set kt=2.5 --set jitter=false` +
		` --change 130:kt=5 --sampler 'node a.js' --sampler-timeout 1m0s`
	if got := s.CommandLine("run", nil); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if got := config.QuotePOSIX("a\x1b[2J"); got != `$'a\x1b[2J'` {
		t.Errorf("a control character is quoted as %q", got)
	}
}
