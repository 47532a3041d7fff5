//go:build interop

// These tests have other people's programs read what we write. .ci/peers installs them.

package problemfile_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
)

// python runs the Python that has a peer. dimod may need another than the rest.
func python(t *testing.T, peer string, input []byte, args ...string) []byte {
	t.Helper()
	cmd := exec.Command(cmp.Or(os.Getenv("PYTHON_"+strings.ToUpper(peer)), "python3"), args...)
	var complaint bytes.Buffer
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &complaint
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", peer, err, &complaint)
	}
	return output
}

func problemsForPeers(t *testing.T) map[string]*ising.Problem {
	spins, err := ising.Family{Graph: "3-rrg", Model: "sk", N: 800, Instance: 1}.Generate()
	if err != nil {
		t.Fatal(err)
	}
	return map[string]*ising.Problem{
		"800 spins": spins,
		"integers and slack": mustRead(t, lines("Maximize / 7 chairs + 11 tables + [ - 2 tables^2 ]/2 + 4.5 / Subject To / "+
			"wood: 3 chairs + 5 tables <= 26 / Bounds / 2 <= chairs <= 6 / tables <= 5 / Generals / chairs tables / End"), ""),
		"labels like keywords": mustRead(t, `({("info", "nancy"): 2, ("subject", "end"): -3, ("e1", "e1"): 1, `+
			`("bin", "max"): 0.5, ("free", "st"): -1, ("unused", "unused"): 0}, 7)`, ""),
		"tiny": mustRead(t, `{(0, 0): 1.25e-7, (0, 1): -3.5e-9, (1, 2): 2e-8}`, ""),
		"huge": mustRead(t, `{(0, 0): 1.5e14, (0, 1): -3e13, (3, 7): 2e12}`, ""),
	}
}

func TestWrittenFilesOnPeers(t *testing.T) {
	for name, p := range problemsForPeers(t) {
		for _, c := range []struct {
			peer, format, file string
			constant           bool // the format holds one
		}{
			{"highs", "lp", "p.lp", true}, {"dimod", "lp", "p.lp", true}, {"dimod", "bqm", "p.json", true},
			{"dimod", "coo", "p.coo", false}, {"pandas", "matrix", "p.csv", false},
		} {
			t.Run(name+"/"+c.format+" on "+c.peer, func(t *testing.T) {
				t.Parallel()
				var text bytes.Buffer
				path := filepath.Join(t.TempDir(), c.file)
				_, err := problemfile.WriteAs(&text, path, p, c.format)
				if err = cmp.Or(err, os.WriteFile(path, text.Bytes(), 0o666)); err != nil {
					t.Fatal(err)
				}
				states, want := randomStates(p)
				var got []float64
				if err := json.Unmarshal(python(t, c.peer, states, "testdata/peer.py", c.peer, path), &got); err != nil {
					t.Fatal(err)
				}
				shift, scale := 0.0, 0.0
				if !c.constant {
					shift = got[0] - want[0]
				}
				for _, value := range want {
					scale = max(scale, math.Abs(value))
				}
				for i := range want {
					if !(math.Abs(got[i]-shift-want[i]) <= 1e-12*scale) {
						t.Fatalf("state %d has %v, want %v, in\n%.400s", i, got[i]-shift, want[i], &text)
					}
				}
			})
		}
	}
}

// randomStates returns states as JSON, and their objectives with the sign that makes the best the least.
func randomStates(p *ising.Problem) (states []byte, objectives []float64) {
	rng, rows := rand.New(rand.NewPCG(1, 1)), make([][]int, 40)
	for i := range rows {
		var text []byte
		for range p.N() {
			bit := rng.IntN(2)
			rows[i], text = append(rows[i], bit), append(text, '0'+byte(bit))
		}
		bits, _ := ising.ParseBits(string(text))
		objective := p.ValueAt(p.Model().Energy(bits))
		if p.Objective.Sense == ising.Maximize {
			objective = -objective
		}
		objectives = append(objectives, objective)
	}
	states, _ = json.Marshal(rows)
	return states, objectives
}

func TestSolutionsOnPandas(t *testing.T) {
	p := mustRead(t, lines("Maximize / 5 ann + 7 bob + 6 cy / st / ann + bob + cy = 1 / Binaries / ann bob cy / End"), "")
	var text bytes.Buffer
	if err := (problemfile.Solutions{Problem: p, States: optima(p)}).WriteCSV(&text); err != nil {
		t.Fatal(err)
	}
	const script = `import sys, pandas; print(*pandas.read_csv(sys.stdin, dtype={"bits": str}).loc[0, ["objective", "bits", "bob"]])`
	if got := string(python(t, "pandas", text.Bytes(), "-c", script)); got != "7 010 1\n" {
		t.Errorf("pandas reads %q", got)
	}
}
