package machine

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/klauspost/cpuid/v2"
	"golang.org/x/sys/cpu"
)

// armCore is the two fields of the register MIDR_EL1 that name a design.
type armCore struct{ implementer, part uint64 }

var armImplementers = map[uint64]string{
	0x41: "Arm", 0x42: "Broadcom", 0x43: "Cavium", 0x46: "Fujitsu", 0x48: "HiSilicon", 0x4e: "NVIDIA", 0x50: "Applied Micro",
	0x51: "Qualcomm", 0x53: "Samsung", 0x56: "Marvell", 0x61: "Apple", 0x6d: "Microsoft", 0x70: "Phytium", 0xc0: "Ampere",
}

var armParts = map[armCore]string{
	{0x41, 0xd03}: "Cortex-A53", {0x41, 0xd04}: "Cortex-A35", {0x41, 0xd05}: "Cortex-A55", {0x41, 0xd07}: "Cortex-A57",
	{0x41, 0xd08}: "Cortex-A72", {0x41, 0xd09}: "Cortex-A73", {0x41, 0xd0a}: "Cortex-A75", {0x41, 0xd0b}: "Cortex-A76",
	{0x41, 0xd0c}: "Neoverse N1", {0x41, 0xd0d}: "Cortex-A77", {0x41, 0xd40}: "Neoverse V1", {0x41, 0xd41}: "Cortex-A78",
	{0x41, 0xd42}: "Cortex-A78AE", {0x41, 0xd44}: "Cortex-X1", {0x41, 0xd46}: "Cortex-A510", {0x41, 0xd47}: "Cortex-A710",
	{0x41, 0xd48}: "Cortex-X2", {0x41, 0xd49}: "Neoverse N2", {0x41, 0xd4b}: "Cortex-A78C", {0x41, 0xd4d}: "Cortex-A715",
	{0x41, 0xd4e}: "Cortex-X3", {0x41, 0xd4f}: "Neoverse V2", {0x41, 0xd80}: "Cortex-A520", {0x41, 0xd81}: "Cortex-A720",
	{0x41, 0xd82}: "Cortex-X4", {0x41, 0xd84}: "Neoverse V3", {0x41, 0xd85}: "Cortex-X925", {0x41, 0xd87}: "Cortex-A725",
	{0x41, 0xd8e}: "Neoverse N3", {0x43, 0x0af}: "ThunderX2", {0x46, 0x001}: "A64FX", {0x48, 0xd01}: "TaiShan V110",
	{0x4e, 0x004}: "Carmel", {0x51, 0x001}: "Oryon", {0x61, 0x022}: "M1 Icestorm", {0x61, 0x023}: "M1 Firestorm",
	{0x6d, 0xd49}: "Cobalt 100", {0xc0, 0xac3}: "AmpereOne", {0xc0, 0xac4}: "AmpereOne A",
}

func (c armCore) String() string {
	return cmp.Or(armImplementers[c.implementer], fmt.Sprintf("implementer 0x%02x", c.implementer)) + " " +
		cmp.Or(armParts[c], fmt.Sprintf("part 0x%03x", c.part))
}

// armName asks the sources that name a whole chip first. Package cpuid has macOS's sysctl.
func armName(c *cpuid.CPUInfo) string {
	cpuinfo, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	return cmp.Or(strings.TrimSpace(c.BrandName), windowsName(), nameInCPUInfo(string(cpuinfo)), nameInMIDR(c))
}

// nameInCPUInfo lists each kind of core once, since many chips have two or three.
func nameInCPUInfo(text string) string {
	var names []string
	var core armCore
	for line := range strings.Lines(text) {
		key, value, _ := strings.Cut(line, ":")
		number, err := strconv.ParseUint(strings.TrimSpace(value), 0, 16)
		if err != nil {
			continue
		}
		switch strings.TrimSpace(key) {
		case "CPU implementer":
			core.implementer = number
		case "CPU part":
			if core.part = number; !slices.Contains(names, core.String()) {
				names = append(names, core.String())
			}
		}
	}
	return strings.Join(names, " + ")
}

// nameInMIDR serves where there is no /proc, or an emulator shows that of its host.
// Package cpuid keeps the register's low 16 bits as the model.
func nameInMIDR(c *cpuid.CPUInfo) string {
	part := uint64(c.Model >> 4)
	implementer, known := map[cpuid.Vendor]uint64{
		cpuid.ARM: 0x41, cpuid.Broadcom: 0x42, cpuid.Cavium: 0x43, cpuid.Fujitsu: 0x46, cpuid.NVIDIA: 0x4e,
		cpuid.AMCC: 0x50, cpuid.Qualcomm: 0x51, cpuid.Marvell: 0x56, cpuid.Ampere: 0xc0,
	}[c.VendorID]
	if !known {
		return ""
	}
	return armCore{implementer, part}.String()
}

// armHas adds what package cpuid does not find on Windows.
func armHas(f cpuid.FeatureID) bool {
	return map[cpuid.FeatureID]bool{
		cpuid.ASIMD: cpu.ARM64.HasASIMD, cpuid.ASIMDDP: cpu.ARM64.HasASIMDDP, cpuid.PMULL: cpu.ARM64.HasPMULL,
		cpuid.SVE: cpu.ARM64.HasSVE, cpuid.SVE2: cpu.ARM64.HasSVE2,
	}[f]
}
