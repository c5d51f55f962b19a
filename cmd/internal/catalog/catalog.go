// Package catalog joins the presets and the standard codes, for the commands and the C
// library.
package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/codename"
	"github.com/simplex-ldpc/ldpc/standard"
)

// List returns the presets, whose Standard is empty, and then the standard codes.
func List() ([]standard.Info, error) {
	var list []standard.Info
	for _, name := range ldpc.PresetNames() {
		c, err := ldpc.Preset(name)
		if err != nil {
			return nil, err
		}
		list = append(list, standard.Info{Name: name, N: c.N(), K: c.K(), Transmitted: c.Transmitted()})
	}
	return append(list, standard.List()...), nil
}

// IsPreset reports whether a preset has the name, in any letter case.
func IsPreset(name string) bool {
	return slices.ContainsFunc(ldpc.PresetNames(), func(p string) bool { return strings.EqualFold(p, name) })
}

// IsStandard reports whether a standard code has the name, in any letter case.
func IsStandard(name string) bool {
	return slices.ContainsFunc(standard.List(), func(i standard.Info) bool { return strings.EqualFold(i.Name, name) })
}

// Code returns a preset or a standard code.
func Code(name string) (*ldpc.Code, error) {
	switch {
	case IsPreset(name):
		return ldpc.Preset(name)
	case IsStandard(name):
		return standard.Code(name)
	}
	return nil, fmt.Errorf("unknown code %q, want a preset or a standard code, such as C1 or nr-bg1-z384%s", name, Hint(name))
}

// Hint returns the end of an error that offers the nearest names, or "" if none is near.
func Hint(name string) string {
	names := ldpc.PresetNames()
	for _, info := range standard.List() {
		names = append(names, info.Name)
	}
	if hint := codename.Hint(name, names); hint != "" {
		return "; " + hint
	}
	return ""
}
