package ldpc

import (
	"encoding/binary"
	"encoding/hex"
	"slices"

	"github.com/minio/sha256-simd"

	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// Fingerprint identifies a parity-check matrix. It depends neither on how the
// matrix was described nor on the order of its rows, and it is the same in
// every release and on every machine.
//
// It is the SHA-256 of a sequence of 32-bit little-endian integers: the number
// of columns, the number of rows, and for each row its weight followed by its
// ascending columns. The rows are sorted lexicographically by their columns.
type Fingerprint [32]byte

// String returns 64 lower-case hexadecimal digits.
func (f Fingerprint) String() string { return hex.EncodeToString(f[:]) }

// Fingerprint returns the fingerprint of H, which the first call computes.
// Puncturing, shortening and message positions do not change it.
func (c *Code) Fingerprint() Fingerprint {
	if c.missing() {
		return Fingerprint{}
	}
	c.facts.fingerprintOnce.Do(func() { c.facts.fingerprint = fingerprintOf(&c.h) })
	return c.facts.fingerprint
}

func fingerprintOf(h *tanner.Graph) Fingerprint {
	order := make([]int, h.Rows())
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return slices.Compare(h.Row(a), h.Row(b)) })

	const flushAt = 1 << 14 // bytes
	hash := sha256.New()
	buf := binary.LittleEndian.AppendUint32(nil, uint32(h.Cols()))
	buf = binary.LittleEndian.AppendUint32(buf, uint32(h.Rows()))
	for _, i := range order {
		buf = binary.LittleEndian.AppendUint32(buf, uint32(len(h.Row(i))))
		for _, col := range h.Row(i) {
			buf = binary.LittleEndian.AppendUint32(buf, uint32(col))
		}
		if len(buf) >= flushAt {
			hash.Write(buf)
			buf = buf[:0]
		}
	}
	hash.Write(buf)
	return Fingerprint(hash.Sum(nil))
}
