package experiments

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// adopt makes m the manifest of r, which was read from dir, unless that would
// mix or orphan records.
func (r *Results) adopt(m Manifest, dir string) error {
	if len(r.records) > 0 {
		if err := r.fits(m); err != nil {
			return fmt.Errorf("%s holds other results: %w", dir, err)
		}
		m.Machines = r.Machines
	} else {
		m.Machines = nil
	}
	r.Manifest = m
	return nil
}

// fits says what differs unless every result of r is one of m's.
func (r *Results) fits(m Manifest) error {
	if r.ResultsVersion != m.ResultsVersion {
		return fmt.Errorf("they come from runexp %s (results version %d), whose results differ from those of %s (results version %d)",
			r.Product, r.ResultsVersion, m.Product, m.ResultsVersion)
	}
	if r.Name != m.Name {
		return fmt.Errorf("name was %q and is now %q", r.Name, m.Name)
	}
	if orphans := r.orphans(m); len(orphans) > 0 {
		return fmt.Errorf("for %s, %s", orphans[0], nearestChange(orphans[0], m.Rows))
	}
	return nil
}

// orphans returns the rows of r that have results and are not among m's. Failures alone
// are not worth keeping, so a script that never worked can be mended.
func (r *Results) orphans(m Manifest) []Row {
	wanted := map[string]bool{}
	for _, row := range m.Rows {
		wanted[row.ID] = true
	}
	// A row that is given another's time changes with it, so it comes last.
	rows := slices.SortedStableFunc(slices.Values(r.Rows), func(a, b Row) int { return cmp.Compare(len(a.EqualTime), len(b.EqualTime)) })
	return slices.DeleteFunc(rows, func(row Row) bool {
		return wanted[row.ID] || !slices.ContainsFunc(slices.Collect(maps.Values(r.records[row.ID])), func(record Record) bool { return record.Status == OK })
	})
}

// nearestChange tells how the most similar of the rows differs from old.
func nearestChange(old Row, rows []Row) string {
	var fewest []string
	for _, row := range rows {
		if row.Scenario != old.Scenario || row.Scheme != old.Scheme {
			continue
		}
		keys := map[string]string{}
		maps.Copy(keys, old.Settings)
		maps.Copy(keys, row.Settings)
		var changes []string
		for _, key := range slices.Sorted(maps.Keys(keys)) {
			if was, is := old.Settings[key], row.Settings[key]; was != is {
				changes = append(changes, fmt.Sprintf("%s was %s and is now %s", key, cmp.Or(was, "unset"), cmp.Or(is, "unset")))
			}
		}
		if fewest == nil || len(changes) < len(fewest) {
			fewest = changes
		}
	}
	if fewest == nil {
		return "the config no longer has that scenario and scheme"
	}
	return strings.Join(fewest, ", ")
}
