package years

import "laurel/core/internal/records"

// record is kept for a year that was copied or imported into. Each such step
// changes it, so of two at once the second runs again and sees the first.
type record struct {
	ID      int64  `json:"id"`
	Year    string `json:"year"`
	Changes int64  `json:"fills"`
	// RoundHonorIDs are the copies of honors that had a further round.
	RoundHonorIDs []int64 `json:"round_honor_ids,omitempty"`
}

var yearRecords = &records.Collection[record]{Name: "years", ID: func(r *record) *int64 { return &r.ID }, Unaudited: true}

func loadRecord(tx *records.Tx, year string) (record, error) {
	id, _ := records.Digest(year)
	r, _, err := yearRecords.Lookup(tx, id)
	r.ID, r.Year = id, year
	return r, err
}

// lockYear comes before a step reads what the year has.
func lockYear(tx *records.Tx, year string) (record, error) {
	r, err := loadRecord(tx, year)
	if err != nil {
		return r, err
	}
	r.Changes++
	return r, yearRecords.Save(tx, &r)
}
