package experiments

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/vertexnom/vertexnom/internal/study"
)

// The files of a results folder.
const (
	manifestFile = "manifest.json"
	recordsFile  = "records.jsonl"
	lockFile     = ".lock"
)

// Results is the content of a results folder.
type Results struct {
	Manifest
	// Torn reports that the last record was cut off, and is left out.
	Torn bool

	records map[string]map[int]Record // by row ID and replicate
	intact  int64                     // bytes of the records file before the tear
}

// NewResults returns the results that a folder with the given manifest and
// records would hold. A later record replaces an earlier one of the same row
// and replicate.
func NewResults(m Manifest, records []Record) *Results {
	r := &Results{Manifest: m, records: map[string]map[int]Record{}}
	for _, record := range records {
		r.add(record)
	}
	return r
}

func (r *Results) add(record Record) {
	if r.records[record.Row] == nil {
		r.records[record.Row] = map[int]Record{}
	}
	r.records[record.Row][record.Replicate] = record
}

// Records returns the records of a row in order of replicate, without any from
// beyond the row's NMC. There are fewer than NMC if the run is partial.
func (r *Results) Records(row Row) []Record {
	var records []Record
	for _, replicate := range slices.Sorted(maps.Keys(r.records[row.ID])) {
		if replicate < row.NMC {
			records = append(records, r.records[row.ID][replicate])
		}
	}
	return records
}

// Missing returns the replicates for which some row has no record, in order.
func (r *Results) Missing() []int {
	missing := map[int]bool{}
	for _, row := range r.Rows {
		for replicate := range row.NMC {
			if _, ok := r.records[row.ID][replicate]; !ok {
				missing[replicate] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(missing))
}

// Open reads a results folder, which a run may be writing at the time. The
// error wraps [fs.ErrNotExist] if the folder holds no run.
func Open(dir string) (*Results, error) {
	m, err := readManifest(dir)
	if err != nil {
		return nil, err
	}
	r := NewResults(m, nil)
	f, err := os.Open(filepath.Join(dir, recordsFile))
	if errors.Is(err, fs.ErrNotExist) {
		return r, nil
	} else if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // only read
	if err := r.readRecords(bufio.NewReaderSize(f, 1<<16), f.Name()); err != nil {
		return nil, err
	}
	return r, nil
}

func readManifest(dir string) (m Manifest, err error) {
	path := filepath.Join(dir, manifestFile)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return m, fmt.Errorf("%s: %w; give a folder that a run has written", path, fs.ErrNotExist)
	} else if err != nil {
		return m, err
	}
	// The version is filled in even if other fields have changed type.
	err = json.Unmarshal(text, &m)
	switch {
	case m.FormatVersion > FormatVersion:
		return m, fmt.Errorf("%s has format version %d, and this runexp reads up to %d; upgrade it", path, m.FormatVersion, FormatVersion)
	case err != nil:
		return m, fmt.Errorf("%s is damaged (%w); restore it, or run again into a new folder", path, err)
	case m.FormatVersion < 1 || len(m.Rows) == 0 || slices.ContainsFunc(m.Rows, func(r Row) bool { return r.NMC < 1 || r.NMC > maxNMC }):
		return m, fmt.Errorf("%s is not the manifest of a run; give a folder that runexp has written", path)
	}
	m.ConfigFolder = study.Anchor(m.ConfigFolder, dir)
	return m, nil
}

// readRecords forgives damage only at the end, where a crash can cause it.
func (r *Results) readRecords(in *bufio.Reader, path string) error {
	var damage error
	for line := 1; ; line++ {
		text, err := in.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			r.Torn = damage != nil || len(text) > 0
			return nil //nolint:nilerr // damage at the end is a tear
		} else if err != nil {
			return err
		}
		if len(bytes.TrimSpace(text)) > 0 {
			if damage != nil {
				return damage
			}
			var record Record
			if err = json.Unmarshal(text, &record); err == nil {
				err = record.validate()
			}
			if err != nil {
				damage = fmt.Errorf("%s:%d: the record is damaged (%w); delete that line and run again to redo it", path, line, err)
				continue
			}
			r.add(record)
		}
		if damage == nil {
			r.intact += int64(len(text))
		}
	}
}
