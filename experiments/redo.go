package experiments

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/host/atomicfile"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// namesIn returns each name that a function gives the rows, once.
func namesIn(rows []Row, of func(Row) string) (names []string) {
	for _, row := range rows {
		if !slices.Contains(names, of(row)) {
			names = append(names, of(row))
		}
	}
	return names
}

func schemeOf(row Row) string   { return row.Scheme }
func scenarioOf(row Row) string { return row.Scenario }

func (p *Plan) checkRedo(names []string) error {
	known := slices.Concat(namesIn(p.Rows, schemeOf), namesIn(p.Rows, scenarioOf))
	for _, name := range names {
		if !slices.Contains(known, name) {
			return fmt.Errorf("`redo`: no scheme is called %q, and no scenario; %s", name, suggest.Hint(name, known))
		}
	}
	return nil
}

// Discard removes from each folder what [RunOptions.Redo] would, and makes the plan's
// manifest that of the folder. It passes over a folder without a run.
func (p *Plan) Discard(redo []string, dirs ...string) error {
	if err := p.checkRedo(redo); err != nil {
		return err
	}
	for _, dir := range dirs {
		if _, err := readManifest(dir); errors.Is(err, fs.ErrNotExist) {
			continue
		}
		s, err := openStore(dir, p.stored(), redo...)
		if err != nil {
			return err
		}
		if err := s.close(); err != nil {
			return err
		}
	}
	return nil
}

// forget drops the records of the schemes or scenarios with the given names, and of the
// rows that were given their time. A name that is both is taken for the scheme.
func (r *Results) forget(names []string) {
	rows := slices.Concat(r.Rows, r.FormerRows)
	labels := namesIn(rows, schemeOf)
	dropped := map[string]bool{}
	for _, row := range rows {
		if slices.Contains(names, row.Scheme) || slices.Contains(names, row.Scenario) && !slices.Contains(labels, row.Scenario) {
			dropped[row.ID] = true
		}
	}
	for _, row := range rows {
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

// offerRedo adds to the refusal of a folder that some schemes or generators can be redone,
// if only those have changed.
func (p *Plan) offerRedo(dir string, refusal error) error {
	stored, err := Open(dir)
	if err != nil {
		return refusal
	}
	names := slices.DeleteFunc(namesIn(stored.changed(p.Manifest), p.toRedo), func(name string) bool { return name == "" })
	stored.forget(names)
	if len(names) == 0 || stored.fits(p.Manifest, stored.changed(p.Manifest)) != nil {
		return refusal
	}
	var options []string
	for _, label := range names {
		if strings.ContainsAny(label, " '\"()") {
			label = strconv.Quote(label)
		}
		options = append(options, "`redo = "+label+"`")
	}
	return fmt.Errorf("%w; to compute only what changed again and keep the other rows, give %s", refusal, strings.Join(options, " "))
}

// toRedo returns the scheme or the generated scenario that has changed in an old row, or "" if it is neither.
func (p *Plan) toRedo(old Row) string {
	switch {
	case old.EqualTime != "": // it follows the row whose time it is given
		return ""
	case slices.ContainsFunc(p.Rows, func(now Row) bool { return now.Scheme == old.Scheme && now.Group == old.Group }):
		return old.Scheme
	case old.isGenerated() && old.Settings["seed"] == fmt.Sprint(p.Seed):
		return old.Scenario
	}
	return ""
}
