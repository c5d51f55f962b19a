package main

import (
	"debug/elf"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// testGuest tests the library under a prefix as a guest in someone else's process.
func testGuest(t *testing.T, prefix string) {
	library := prefix + "/lib/libldpc.so.1"
	t.Run("thread-local storage", func(t *testing.T) {
		file, err := elf.Open(library)
		check(t, err)
		var size uint64
		for _, segment := range file.Progs {
			if segment.Type == elf.PT_TLS {
				size += segment.Memsz
			}
		}
		if check(t, file.Close()); size == 0 || size >= 64 {
			t.Errorf("the library has %d bytes, want 1 to 63", size)
		}
	})
	t.Run("floating-point mode and messages", func(t *testing.T) {
		if runtime.GOARCH != "amd64" && runtime.GOARCH != "arm64" {
			t.Skip("the program reads the control register of amd64 or arm64")
		}
		program := filepath.Join(t.TempDir(), "guest")
		for _, linking := range [][]string{{"-ldl"}, {"-DLINKED", prefix + "/lib/libldpc.a"}} {
			run(t, nil, "cc", append([]string{"-O1", "-pthread", "-I" + prefix + "/include", "-o", program, "testdata/guest.c"}, append(linking, "-lm")...)...)
			run(t, nil, program, library)
		}
	})
	t.Run("limits", func(t *testing.T) {
		long := filepath.Join(t.TempDir(), "long.qc")
		check(t, os.WriteFile(long, []byte("6 3 131072\n0 0 0 0 0 0\n0 1013 20011 45007 77003 99991\n0 30011 7 120011 5003 61001\n"), 0o600))
		run(t, nil, compile(t, prefix, "testdata/limits.c"), long, "../../matrixfile/testdata/binary/h-sparse.mat", "../../matrixfile/testdata/binary/h-csr.npz")
	})
}
