package experiments

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// adopt makes m the manifest of r, which was read from dir, unless it has changed a row
// that has records. Rows that m does not have at all become former rows.
func (r *Results) adopt(m Manifest, dir string) error {
	m.Machines, m.FormerRows = nil, nil
	if len(r.records) > 0 {
		if err := r.fits(m, r.changed(m)); err != nil {
			return fmt.Errorf("%s holds other results: %w", dir, err)
		}
		m.Machines = r.Machines
		m.FormerRows = r.orphans(m, slices.Concat(r.FormerRows, r.Rows))
	}
	r.Manifest = m
	return nil
}

// fits says what differs if r is not a run of m's config, or if some of its rows do not fit.
func (r *Results) fits(m Manifest, misfits []Row) error {
	if r.ResultsVersion != m.ResultsVersion {
		return fmt.Errorf("they come from runexp %s (results version %d), whose results differ from those of %s (results version %d)",
			r.Product, r.ResultsVersion, m.Product, m.ResultsVersion)
	}
	if r.Name != m.Name {
		return fmt.Errorf("name was %q and is now %q", r.Name, m.Name)
	}
	if len(misfits) > 0 {
		return fmt.Errorf("for %s, %s", misfits[0], nearestChange(misfits[0], m.Rows))
	}
	return nil
}

// within says what differs unless every result of r is one of m's.
func (r *Results) within(m Manifest) error { return r.fits(m, r.orphans(m, r.Rows)) }

// changed returns the rows of r that have results, and whose place in the table m gives to a new row.
func (r *Results) changed(m Manifest) []Row {
	old := idsOf(r.Rows)
	return slices.DeleteFunc(r.orphans(m, r.Rows), func(orphan Row) bool {
		return !slices.ContainsFunc(m.Rows, func(row Row) bool { return !old[row.ID] && samePlace(orphan, row) })
	})
}

// samePlace reports whether two rows have the same scenario and scheme, and no swept key tells them apart.
func samePlace(a, b Row) bool {
	return a.Scenario == b.Scenario && a.Scheme == b.Scheme && !slices.ContainsFunc(a.Point, func(s Setting) bool {
		return slices.ContainsFunc(b.Point, func(other Setting) bool { return other.Key == s.Key && other.Value != s.Value })
	})
}

func idsOf(rows []Row) map[string]bool {
	ids := map[string]bool{}
	for _, row := range rows {
		ids[row.ID] = true
	}
	return ids
}

// orphans returns those of the rows that have results in r and are not among m's. Failures alone
// are not worth keeping, so a script that never worked can be mended.
func (r *Results) orphans(m Manifest, rows []Row) []Row {
	wanted := idsOf(m.Rows)
	// A row that is given another's time changes with it, so it comes last.
	rows = slices.SortedStableFunc(slices.Values(rows), func(a, b Row) int { return cmp.Compare(len(a.EqualTime), len(b.EqualTime)) })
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
