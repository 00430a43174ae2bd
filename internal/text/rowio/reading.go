package rowio

import (
	"errors"
	"maps"
)

// Reading is how a file was understood.
type Reading struct {
	// File is its name, and Role what it holds, such as "graph" or "seeds".
	File, Role string
	// Layout gives in words the format, the delimiter and the rows above the data.
	Layout string
	// Roles says what was taken from each column that was used, by its number from 0.
	Roles map[int]string
	// Settings are the keys and values of a config that would ask for this reading outright.
	Settings map[string]any
	// Found and Absent are the seeds that the graph has and lacks.
	Found, Absent []string

	header Row
	rows   []Row
}

func (r Reading) clone() Reading {
	r.Roles, r.Settings = maps.Clone(r.Roles), maps.Clone(r.Settings)
	return r
}

// SampleOf returns the start of the table that was read, or nil for another format.
func SampleOf(r Reading) *Table {
	if len(r.rows) == 0 {
		return nil
	}
	t := &Table{File: &File{Name: r.File}, Header: r.header}
	t.SetSample(r.rows[:min(len(r.rows), SampleLines)])
	return t
}

// Use records the role of a column.
func (s *File) Use(column int, role string) {
	if s.Reading.Roles == nil {
		s.Reading.Roles = map[int]string{}
	}
	s.Reading.Roles[column] = role
}

// Pin records a setting that would make a guess needless.
func (s *File) Pin(key string, value any) {
	if s.Reading.Settings == nil {
		s.Reading.Settings = map[string]any{}
	}
	s.Reading.Settings[key] = value
}

// ReadingOf returns how much of a table was understood when err arose in it.
func ReadingOf(err error) (Reading, bool) {
	if e, ok := errors.AsType[*Error](err); ok && e.reading != nil && len(e.reading.rows) > 0 {
		return *e.reading, true
	}
	return Reading{}, false
}
