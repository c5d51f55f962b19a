//go:build cgo

package main

import (
	"testing"
	"unsafe"
)

// A test cannot import C, so it takes C's types from the functions' signatures.
func demapAllocations[Name, Constellation, Options, Demapper, Sample, LLR any, Size ~uint32 | ~uint64, Variance ~float32, Status ~int32](
	t *testing.T,
	named func(*Name, *Constellation) Status,
	newDemapper func(Constellation, *Options, *Demapper) Status,
	demap func(Demapper, *Sample, *Sample, Size, Variance, *LLR, Size) Status,
) float64 {
	const symbols = 121
	var (
		c       Constellation
		d       Demapper
		samples [2 * symbols]Sample
		llr     [4 * symbols]LLR
	)
	if named((*Name)(unsafe.Pointer(unsafe.StringData("16qam\x00"))), &c) != 0 || newDemapper(c, nil, &d) != 0 {
		t.Fatal("there is no demapper")
	}
	return testing.AllocsPerRun(10, func() {
		if status := demap(d, &samples[0], &samples[0], symbols, 1, &llr[0], Size(len(llr))); status != 0 {
			t.Fatalf("status %d", status)
		}
	})
}

func TestDemappingAllocatesNothing(t *testing.T) {
	floats := demapAllocations(t, ldpc_constellation_named, ldpc_demapper_new, ldpc_demap)
	steps := demapAllocations(t, ldpc_constellation_named, ldpc_demapper_new, ldpc_demap_i8)
	if floats != 0 || steps != 0 {
		t.Errorf("ldpc_demap allocates %v times and ldpc_demap_i8 %v, want 0", floats, steps)
	}
}
