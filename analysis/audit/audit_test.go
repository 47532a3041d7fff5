package audit_test

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/audit"
	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/analysis/internal/runtest"
	"github.com/qips-explorer/qips/search"
)

func audited(t *testing.T, text string, p search.Params) *audit.Report {
	t.Helper()
	trace, err := audit.ReadCSV(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	report, err := trace.Audit(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestOurOwnRunsAgree(t *testing.T) {
	for i, settings := range []string{
		"", "mode=steered", "mode=interleaved", "mode=classical", "mode=annealing", "mode=quantum-classical shots=37",
		"anneal_kt=true anneal_gamma=true", "fixed_seed=true fixed_deviations=true jitter=false", "tie_v=false kt=2000",
		"target=1 start_s=0.3 s_noise=0", "seeds_per_round=150 rounds=1 frontier_depth=1",
		"frontier_depth=1 seeds_per_round=3 target_size=1 rounds=30 step_w=180",
		"rule_accept=qualified?1:paper rule_seed=place+100*uses rule_jitter=paper/2 rule_gamma=1+uniform",
		"rule_accept=1 rule_step=1 rule_t=min(1,t_before*exp(0.5*(0.75-n_unique/shots)))",
		"rule_energy=paper+e_seed rule_qualify=n_seed>20 rule_step=paper*0.99+s_gain/1000",
		`rule_proposer=since_contracted>1?"classical":"quantum" rule_t=proposer=="quantum"?paper:0.3`,
	} {
		problem := runtest.Family(t, either(i%6 == 2, 8, 5+i%6), i+1)
		changes := []search.Setting{
			{Circuit: 30, Key: "well_quartic", Value: "3000"}, {Circuit: 41, Key: "s_min", Value: "1.5"},
			{Circuit: 41, Key: "frontier_depth", Value: "7"}, {Circuit: 60, Key: "rule_accept", Value: "delta_e <= 0 ? 1 : paper"},
		}
		records := runtest.Records(t, problem, uint64(i), settings, changes[:i%2*len(changes)]...)
		p, trace := *records[0].Before.Params, new(audit.Trace)
		for _, r := range records {
			trace.Add(problem, r)
		}
		var text bytes.Buffer
		report, err := trace.Audit(t.Context(), p)
		if err != nil || field.WriteCSV(&text, problem, slices.Values(records)) != nil {
			t.Fatal(settings, err)
		}
		for _, r := range []*audit.Report{report, audited(t, text.String(), p)} {
			if len(r.Fields) > 0 || r.Notes != nil || settings == "" && len(r.Unchecked)+len(r.Lacking) > 0 {
				t.Errorf("%q: %+v", settings, *r)
			}
		}
	}
}

func TestASoundPortAgreesWhateverItsColumnsAndRounding(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 40 {
		columns := slices.DeleteFunc(slices.Clone(everyColumn), func(name string) bool {
			return i >= 5 && name != "qualified" && name != "f_qip" && rng.IntN(3) == 0
		})
		format := []string{"%v", "%.2f", "%.4f", "%.3g", "%.5e"}[i%5]
		if r := audited(t, port(uint64(i), 200, "", format, columns...), search.Defaults()); len(r.Fields) > 0 {
			t.Errorf("%s of %v: %+v", format, columns, r.Fields)
		}
	}
}

func TestASlipIsFoundAndNamed(t *testing.T) {
	for _, c := range []struct{ slip, columns, field, kind, text string }{
		{"gain degrees", "", "s", "degrees", "s_gain"},
		{"trial degrees", "", "t", "degrees", "step_t"},
		{"gamma degrees", "", "gamma1", "degrees", "angle_a"},
		{"step sign", "", "s", "sign", "target − f_qip"},
		{"verdict sign", "", "p_accept", "sign", "exp(delta_e/kt)"},
		{"stale rate", "", "s", "order", "f_qip_before"},
		{"logged early", "", "f_qip", "order", ""},
		{"memory", "", "f_qip", "constant", "rate_memory = 0.9,"},
		{"quartic", "", "e_qip", "constant", "well_quartic = 700,"},
		{"contraction", "", "t_retained", "constant", "t_contract = 0.8,"},
		{"no noise", "", "s", "constant", "s_noise"},
		{"hot", "", "p_accept", "constant", "kt = 200,"},
		{"layers", "", "gamma1", "formula", "1 − w"},
		{"always rescored", "", "e_retained", "formula", "always true"},
		{"both rates", "", "f_jit", "formula", "always true"},
		{"no step size", "", "t", "formula", "sin²(a_before + step_t·Z_t)"},
		{"upper limit", "", "qualified", "formula", "n_seed ≤ seed_high"},
		{"clipped", "", "w", "", ""},
		{"one draw", "", "w", "", ""},
		{"uniform seeds", "", "seed_place", "", ""},
		// Only statistics can show these.
		{"greedy", "n_seed n_unique accepted", "accepted", "constant", "kt left out, or 0"},
		{"hot", "n_seed n_unique accepted", "accepted", "constant", "kt"},
		{"step sign", "n_seed n_unique s", "s", "sign", ""},
	} {
		columns := either(c.columns == "", everyColumn, strings.Fields(c.columns))
		r := audited(t, port(3, 300, c.slip, "%.6g", columns...), search.Defaults())
		if len(r.Fields) == 0 || r.Fields[0].Field != c.field {
			t.Errorf("%s: %+v", c.slip, r.Fields)
			continue
		}
		slip := r.Fields[0].Slip
		if c.kind != "" && (slip == nil || slip.Kind != c.kind || !strings.Contains(slip.Text, c.text)) {
			t.Errorf("%s is taken for %+v", c.slip, slip)
		}
	}
}

var randomRuns = flag.Int("runs", 12, "runs with random settings")

// Any settings, changed at any time, must leave a run of our own in agreement, however its table is rounded.
func TestRandomSettingsAgree(t *testing.T) {
	parameters := slices.DeleteFunc(search.Parameters(), func(d search.Parameter) bool {
		return d.Formula || slices.Contains([]string{"rounds", "engine", "policy", "stop_at_ground"}, d.Key)
	})
	for seed := range uint64(*randomRuns) {
		rng, p := rand.New(rand.NewPCG(seed, 2)), search.Defaults()
		p.Rounds = 4
		nudged := func(p search.Params, live bool) search.Params {
			d, other := parameters[rng.IntN(len(parameters))], p
			if other.Nudge(d.Key, rng.IntN(21)-10) != nil || other.Validate() != nil || live && other.CanFollow(p) != nil {
				return p
			}
			return other
		}
		for range 12 {
			p = nudged(p, false)
		}
		problem := runtest.Family(t, either(seed%6 == 2, 8, 5+int(seed%5)), int(seed)+1)
		s, err := search.New(problem, p, seed, search.Options{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		var records []*search.Record
		for state, now := s.Start(), p; state.Stop(now) == search.Running && state.Circuit < 100; {
			if rng.IntN(8) == 0 {
				now = nudged(now, true)
			}
			r, err := s.Step(t.Context(), state, now)
			if err != nil {
				t.Fatal(err)
			}
			records, state = append(records, r), r.After
		}
		s.Close()
		var text bytes.Buffer
		if err := field.WriteCSV(&text, problem, slices.Values(records)); err != nil {
			t.Fatal(err)
		}
		format := []string{"%v", "%.3f", "%.4g"}[seed%3]
		rounded := regexp.MustCompile(`,-?\d+(\.\d+)?e-\d+|,-?\d+\.\d+`).ReplaceAllStringFunc(text.String(), func(cell string) string {
			x, _ := strconv.ParseFloat(cell[1:], 64)
			return "," + fmt.Sprintf(format, x)
		})
		if r := audited(t, rounded, p); len(r.Fields) > 0 {
			t.Errorf("seed %d, %s, %v, %v: %+v", seed, format, p.ChangesFrom(search.Defaults()), search.ScheduleOf(records), r.Fields[0])
		}
	}
}

func TestALateSlipIsTriedUnderTheChangesBeforeIt(t *testing.T) {
	text := "changes,n_seed,n_unique,qualified\nseed_min=0.2,40,36,1\n" + strings.Repeat(",40,36,1\n,19,36,0\n", 600) + ",20,36,0\n"
	r := audited(t, text, search.Defaults())
	if len(r.All) != 1 || r.Fields[0].Circuit != 1202 || r.Fields[0].Slip == nil ||
		!strings.Contains(r.Fields[0].Slip.Text, "n_seed > seed_low") {
		t.Errorf("got %+v", r.Fields)
	}
}

func BenchmarkAudit(b *testing.B) {
	text := port(1, 10_000, "", "%.4f", everyColumn...)
	for b.Loop() {
		trace, _ := audit.ReadCSV(strings.NewReader(text))
		if _, err := trace.Audit(b.Context(), search.Defaults()); err != nil {
			b.Fatal(err)
		}
	}
}
