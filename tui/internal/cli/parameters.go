package cli

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/search"
)

func parametersCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "parameters",
		Short:   "List the keys of --set, with their defaults and ranges",
		Example: "  qips parameters | grep jitter",
		Args:    noArguments,
		RunE:    func(cmd *cobra.Command, _ []string) error { return printParameters(cmd.OutOrStdout()) },
	}
}

func printParameters(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	group := ""
	for i, d := range search.Parameters() {
		if d.Group != group {
			if group = d.Group; i > 0 {
				fmt.Fprintln(w)
			}
			fmt.Fprintln(w, group)
		}
		fmt.Fprintf(w, "  %s=%s\t%s (%s)\n", d.Key, d.Default, d.Meaning, d.Range())
	}
	return w.Flush()
}
