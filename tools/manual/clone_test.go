package manual

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// cloned is what the commands of the manual read from a clone, apart from the source of runexp.
var cloned = []string{"Makefile", "go.mod", "go.sum", "examples", "tools/scripts", "results/reference"}

// runner has the programs and the environment in which the steps of every page run.
type runner struct {
	// programs is the first folder on the path of every step.
	programs              string
	python, pandas, latex bool
	environment           []string
}

func newRunner(t *testing.T) *runner {
	for _, program := range []string{"bash", "make"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip("the manual's commands need", program)
		}
	}
	if os.Getenv("RUNEXP_EMULATOR") != "" {
		t.Skip("the manual's commands are too slow under emulation")
	}
	repository, err := filepath.Abs(root)
	must(t, err)
	goPath, err := exec.LookPath("go")
	must(t, err)
	dependOnSources(t)

	_, err = exec.LookPath("pdflatex")
	r := &runner{programs: t.TempDir(), latex: err == nil}
	binary := filepath.Join(t.TempDir(), "runexp")
	if output, err := exec.Command(goPath, "build", "-C", repository, "-o", binary, "./cmd/runexp").CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, output)
	}
	// Go would compile every package again for each new folder, so `make build` gets the binary from above.
	r.install(t, "go", fmt.Sprintf(`[ "$*" = "build -o bin/runexp ./cmd/runexp" ] || exec %s "$@"; mkdir -p bin; ln -sf %s bin/`, quote(goPath), quote(binary)))

	// A calling make must not pass on its settings.
	r.environment = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains([]string{"MAKEFLAGS", "MAKELEVEL", "MFLAGS", "ARGS", "GO"}, name)
	})
	r.environment = append(r.environment, "PATH="+r.programs+string(filepath.ListSeparator)+os.Getenv("PATH"))

	// Debian's packages serve its own Python, which another may hide.
	python, pandas := findPython("import pandas, networkx", "python3", "/usr/bin/python3")
	r.python, r.pandas = pandas, pandas
	if !pandas {
		python, r.python = findPython("pass", "python3")
	}
	if r.python {
		r.install(t, "python3", fmt.Sprintf(`exec %s -B "$@"`, quote(python)))
	}
	if _, installed := findPython("import vertexnom", python); !installed {
		r.environment = append(r.environment, "PYTHONPATH="+filepath.Join(repository, "bindings", "python"), "VERTEXNOM_RUNEXP="+binary)
	}
	return r
}

// findPython returns the path of the first interpreter that can run the code.
func findPython(code string, interpreters ...string) (path string, found bool) {
	for _, name := range interpreters {
		if path, err := exec.LookPath(name); err == nil && exec.Command(path, "-c", code).Run() == nil {
			return path, true
		}
	}
	return "", false
}

func (r *runner) install(t *testing.T, name, script string) {
	must(t, os.WriteFile(filepath.Join(r.programs, name), []byte("#!/bin/sh\n"+script+"\n"), 0o777))
}

// dependOnSources lists every folder of source code. go test then knows that a cached result is out
// of date when a file in one changes, which it cannot see from the programs that this test starts.
func dependOnSources(t *testing.T) {
	must(t, fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name != "." && (name[0] == '.' || slices.Contains([]string{"bin", "dist", "results"}, name)) {
			return fs.SkipDir
		}
		return err
	}))
}

// newClone returns a folder that stands in for a fresh clone.
func newClone(t *testing.T) string {
	clone := t.TempDir()
	for _, name := range cloned {
		from, to := filepath.Join(root, name), filepath.Join(clone, name)
		if content, err := os.ReadFile(from); err == nil {
			must(t, os.WriteFile(to, content, 0o666))
		} else {
			must(t, os.CopyFS(to, os.DirFS(from)))
		}
	}
	return clone
}

// quote returns the text as one word of the shell.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
