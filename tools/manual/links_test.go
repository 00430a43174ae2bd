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
	link        = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

func TestEveryLinkResolves(t *testing.T) {
	files := os.DirFS(root)
	names, err := fs.Glob(files, "docs/*.md")
	if err != nil || len(names) == 0 {
		t.Fatalf("no pages were found: %v", err)
	}
	for _, name := range append(names, "README.md") {
		for _, match := range link.FindAllStringSubmatch(readPage(t, name).prose(), -1) {
			if err := follow(files, name, match[1]); err != nil {
				t.Errorf("%s: the link to %s is broken: %v", name, match[1], err)
			}
		}
	}
}

// follow returns an error if a relative link on a page leads to no file, or to no heading in it.
func follow(files fs.FS, from, target string) error {
	if strings.Contains(target, "://") {
		return nil
	}
	relative, anchor, _ := strings.Cut(target, "#")
	name := from
	if relative != "" {
		name = path.Join(path.Dir(from), relative)
	}
	if anchor == "" {
		_, err := fs.Stat(files, name)
		return err
	}
	text, err := fs.ReadFile(files, name)
	if err != nil {
		return err
	}
	p, err := parse(string(text))
	if err != nil {
		return err
	}
	if !slices.Contains(p.anchors(), anchor) {
		return fmt.Errorf("%s has no such heading", name)
	}
	return nil
}

// anchors returns the names that GitHub gives to the headings.
func (p *page) anchors() (anchors []string) {
	for _, match := range heading.FindAllStringSubmatch(p.prose(), -1) {
		anchors = append(anchors, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return anchors
}

func TestABrokenLinkIsFound(t *testing.T) {
	files := fstest.MapFS{
		"README.md": {Data: []byte("# Top\n")},
		"docs/a.md": {Data: []byte("## Many targets, and `auto`\n```sh\n# comment\n```\n")},
	}
	for target, sound := range map[string]bool{
		"../README.md": true, "../README.md#top": true, "#many-targets-and-auto": true,
		"README.md": false, "../README.md#bottom": false, "#comment": false, "b.md#top": false,
	} {
		if err := follow(files, "docs/a.md", target); (err == nil) != sound {
			t.Errorf("%s: the error is %v", target, err)
		}
	}
}

var pageLink = regexp.MustCompile(`href="([^"]*)"`)

func TestEveryLinkOfThePublishedResultsResolves(t *testing.T) {
	files := os.DirFS(root)
	reports, err := fs.Glob(files, "results/reference/*/report.html")
	if err != nil || len(reports) == 0 {
		t.Fatalf("no reports were found: %v", err)
	}
	const index = "results/reference/index.html"
	for _, name := range append(reports, index) {
		text, err := fs.ReadFile(files, name)
		must(t, err)
		for _, match := range pageLink.FindAllSubmatch(text, -1) {
			if err := follow(files, name, string(match[1])); err != nil {
				t.Errorf("%s: the link to %s is broken: %v", name, match[1], err)
			}
		}
		if name != index && !strings.Contains(string(text), `href="../index.html"`) {
			t.Errorf("%s does not link back to the index", name)
		}
	}
}
