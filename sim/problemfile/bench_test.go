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
