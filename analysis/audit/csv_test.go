package audit_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/qips-explorer/qips/analysis/audit"
	"github.com/qips-explorer/qips/search"
)

// Worked out on paper. f_qip is 0.95·0.8 + 0.05 = 0.81, then 0.7695 and 0.781025; the third should be accepted.
const small = `circuit,n_seed,n_unique,qualified,f_qip,e_qip,p_accept,draw,accepted
1,40,36,true,0.81,0,1,0.5,true
2,5,80,false,0.7695,396.89,0,0.25,false
3,40,36,true,0.781,0,1,0.75,false
`

func TestEveryStyleOfFileIsReadAlike(t *testing.T) {
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(small) }
	lines := strings.Split(strings.TrimSpace(small), "\n")
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	zipper.Write([]byte(small))
	zipper.Close()
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(replace(",", "\t"))) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, text := range map[string]string{
		"plain":    small,
		"pandas":   "," + replace("true", "True", "false", "False", "\n1,", "\n0,1,", "\n2,5,", "\n1,2,5.0,", "\n3,", "\n2,3,"),
		"German":   "\ufeffsep=;\r\n" + replace(",", ";", ".", ",", "true", "WAHR", "false", "FALSCH", "\n", ";\r\n"),
		"quoted":   regexp.MustCompile(`[\w.]+`).ReplaceAllString(small, `"$0"`),
		"per cent": replace("0.25", "25%", "0.75", "75%", "0.5,", "50%,"),
		"savetxt":  "# " + replace(",", "  ", "true", "1.000e+00", "false", "0.000e+00"),
		"titled":   "# my port\nResults of the run\n" + replace("n_seed", " N Seed") + ",,,,,,,,\n",
		"shuffled": strings.Join([]string{lines[0], lines[3], lines[1], lines[2]}, "\n"),
		"cut":      small + "4,40",
		"gzip":     packed.String(),
		"UTF-16":   string(wide),
	} {
		r := audited(t, text, search.Defaults())
		if len(r.All) != 1 || r.Circuits != 3 {
			t.Errorf("%s: %+v", name, *r)
		} else if d := r.All[0]; d.Circuit != 3 || d.Field != "accepted" || d.Expected != true || d.Got != false {
			t.Errorf("%s: %+v", name, d)
		}
	}
}

func TestBadFilesAreRefusedWithTheirCause(t *testing.T) {
	for text, cause := range map[string]string{
		"":                                "no line at its top names a column",
		"a,b\n1,2\n":                      "no line at its top names a column",
		"n_seed,f_qip\n":                  "no circuits",
		"n_seed,n_seed\n1,2\n":            "two columns called n_seed",
		"n_seed,s\n1\n2,3\n":              "line 2 has 1 cells",
		"n_seed,s\n1,0,5\n":               "line 2 has 3 cells",
		"n_seed,s\n1,x\n":                 `line 2: s is "x", which is no number`,
		"n_seed,s\n1.5,1\n":               "no whole number",
		"accepted,s\n2,1\n":               "neither true nor false",
		"circuit,s\n1,1\n,1\n":            "line 3 has no circuit",
		"proposer,s\nquantum!,1\n":        "no proposer",
		"changes,n_seed\nkt,1\n":          "changes are written as",
		"changes,n_seed\nkt=-1,1\n":       "the change at circuit 1",
		"best,joined\n1,2\n":              "nothing can be checked",
		"n_seed,s\n1,1\n\x00\x01\x02\xff": "binary",
	} {
		trace, err := audit.ReadCSV(strings.NewReader(text))
		if err == nil {
			_, err = trace.Audit(t.Context(), search.Defaults())
		}
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q gave %v, want %s", text, err, cause)
		}
	}
}

func TestRoundingHidesNoMoreThanItMust(t *testing.T) {
	const heading = "n_seed,n_unique,e_qip\n10,61,88.62\n5,80,396.9\n70,11,132.4\n"
	for last, agrees := range map[string]bool{
		"0,100,2091": true, "0,100,2091.0": true, "0,100,2.091e3": true, `0,100,"2,090.69"`: true,
		"0,100,2090": false, "0,100,2090.6": false, "10,61,88.61": false,
	} {
		if r := audited(t, heading+last, search.Defaults()); (len(r.All) == 0) != agrees {
			t.Errorf("%s: %+v", last, r.All)
		}
	}
	greedy := "e_qip,p_accept,accepted\n1.5,1.0,True\n20.5,0.0,False\n"
	if r := audited(t, greedy, search.Defaults()); len(r.All) != 1 || r.All[0].Field != "p_accept" {
		t.Errorf("a chance of 0.39 passes for 0: %+v", r.All)
	}
}

func TestTheReportSaysWhatItCouldNotCheck(t *testing.T) {
	r := audited(t, port(1, 50, "start", "%.4f", "circuit", "qualified", "f_qip", "s", "t", "gamma1", "mine"), search.Defaults())
	notes := strings.Join(r.Notes, " ")
	if len(r.Fields) > 0 || !strings.Contains(notes, "f_qip differs only in the first circuit") || !strings.Contains(notes, `"mine"`) ||
		!slices.Contains(r.Unchecked, "correct") || slices.Contains(r.Unchecked, "qualify") ||
		!slices.Equal(r.Taken, []string{"circuit", "qualified", "gamma1"}) || !slices.Contains(r.Lacking, "w") {
		t.Errorf("got %+v", *r)
	}
}

// Rows chosen by their values would fail any test of their statistics.
func TestMissingRowsAndSeveralRunsAgree(t *testing.T) {
	lines := strings.SplitAfter(port(1, 300, "", "%v", everyColumn...), "\n")
	draw := slices.Index(everyColumn, "draw")
	filtered := slices.DeleteFunc(slices.Clone(lines), func(line string) bool {
		return line != "" && line != lines[0] && strings.Split(line, ",")[draw] > "0.3"
	})
	fromZero := regexp.MustCompile(`(?m)^\d+`).ReplaceAllStringFunc(strings.Join(lines, ""), func(number string) string {
		circuit, _ := strconv.Atoi(number)
		return strconv.Itoa(circuit - 1)
	})
	for name, text := range map[string]string{
		"low draws only": strings.Join(filtered, ""), "the end": lines[0] + strings.Join(lines[133:], ""),
		"twice": strings.Join(lines, "") + port(2, 100, "", "%v", everyColumn...), "from 0": fromZero,
	} {
		if r := audited(t, text, search.Defaults()); len(r.Fields) > 0 || !slices.Contains(r.Checked, "f_qip") {
			t.Errorf("%s: %+v", name, r.Fields)
		}
	}
}

func FuzzAudit(f *testing.F) {
	f.Add(small)
	f.Add("changes,s,t,shots,seed_place\nseeds_per_round=3 rule_step=uniform,1e308,-4,0,0\n,1e-320,2,7,99999")
	f.Fuzz(func(t *testing.T, text string) {
		if trace, err := audit.ReadCSV(strings.NewReader(text)); err == nil {
			ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond) // the search for slips is long
			defer cancel()
			r, _ := trace.Audit(ctx, search.Defaults())
			if _, err := json.Marshal(r); err != nil {
				t.Error(err)
			}
		}
	})
}
