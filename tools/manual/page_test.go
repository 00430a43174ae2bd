package manual

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// root is the top folder of the repository.
const root = "../.."

// page is a Markdown file.
type page struct {
	lines  []string
	blocks []*block
}

// block is a fenced block, whose text is lines[first:end] of its page.
type block struct {
	language   string
	text       string
	first, end int
	marks      []string
	// file is the name under which the reader is told to save the text.
	file string
}

var (
	knownMarks  = []string{"stderr", "fails", "python", "latex", "data", "long", "dry-run", "skip"}
	markComment = regexp.MustCompile(`^<!-- test: (.*) -->$`)
	savedAs     = regexp.MustCompile("\\bas\\s+`([^`]+)`:\\s*$")
)

func (b *block) has(mark string) bool { return slices.Contains(b.marks, mark) }

func readPage(t *testing.T, name string) *page {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(root, name))
	if err != nil {
		t.Fatal(err)
	}
	p, err := parse(string(text))
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return p
}

func parse(markdown string) (*page, error) {
	p := &page{lines: strings.Split(markdown, "\n")}
	var marks []string
	var prose string
	for i := 0; i < len(p.lines); i++ {
		if comment := markComment.FindStringSubmatch(p.lines[i]); comment != nil {
			marks = strings.Fields(comment[1])
			for _, mark := range marks {
				if !slices.Contains(knownMarks, mark) {
					return nil, fmt.Errorf("line %d: unknown mark %q", i+1, mark)
				}
			}
			continue
		}
		language, fenced := strings.CutPrefix(p.lines[i], "```")
		if !fenced {
			prose += p.lines[i] + "\n"
			continue
		}
		length := slices.Index(p.lines[i+1:], "```")
		if length < 0 {
			return nil, fmt.Errorf("line %d: the block is not closed", i+1)
		}
		b := &block{language: language, first: i + 1, end: i + 1 + length, marks: marks}
		b.text = strings.Join(p.lines[b.first:b.end], "\n")
		if saved := savedAs.FindStringSubmatch(prose); saved != nil {
			b.file = saved[1]
		}
		p.blocks = append(p.blocks, b)
		i, marks, prose = b.end, nil, ""
	}
	return p, nil
}

// markdown returns the page with the present text of each block.
func (p *page) markdown() string {
	lines := slices.Clone(p.lines)
	for _, b := range slices.Backward(p.blocks) {
		lines = slices.Replace(lines, b.first, b.end, b.text)
	}
	return strings.Join(lines, "\n")
}

// prose returns the page without the text of its blocks.
func (p *page) prose() string {
	lines := slices.Clone(p.lines)
	for _, b := range p.blocks {
		clear(lines[b.first:b.end])
	}
	return strings.Join(lines, "\n")
}

func TestAPageIsParsedAndRewritten(t *testing.T) {
	const markdown = "Save this as\n`a.txt`:\n\n```\none\n```\n<!-- test: data long -->\n```sh\ncat a.txt\n```\n```text\nold\nlines\n```\nThe end.\n"
	p, err := parse(markdown)
	if err != nil {
		t.Fatal(err)
	}
	want := []*block{
		{text: "one", first: 4, end: 5, file: "a.txt"},
		{language: "sh", text: "cat a.txt", first: 8, end: 9, marks: []string{"data", "long"}},
		{language: "text", text: "old\nlines", first: 11, end: 13},
	}
	if diff := cmp.Diff(want, p.blocks, cmp.AllowUnexported(block{})); diff != "" {
		t.Fatal(diff)
	}
	p.blocks[2].text = "one"
	if diff := cmp.Diff(strings.Replace(markdown, "old\nlines", "one", 1), p.markdown()); diff != "" {
		t.Error(diff)
	}
	for _, bad := range []string{"<!-- test: lnog -->\n```sh\n```", "```sh\nls"} {
		if _, err := parse(bad); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}
