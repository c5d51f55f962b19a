package outfile

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Target follows symbolic links to the name of a file, which need not exist yet.
func Target(path string) string {
	const mostLinks = 255
	for range mostLinks {
		link, err := os.Readlink(path)
		if err != nil || isDescriptor(path) {
			break
		}
		// Cleaning the path would misread a ".." that follows a linked folder.
		if dir, _ := filepath.Split(path); !filepath.IsAbs(link) {
			link = dir + link
		}
		path = link
	}
	return path
}

func isDescriptor(path string) bool {
	dir, err := filepath.EvalSymlinks(filepath.Dir(path))
	return err == nil && (dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") && filepath.Base(dir) == "fd")
}

// IsStream reports whether path is something that exists and cannot be replaced or
// read back, such as a device, a FIFO or /dev/stdout.
func IsStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir() && (!info.Mode().IsRegular() || isDescriptor(Target(path)))
}

// standardStream returns the standard output or error that goes to a file, if one
// does. Opened anew, it would have a second position, and one text would cover the other.
func standardStream(file fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && file != nil && os.SameFile(info, file) {
			return stream
		}
	}
	return nil
}

// Spare gives an error if out is one of the inputs, by any path or link. The input "-"
// is standard input, and one that names no file is ignored. The error names the flag.
func Spare(flag, out string, inputs ...string) error {
	target, err := os.Stat(out)
	if err != nil || !target.Mode().IsRegular() {
		return nil //nolint:nilerr // it holds nothing that could be lost
	}
	for _, path := range inputs {
		input, err := os.Stat(path)
		if path == "-" && err != nil {
			input, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(input, target) {
			return fmt.Errorf("writing %q would overwrite the input %q: choose another %s", out, path, flag)
		}
	}
	return nil
}
