package scholarships

import (
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/ledger"
	"laurel/core/scalar"
	"laurel/ports"
)

// Collection is where scholarships are stored, for other modules to refer to.
const Collection = "scholarships"

// Scholarship is money that admins allocate to students.
type Scholarship struct {
	ID int64 `json:"id"`
	ScholarshipInput
}

// ScholarshipInput is what can be written of a scholarship.
type ScholarshipInput struct {
	Name   string `json:"name" example:"国家奖学金"`
	Year   string `json:"year" example:"2026"`
	FormID int64  `json:"form_id" doc:"The form of the thank-you letter."`
	Donor  string `json:"donor,omitempty" example:"月桂基金会"`
	Amount int64  `json:"amount,omitempty" example:"800000" doc:"What a winner gets, in cents, unless the allocation says otherwise."`
	Limits
	Eligibility    honors.Eligibility `json:"eligibility,omitzero" example:"-" doc:"What a winner's record must show when the award is made."`
	LetterDeadline scalar.Time        `json:"letter_deadline,omitempty" doc:"The last second in which to hand a letter in. A returned letter can be mended later."`
}

var scholarships = &records.Collection[Scholarship]{
	Name:    Collection,
	Noun:    fault.Text{EN: "scholarship", ZH: "奖学金"},
	ID:      func(s *Scholarship) *int64 { return &s.ID },
	Indexes: []ports.Index{records.Index("year"), records.Index("letter_deadline")},
	Refs: []records.Ref[Scholarship]{
		records.RefTo(forms.FormCollection, "form_id", func(s *Scholarship) int64 { return s.FormID }),
		records.RefsTo(honors.Collection, "requires_honor_ids", func(s *Scholarship) []int64 { return s.RequiresHonorIDs }),
		records.RefsTo(Collection, "exclusive_with", func(s *Scholarship) []int64 { return s.ExclusiveWith }),
	},
}

func (in *ScholarshipInput) validate(p *fault.Problems) {
	check.RequiredLine(p, "name", &in.Name, check.MaxName)
	check.Year(p, "year", &in.Year)
	check.Line(p, "donor", &in.Donor, check.MaxName)
	ledger.CheckAmount(p, "amount", in.Amount, 0)
	in.Limits.validate(p)
}
