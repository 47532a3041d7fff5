package problemfile_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/qips-explorer/qips/sim/problemfile"
)

// Three formats share this layout, so the caller has to choose.
func ExampleRead() {
	const text = "3 3\n1 2 -3\n1 3 2\n2 3 4\n"
	_, err := problemfile.Read(strings.NewReader(text), "triangle.txt", problemfile.Options{})
	ambiguous, ok := errors.AsType[*problemfile.AmbiguousError](err)
	if !ok {
		log.Fatal(err)
	}
	for _, candidate := range ambiguous.Candidates {
		fmt.Printf("%s: %s\n", candidate.Options.Format, candidate.Meaning)
	}

	problem, err := problemfile.Read(strings.NewReader(text), "triangle.txt", ambiguous.Candidates[2].Options)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := problemfile.Write(os.Stdout, problem, "qbsolv"); err != nil {
		log.Fatal(err)
	}
	// Output:
	// gset: a graph to cut
	// mqlib: a QUBO to maximise
	// biqmac: a QUBO to minimise
	// p qubo 0 3 0 3
	// 0 1 -6
	// 0 2 4
	// 1 2 8
}
