package honors

import (
	"time"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
)

// Eligibility is what an applicant's record must show. The bounds are inclusive.
type Eligibility struct {
	MinGPA       *float64 `json:"min_gpa,omitempty" example:"85"`
	MaxClassRank *int64   `json:"max_class_rank,omitempty" example:"10"`
	MaxYearRank  *int64   `json:"max_year_rank,omitempty" example:"-"`
}

func (e Eligibility) validate(p *fault.Problems) {
	check.Between(p, "eligibility.min_gpa", e.MinGPA, 0, check.MaxGPA)
	check.Between(p, "eligibility.max_class_rank", e.MaxClassRank, 1, check.MaxRank)
	check.Between(p, "eligibility.max_year_rank", e.MaxYearRank, 1, check.MaxRank)
}

// requireEligible takes a grade or rank that is not on record to fall short.
func (h Honor) requireEligible(student accounts.User, now time.Time) error {
	if student.HasLeft(now) {
		return errIneligible.Because("You left the department on %s, so you can no longer apply.", "您已于 %s 离校，不能再申请。", student.ExitTime)
	}
	if _, listed := h.seats(student.Cohort()); !listed {
		return errIneligible.Because("%s is not open to your cohort, %s.", "%s不面向您所在的年级（%s）。", h.Name, student.Cohort().Text())
	}
	var unmet []fault.Text
	if least := h.Eligibility.MinGPA; least != nil && (student.GPA == nil || *student.GPA < *least) {
		unmet = append(unmet, fault.Say("a gpa of at least %v (yours: %v)", "学分绩不低于 %v（您：%v）", *least, onRecord(student.GPA)))
	}
	if most := h.Eligibility.MaxClassRank; most != nil && (student.ClassRank == nil || *student.ClassRank > *most) {
		unmet = append(unmet, fault.Say("a class_rank within %d (yours: %v)", "班级排名前 %d（您：%v）", *most, onRecord(student.ClassRank)))
	}
	if most := h.Eligibility.MaxYearRank; most != nil && (student.YearRank == nil || *student.YearRank > *most) {
		unmet = append(unmet, fault.Say("a year_rank within %d (yours: %v)", "年级排名前 %d（您：%v）", *most, onRecord(student.YearRank)))
	}
	if len(unmet) > 0 {
		return errIneligible.Because("%s needs %s.", "%s要求%s。", h.Name, fault.Join(unmet))
	}
	return nil
}

func onRecord[V any](value *V) fault.Text {
	if value == nil {
		return fault.Say("not on record", "暂无记录")
	}
	return fault.Say("%v", "%v", *value)
}
