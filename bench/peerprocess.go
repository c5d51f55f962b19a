package bench

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

const (
	stderrKept = 4096        // bytes at the end of a peer's standard error
	exitGrace  = time.Second // for a peer to exit at the end of its input
)

// peerProcess exchanges lines with a running peer.
type peerProcess struct {
	cmd     *exec.Cmd
	input   io.WriteCloser
	lines   chan string // closed at the end of the output
	readErr error       // set before lines is closed
	stderr  []byte
	timeout time.Duration
	stopped sync.Once
}

// Write keeps the end of the standard error, which is read only after stop.
func (p *peerProcess) Write(b []byte) (int, error) {
	p.stderr = append(p.stderr, b...)
	p.stderr = p.stderr[max(len(p.stderr)-stderrKept, 0):]
	return len(b), nil
}

func startPeer(words []string, timeout time.Duration) (*peerProcess, error) {
	p := &peerProcess{cmd: exec.Command(words[0], words[1:]...), lines: make(chan string), timeout: timeout}
	p.cmd.Stderr, p.cmd.WaitDelay = p, exitGrace
	isolate(p.cmd)
	var err error
	if p.input, err = p.cmd.StdinPipe(); err != nil {
		return nil, err
	}
	output, err := p.cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := p.cmd.Start(); err != nil {
		return nil, err
	}
	go func() {
		defer close(p.lines)
		scanner := bufio.NewScanner(output)
		for scanner.Scan() {
			p.lines <- strings.TrimSpace(scanner.Text())
		}
		p.readErr = scanner.Err()
	}()
	return p, nil
}

// receive waits for a line. Want describes that line, for errors.
func (p *peerProcess) receive(ctx context.Context, want string) (string, error) {
	select {
	case line, ok := <-p.lines:
		if ok {
			return line, nil
		}
		if errors.Is(p.readErr, bufio.ErrTooLong) {
			return "", fmt.Errorf("it printed a line of over %d bytes, want %q", bufio.MaxScanTokenSize, want)
		}
		p.stop()
		return "", fmt.Errorf("it ended (%v) before it printed %q", p.cmd.ProcessState, want)
	case <-time.After(p.timeout):
		return "", fmt.Errorf("it did not print %q within %v; make it flush its output, or raise the peer timeout", want, p.timeout)
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
}

// stop ends the input, and then kills whatever is left of the peer.
func (p *peerProcess) stop() {
	p.stopped.Do(func() {
		_ = p.input.Close()
		grace := time.After(min(exitGrace, p.timeout))
		for open := true; open; {
			select {
			case _, open = <-p.lines:
			case <-grace:
				open = false
			}
		}
		kill(p.cmd)
		_ = p.cmd.Wait() // ProcessState has the outcome
		for range p.lines {
			continue // Wait closed the pipe, so the reader is about to end
		}
	})
}

// explain stops the peer, and adds its standard error to err.
func (p *peerProcess) explain(err error) error {
	p.stop()
	text := strings.TrimSpace(string(p.stderr))
	if text == "" {
		return err
	}
	lines := []error{fmt.Errorf("%w; its standard error:", err)} //nolint:staticcheck,revive // the lines follow
	for line := range strings.Lines(text) {
		lines = append(lines, errors.New(display.Text(strings.ReplaceAll(strings.TrimRight(line, "\r\n"), "\t", "    "))))
	}
	return errors.Join(lines...)
}
