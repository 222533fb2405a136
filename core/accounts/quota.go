package accounts

import (
	"context"

	"laurel/core/access"
	"laurel/core/internal/records"
)

// maxQuotaMiB is 16 TiB.
const maxQuotaMiB = 1 << 24

// Storage is what a user makes Laurel keep, in bytes.
type Storage struct {
	UserID   int64 `json:"user_id"`
	Used     int64 `json:"used" example:"1204730" doc:"In bytes, like all that follows: the sum of the kinds below."`
	Quota    int64 `json:"quota,omitempty" example:"2147483648" doc:"Left out for a user who has none."`
	Files    int64 `json:"files" example:"1180000"`
	Fills    int64 `json:"fills" example:"8200"`
	Drafts   int64 `json:"drafts" example:"0" doc:"What was typed into a page and not sent."`
	Batches  int64 `json:"batches" example:"0"`
	Pictures int64 `json:"pictures" example:"0"`
	Photos   int64 `json:"photos" example:"0"`
	Tasks    int64 `json:"tasks" example:"0"`
	History  int64 `json:"history" example:"16530" doc:"The user's changes in the audit trail, and for a day the replies to requests with an Idempotency-Key."`
}

// SetDefaultQuota says, while services are being built, how many bytes a user
// without a quota_mib may keep. With 0, nobody has a quota.
func (s *Service) SetDefaultQuota(bytes int64) {
	if bytes == 0 {
		return
	}
	s.env.DB.SetQuotas(func(tx *records.Tx, userID int64) (int64, error) {
		u, _, err := users.Lookup(tx, userID)
		if err != nil {
			return 0, err
		}
		book, err := rolesOf(tx, u)
		if err != nil || book.rights(u).Holds(access.User) {
			return 0, err
		}
		if u.QuotaMiB != nil {
			return *u.QuotaMiB << 20, nil
		}
		return bytes, nil
	})
}

// Storage returns how much of their quota a user has used, and on what.
func (s *Service) Storage(ctx context.Context, actor access.Actor, id int64) (Storage, error) {
	if err := s.env.Guard.Require(actor, ReadUser, actor.Self(id)); err != nil {
		return Storage{}, err
	}
	tx := s.env.DB.View(ctx)
	if err := Require(tx, id); err != nil {
		return Storage{}, err
	}
	quota, err := tx.QuotaOf(id)
	if err != nil {
		return Storage{}, err
	}
	usage, err := tx.UsageOf(id)
	return Storage{
		UserID: id, Used: usage.Total(), Quota: quota,
		Files: usage[records.Files], Fills: usage[records.Fills], Drafts: usage[records.Drafts], Batches: usage[records.Batches],
		Pictures: usage[records.Pictures], Photos: usage[records.Photos], Tasks: usage[records.Tasks],
		History: usage[records.History] + usage[records.Receipts],
	}, err
}
