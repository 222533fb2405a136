package honors

import (
	"fmt"
	"slices"
	"time"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// Collection is where honors are stored, for other modules to refer to.
const Collection = "honors"

const maxCohorts = 200

// Honor is something that students apply for.
type Honor struct {
	ID int64 `json:"id"`
	HonorInput
	PublishedAt scalar.Time `json:"published_at,omitempty" example:"-" doc:"When held results were published."`
	MyEndTime   scalar.Time `json:"my_end_time,omitempty" example:"-" doc:"The caller's own deadline, if they have an extension."`

	PlannedEndTime scalar.Time `json:"planned_end_time,omitempty" example:"-" doc:"If it was closed early: the end_time that it had until then."`

	PerApplication int     `json:"per_application,omitempty" example:"-" doc:"Once reviews are shared out: how many reviewers each application has."`
	Rounds         []Round `json:"rounds,omitempty" example:"-" doc:"The further rounds, which are numbered from 2."`
}

// HonorInput is what can be written of an honor.
type HonorInput struct {
	Name        string        `json:"name" example:"学业优秀奖"`
	Year        string        `json:"year" example:"2026"`
	Description string        `json:"description,omitempty" example:"For the year's best academic records."`
	StartTime   scalar.Time   `json:"start_time"`
	EndTime     scalar.Time   `json:"end_time" example:"1791590399" doc:"The last second in which to apply."`
	Quota       *int64        `json:"quota,omitempty" example:"15" doc:"Seats in all. Without it, only the cohorts' quotas count."`
	GroupQuota  []CohortQuota `json:"group_quota" doc:"The cohorts that may apply, with their seats."`
	FormID      int64         `json:"form_id"`
	Eligibility Eligibility   `json:"eligibility,omitzero"`
	Committee
}

// CohortQuota is the seats of one cohort.
type CohortQuota struct {
	accounts.Cohort
	Quota int64 `json:"quota" example:"10" input:"required"`
}

var honors = &records.Collection[Honor]{
	Name:    Collection,
	Noun:    fault.Text{EN: "honor", ZH: "荣誉"},
	ID:      func(h *Honor) *int64 { return &h.ID },
	Indexes: []ports.Index{records.Index("year"), records.Index("start_time"), records.Index("end_time")},
	Refs: []records.Ref[Honor]{
		records.RefTo(forms.FormCollection, "form_id", func(h *Honor) int64 { return h.FormID }),
		records.RefsTo(accounts.Collection, "reviewer_ids", func(h *Honor) []int64 { return h.ReviewerIDs }),
		records.RefsTo(accounts.Collection, roundReviewersField, (*Honor).roundReviewerIDs),
	},
	Spread: roundReviewers,
}

func (h *HonorInput) validate(p *fault.Problems) {
	check.RequiredLine(p, "name", &h.Name, check.MaxName)
	check.Year(p, "year", &h.Year)
	check.Prose(p, "description", &h.Description, check.MaxProse)
	check.Required(p, "start_time", h.StartTime)
	check.Required(p, "end_time", h.EndTime)
	if h.EndTime != 0 && h.EndTime < h.StartTime {
		p.Add(fault.Custom, "end_time", "is before start_time", "不能早于 start_time")
	}
	check.Between(p, "quota", h.Quota, 0, check.MaxSeats)
	h.Committee.validate(p)
	if h.GroupQuota == nil {
		p.Missing("group_quota")
	}
	if !check.Count(p, "group_quota", len(h.GroupQuota), maxCohorts) {
		return
	}
	h.GroupQuota = slices.Clone(h.GroupQuota)
	seen := map[accounts.Cohort]bool{}
	for i := range h.GroupQuota {
		quota, path := &h.GroupQuota[i], fmt.Sprintf("group_quota.%d.", i)
		quota.ValidateOnce(p, path, seen)
		check.Between(p, path+"quota", &quota.Quota, 0, check.MaxSeats)
	}
}

// seats returns a cohort's quota, and whether the cohort may apply at all.
func (h Honor) seats(cohort accounts.Cohort) (int64, bool) {
	i := slices.IndexFunc(h.GroupQuota, func(quota CohortQuota) bool { return quota.Cohort == cohort })
	if i < 0 {
		return 0, false
	}
	return h.GroupQuota[i].Quota, true
}

// IsOpen heeds MyEndTime, so it holds for the user that the honor was loaded for.
func (h Honor) IsOpen(now scalar.Time) bool { return h.StartTime <= now && now <= h.Deadline() }

// Deadline is the last second in which the user whom the honor was read for may apply.
func (h Honor) Deadline() scalar.Time { return max(h.EndTime, h.MyEndTime) }

func (h Honor) requireOpen(now scalar.Time, zone *time.Location) error {
	switch {
	case h.IsOpen(now):
		return nil
	case now < h.StartTime:
		return errClosed.Because("Applications for %s open at %s.", "%s的申请将于 %s 开始。", h.Name, h.StartTime.Clock(zone))
	}
	return errClosed.Because("Applications for %s closed at %s.", "%s的申请已于 %s 截止。", h.Name, h.Deadline().Clock(zone))
}

// Held reports whether students do not see the results yet.
func (h Honor) Held() bool { return h.HoldResults && h.PublishedAt == 0 }
