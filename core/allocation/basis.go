package allocation

import (
	"slices"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
)

// basis is all that a plan rests on, as it was when the plan was made. A plan is
// explained from its own copy, so its reasons stay true when the records move on.
type basis struct {
	Funds []fund `json:"funds"`
	// Students are in order, the best first. Excluded are the rest of the current ones.
	Students []student `json:"students"`
	Excluded []student `json:"excluded,omitempty"`
	Declined []Pair    `json:"declined,omitempty"`

	// The rest is only for wording.
	Fields           accounts.Fields  `json:"fields,omitempty"`
	UnlimitedIDs     []int64          `json:"unlimited_ids,omitempty"`
	HeldHonorIDs     []int64          `json:"held_honor_ids,omitempty"`
	HonorNames       map[int64]string `json:"honor_names,omitempty"`
	ScholarshipNames map[int64]string `json:"scholarship_names,omitempty"`
}

type fund struct {
	scholarships.Scholarship
	RivalIDs []int64              `json:"rival_ids,omitempty"`
	Used     scholarships.Summary `json:"used"`
}

type student struct {
	Person
	Facts facts `json:"facts"`
	// YearHonorIDs are only shown.
	YearHonorIDs []int64   `json:"year_honor_ids,omitempty"`
	Exclusion    exclusion `json:"exclusion,omitempty"`
}

// Person names a student.
type Person struct {
	UserID      int64  `json:"user_id"`
	StudentID   string `json:"student_id" example:"2016011067"`
	StudentName string `json:"student_name" example:"张三"`
	Class       string `json:"class,omitempty" example:"无66"`
}

func personOf(u *accounts.User) Person {
	return Person{UserID: u.ID, StudentID: u.StudentID, StudentName: u.Name, Class: u.Class}
}

func (p Person) text() fault.Text {
	return fault.Say("%s (%s)", "%s（%s）", p.StudentName, p.StudentID)
}

// facts is what decides a student's place.
type facts struct {
	Value  *float64        `json:"value,omitempty"`
	Cohort accounts.Cohort `json:"cohort"`
	// Record has only what the conditions read.
	Record         *accounts.UserInput `json:"record,omitempty"`
	HonorIDs       []int64             `json:"honor_ids,omitempty"`
	ScholarshipIDs []int64             `json:"scholar_ids,omitempty"`
}

// exclusion is why a current student is not in the order.
type exclusion string

const (
	withoutValue exclusion = "no_value"
	holdsEnough  exclusion = "max_awards"
)

func (s *student) candidate() *scholarships.Candidate {
	c := &scholarships.Candidate{HonorIDs: s.Facts.HonorIDs, ScholarshipIDs: s.Facts.ScholarshipIDs}
	if s.Facts.Record != nil {
		c.UserInput = *s.Facts.Record
	}
	return c
}

// terms leaves out what has no bearing on who wins, such as the name.
func (f fund) terms() fund {
	f.Name, f.Donor, f.FormID, f.LetterDeadline, f.Used = "", "", 0, 0, scholarships.Summary{}
	return f
}

func (f fund) awarded() scholarships.Summary {
	f.Used.LettersMissing = 0
	return f.Used
}

// changeTo names the first thing that the plan rests on and that differs now.
func (b *basis) changeTo(now *basis) (change fault.Text, changed bool) {
	for _, was := range b.Funds {
		switch i := now.fundIndex(was.ID); {
		case i < 0 || !records.Same(was.terms(), now.Funds[i].terms()):
			return fault.Say("the terms of %s have changed", "%s的设置已更改", was.Name), true
		case !records.Same(was.awarded(), now.Funds[i].awarded()):
			return fault.Say("%s has been given or taken back", "%s有新的授予或收回", was.Name), true
		}
	}
	for _, is := range now.Funds {
		if b.fundIndex(is.ID) < 0 {
			return fault.Say("%s has come to be allocated too", "%s也需要分配", is.Name), true
		}
	}
	if who, differs := firstDifference(b.Students, now.Students); differs {
		return fault.Say("the record, honors or awards of %s have changed", "%s的个人记录、荣誉或获奖情况已变化", who.text()), true
	}
	return fault.Say("a student has declined a scholarship", "有学生放弃了奖学金"), !slices.Equal(b.Declined, now.Declined)
}

func (b *basis) fundIndex(id int64) int {
	return slices.IndexFunc(b.Funds, func(f fund) bool { return f.ID == id })
}

func firstDifference(before, after []student) (who Person, found bool) {
	unseen := make(map[int64]*student, len(after))
	for i := range after {
		unseen[after[i].UserID] = &after[i]
	}
	for _, was := range before {
		if is := unseen[was.UserID]; is == nil || is.StudentID != was.StudentID || !records.Same(is.Facts, was.Facts) {
			return was.Person, true
		}
		delete(unseen, was.UserID)
	}
	if i := slices.IndexFunc(after, func(s student) bool { return unseen[s.UserID] != nil }); i >= 0 {
		return after[i].Person, true
	}
	return Person{}, false
}
