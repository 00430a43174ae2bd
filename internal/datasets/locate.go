package datasets

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"time"

	"github.com/vertexnom/vertexnom/internal/atomicfile"
)

const (
	dataVariable = "RUNEXP_DATA"

	maxDownload  = 32 << 20 // ten times the largest file
	replyTimeout = 30 * time.Second
	totalTimeout = 10 * time.Minute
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
		own := filepath.Join(root, d.Name, name)
		if err := f.checkCopy(own); err == nil {
			return own, nil
		} else if !errors.Is(err, fs.ErrNotExist) {
			return "", fmt.Errorf("%s: %w; replace it with %s, or name it as a graph or label file of your own", own, err, d.address+f.path)
		}
	}
	folder, err := d.cacheFolder()
	if err != nil {
		return "", d.unavailable(err)
	}
	cached := filepath.Join(folder, name)
	if f.checkCopy(cached) == nil {
		return cached, nil
	}
	fmt.Fprintf(progress, "downloading %s to %s\n", d.address+f.path, folder)
	data, err := download(ctx, d.address+f.path)
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	if err == nil {
		err = f.check(data)
	}
	if err == nil {
		err = os.MkdirAll(folder, 0o777)
	}
	if err == nil {
		err = atomicfile.WriteBytes(cached, data)
	}
	if err != nil {
		return "", d.unavailable(fmt.Errorf("%s: %w", name, err))
	}
	return cached, nil
}

func (d Dataset) cacheFolder() (string, error) {
	root, err := os.UserCacheDir()
	return filepath.Join(root, "vertexnom", d.Name), err
}

// unavailable says which files to put where.
func (d Dataset) unavailable(cause error) error {
	where := "in a folder DIR/" + d.Name + " and set " + dataVariable + "=DIR"
	if root := os.Getenv(dataVariable); root != "" {
		where = "in " + filepath.Join(root, d.Name)
	}
	if folder, err := d.cacheFolder(); err == nil {
		where += ", or in " + folder
	}
	return fmt.Errorf("the data set %s could not be downloaded: %w\nfetch these files by other means:\n  %s\n  %s\nand put them %s",
		d.Name, cause, d.address+d.graph.path, d.address+d.labels.path, where)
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

func readCapped(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxDownload+1))
	if len(data) > maxDownload {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", maxDownload>>20)
	}
	return data, err
}

func download(ctx context.Context, address string) ([]byte, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	waiting := time.AfterFunc(replyTimeout, func() { cancel(fmt.Errorf("no reply in %v", replyTimeout)) })
	response, err := (&http.Client{Timeout: totalTimeout}).Do(request)
	waiting.Stop()
	if err != nil {
		return nil, err
	}
	defer response.Body.Close() //nolint:errcheck // only read
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("the server answered %s", response.Status)
	}
	return readCapped(response.Body)
}
