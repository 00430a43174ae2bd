package experiments

import (
	"errors"
	"io/fs"
)

// Gather returns what some folders hold of the plan, and writes nothing. It
// passes over a folder without a run, and refuses one with other results.
func (p *Plan) Gather(dirs ...string) (*Results, error) { return p.GatherExcept(nil, dirs...) }

// GatherExcept is like [Plan.Gather], but leaves out what [RunOptions.Redo] would discard.
func (p *Plan) GatherExcept(redo []string, dirs ...string) (*Results, error) {
	if err := p.checkRedo(redo); err != nil {
		return nil, err
	}
	return p.gather(dirs, redo, func(dir string, cause error) error { return p.offerRedo(dir, startAfresh(dir, cause)) })
}

// gather is GatherExcept with a choice of the remedy for a folder that is refused.
func (p *Plan) gather(dirs, redo []string, remedy func(dir string, cause error) error) (*Results, error) {
	all := NewResults(p.stored(), nil)
	for _, dir := range dirs {
		part, err := Open(dir)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return nil, err
		}
		if p.base != "" && part.Name == p.base {
			part.Name = p.Name
		}
		part.forget(redo)
		if err := part.adopt(p.Manifest, dir); err != nil {
			return nil, remedy(dir, err)
		}
		all.noteMachines(part.Machines)
		for record := range part.all() {
			if all.lacks(record) {
				all.add(record)
			}
		}
	}
	return all, nil
}

// Save adds the results to the folder dir, which may be new, and makes their
// manifest that of the folder.
func (r *Results) Save(dir string) error {
	s, err := openStore(dir, r.Manifest)
	if err != nil {
		return err
	}
	return errors.Join(s.absorb(r, Shard{}), s.close())
}
