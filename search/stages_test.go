package search

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestTheStagesGiveEveryFieldOnceAndReadOnlyWhatExists(t *testing.T) {
	given, ruleKeys := map[string]int{}, []string{}
	for _, e := range equations() {
		for _, name := range e.Gives {
			given[name]++
		}
		if e.Rule != "" {
			ruleKeys = append(ruleKeys, e.Rule)
		}
	}
	for _, f := range fields {
		if given[f.Name] != 1 {
			t.Errorf("%d equations give %s", given[f.Name], f.Name)
		}
	}
	for _, e := range equations() {
		for _, name := range e.Reads {
			if given[name] == 0 && rules["rule_t"].find(name) < 0 && Defaults().Get(name) == "" {
				t.Errorf("%q reads the unknown %s", e.Text, name)
			}
		}
	}
	for number, key := range ruleKeys {
		var p Params
		if rules[key].value(&p).SetString("x"); p.formulas()[number] != "x" || rules[key].number != number {
			t.Errorf("%s is not rule %d everywhere", key, number)
		}
	}
	if len(ruleKeys) != len(rules) {
		t.Errorf("the stages have the rules %v", ruleKeys)
	}
}

func TestWorkedStagesShowEachRuleInThePapersPlace(t *testing.T) {
	s, records := runAll(t, family("sk", 10), withRules("rounds=1", allNine...), Options{})
	worked := func(r *Record) (text string) {
		for _, stage := range Stages() {
			for _, l := range stage.Worked(Row{r, s.problem}) {
				text += l.Wordings[0] + l.Result + "\n"
			}
		}
		return text
	}
	text := worked(records[5])
	for pair := range slices.Chunk(allNine, 2) {
		if !strings.Contains(text, pair[0]+" = "+pair[1]+" → ") {
			t.Errorf("%s is not in\n%s", pair[0], text)
		}
	}
	if strings.Contains(text, "exp(−ΔE") || strings.Contains(text, "well") {
		t.Errorf("the paper's arithmetic is still in\n%s", text)
	}
	if first := worked(records[0]); !strings.Contains(first, "stood in for rule_accept") {
		t.Errorf("the first circuit, which has no delta_e, reads\n%s", first)
	}
}

func TestWorkedNumbersHaveNoNegativeZeroAndStayShort(t *testing.T) {
	for x, want := range map[float64]string{-0.001: "+0.00", -0.25: "−0.25", 3: "+3.00", -2e99: "−2e+99", 1e100: "+1e+100"} {
		if got := decimal("%+.2f", x); got != want {
			t.Errorf("%v is written %s, want %s", x, got, want)
		}
	}
}

func TestDocsListTheStages(t *testing.T) {
	var page strings.Builder
	code := func(names []string) string { return "`" + strings.Join(names, "`, `") + "`" }
	page.WriteString("\n## Named rules\n\n| Name | Meaning | Formulas |\n|---|---|---|\n")
	for _, named := range AllNamedRules() {
		var formulas []string
		for _, d := range table {
			if text := named.Formulas[d.Key]; text != "" {
				formulas = append(formulas, d.Key+" = "+text)
			}
		}
		fmt.Fprintf(&page, "| `%s` | %s | %s |\n", named.Name, named.Meaning, code(formulas))
	}
	page.WriteString("\n## The stages\n\nZ is a standard normal draw and R a uniform one. " +
		"Fields are described under\n[debugging](debugging.md#fields).\n")
	for i, stage := range append([]Stage{opening}, stages...) {
		fmt.Fprintf(&page, "\n### %d. %s%s\n\n%s\n\n| Equation | Gives | Rule |\n|---|---|---|\n",
			i, strings.ToUpper(stage.Name[:1]), stage.Name[1:], stage.Sentence)
		for _, e := range stage.Equations {
			var rule string
			if r := rules[e.Rule]; r != nil {
				rule = fmt.Sprintf("**`%s`**: %s It gives %s.", r.Key, r.Meaning, r.resultRange())
			}
			var lines []string
			for _, c := range e.clauses {
				if !c.variant {
					lines = append(lines, strings.TrimSuffix(c.String()+" ("+c.remark+")", " ()"))
				}
			}
			text := strings.ReplaceAll(strings.Join(lines, "<br>"), "|", `\|`)
			fmt.Fprintf(&page, "| %s | %s | %s |\n", text, strings.ReplaceAll(code(e.Gives), "``", ""), rule)
		}
	}
	checkGenerated(t, "../docs/rules.md", page.String())
}
