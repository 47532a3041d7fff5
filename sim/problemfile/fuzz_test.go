package problemfile_test

import (
	"errors"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/qips-explorer/qips/sim/problemfile"
)

var seeds = map[string]string{
	"":         "Title / 3 / 0;1 / 1;2",
	"qbsolv":   "c offset 1 / p qubo 0 3 1 1 / 0 0 -2 / 0 1 3e0",
	"coo":      "# vartype=SPIN / u,v,w / a,a,1 / \"a\",b,-2.5",
	"bqm":      bqm,
	"bqpjson":  bqpjson,
	"gset":     lookAlike,
	"mqlib":    lookAlike,
	"orlib":    "2 / 2 1 / 1 1 5 / 2 1 / 1 2 -1",
	"biqmac":   lookAlike,
	"qs":       "# ObjectiveOffset 3 / " + lookAlike,
	"dimacs":   "c x / p edge 3 2 / n 1 2 / e 1 2 / e 2 1",
	"lp":       "Max / o: 3 a - k + [ 8 a*b - a^2 ]/2 + 1 / st / c: 0.5 a + b = 1 / Bounds / k = 1 / 0 <= b <= 1 / Bin / a / Gen / b / End",
	"matrix":   "T / ,a,b / a,-2,1.5 / b,,-3",
	"literal":  "h = {'a': 1} / J = defaultdict(float, {('a', (0, 1)): np.float64(2)}) / offset = 1",
	"pauli":    "0.5 * IZZ / - (1+0j) [Z0]",
	"npy":      "\x93NUMPY\x01\x00\x37\x00{'descr':'|i1','fortran_order':False,'shape':(2,2),} \n\xff\x02\x00",
	"mtx":      "%%MatrixMarket matrix array real symmetric / 2 2 / -1 / 2 / 3",
	"gml":      `graph [ node [ id 0 label "a" ] node [ id 1 ] edge [ source 0 target 1 weight 2 ] ]`,
	"graphml":  `<graphml><graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></graphml>`,
	"edgelist": "3 / 0 1 {'weight': 3} / 1 2 {}",

	"polynomial": "2*Binary('x')*(y - 1) + (x + y)**2 / - 3",
}

// FuzzRead runs one format at a time with, say, FORMAT=lp go test -fuzz Read.
func FuzzRead(f *testing.F) {
	only, chosen := os.LookupEnv("FORMAT")
	for format, text := range seeds {
		if !chosen || format == only {
			f.Add(format, lines(text))
		}
	}
	f.Add("bqm", `"`)                         // JSON that ends inside its first token
	f.Add("coo", "# vartype=SPIN\n0 1 1e308") // a weight that overflows in bits
	f.Fuzz(func(t *testing.T, format, text string) {
		if chosen {
			format = only
		}
		mustReadOrRefuse(t, format, text)
	})
}

// A slip of one byte reaches the faults deep inside a format, which random text seldom does.
func TestEverySlipIsReadOrRefused(t *testing.T) {
	others := []string{
		`Minimize / o: - a / \* constant term = 2 *\ / Binaries / a / End`,
		`{"layers": 1} / 1 2 3`,
		"2 2 1 / 2 1 1",
		"\x93NUMPY\x01\x00\x02\x00\x80\x80\x00\x00",
	}
	for _, format := range slices.Sorted(maps.Keys(seeds)) {
		texts := []string{seeds[format]}
		if format == "" {
			texts = append(texts, others...)
		}
		for _, text := range texts {
			text = lines(text)
			for at := range len(text) {
				for _, slip := range []string{"", "x", "0", "\n", `"`, "("} {
					mustReadOrRefuse(t, "", text[:at]+slip+text[at+1:])
				}
				mustReadOrRefuse(t, format, text[:at])
			}
		}
	}
}

func mustReadOrRefuse(t *testing.T, format, text string) {
	p, err := problemfile.Read(strings.NewReader(text), "in", problemfile.Options{Format: format})
	if err != nil {
		mustBePrintable(t, err.Error())
		mustOfferNoDeadEnd(t, text, err)
		return
	}
	mustBePrintable(t, strings.Join(slices.Concat(p.Labels, p.Notes), " "))
	if p.N() > 100 {
		return
	}
	for _, to := range []string{"bqm", "lp", "matrix"} {
		var file strings.Builder
		if _, err := problemfile.Write(&file, p, to); err != nil {
			continue // a weight too large to convert
		}
		if back := mustRead(t, file.String(), "--format "+to); back.N() != p.N() {
			t.Fatalf("%d variables came back from %s as %d", p.N(), to, back.N())
		}
	}
}

func mustOfferNoDeadEnd(t *testing.T, text string, err error) {
	question, asks := errors.AsType[*problemfile.AmbiguousError](err)
	for i := 0; asks && i < len(question.Candidates); i++ {
		choice := question.Candidates[i].Options
		if _, err := problemfile.Read(strings.NewReader(text), "in", choice); err != nil {
			t.Errorf("%q is offered with %s, and then refused: %v", text, choice.Flags(), err)
		}
	}
}

func mustBePrintable(t *testing.T, text string) {
	if strings.ContainsFunc(text, unicode.IsControl) || !utf8.ValidString(text) {
		t.Fatalf("%q is not printable", text)
	}
}
