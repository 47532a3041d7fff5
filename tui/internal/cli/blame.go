package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// blamed is what --blame adds to a verdict.
type blamed struct {
	Blame []share `json:"blame,omitzero"`
	// BlameMeasure is that of the shares: the verdict's, or alarmShare.
	BlameMeasure string `json:"blame_measure,omitzero"`
	BlameClaim   string `json:"blame_claim,omitzero"`
	BlamePairs   int    `json:"blame_pairs,omitzero"`

	shares tune.Shares
}

const alarmShare = "alarm_share"

type share struct {
	Key         string  `json:"key"`
	Mean        float64 `json:"mean"`
	SE          float64 `json:"se"`
	Alarms      float64 `json:"alarms"` // its part in the share of circuits with an alarm
	Responsible bool    `json:"responsible"`
}

func runBlame(cmd *cobra.Command, runner finding.Runner, q finding.Question, v tune.Verdict) (b blamed, err error) {
	bar, replicates := newProgressBar(), finding.BlameReplicates(v)
	defer bar.clear()
	b.shares, err = runner.Blame(cmd.Context(), q, v, func(s tune.Shares) {
		bar.show(float64(s.Difference.Runs)/float64(replicates), "putting the changes back")
	})
	if !b.shares.Done {
		return blamed{}, err // some orders are missing
	}
	b.Blame, b.BlameMeasure, b.BlamePairs = []share{}, b.shares.Measure.Key, b.shares.Difference.Runs
	b.BlameClaim = finding.Accusation(b.shares)
	for _, c := range b.shares.Changes {
		part := c.Difference
		if b.shares.ByAlarms {
			part, b.BlameMeasure = c.Alarms, alarmShare
		}
		b.Blame = append(b.Blame, share{c.Key, part.Mean, part.StdErr, c.Alarms.Mean, c.Responsible})
	}
	return b, err
}

func (b blamed) print(w sheet, q finding.Question) {
	if len(b.Blame) == 0 {
		return
	}
	w.paragraph("blame", b.BlameClaim)
	fmt.Fprintln(w)
	for _, line := range ui.Table("lrrr", q.ShareTable(b.shares)) {
		fmt.Fprintln(w, line)
	}
	w.paragraph("", finding.ShareLegend(b.shares))
	fmt.Fprintln(w)
}
