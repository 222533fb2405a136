package forms

import "laurel/core/internal/records"

// Copy stores, within another module's step, a second fill with the same answers
// to the same version. The two share their files, which never change.
func (s *Service) Copy(tx *records.Tx, id int64) (Fill, error) {
	f, err := fills.Hold(tx, id)
	if err != nil {
		return Fill{}, err
	}
	f.ID, f.CreatedAt = 0, tx.Now
	err = fills.Insert(tx, &f)
	return f.Fill, err
}
