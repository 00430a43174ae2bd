package experiments

import "errors"

// Status is how a scheme fared on a replicate.
type Status string

// The statuses of a record.
const (
	OK     Status = "ok"
	Failed Status = "failed"
)

// Record is the outcome of one scheme on one replicate.
type Record struct {
	Row       string `json:"row"` // a Row's ID
	Replicate int    `json:"replicate"`
	Status    Status `json:"status"`
	Error     string `json:"error,omitempty"`
	// Set names the set of which a member was left out. Records of one set are correlated.
	Set string `json:"set,omitempty"`

	// Vertices counts those of a generated graph, and is 0 for any other.
	Vertices int `json:"vertices,omitempty"`

	AP      float64 `json:"ap"` // average precision
	Seconds float64 `json:"seconds"`
	// Accuracy, if that measure was asked for, is the share of the listed vertices whose likeliest class is their own.
	Accuracy *float64 `json:"accuracy,omitempty"`
	// ReciprocalRank is set for a matching, whose AP is the share found of its Targets, the hidden pairs.
	ReciprocalRank *float64 `json:"reciprocal_rank,omitempty"`
	// Listed is the number of ambiguous vertices that have a true label, and
	// Targets the number of them in the target.
	Listed  int `json:"listed"`
	Targets int `json:"targets"`
	// Hits has a bit for each listed position, lowest bit first, that is set
	// if the vertex there is in the target. It may be left out.
	Hits []byte `json:"hits,omitempty"`
	// FirstHits is set for a row in rounds, whose Hits are in the order of checking.
	// It has the hits of the first list, which is the one without feedback.
	FirstHits []byte `json:"first_hits,omitempty"`

	Steps       int          `json:"steps,omitempty"`
	BurnIn      int          `json:"burn_in,omitempty"`
	Checkpoints []Checkpoint `json:"checkpoints,omitempty"`
	Notes       []string     `json:"notes,omitempty"`
	Warnings    []string     `json:"warnings,omitempty"`
}

// Checkpoint is what a chain would have given had it stopped early. All
// replicates of a row have their checkpoints at the same steps.
type Checkpoint struct {
	Steps   int     `json:"steps"`
	Seconds float64 `json:"seconds"`
	AP      float64 `json:"ap"`
}

// Hit reports whether the given position of the list, counted from 0, holds a
// vertex of the target. The record must have Hits.
func (r Record) Hit(position int) bool { return r.Hits[position/8]>>(position%8)&1 == 1 }

// pack returns the hits as a record stores them.
func pack(hits []bool) []byte {
	bits := make([]byte, (len(hits)+7)/8)
	for position, hit := range hits {
		if hit {
			bits[position/8] |= 1 << (position % 8)
		}
	}
	return bits
}

func (r Record) validate() error {
	switch {
	case r.Row == "" || r.Replicate < 0:
		return errors.New("it names no row and replicate")
	case r.Status == Failed:
		return nil
	case r.Status != OK:
		return errors.New("its status is unknown")
	case r.AP < 0 || r.AP > 1 || r.Seconds < 0 || r.Targets < 1 || r.Listed < r.Targets:
		return errors.New("its figures are out of range")
	case r.Hits != nil && len(r.Hits) != (r.Listed+7)/8, r.FirstHits != nil && len(r.FirstHits) != (r.Listed+7)/8:
		return errors.New("its hits do not match the length of its list")
	}
	return nil
}
