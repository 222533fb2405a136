package accounts

import (
	"time"

	"laurel/core/internal/records"
	"laurel/core/scalar"
)

// failure counts wrong passwords, or the uses of an allowance. It is stored, so every instance sees it.
type failure struct {
	ID        int64       `json:"id"`
	Count     int         `json:"count"`
	ExpiresAt scalar.Time `json:"expires_at"`
}

var failures = &records.Collection[failure]{
	Name:      "failures",
	ID:        func(f *failure) *int64 { return &f.ID },
	Unaudited: true,
	Expires:   true,
}

// readCount starts a count afresh once its window has passed.
func readCount(tx *records.Tx, name string, window time.Duration) (failure, error) {
	id, _ := records.Digest(name)
	count, _, err := failures.Lookup(tx, id)
	if count.ExpiresAt <= tx.Now {
		count = failure{ID: id, ExpiresAt: tx.Now.Add(window)}
	}
	return count, err
}

func addOne(tx *records.Tx, counts []failure) error {
	for _, count := range counts {
		count.Count++
		if err := failures.Save(tx, &count); err != nil {
			return err
		}
	}
	return nil
}

// allowance is how often someone may have a mail sent.
type allowance struct {
	name string
	most int
	per  time.Duration
}

// spend counts one use of each allowance, unless any is used up. The counts are
// kept with those of wrong passwords.
func spend(tx *records.Tx, who string, allowances ...allowance) (bool, error) {
	var counts []failure
	for _, a := range allowances {
		count, err := readCount(tx, a.name+" "+who, a.per)
		if err != nil || count.Count >= a.most {
			return false, err
		}
		counts = append(counts, count)
	}
	return true, addOne(tx, counts)
}
