//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

//go:generate go run -C gen . -out ../x86_amd64.s -stubs ../x86_amd64.go -pkg kernel

func vectorSets() (sets []Set) {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil
	}
	if cpu.X86.HasAVX512F {
		sets = append(sets, &vector{
			"avx512", [...]rotation{rotate1AVX512, rotate2AVX512, rotate3AVX512},
			generateAVX512, multiplyAVX512, normsAVX512, squareAVX512,
			contractAVX512, contractMovingAVX512,
		})
	}
	return append(sets, &vector{
		"avx2", [...]rotation{rotate1AVX2, rotate2AVX2, rotate3AVX2},
		generateAVX2, multiplyAVX2, normsAVX2, squareAVX2,
		contractAVX2, contractMovingAVX2,
	})
}
