package ising_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/sim/ising"
)

func bits(t *testing.T, text string) ising.Bits {
	t.Helper()
	b, err := ising.ParseBits(text)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestBitsAgreeWithTheirText(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 7, 8, 9, 64, 65, 20_000} {
		a, b := ising.RandomBits(n, rng), ising.RandomBits(n, rng)
		textA, textB := a.String(), b.String()
		if a.Len() != n || len(textA) != n || bits(t, textA) != a {
			t.Fatalf("n=%d: %v does not survive printing", n, a)
		}
		var differ []int
		for i := range n {
			if one := textA[i] == '1'; a.At(i) != one || (a.Spin(i) == 1) != one || a.Spin(i)*a.Spin(i) != 1 {
				t.Fatalf("n=%d: variable %d is misread", n, i)
			}
			if textA[i] != textB[i] {
				differ = append(differ, i)
			}
		}
		if !slices.Equal(slices.Collect(a.Diff(b)), differ) || a.Flip(differ...) != b || a.String() != textA {
			t.Errorf("n=%d: Diff and Flip disagree with the text", n)
		}
		if a.Compare(b) != strings.Compare(textA, textB) {
			t.Errorf("n=%d: Compare disagrees with the text", n)
		}
	}
}

func TestIndexHasVariableZeroInItsLowestBit(t *testing.T) {
	b := ising.FromIndex(10, 0b1000000011)
	if b.String() != "1100000001" || b.Index() != 0b1000000011 {
		t.Errorf("got %v with index %b", b, b.Index())
	}
}

func TestParseBitsNamesTheBadCharacter(t *testing.T) {
	if _, err := ising.ParseBits("012"); err == nil || !strings.Contains(err.Error(), "character 3 is '2'") {
		t.Errorf("got %v", err)
	}
}
