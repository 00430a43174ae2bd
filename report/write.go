package report

import (
	"errors"
	"io"
	"path/filepath"

	"github.com/vertexnom/vertexnom/internal/atomicfile"
)

// Write writes the files of the report into dir, replacing each atomically.
func (r *Report) Write(dir string) error {
	differences, _ := r.differences()
	return errors.Join(
		atomicfile.Write(filepath.Join(dir, "summary.csv"), r.writeSummary),
		atomicfile.Write(filepath.Join(dir, "precision.csv"), r.writePrecision),
		atomicfile.Write(filepath.Join(dir, "differences.csv"), func(w io.Writer) error { return r.writeDifferences(w, differences) }),
	)
}

// WriteIndex writes parent/index.html.
func WriteIndex(string) error { return errors.ErrUnsupported }
