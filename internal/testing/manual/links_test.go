package manual

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

var (
	fenced   = regexp.MustCompile("(?ms)^ *```.*?^ *```")
	codeSpan = regexp.MustCompile("`[^`]*`")
	link     = regexp.MustCompile(`\]\(([^)\s]+)[^)]*\)`)
	heading  = regexp.MustCompile(`(?m)^#{1,6} +(.*)$`)
	dropped  = regexp.MustCompile(`[^\pL\pN _-]`)
	pageName = regexp.MustCompile(`\bdocs/[\w-]+\.md(#[\w-]+)?`)

	sourceExtensions = []string{".go", ".c", ".h", ".cpp", ".py", ".txtar"}
)

// anchors lists the names that GitHub gives to the headings of a page.
func anchors(page string) []string {
	var names []string
	seen := map[string]int{}
	for _, m := range heading.FindAllStringSubmatch(fenced.ReplaceAllString(page, ""), -1) {
		name := strings.ReplaceAll(dropped.ReplaceAllString(strings.ToLower(m[1]), ""), " ", "-")
		if seen[name]++; seen[name] > 1 {
			name = fmt.Sprintf("%s-%d", name, seen[name]-1)
		}
		names = append(names, name)
	}
	return names
}

// references lists what a file refers to, as paths from the root with any anchor.
func references(name, text string) []string {
	if path.Ext(name) != ".md" {
		if !strings.Contains(text, "docs/") { // Spares the expression megabytes of generated code.
			return nil
		}
		return pageName.FindAllString(text, -1)
	}
	var targets []string
	for _, m := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(fenced.ReplaceAllString(text, ""), ""), -1) {
		switch target := m[1]; {
		case strings.Contains(target, ":"): // A URL.
		case strings.HasPrefix(target, "#"):
			targets = append(targets, name+target)
		default:
			targets = append(targets, path.Join(path.Dir(name), target))
		}
	}
	return targets
}

// survey maps each page and source file to its references.
func survey(t *testing.T, root fs.FS) map[string][]string {
	t.Helper()
	found := map[string][]string{}
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch ext := path.Ext(name); {
		case err != nil:
			return err
		case entry.IsDir():
			// The files of a release cannot be edited, and this package names missing pages on purpose.
			if slices.Contains([]string{".git", "c62ac85"}, entry.Name()) || name == "internal/testing/manual" {
				return fs.SkipDir
			}
		case ext == ".md" || slices.Contains(sourceExtensions, ext):
			text, err := fs.ReadFile(root, name)
			found[name] = references(name, string(text))
			return err
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func resolves(root fs.FS, target string) bool {
	name, anchor, hasAnchor := strings.Cut(target, "#")
	if !hasAnchor {
		_, err := fs.Stat(root, name)
		return err == nil
	}
	page, err := fs.ReadFile(root, name)
	return err == nil && slices.Contains(anchors(string(page)), anchor)
}

func broken(root fs.FS, found map[string][]string) []string {
	var faults []string
	for name, targets := range found {
		for _, target := range targets {
			if !resolves(root, target) {
				faults = append(faults, name+" -> "+target)
			}
		}
	}
	slices.Sort(faults)
	return faults
}

func TestReferencesResolve(t *testing.T) {
	root := os.DirFS("../../..")
	found := survey(t, root)
	for _, fault := range broken(root, found) {
		t.Errorf("no such file or heading: %s", fault)
	}
	pages, err := fs.Glob(root, "docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("found no pages in docs: %v", err)
	}
	for _, page := range pages {
		if !slices.Contains(found["README.md"], page) {
			t.Errorf("README.md does not list %s", page)
		}
	}
}

func TestBrokenReferencesAreFound(t *testing.T) {
	root := fstest.MapFS{
		"README.md": {Data: []byte("[a](docs/a.md#ldpc-codes-word) [b](docs/b.md) [web](https://example.com) `f[i](x)` [`c`](docs/a.md#comment)")},
		"docs/a.md": {Data: []byte("# `ldpc codes [WORD...]`\n## Use\n## Use\n```sh\n# comment\nf[i](x)\n```\n[up](../README.md) [1](#use-1) [2](#use-2)")},
		"a.go":      {Data: []byte("// See docs/a.md and docs/c.md.")},
		"a.h":       {Data: []byte("/* See docs/a.md#gone. */")},
	}
	want := []string{
		"README.md -> docs/a.md#comment", "README.md -> docs/b.md", "a.go -> docs/c.md", "a.h -> docs/a.md#gone", "docs/a.md -> docs/a.md#use-2",
	}
	if got := broken(root, survey(t, root)); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
