package atomicfile

import (
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

type texts = map[string]string

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func stage(t *testing.T, dir string, files texts) *Set {
	t.Helper()
	s, err := Begin(dir, "set")
	check(t, err)
	for name, text := range files {
		check(t, s.Write(name, func(w io.Writer) error { _, err := io.WriteString(w, text); return err }))
	}
	return s
}

func commit(t *testing.T, dir string, files texts) error {
	t.Helper()
	s := stage(t, dir, files)
	defer s.Close()
	_, err := s.Commit("index", func(fs.FS) []string { return nil })
	return err
}

func expectFiles(t *testing.T, dir string, want texts) {
	t.Helper()
	got := texts{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, e fs.DirEntry, err error) error {
		if err == nil && !e.IsDir() && name != ".set.sha256" {
			var text []byte
			text, err = os.ReadFile(filepath.Join(dir, name))
			got[name] = string(text)
		}
		return err
	}))
	if !maps.Equal(got, want) {
		t.Errorf("the folder has %v, want %v", got, want)
	}
}

func TestASetReplacesOnlyItsOwnFiles(t *testing.T) {
	dir := t.TempDir()
	check(t, commit(t, dir, texts{"index": "old", "a.csv": "old", "sub/1": "old", "sub/2": "old"}))
	for _, name := range []string{"a.csv", "sub/2", "sub/mine"} {
		check(t, os.WriteFile(filepath.Join(dir, name), []byte("mine"), 0o666))
	}
	check(t, commit(t, dir, texts{"index": "new", "a.csv": "new"}))
	expectFiles(t, dir, texts{"index": "new", "a.csv": "new", "a.kept-1.csv": "mine", "sub/2": "mine", "sub/mine": "mine"})
}

func TestAFailedCommitChangesNothing(t *testing.T) {
	dir := t.TempDir()
	check(t, commit(t, dir, texts{"index": "old", "z": "old"}))
	check(t, os.WriteFile(filepath.Join(dir, "sub"), []byte("mine"), 0o666))
	if commit(t, dir, texts{"index": "new", "sub/1": "new", "z": "new"}) == nil {
		t.Error("a file was written below another")
	}
	expectFiles(t, dir, texts{"index": "old", "z": "old", "sub": "mine"})
}

func TestBeginEndsACommitThatWasKilled(t *testing.T) {
	steps := [][2]string{
		{"index", "WORK/old/index"}, {"a", "WORK/old/a"}, {"WORK/new", "WORK/ready"}, {"WORK/ready/a", "a"}, {"WORK/ready/index", "index"},
	}
	for done, want := range []string{"old", "old", "old", "new", "new", "new"} {
		dir := t.TempDir()
		check(t, commit(t, dir, texts{"index": "old", "a": "old"}))
		s := stage(t, dir, texts{"index": "new", "a": "new"})
		if _, err := Begin(dir, "set"); err == nil {
			t.Fatal("a second set began beside a live one")
		}
		path := func(name string) string {
			return filepath.Join(dir, strings.Replace(name, "WORK", filepath.Base(s.work), 1))
		}
		for _, step := range steps[:done] {
			check(t, move(path(step[0]), path(step[1])))
		}
		check(t, s.lock.Close()) // as when its process dies
		stage(t, dir, nil).Close()
		expectFiles(t, dir, texts{"index": want, "a": want})
	}
}
