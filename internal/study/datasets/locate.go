package datasets

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/vertexnom/vertexnom/internal/host/atomicfile"
)

const (
	dataVariable = "RUNEXP_DATA"

	maxDownload = 32 << 20 // ten times the largest file
)

// Find returns where a relative path such as "cora/cora.cites" lies under
// $RUNEXP_DATA. It serves the graphs that cannot be downloaded.
func Find(relative string) (string, error) {
	local := filepath.FromSlash(relative)
	if !filepath.IsLocal(local) {
		return "", fmt.Errorf("%q is not a path inside the data folder $%s", relative, dataVariable)
	}
	root := os.Getenv(dataVariable)
	if root == "" {
		return "", fmt.Errorf("%s is not downloaded automatically: set %s to a folder that holds %s (%w)", relative, dataVariable, local, fs.ErrNotExist)
	}
	found := filepath.Join(root, local)
	if _, err := os.Stat(found); errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("%s is not downloaded automatically: put it at %s (%w)", relative, found, fs.ErrNotExist)
	} else if err != nil {
		return "", err
	}
	return found, nil
}

// locate returns the path of a checked copy of f, and downloads one if need be.
func (d Dataset) locate(ctx context.Context, f file, progress io.Writer) (string, error) {
	name := path.Base(f.path)
	if root := os.Getenv(dataVariable); root != "" {
		own := filepath.Join(root, d.folderName(), name)
		if err := f.checkCopy(own); err == nil {
			return own, nil
		} else if !errors.Is(err, fs.ErrNotExist) {
			return "", fmt.Errorf("%s: %w; replace it with %s, or name it as a graph or label file of your own", own, err, d.address+f.path)
		}
	}
	folder, err := d.cacheFolder()
	if err != nil {
		return "", d.unwritable(err)
	}
	cached := filepath.Join(folder, name)
	if f.checkCopy(cached) == nil {
		return cached, nil
	}
	if err := probe(folder); err != nil {
		return "", d.unwritable(err)
	}
	fmt.Fprintf(progress, "downloading %s to %s\n", d.address+f.path, folder)
	data, err := downloadPatiently(ctx, d.address+f.path, progress)
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	if err == nil {
		err = f.check(data)
	}
	if err != nil {
		return "", d.unavailable(fmt.Errorf("could not be downloaded: %s: %w", name, err))
	}
	if err := atomicfile.WriteBytes(cached, data); err != nil {
		return "", d.unwritable(err)
	}
	return cached, nil
}

// probe makes a folder and tries writing in it, to spare a useless download.
func probe(folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	f, err := os.CreateTemp(folder, ".probe")
	if err != nil {
		return err
	}
	return errors.Join(f.Close(), os.Remove(f.Name()))
}

func (d Dataset) unwritable(cause error) error {
	return d.unavailable(fmt.Errorf("cannot be kept, as the cache is not writable: %w; make room there, or on Linux set XDG_CACHE_HOME to another folder", cause))
}

func (d Dataset) folderName() string { return cmp.Or(d.folder, d.Name) }

func (d Dataset) cacheFolder() (string, error) {
	root, err := os.UserCacheDir()
	return filepath.Join(root, "vertexnom", d.folderName()), err
}

// unavailable says which files to put where.
func (d Dataset) unavailable(cause error) error {
	where := "in a folder DIR/" + d.folderName() + " and set " + dataVariable + "=DIR"
	if root := os.Getenv(dataVariable); root != "" {
		where = "in " + filepath.Join(root, d.folderName())
	}
	if folder, err := d.cacheFolder(); err == nil {
		where += ", or in " + folder
	}
	var addresses []string
	for _, f := range d.files() {
		addresses = append(addresses, d.address+f.path)
	}
	return fmt.Errorf("the data set %s %w\nyou can fetch these files by other means:\n  %s\nand put them %s",
		d.Name, cause, strings.Join(addresses, "\n  "), where)
}

func (f file) check(data []byte) error {
	if sum := fmt.Sprintf("%x", sha256.Sum256(data)); sum != f.sha256 {
		return fmt.Errorf("its SHA-256 is %s, not the pinned %s", sum, f.sha256)
	}
	return nil
}

func (f file) checkCopy(path string) error {
	in, err := os.Open(path)
	if err != nil {
		return err
	}
	defer in.Close() //nolint:errcheck // only read
	data, err := readCapped(in)
	if err != nil {
		return err
	}
	return f.check(data)
}

var errTooLarge = fmt.Errorf("it is larger than the limit of %d MiB", maxDownload>>20)

func readCapped(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxDownload+1))
	if len(data) > maxDownload {
		return nil, errTooLarge
	}
	return data, err
}
