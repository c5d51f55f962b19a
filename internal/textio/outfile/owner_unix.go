//go:build unix

package outfile

import (
	"io/fs"
	"os"
	"syscall"
)

// copyOwner keeps as much as this user may: the group, and for root the owner.
func copyOwner(to *os.File, from fs.FileInfo) {
	if s, ok := from.Sys().(*syscall.Stat_t); ok && to.Chown(int(s.Uid), int(s.Gid)) != nil {
		_ = to.Chown(-1, int(s.Gid))
	}
}
