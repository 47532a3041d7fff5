package search

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"
)

func TestTableCoversEveryFieldOnce(t *testing.T) {
	var p Params
	fields := map[any]bool{}
	for _, d := range Parameters() {
		fields[d.field(&p)] = true
	}
	if want := reflect.TypeFor[Params]().NumField(); len(fields) != want || len(table) != want {
		t.Errorf("%d rows describe %d of %d fields", len(table), len(fields), want)
	}
}

func TestBadValuesChangeNothing(t *testing.T) {
	for setting, want := range map[string]string{
		"kt=0": "from 0.001", "kt=NaN": "from 0.001", "kt=": "give a number", "shots=2.5": "whole number",
		"target=0,7": "with a point", "target=7": "from 0 to 1",
		"mode=custom": "choose from quantum", "jitter=maybe": "false, true", "round=3": `nearest is "rounds"`,
	} {
		p := Defaults()
		key, value, _ := strings.Cut(setting, "=")
		if err := p.Set(key, value); err == nil || !strings.Contains(err.Error(), want) || p != Defaults() {
			t.Errorf("%s: got %v, want an error about %q", setting, err, want)
		}
	}
	if err := (Params{}).Validate(); err == nil {
		t.Error("the zero Params are valid")
	}
}

func TestNudge(t *testing.T) {
	for _, c := range []struct {
		key   string
		steps int
		want  string
	}{
		{"target", -1, "0.75"}, {"target", 9, "1"}, {"start_t", -6, "0"}, {"shots", 2, "120"},
		{"jitter", 1, "false"}, {"mode", -1, "steered-pairwise"}, {"static_epsilon", 1, "2e-09"},
	} {
		p := Defaults()
		if err := p.Nudge(c.key, c.steps); err != nil || p.Get(c.key) != c.want {
			t.Errorf("%v gives %s, %v", c, p.Get(c.key), err)
		}
	}
}

func TestJSON(t *testing.T) {
	want := with("kt=0.30000000000000004 rounds=1000000 mode=blind jitter=off step_t=7°")
	var got Params
	if err := json.Unmarshal(must(json.Marshal(want)), &got); err != nil || got != want {
		t.Errorf("%v, with the differences %v", err, got.ChangesFrom(want))
	}
	if err := json.Unmarshal([]byte(`{"kt": 3}`), &got); err != nil || got != with("kt=3") {
		t.Errorf("missing keys do not take their defaults: %v", err)
	}
}

// Whatever Validate accepts must run, and give numbers that can be stored.
func TestEveryExtremeValueRuns(t *testing.T) {
	problem := family("ring:sk", 4)
	for _, mode := range []string{"interleaved", "pairflip", "steered", "annealing"} {
		for _, d := range table {
			for _, value := range append(d.Choices, formatNumber(d.Min), formatNumber(min(d.Max, 5000))) {
				p := with("seeds_per_round=2 eref_samples=9 anneal_gamma=on mode=" + mode)
				if p.Set(d.Key, value) != nil || p.Validate() != nil || p.StopAtGround {
					continue
				}
				s := must(New(problem, p, 1, Options{}))
				state := s.Start()
				for range 3 {
					r, err := s.Step(t.Context(), state, p)
					if err == nil {
						_, err = json.Marshal(r.Decision)
					}
					if err != nil {
						t.Fatalf("%s=%s: %v", d.Key, value, err)
					}
					state = r.After
				}
				s.Close()
			}
		}
	}
}

var update = flag.Bool("update", false, "rewrite the generated part of the docs")

func TestDocsListTheTable(t *testing.T) {
	var want, group string
	for _, d := range table {
		if d.Group != group {
			group = d.Group
			want += "\n## " + group + "\n\n| Key | Symbol | Default | Range | Live | Meaning |\n|---|---|---|---|---|---|\n"
		}
		ours, live := map[bool]string{true: " †"}[d.Ours], map[bool]string{false: "yes", true: "no"}[d.Restart]
		key := "`" + d.Key + "`"
		if d.Major {
			key = "**" + key + "**"
		}
		want += fmt.Sprintf("| %s | %s | %s%s%s | %s | %s | %s |\n",
			key, d.Symbol, d.Default, d.Unit, ours, d.Range(), live, d.Meaning)
	}
	checkGenerated(t, "../docs/parameters.md", want)
}

// checkGenerated compares the part of a page below its marker, or rewrites it.
func checkGenerated(t *testing.T, path, generated string) {
	t.Helper()
	const marker = "<!-- Generated below this line by go test ./search -update. -->\n"
	page := strings.ReplaceAll(string(must(os.ReadFile(path))), "\r\n", "\n")
	introduction, _, _ := strings.Cut(page, marker)
	if want := introduction + marker + generated; *update {
		if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if page != want {
		t.Errorf("%s is out of date; run go test ./search -update", path)
	}
}
