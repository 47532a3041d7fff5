package problemfile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
)

// BenchmarkRead shows that loading is linear: the MB/s of a format stay level as files grow.
func BenchmarkRead(b *testing.B) {
	for _, format := range []string{"qbsolv", "coo", "bqm", "bqpjson", "gset", "lp", "matrix"} {
		for _, n := range []int{140, 447, 1414} {
			b.Run(fmt.Sprintf("%s/couplings=%d", format, n*(n-1)/2), func(b *testing.B) {
				p, err := ising.Family{Graph: "complete", Model: "sk", N: n, Instance: 1}.Generate()
				if err != nil {
					b.Fatal(err)
				}
				var file strings.Builder
				if _, err := problemfile.Write(&file, p, strings.Replace(format, "gset", "mqlib", 1)); err != nil {
					b.Fatal(err)
				}
				b.SetBytes(int64(file.Len()))
				for b.Loop() {
					mustRead(b, file.String(), "--format "+format)
				}
			})
		}
	}
}

// BenchmarkPresolve fixes a chain of implications, one link at a time, beside a row that holds every variable.
func BenchmarkPresolve(b *testing.B) {
	for _, n := range []int{4000, 8000, 16000} {
		var sum, chain, names strings.Builder
		for i := range n {
			fmt.Fprintf(&sum, " + x%d", i)
			fmt.Fprintf(&chain, "x%d - x%d <= 0\n", n-i, n-i-1)
			fmt.Fprintf(&names, " x%d", i)
		}
		model := fmt.Sprintf("Minimize\ny\nst\n%s + y <= %d\n%sx%[2]d = 1\nBinaries\n%[4]s x%[2]d y\nEnd\n",
			&sum, n, &chain, &names)
		b.Run(fmt.Sprint("variables=", n), func(b *testing.B) {
			for b.Loop() {
				mustRead(b, model, "")
			}
		})
	}
}
