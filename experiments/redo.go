package experiments

import (
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/host/atomicfile"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// labels returns that of each scheme.
func (m Manifest) labels() (labels []string) {
	for _, row := range m.Rows {
		if !slices.Contains(labels, row.Scheme) {
			labels = append(labels, row.Scheme)
		}
	}
	return labels
}

func (p *Plan) checkRedo(labels []string) error {
	for _, label := range labels {
		if !slices.Contains(p.labels(), label) {
			return fmt.Errorf("`redo`: no scheme is called %q; %s", label, suggest.Hint(label, p.labels()))
		}
	}
	return nil
}

// forget drops the records of the schemes with the given labels, and of the rows that were given their time.
func (r *Results) forget(labels []string) {
	dropped := map[string]bool{}
	for _, row := range r.Rows {
		if slices.Contains(labels, row.Scheme) {
			dropped[row.ID] = true
		}
	}
	for _, row := range r.Rows {
		if dropped[row.ID] || dropped[row.EqualTime] {
			delete(r.records, row.ID)
		}
	}
}

// rewriteRecords replaces the records file by the records that the store still has.
func (s *store) rewriteRecords() error {
	s.results.Torn = false
	return atomicfile.Write(filepath.Join(s.dir, recordsFile), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		for record := range s.results.all() {
			if err := encoder.Encode(record); err != nil {
				return err
			}
		}
		return nil
	})
}

// offerRedo adds to the refusal of a folder that some schemes can be redone, if only those have changed.
func (p *Plan) offerRedo(dir string, refusal error) error {
	stored, err := Open(dir)
	if err != nil {
		return refusal
	}
	var changed Manifest
	for _, row := range stored.orphans(p.Manifest) {
		if row.EqualTime == "" && slices.ContainsFunc(p.Rows, func(now Row) bool { return now.Scheme == row.Scheme && now.Group == row.Group }) {
			changed.Rows = append(changed.Rows, row)
		}
	}
	if stored.forget(changed.labels()); changed.Rows == nil || stored.fits(p.Manifest) != nil {
		return refusal
	}
	var options []string
	for _, label := range changed.labels() {
		if strings.ContainsAny(label, " '\"()") {
			label = strconv.Quote(label)
		}
		options = append(options, "`redo = "+label+"`")
	}
	return fmt.Errorf("%w; to compute only what changed again and keep the other rows, give %s", refusal, strings.Join(options, " "))
}
