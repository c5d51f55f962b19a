package nr

import (
	"bytes"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unsafe"
	"weak"

	"github.com/simplex-ldpc/ldpc/decoder"
)

func TestReceiverIsASafeGuest(t *testing.T) {
	block := Block{BaseGraph: 2, Z: 16, KPrime: 160, E: 400}
	message, sent := slices.Repeat([]byte{1, 0}, block.KPrime/2), make([]byte, block.E)
	if err := NewTransmitter().EncodeBlock(sent, message, block); err != nil {
		t.Fatal(err)
	}
	llr, got, faulty := make([]float32, block.E), make([]byte, block.KPrime), true
	for i, bit := range sent {
		llr[i] = 4 - 8*float32(bit)
	}
	r := must(NewReceiver(decoder.Options{Threads: 2, Accept: func([]byte) bool {
		if faulty {
			panic("a fault in Accept")
		}
		return false
	}}))
	var soft SoftBuffer
	func() {
		defer func() {
			if value := recover(); value != "a fault in Accept" || len(soft.blocks) > 0 {
				t.Errorf("recovered %v, with %d blocks in the soft buffer", value, len(soft.blocks))
			}
		}()
		_, _ = r.DecodeBlock(llr, block, &soft, Output{})
	}()
	faulty = false
	if _, err := r.DecodeBlock(llr, block, &soft, Output{Message: got}); err != nil || !bytes.Equal(got, message) {
		t.Errorf("the receiver is wrong after a panic (error %v)", err)
	}
	_, err := r.DecodeBlock(llr, block, nil, Output{Message: unsafe.Slice((*byte)(unsafe.Pointer(&llr[0])), block.KPrime)})
	if err == nil || !strings.Contains(err.Error(), "overlaps") {
		t.Errorf("got %v, want an overlap", err)
	}

	steps := make([]int8, block.E)
	must(r.DecodeBlockInt8(steps, block, &soft, Output{Message: got}))
	floats, int8s, out := weak.Make(&llr[0]), weak.Make(&steps[0]), weak.Make(&got[0])
	if runtime.GC(); floats.Value() != nil || int8s.Value() != nil || out.Value() != nil {
		t.Error("the receiver holds a buffer after the call")
	}
	runtime.KeepAlive(r)
	runtime.KeepAlive(&soft)
}
