//go:build (!amd64 && !arm64) || purego

package ldpc

import "github.com/simplex-ldpc/ldpc/internal/code/gf2"

const hasCLMUL = false

func extendCLMUL(r *gf2.Recurrence, words []uint64, have, want int) { r.Extend(words, have, want) }
