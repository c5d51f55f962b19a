// Package ldpc describes and encodes binary LDPC codes: punctured simplex codes,
// their circulant lifts, and any other sparse parity-check matrix, given to
// [New] or [NewQuasiCyclic]. Package decoder decodes them.
//
// A [Polynomial] of degree k with taps p and a length n give a parity-check
// matrix H of n-k rows, in which row i has its ones at the columns i+p[j]. The
// first k bits of a codeword are the message, and a longer codeword of the
// same message begins with the shorter one. The construction is that of
// Battaglioni and Cancellieri, "Punctured Binary Simplex Codes as LDPC codes"
// (2022).
//
// A [Polynomial] and a [Code] are immutable, and any number of goroutines may
// share them. An [Encoder] belongs to one goroutine.
//
// Bits come a byte a bit, each byte 0 or 1, or packed: eight to a byte, most
// significant bit first, with the last byte padded by zeros. Rows, columns and
// bit positions count from 0.
package ldpc

//go:generate go run ./internal/code/clmulgen
