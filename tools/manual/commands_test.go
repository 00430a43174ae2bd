package manual

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the output that the pages show")

// tested is the pages whose commands work as typed. The others use files that stand for the reader's own.
var tested = []string{
	"README.md",
	"docs/rerun-the-paper.md",
	"docs/your-method.md",
	"docs/your-graph.md",
	"docs/match.md",
	"docs/recipes.md",
	"docs/commands.md",
	"docs/python-and-r.md",
	"docs/protocol.md",
}

// step is a block to run or to save, and the blocks that show its output.
type step struct {
	*block
	shown []*block
	// skipped says why it is not run.
	skipped string

	done           bool
	stdout, stderr string
}

func TestCommands(t *testing.T) {
	r := newRunner(t)
	for _, name := range tested {
		t.Run(filepath.Base(name), func(t *testing.T) {
			t.Parallel()
			p := readPage(t, name)
			steps := r.run(t, p)
			for _, s := range steps {
				t.Run(fmt.Sprint("line ", s.first), s.check)
				if s.skipped == "" && !s.done {
					return // the later steps were not reached
				}
			}
			if *update {
				must(t, os.WriteFile(filepath.Join(root, name), []byte(p.markdown()), 0o666))
			}
		})
	}
}

func (s *step) check(t *testing.T) {
	if s.skipped != "" {
		t.Skipf("%s:\n%s", s.skipped, s.text)
	}
	if !s.done {
		t.Fatalf("the exit status is wrong:\n%s\n\n%s%s", s.text, s.stdout, s.stderr)
	}
	for _, shown := range s.shown {
		actual := s.stdout
		if shown.has("stderr") {
			actual = s.stderr
		}
		if *update {
			shown.text = strings.TrimRight(actual, "\n")
		} else if !agree(shown.text, actual) {
			t.Errorf("line %d shows\n%s\n\nbut the output is\n%s\nIf that is right, run go test ./tools/manual -update", shown.first, shown.text, actual)
		}
	}
}

// run runs the steps of a page in a fresh clone, up to the first that fails.
func (r *runner) run(t *testing.T, p *page) (steps []*step) {
	for _, b := range p.blocks {
		switch {
		case b.file != "" || b.language == "sh" || b.language == "python":
			steps = append(steps, &step{block: b, skipped: r.reasonToSkip(b)})
		case b.language == "text" && len(steps) > 0:
			last := steps[len(steps)-1]
			last.shown = append(last.shown, b)
		}
	}
	if len(steps) == 0 {
		t.Fatal("the page has no commands")
	}

	folder := t.TempDir()
	log := func(s *step, kind string) string { return filepath.Join(folder, fmt.Sprint(s.first, kind)) }
	script := "set -e -o pipefail\n"
	for _, s := range steps {
		if s.skipped == "" {
			script += fmt.Sprintf("{\n%s\n} >%s 2>%s\n: >%s\n", s.commands(), quote(log(s, "stdout")), quote(log(s, "stderr")), quote(log(s, "done")))
		}
	}
	shell := exec.CommandContext(t.Context(), "bash", "-c", script)
	shell.Dir, shell.Env = newClone(t), r.environment
	// A step that fails leaves its messages in its own log, so this output is only for errors of syntax.
	if output, _ := shell.CombinedOutput(); len(output) > 0 {
		t.Errorf("%s", output)
	}
	for _, s := range steps {
		stdout, _ := os.ReadFile(log(s, "stdout"))
		stderr, _ := os.ReadFile(log(s, "stderr"))
		_, err := os.Stat(log(s, "done"))
		s.stdout, s.stderr, s.done = string(stdout), string(stderr), err == nil
	}
	return steps
}

func (r *runner) reasonToSkip(b *block) string {
	switch {
	case b.has("skip"):
		return "it installs software"
	case b.has("long") && testing.Short():
		return "it is long"
	case b.has("data") && os.Getenv("RUNEXP_DATA") == "":
		return "RUNEXP_DATA is not set"
	case b.has("latex") && !r.latex:
		return "there is no pdflatex"
	case b.has("python") && !r.python:
		return "there is no python3"
	case b.language == "python" && b.file == "" && !r.pandas:
		return "there is no python3 with pandas and NetworkX"
	}
	return ""
}

// commands returns the step as lines for the shell.
func (s *step) commands() string {
	switch {
	case s.file != "":
		return fmt.Sprintf("printf '%%s\\n' %s >%s", quote(s.text), quote(s.file))
	case s.language == "python":
		return "python3 -c " + quote(s.text)
	case s.has("fails"):
		return fmt.Sprintf("if {\n%s\n}; then false; fi", s.text)
	case s.has("dry-run"):
		return fmt.Sprintf("(export MAKEFLAGS=n\n%s\n)", s.text)
	case s.has("long"):
		var lines []string
		for line := range strings.Lines(s.text) {
			command, _, _ := strings.Cut(strings.TrimSpace(line), " #")
			if strings.HasPrefix(command, "make ") {
				lines = append(lines, command+" ARGS='--nmc 1'")
			} else {
				lines = append(lines, command+" --nmc 1")
			}
		}
		return strings.Join(lines, "\n")
	}
	return s.text
}

func TestStepsShareAShellAndStopAtAFailure(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("it needs bash")
	}
	p, err := parse(strings.ReplaceAll(`Save this as ~a.txt~:
~~~
it's here
~~~
~~~sh
name=a.txt
~~~
~~~sh
cat $name; echo note >&2
~~~
<!-- test: fails -->
~~~sh
cat b.txt
~~~
~~~sh
cat b.txt | sort
echo unreached
~~~
~~~sh
true
~~~`, "~", "`"))
	must(t, err)
	steps := new(runner).run(t, p)
	for i, want := range []bool{true, true, true, true, false, false} {
		if steps[i].done != want {
			t.Errorf("%q: done is %v", steps[i].text, steps[i].done)
		}
	}
	if s := steps[2]; s.stdout != "it's here\n" || s.stderr != "note\n" {
		t.Errorf("the output is %q and %q", s.stdout, s.stderr)
	}
}
