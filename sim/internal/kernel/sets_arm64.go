//go:build !purego

package kernel

// Every arm64 processor has NEON. Its kernels leave prefetching and streaming to
// the hardware.
func vectorSets() []Set {
	return []Set{&vector{
		"neon", [...]rotation{rotate1NEON, rotate2NEON, rotate3NEON},
		generateNEON, multiplyNEON, normsNEON, squareNEON,
		contractNEON, contractMovingNEON,
	}}
}

func rotate1NEON(data, tan, ahead *float32, leg, groups int)
func rotate2NEON(data, tan, ahead *float32, leg, groups int)
func rotate3NEON(data, tan, ahead *float32, leg, groups int)
func generateNEON(dst, table, lanes, scalars, turn, outlet *float32, chunks, pieceMask, gap, stream int)
func multiplyNEON(data, table, lanes, scalars, ahead *float32, chunks int)
func normsNEON(dst, src *float32, run, runs int)
func squareNEON(dst, src, turn *float32, chunks int)
func contractNEON(dst, src, table *float32, rows *uint32, terms *int, rowCount, termCount int, scale float32) float32
func contractMovingNEON(dst, src, table *float32, rows *uint32, terms *int, rowCount, termCount int, scale float32) float32
