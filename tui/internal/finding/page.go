package finding

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
)

// markdown escapes what a name or a formula may hold.
var markdown = strings.NewReplacer(`\`, `\\`, "*", `\*`, "|", `\|`, "<", `\<`, "[", `\[`, "`", "\\`")

func (e *export) writePage(w io.Writer) error {
	var page strings.Builder
	paragraph := func(format string, args ...any) { fmt.Fprintf(&page, format+"\n\n", args...) }
	paragraph("# %s", markdown.Replace(e.Subject))
	paragraph("On %s: **%s**.", markdown.Replace(e.Scope()), e.Result)
	if e.Also != "" {
		paragraph("On the same runs: %s.", e.Also)
	}
	if e.Columns != nil {
		paragraph("![Each run and the paired differences](%s.svg)", figureName)
		paragraph("%s", e.table())
		paragraph("Each figure is a mean ± its standard error. In a pair, both searches have the same problem and "+
			"random seed. [%s](%[1]s) has every run.", runsFile)
	}
	if limits := e.limits(); limits != nil {
		paragraph("## Limits\n\n- %s", strings.Join(limits, "\n- "))
	}
	paragraph("## Settings")
	describe := func(contender int, file string, params search.Params) {
		label := markdown.Replace(e.Labels[contender])
		if e.files[file] != nil {
			label = fmt.Sprintf("[%s](%s)", label, file)
		}
		fmt.Fprintf(&page, "- %s: %s\n", strings.TrimSpace(e.Key+" "+label), Changes(params, "`"))
	}
	describe(e.Leader, settingsFile, e.Best)
	describe(e.Reference, baselineFile, e.Baseline)
	if page.WriteString("\n"); !e.problemLeft {
		paragraph("`qips --config %s` opens the first in the explorer.", settingsFile)
	}
	paragraph("## To repeat it\n\nIn this folder:\n\n```sh\n%s\n```", e.Command())
	fmt.Fprintf(&page, "This is the %s %s of qips, from %s.\n", e.Kind, e.ID, e.Time.Format("2006-01-02"))
	_, err := io.WriteString(w, page.String())
	return err
}

// Changes lists how some settings differ from the paper's, each between quotes.
func Changes(params search.Params, quote string) string {
	var list []string
	paper := Baseline(nil, params)
	if params.Engine.Approximate() {
		paper = search.Defaults()
	}
	for _, c := range params.ChangesFrom(paper) {
		list = append(list, quote+c.Key+"="+c.To+quote)
	}
	return cmp.Or(strings.Join(list, ", "), "the paper's settings")
}

func (e *export) table() string {
	rows := [][]string{{cmp.Or(e.Key, "settings")}, {"---"}}
	for _, c := range e.Columns {
		rows[0] = append(rows[0], c.title(), "paired difference")
		rows[1] = append(rows[1], "---", "---")
	}
	for i, label := range e.Labels {
		row := []string{markdown.Replace(label)}
		for _, c := range e.Columns {
			row = append(row, sweep.MeanOf(c.Values[i]).String(), sweep.MeanOf(c.Differences[i]).Signed())
		}
		rows = append(rows, row)
	}
	var lines []string
	for _, row := range rows {
		lines = append(lines, "| "+strings.Join(row, " | ")+" |")
	}
	return strings.Join(lines, "\n")
}

// limits are what a reader must know to weigh the claim.
func (e *export) limits() (limits []string) {
	add := func(applies bool, text string) {
		if applies {
			limits = append(limits, text)
		}
	}
	add(!e.Done, "It was stopped before its end. The command below finishes it.")
	add(e.OneInstance(), "It rests on one instance, and need not hold for the family.")
	add(e.ShortBudget() != "", "The searches were cut short, and what helps early need not help late.")
	add(e.Outcome == tune.Promising,
		"The gain may be the luck of the best of many. It has not been confirmed on fresh seeds.")
	add(e.Outcome == tune.NoDifference || e.Outcome == tune.TooEarly,
		"The test may be watched, so it needs over three standard errors, and many more with few pairs.")
	add(e.Truth == analysis.BestKnown, "The runs are scored against best-known states; lower ones may exist.")
	add(e.Approximate, "Some shots come from an approximate simulation.")
	add(e.problemLeft, "The problem is not in this folder: the store lacks it, and no file holds it any longer.")
	return limits
}
