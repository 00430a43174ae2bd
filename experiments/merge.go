package experiments

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
)

// Merge adds the records of the source folders to the folder dir, which may be
// new. A replicate that several folders hold is counted once. All must be runs
// of one config, though some may have fewer replicates, schemes or sweep points
// than the fullest. [Results.Missing] names the replicates that none has.
func Merge(dir string, sources ...string) (*Results, error) {
	if len(sources) == 0 {
		return nil, errors.New("there are no folders to merge")
	}
	parts := make([]*Results, len(sources))
	fullest := 0
	for i, source := range sources {
		var err error
		if parts[i], err = Open(source); err != nil {
			return nil, err
		}
		if planned(parts[i].Manifest) > planned(parts[fullest].Manifest) {
			fullest = i
		}
	}
	m := parts[fullest].Manifest
	if existing, err := readManifest(dir); err == nil && planned(existing) > planned(m) && parts[fullest].within(existing) == nil {
		m = existing
	}
	for i, part := range parts {
		if err := part.within(m); err != nil {
			return nil, fmt.Errorf("%s does not match %s: %w; merge only slices of one run", sources[i], sources[fullest], err)
		}
	}
	s, err := openStore(dir, m)
	if err != nil {
		return nil, err
	}
	for _, part := range parts {
		if err = s.absorb(part, Shard{}); err != nil {
			break
		}
	}
	return s.results, errors.Join(err, s.close())
}

// planned counts the records that a manifest asks for.
func planned(m Manifest) (records int) {
	for _, row := range m.Rows {
		records += row.NMC
	}
	return records
}

// absorb stores the records in a shard of part that the store's rows lack.
func (s *store) absorb(part *Results, shard Shard) error {
	if err := s.addMachines(part.Machines...); err != nil {
		return err
	}
	wanted := idsOf(s.results.Rows)
	for record := range part.all() {
		if wanted[record.Row] && shard.Has(record.Replicate) && s.results.lacks(record) {
			if err := s.append(record); err != nil {
				return err
			}
		}
	}
	return nil
}

// lacks reports whether a record is new to r, or mends a failure.
func (r *Results) lacks(record Record) bool {
	old, ok := r.records[record.Row][record.Replicate]
	return !ok || old.Status == Failed && record.Status == OK
}

// all yields the records in order of row ID and replicate.
func (r *Results) all() iter.Seq[Record] {
	return func(yield func(Record) bool) {
		for _, id := range slices.Sorted(maps.Keys(r.records)) {
			for _, replicate := range slices.Sorted(maps.Keys(r.records[id])) {
				if !yield(r.records[id][replicate]) {
					return
				}
			}
		}
	}
}
