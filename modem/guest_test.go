package modem

import (
	"runtime"
	"testing"
	"weak"
)

func TestNoPointerOutlivesACall(t *testing.T) {
	c, err := Named("16qam")
	if err != nil {
		t.Fatal(err)
	}
	d, err := NewDemapper(c, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, n := range []int{5, 256} {
		samples, gains, llr, steps := make([]complex64, n), make([]complex64, n), make([]float32, 4*n), make([]int8, 4*n)
		if d.Demap(llr, samples, 1, gains) != nil || d.DemapInt8(steps, samples, 1, nil) != nil {
			t.Fatal("the samples are refused")
		}
		a, b, c, e := weak.Make(&samples[0]), weak.Make(&gains[0]), weak.Make(&llr[0]), weak.Make(&steps[0])
		if runtime.GC(); a.Value() != nil || b.Value() != nil || c.Value() != nil || e.Value() != nil {
			t.Errorf("the demapper holds a buffer of %d samples", n)
		}
	}
	runtime.KeepAlive(d)
}
