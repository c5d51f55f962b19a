package channel_test

import (
	"fmt"
	"log"

	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
)

func ExampleSource_Fill() {
	source, err := channel.New(channel.Config{UncodedBits: 12, Level: 3, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	batch := source.NewBatch(10)
	if err := source.Fill(batch, 0, 10); err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(batch.Message), "bytes of messages,", len(batch.LLR), "LLRs")
	// Output: 20 bytes of messages, 120 LLRs
}
