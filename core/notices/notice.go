package notices

import (
	"time"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/core/scholarships"
	"laurel/ports"
)

const (
	collection = "notices"
	// maxAwards bounds the honors of one notice, and its scholarships.
	maxAwards = 500
	// usualDays is how many working days a notice is usually up.
	usualDays = 5
)

// NoticeInput is what can be written of a notice.
type NoticeInput struct {
	Title          string      `json:"title" example:"2026 年度奖学金获奖名单公示"`
	Remarks        string      `json:"remarks,omitempty" example:"联系人：系学生工作办公室" doc:"They stand above the list, such as whom to ask."`
	HonorIDs       []int64     `json:"honor_ids,omitempty" doc:"Fixed once it is posted. A correction has those of the notice that it corrects, unless either list is given."`
	ScholarshipIDs []int64     `json:"scholar_ids,omitempty" doc:"Likewise."`
	EndTime        scalar.Time `json:"end_time" example:"1791590399" doc:"The last second in which it is up. Changing it to a past time ends the notice now."`
	Public         bool        `json:"public,omitempty" doc:"Gives it a link that needs no sign-in. Switching it off voids the link for good."`
	CorrectsID     int64       `json:"corrects_id,omitempty" example:"-" doc:"The notice that this one corrects."`
}

// NoticeSummary is a notice without its entries.
type NoticeSummary struct {
	ID int64 `json:"id"`
	NoticeInput
	Years          []string    `json:"years" example:"[\"2026\"]" doc:"Those of its honors and scholarships."`
	EntryCount     int         `json:"entry_count" example:"600"`
	Up             bool        `json:"up" doc:"True until end_time has passed."`
	PublicURL      string      `json:"public_url,omitempty" example:"-"`
	CorrectedByID  int64       `json:"corrected_by_id,omitempty" example:"-"`
	OpenObjections int         `json:"open_objections,omitempty" example:"-" doc:"For the office: those that the caller can answer."`
	Outdated       bool        `json:"outdated,omitempty" example:"-" doc:"For the office: it is up and not corrected, and the awards have changed."`
	CreatedAt      scalar.Time `json:"created_at"`
}

// Notice is a list of winners, as it was when it was posted.
type Notice struct {
	NoticeSummary
	Entries []NoticeEntry  `json:"entries"`
	Removed []NoticeEntry  `json:"removed,omitempty" example:"-" doc:"In a correction: the entries of the earlier notice that are gone."`
	Changes *NoticeChanges `json:"changes,omitempty" example:"-" doc:"For the office: how the awards now differ from a notice that is not corrected."`
}

type notice struct {
	ID int64 `json:"id"`
	NoticeInput
	Years         []string `json:"years"`
	EntryCount    int      `json:"entry_count"`
	CorrectedByID int64    `json:"corrected_by_id,omitempty"`
	// Code is the secret part of a public notice's link.
	Code      string      `json:"code,omitempty"`
	CreatedAt scalar.Time `json:"created_at"`
}

var notices = &records.Collection[notice]{
	Name:    collection,
	Noun:    fault.Text{EN: "notice", ZH: "公示"},
	ID:      func(n *notice) *int64 { return &n.ID },
	Indexes: []ports.Index{records.Index("end_time"), records.Unique("code")},
	Refs: []records.Ref[notice]{
		records.RefsTo(honors.Collection, "honor_ids", func(n *notice) []int64 { return n.HonorIDs }),
		records.RefsTo(scholarships.Collection, "scholar_ids", func(n *notice) []int64 { return n.ScholarshipIDs }),
		records.RefTo(collection, "corrects_id", func(n *notice) int64 { return n.CorrectsID }),
	},
	Secrets: []string{"code"},
}

func (in *NoticeInput) validate(p *fault.Problems) {
	check.RequiredLine(p, "title", &in.Title, check.MaxName)
	check.Prose(p, "remarks", &in.Remarks, check.MaxProse)
	check.Required(p, "end_time", in.EndTime)
	in.HonorIDs = check.IDs(p, "honor_ids", in.HonorIDs, maxAwards)
	in.ScholarshipIDs = check.IDs(p, "scholar_ids", in.ScholarshipIDs, maxAwards)
}

func (n notice) isUp(now scalar.Time) bool { return now <= n.EndTime }

// isCurrent reports whether people take the notice for the present list of winners.
func (n notice) isCurrent(now scalar.Time) bool { return n.isUp(now) && n.CorrectedByID == 0 }

func upAt(now scalar.Time) ports.Condition { return ports.AtLeast("end_time", int64(now)) }

// requireOffice refuses an actor who could not have posted such a notice.
func (s *Service) requireOffice(actor access.Actor, in NoticeInput) error {
	err := s.env.Guard.Require(actor, Manage)
	if err == nil && len(in.HonorIDs) > 0 {
		err = s.env.Guard.Require(actor, PostHonors)
	}
	if err == nil && len(in.ScholarshipIDs) > 0 {
		err = s.env.Guard.Require(actor, PostScholarships)
	}
	return err
}

// Manages reports whether the actor is the office for a notice.
func (s *Service) Manages(actor access.Actor, in NoticeInput) bool {
	return s.requireOffice(actor, in) == nil
}

// UsualEnd is the last second of the fifth working day after today. It knows
// weekends, but no holidays.
func UsualEnd(now time.Time) scalar.Time {
	day := time.Date(now.Year(), now.Month(), now.Day(), 23, 59, 59, 0, now.Location())
	for left := usualDays; left > 0; {
		if day = day.AddDate(0, 0, 1); day.Weekday() != time.Saturday && day.Weekday() != time.Sunday {
			left--
		}
	}
	return scalar.At(day)
}
