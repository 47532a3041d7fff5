package cli

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/search/safefile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
)

// convertFlags write a problem in another format.
type convertFlags struct{ path, format string }

// formatsByExtension stand in for --to.
var formatsByExtension = map[string]string{
	".qubo": "qbsolv", ".coo": "coo", ".json": "bqm", ".sparse": "biqmac", ".qs": "qs", ".lp": "lp", ".csv": "matrix",
}

func extensionOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

func (f *convertFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.path, "write", "", "convert the problem into this `file` (- is standard output)")
	choiceFlag(cmd, &f.format, "to", "", "`format` to write, where the extension does not tell", problemfile.WritableFormats())
}

// check settles the format, and fails before any long work.
func (f *convertFlags) check(cmd *cobra.Command, force bool) error {
	if firstChanged(cmd.Flags(), "write", "to") == "" {
		return nil
	}
	formats, extension := problemfile.WritableFormats(), extensionOf(f.path)
	f.format = cmp.Or(strings.ToLower(f.format), formatsByExtension[extension])
	switch rival := firstChanged(cmd.Flags(), "json", "top", "solutions"); {
	case f.path == "":
		return badInputf("there is no file to convert into; give --write PATH, or --write - for standard output")
	case extension == ".gz" || extension == ".xz":
		return badInputf("--write does not compress; leave %s off the name, or pipe --write - into a compressor", extension)
	case f.format == "":
		return badInputf("the name %s does not tell the format; add --to with one of %s", f.path, strings.Join(formats, ", "))
	case !slices.Contains(formats, f.format):
		return badInputf("--to cannot write %q; choose %s", f.format, strings.Join(formats, ", "))
	case f.path == "-" && rival != "":
		return badInputf("--write - prints the problem and nothing else; drop --%s, or write to a file", rival)
	case f.path == "-":
		return nil
	case cmd.Flags().Changed("solutions") && safefile.Same(f.path, cmd.Flag("solutions").Value.String()):
		return badInputf("--write and --solutions both name %s; give each its own file", f.path)
	}
	return badInput(safefile.Check(f.path, force))
}

// A conversion says what was written, and what that changed or lost.
type conversion struct {
	Path   string   `json:"path"`
	Format string   `json:"format"`
	Notes  []string `json:"notes"`
}

// write returns nil if no conversion was asked for.
func (f *convertFlags) write(problem *ising.Problem, force bool) (*conversion, error) {
	if f.path == "" {
		return nil, nil
	}
	c := &conversion{f.path, f.format, []string{}}
	return c, writeFile(f.path, force, func(w io.Writer) error {
		notes, err := problemfile.WriteAs(w, f.path, problem, f.format)
		c.Notes = append(c.Notes, notes...)
		return err
	})
}

// pipe keeps standard output for the problem, and sends the notes to standard error.
func (f *convertFlags) pipe(cmd *cobra.Command, problem *ising.Problem) error {
	notes, err := problemfile.WriteAs(cmd.OutOrStdout(), f.path, problem, f.format)
	for _, note := range slices.Concat(problem.Notes, notes) {
		fmt.Fprintln(cmd.ErrOrStderr(), "qips:", note)
	}
	return err
}
