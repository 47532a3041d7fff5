package cli

import (
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/search/safefile"
)

// protectInputs keeps a command from writing over any file that its command line gives it to read.
func protectInputs(cmd *cobra.Command, args []string) {
	paths := slices.Clone(args)
	for _, name := range []string{"config", "baseline", "theme", "read", "start"} {
		if flag := cmd.Flag(name); flag != nil && flag.Changed {
			paths = append(paths, flag.Value.String())
		}
	}
	if flag := cmd.Flag("sampler"); flag != nil { // its script
		for word := range strings.FieldsSeq(flag.Value.String()) {
			paths = append(paths, strings.Trim(word, `"';`))
		}
	}
	for _, path := range paths {
		protect(path)
	}
}

// protect takes - for standard input, which may come from a file.
func protect(path string) {
	info, err := os.Stat(path)
	if path == "-" {
		path = "standard input"
		info, err = os.Stdin.Stat()
	}
	if err == nil {
		safefile.Protect(path, info)
	}
}
