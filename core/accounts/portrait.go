package accounts

import "laurel/core/internal/records"

// LoadPortrait returns a user's photo, as a JPEG small enough to print on a form, to
// another module, which answers for who sees it. It is nil if there is none that can be read.
func (s *Service) LoadPortrait(tx *records.Tx, id int64) ([]byte, error) {
	const side = 420 // 35 mm at 300 dots an inch
	u, err := users.Get(tx, id)
	if err != nil {
		return nil, err
	}
	return u.Photo.Thumbnail(tx.Context(), s.env, side)
}
