package accounts

import (
	"slices"

	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/internal/roster"
	"laurel/core/scalar"
	"laurel/ports"
)

// maxRosterMappings is how many headers are remembered. The one unused for longest makes room.
const maxRosterMappings = 200

// rosterMapping is what the office has said that the columns under one header give.
type rosterMapping struct {
	ID          int64           `json:"id"`
	Fingerprint string          `json:"fingerprint"`
	Choices     []roster.Choice `json:"choices"`
	UsedAt      scalar.Time     `json:"used_at"`
}

var rosterMappings = &records.Collection[rosterMapping]{
	Name:      "roster_mappings",
	Noun:      fault.Text{EN: "column mapping", ZH: "列对应关系"},
	ID:        func(m *rosterMapping) *int64 { return &m.ID },
	Unaudited: true,
}

// mappings are those that are remembered, the one unused for longest first.
type mappings []rosterMapping

func loadMappings(tx *records.Tx) (mappings, error) {
	return rosterMappings.Find(tx, ports.Query{Sort: []ports.Order{{Field: "used_at"}}})
}

func (ms mappings) byFingerprint() map[string][]roster.Choice {
	choices := make(map[string][]roster.Choice, len(ms))
	for _, m := range ms {
		choices[m.Fingerprint] = m.Choices
	}
	return choices
}

// replace remembers the choices by fingerprint, and forgets a header that now has none.
func (ms mappings) replace(tx *records.Tx, choices map[string][]roster.Choice) error {
	kept := 0
	for fingerprint, chosen := range choices {
		if len(chosen) == 0 || kept == maxRosterMappings {
			continue
		}
		kept++
		if err := rosterMappings.Insert(tx, &rosterMapping{Fingerprint: fingerprint, Choices: chosen, UsedAt: tx.Now}); err != nil {
			return err
		}
	}
	for _, m := range slices.Backward(ms) {
		if _, replaced := choices[m.Fingerprint]; !replaced && kept < maxRosterMappings {
			kept++
		} else if err := rosterMappings.Remove(tx, m.ID); err != nil {
			return err
		}
	}
	return nil
}
