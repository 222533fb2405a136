package accounts

import (
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/scalar"
)

func (in *UserInput) validate(p *fault.Problems) {
	in.Record.validate(p)
	in.Profile.validate(p)
	validatePermissions(p, in.Permissions)
	in.Counsels = validateCounsels(p, in.Counsels)
}

func (r *Record) validate(p *fault.Problems) {
	r.Name, r.Class = plainLine(r.Name), plainLine(r.Class)
	check.RequiredLine(p, "name", &r.Name, check.MaxName)
	r.StudentID = scalar.Plain(r.StudentID)
	check.RequiredLine(p, "student_id", &r.StudentID, check.MaxCode)
	cohort := r.Cohort()
	cohort.Validate(p, "")
	r.Group = cohort.Group
	check.Line(p, "class", &r.Class, check.MaxCode)
	check.Between(p, "gpa", r.GPA, 0, check.MaxGPA)
	check.Between(p, "class_rank", r.ClassRank, 1, check.MaxRank)
	check.Between(p, "year_rank", r.YearRank, 1, check.MaxRank)
	check.Line(p, "department", (*string)(&r.Department), check.MaxName)
	check.Between(p, "quota_mib", r.QuotaMiB, 0, maxQuotaMiB)
	check.Date(p, "enroll_time", &r.EnrollTime)
	check.Date(p, "exit_time", &r.ExitTime)
	if r.ExitTime != "" && r.ExitTime < r.EnrollTime {
		p.Add(fault.Custom, "exit_time", "is before enroll_time", "不能早于 enroll_time")
	}
}

func (r *Profile) validate(p *fault.Problems) {
	check.Email(p, "email", &r.Email)
	check.Phone(p, "phone", &r.Phone)
	check.Line(p, "nickname", &r.Nickname, check.MaxName)
	check.Prose(p, "bio", &r.Bio, check.MaxProse)
	r.Gender = r.Gender.Plain()
	check.OneOf(p, "gender", r.Gender)
	check.OneOf(p, "language", r.Language)
	check.Date(p, "birthday", &r.Birthday)
	check.Line(p, "school", &r.School, check.MaxName)
	check.Prose(p, "achievement", &r.Achievement, check.MaxProse)
}

// changed names the attributes in which another record differs.
func (r Record) changed(other Record) []string {
	var names []string
	for _, attribute := range []struct {
		name string
		same bool
	}{
		{"name", r.Name == other.Name},
		{"student_id", r.StudentID == other.StudentID},
		{"group", r.Group == other.Group},
		{"type", r.Type == other.Type},
		{"class", r.Class == other.Class},
		{"gpa", sameValue(r.GPA, other.GPA)},
		{"class_rank", sameValue(r.ClassRank, other.ClassRank)},
		{"year_rank", sameValue(r.YearRank, other.YearRank)},
		{"department", r.Department == other.Department},
		{"enroll_time", r.EnrollTime == other.EnrollTime},
		{"exit_time", r.ExitTime == other.ExitTime},
		{"quota_mib", sameValue(r.QuotaMiB, other.QuotaMiB)},
	} {
		if !attribute.same {
			names = append(names, attribute.name)
		}
	}
	return names
}

func sameValue[V comparable](a, b *V) bool {
	return a == b || (a != nil && b != nil && *a == *b)
}
