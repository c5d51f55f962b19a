package machine

import (
	"runtime"
	"slices"
	"testing"

	"github.com/klauspost/cpuid/v2"
)

func TestNameInCPUInfo(t *testing.T) {
	core := func(implementer, part string) string {
		return "processor\t: 0\nBogoMIPS\t: 108.00\nFeatures\t: fp asimd evtstrm crc32 cpuid\nCPU implementer\t: " + implementer +
			"\nCPU architecture: 8\nCPU variant\t: 0x0\nCPU part\t: " + part + "\nCPU revision\t: 3\n\n"
	}
	for _, c := range []struct{ text, want string }{
		{core("0x41", "0xd08") + core("0x41", "0xd08") + "Model\t\t: Raspberry Pi 4 Model B\n", "Arm Cortex-A72"},
		{core("0x41", "0xd05") + core("0x41", "0xd0b") + core("0x41", "0xd05"), "Arm Cortex-A55 + Arm Cortex-A76"},
		{core("0x61", "0x000"), "Apple part 0x000"},
		{core("0x99", "0xd08"), "implementer 0x99 part 0xd08"},
		{"processor\t: 0\nmodel name\t: AMD EPYC\nCPU part\t:\n", ""},
	} {
		if got := nameInCPUInfo(c.text); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestNameInMIDR(t *testing.T) {
	if got := nameInMIDR(&cpuid.CPUInfo{VendorID: cpuid.ARM, Model: 0xd0c1}); got != "Arm Neoverse N1" {
		t.Errorf("got %q", got)
	}
}

func TestThisArmIsDescribed(t *testing.T) {
	if runtime.GOARCH != "arm64" {
		t.Skip("needs an Arm CPU")
	}
	if m := Describe(); m.CPU == "" || !slices.Contains(m.Features, "asimd") {
		t.Errorf("got %+v", m)
	}
}
