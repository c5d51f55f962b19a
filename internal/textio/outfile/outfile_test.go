//go:build unix

package outfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func holds(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestOldUntilCommit(t *testing.T) {
	t.Chdir(t.TempDir())
	path := strings.Repeat("n", 255)
	must(t, os.WriteFile(path, []byte("old"), 0o600), os.Chmod(path, 0o662))
	for _, end := range []string{"discard", "failed write", "commit"} {
		f, err := Create(path)
		must(t, err)
		_, err = f.Write([]byte("new"))
		must(t, err)
		holds(t, path, "old")
		switch end {
		case "failed write":
			must(t, f.file.Close())
			if _, err := f.Write([]byte("more")); err == nil || f.Commit() == nil {
				t.Error("a failed write was committed")
			}
		case "commit":
			must(t, f.Commit())
		}
		f.Discard()
		if left, _ := os.ReadDir("."); len(left) != 1 {
			t.Errorf("%s left %v", end, left)
		}
	}
	holds(t, path, "new")
	if info, _ := os.Stat(path); info.Mode() != 0o662 {
		t.Errorf("the mode became %v", info.Mode())
	}
}

func TestLinksStay(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("a/b", 0o777), os.Symlink("a/b", "short"), os.Symlink("../file", "a/b/link"))
	for _, text := range []string{"through a dangling link", "again"} {
		must(t, Write("short/link", []byte(text)))
		holds(t, "a/file", text)
	}
}

func TestStreams(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write(os.DevNull, []byte("x")), unix.Mkfifo("fifo", 0o600))
	written := make(chan error)
	go func() { written <- Write("fifo", []byte("piped")) }()
	holds(t, "fifo", "piped")
	must(t, <-written)

	log, err := os.Create("log")
	must(t, err)
	defer func(stdout *os.File) { os.Stdout = stdout }(os.Stdout)
	path := fmt.Sprint("/dev/fd/", log.Fd())
	os.Stdout = log
	must(t, Write(path, []byte("1")))
	_, err = log.WriteString("2")
	os.Stdout = os.Stderr
	must(t, err, Write(path, []byte("3")), log.Close())
	holds(t, "log", "123")
}

func TestErrorsNameThePath(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{"missing/file", "", "."} {
		if err, ok := errors.AsType[*fs.PathError](Write(path, nil)); !ok || err.Path != path {
			t.Errorf("%q: %v", path, err)
		}
	}
}

func TestPermissions(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("root may write anything")
	}
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("protected", []byte("old"), 0o400), os.WriteFile("open", []byte("older"), 0o600))
	if err := Write("protected", nil); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("a protected file: %v", err)
	}
	must(t, os.Chmod(".", 0o500), Write("open", []byte("new")), os.Chmod(".", 0o700))
	holds(t, "open", "new")
}

func TestSpare(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("in", nil), Write("other", nil), os.Symlink("in", "soft"), os.Link("in", "hard"))
	for out, refused := range map[string]bool{"in": true, "./in": true, "soft": true, "hard": true, "other": false, "new": false, os.DevNull: false} {
		if err := Spare("--out", out, "C1", os.DevNull, "in"); (err != nil) != refused {
			t.Errorf("%s: %v", out, err)
		}
	}
}
