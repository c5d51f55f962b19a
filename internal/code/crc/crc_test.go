package crc

import (
	"encoding/hex"
	"testing"
)

// The catalogued check values of "123456789".
func TestCheckValues(t *testing.T) {
	for bits, want := range map[int]string{8: "f4", 16: "31c3", 24: "cde703", 32: "89a1897f"} {
		c, err := New(bits, 72+bits)
		if err != nil {
			t.Fatal(err)
		}
		message := append([]byte("123456789"), make([]byte, bits/8)...)
		if c.Put(message); hex.EncodeToString(message[9:]) != want {
			t.Errorf("CRC-%d is %x, want %s", bits, message[9:], want)
		}
	}
}

func TestEveryBitCounts(t *testing.T) {
	for k := 17; k <= 40; k++ {
		c, err := New(16, k)
		if err != nil {
			t.Fatal(err)
		}
		message := []byte("noise")
		c.Put(message)
		for i := range k {
			intact := c.Holds(message)
			message[i/8] ^= 0x80 >> (i % 8)
			if !intact || c.Holds(message) {
				t.Fatalf("k=%d, bit %d: intact %t", k, i, intact)
			}
			message[i/8] ^= 0x80 >> (i % 8)
		}
	}
	if _, err := New(16, 16); err == nil {
		t.Error("a CRC with no data was taken")
	}
}
