package ber

import (
	"reflect"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/decoder"
)

// An option that Decoder misses would let the counts of two decoders be mixed.
func TestEveryDecoderOptionIsRecorded(t *testing.T) {
	sameCounts := []string{"Backend", "Threads", "TableDriven", "MaxMemory", "Accept" /* set through CRC */}
	for field := range reflect.TypeFor[decoder.Options]().Fields() {
		if _, ok := reflect.TypeFor[Decoder]().FieldByName(field.Name); !ok && !slices.Contains(sameCounts, field.Name) {
			t.Errorf("decoder.Options.%s is not in Decoder: add it there, to describeDecoder and to Label", field.Name)
		}
	}
}
