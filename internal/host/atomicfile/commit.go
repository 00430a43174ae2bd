package atomicfile

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// Rename is a move of a file from one path to another.
type Rename struct{ From, To string }

// Commit takes the previous set out of the folder and puts this one in, or changes nothing
// if it fails. The file named index leaves first and arrives last, so the set is whole
// whenever that is there, and files of two sets are never there together.
//
// A hidden list of checksums says which files belong to the previous set. If there is
// none, unlisted names them. Any other file stays, as does one that has been edited;
// if its name is needed, it gets another, which Commit returns.
func (s *Set) Commit(index string, unlisted func(dir fs.FS) []string) ([]Rename, error) {
	old, err := s.previous(unlisted)
	if err == nil {
		err = s.Write(s.listName(), s.writeList)
	}
	if err != nil {
		return nil, err
	}
	names := slices.Sorted(maps.Keys(s.sums))
	var kept, moves []Rename
	for _, name := range names {
		from := filepath.Join(s.dir, name)
		switch {
		case !exists(from) || old[name]:
		case checksum(from) == s.sums[name]:
			old[name] = true
		default:
			kept = append(kept, Rename{from, freeName(from)})
		}
	}
	for _, name := range withFirst(index, slices.Sorted(maps.Keys(old))) {
		moves = append(moves, Rename{filepath.Join(s.dir, name), filepath.Join(s.work, oldFiles, name)})
	}
	moves = append(moves, kept...)
	ready := filepath.Join(s.work, readyFiles)
	moves = append(moves, Rename{filepath.Join(s.work, newFiles), ready})
	for _, name := range slices.Backward(withFirst(index, names)) {
		moves = append(moves, Rename{filepath.Join(ready, name), filepath.Join(s.dir, name)})
	}
	changing.Lock()
	defer changing.Unlock()
	if err := moveAll(moves); err != nil {
		return nil, fmt.Errorf("replacing the files in %s: %w; close any program that has them open, or choose another folder", s.dir, err)
	}
	s.removeEmptyFolders(old)
	return kept, nil
}

func (s *Set) listName() string { return "." + s.name + ".sha256" }

// writeList uses the format of sha256sum.
func (s *Set) writeList(w io.Writer) error {
	for _, name := range slices.Sorted(maps.Keys(s.sums)) {
		fmt.Fprintf(w, "%s  %s\n", s.sums[name], name)
	}
	return nil
}

// previous returns the files of the previous set that are as it wrote them.
func (s *Set) previous(unlisted func(fs.FS) []string) (map[string]bool, error) {
	names := map[string]bool{}
	list, err := os.ReadFile(filepath.Join(s.dir, s.listName()))
	if errors.Is(err, fs.ErrNotExist) {
		for _, name := range unlisted(os.DirFS(s.dir)) {
			names[name] = true
		}
		return names, nil
	}
	names[s.listName()] = true
	for line := range strings.Lines(string(list)) {
		sum, name, _ := strings.Cut(strings.TrimSpace(line), "  ")
		if filepath.IsLocal(name) && checksum(filepath.Join(s.dir, name)) == sum {
			names[name] = true
		}
	}
	return names, err
}

// checksum returns "" unless the path is a regular file that can be read.
func checksum(path string) string {
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	f, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer f.Close() //nolint:errcheck // only read
	hash := sha256.New()
	if _, err := io.Copy(hash, f); err != nil {
		return ""
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// freeName returns a path such as list.kept-1.csv for list.csv.
func freeName(path string) string {
	extension := filepath.Ext(path)
	for i := 1; ; i++ {
		if free := fmt.Sprintf("%s.kept-%d%s", strings.TrimSuffix(path, extension), i, extension); !exists(free) {
			return free
		}
	}
}

// withFirst moves a name to the front, if it is among the names.
func withFirst(first string, names []string) []string {
	if i := slices.Index(names, first); i > 0 {
		return slices.Concat(names[i:i+1], names[:i], names[i+1:])
	}
	return names
}

func move(from, to string) error {
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	return os.Rename(from, to)
}

// moveAll undoes the earlier moves if one fails, as it does on Windows for an open file.
func moveAll(moves []Rename) error {
	for i, m := range moves {
		if err := move(m.From, m.To); err != nil {
			for _, done := range slices.Backward(moves[:i]) {
				if undoErr := os.Rename(done.To, done.From); undoErr != nil {
					return errors.Join(err, undoErr)
				}
			}
			return err
		}
	}
	return nil
}

// removeEmptyFolders removes those that held nothing but old files.
func (s *Set) removeEmptyFolders(old map[string]bool) {
	folders := map[string]bool{}
	for name := range old {
		folders[path.Dir(name)] = true
	}
	delete(folders, ".")
	for folder := range folders {
		if info, err := os.Lstat(filepath.Join(s.dir, folder)); err == nil && info.IsDir() {
			_ = os.Remove(filepath.Join(s.dir, folder)) // which fails unless it is empty
		}
	}
}

// settle ends a commit that was cut short. It finishes one that had taken all old files
// out, and otherwise puts them back. It replaces no file.
func (s *Set) settle() error {
	source := filepath.Join(s.work, readyFiles)
	if !exists(source) {
		source = filepath.Join(s.work, oldFiles)
	}
	if !exists(source) {
		return nil
	}
	return fs.WalkDir(os.DirFS(source), ".", func(name string, e fs.DirEntry, err error) error {
		if err != nil || e.IsDir() || exists(filepath.Join(s.dir, name)) {
			return err
		}
		return move(filepath.Join(source, name), filepath.Join(s.dir, name))
	})
}
