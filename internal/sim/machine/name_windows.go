package machine

import (
	"cmp"
	"os"
	"strings"

	"golang.org/x/sys/windows/registry"
)

func windowsName() string {
	var name string
	if key, err := registry.OpenKey(registry.LOCAL_MACHINE, `HARDWARE\DESCRIPTION\System\CentralProcessor\0`, registry.QUERY_VALUE); err == nil {
		name, _, _ = key.GetStringValue("ProcessorNameString") // empty if it is missing
		_ = key.Close()
	}
	return cmp.Or(strings.TrimSpace(name), os.Getenv("PROCESSOR_IDENTIFIER"))
}
