// Release writes what an archive holds beside the program: completions, man pages and third-party notices.
// GoReleaser runs it with the version and the folder to fill.
package main

import (
	"errors"
	"log"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"

	_ "github.com/qips-explorer/qips/tui"
	"github.com/qips-explorer/qips/tui/internal/cli"
	"github.com/qips-explorer/qips/tui/internal/launch"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: release VERSION FOLDER")
	}
	version, folder := os.Args[1], os.Args[2]
	root := cli.NewRoot(launch.Explorer{Screens: launch.ScreenNames()})
	err := errors.Join(
		writeCompletions(root, filepath.Join(folder, "completions")),
		writeManPages(root, version, filepath.Join(folder, "man", "man1")),
		writeNotices(filepath.Join(folder, "THIRD-PARTY-NOTICES.txt")),
	)
	if err != nil {
		log.Fatal(err)
	}
}

func writeCompletions(root *cobra.Command, folder string) error {
	return errors.Join(
		os.MkdirAll(folder, 0o777),
		root.GenBashCompletionFileV2(filepath.Join(folder, "qips.bash"), true),
		root.GenZshCompletionFile(filepath.Join(folder, "_qips")),
		root.GenFishCompletionFile(filepath.Join(folder, "qips.fish"), true),
		root.GenPowerShellCompletionFileWithDesc(filepath.Join(folder, "qips.ps1")),
	)
}

func writeManPages(root *cobra.Command, version, folder string) error {
	completion, _, err := root.Find([]string{"completion"})
	completion.Hidden, root.DisableAutoGenTag = true, true
	header := &doc.GenManHeader{Source: "qips " + version, Manual: "qips"}
	return errors.Join(err, os.MkdirAll(folder, 0o777), doc.GenManTree(root, header, folder))
}
