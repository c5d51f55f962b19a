package main

import (
	"strings"
	"time"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/pflag"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
)

type peerFlags struct {
	specs   []string
	timeout time.Duration
}

func (f *peerFlags) register(set *pflag.FlagSet) {
	set.StringArrayVar(&f.specs, "peer", nil, "also measure an external decoder, given as `NAME=COMMAND`; repeat it for several")
	set.DurationVar(&f.timeout, "peer-timeout", time.Minute, "longest wait for each answer of a peer")
}

func (f *peerFlags) parse() ([]bench.Peer, error) {
	var peers []bench.Peer
	for _, spec := range f.specs {
		if f.timeout <= 0 {
			return nil, cli.Usagef("--peer-timeout is %v, want more than 0", f.timeout)
		}
		name, command, ok := strings.Cut(spec, "=")
		if !ok {
			return nil, cli.Usagef("--peer is %q, want NAME=COMMAND", spec)
		}
		words, err := shellquote.Split(command)
		if err != nil {
			return nil, cli.Usagef("--peer %q: %v; quote the command as for a POSIX shell", spec, err)
		}
		peers = append(peers, bench.Peer{Name: name, Command: words, Timeout: f.timeout})
	}
	return peers, nil
}
