package tasks

import (
	"slices"
	"time"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/ports"
)

const (
	maxAge    = 150
	maxListed = 100
)

// UserLimit says who may take a task. What it leaves out is open to all.
type UserLimit struct {
	AgeLower int64             `json:"age_lower,omitempty" example:"18" doc:"In whole years by the user's birthday, inclusive; 0 is no bound."`
	AgeUpper int64             `json:"age_upper,omitempty" example:"30"`
	Grades   []string          `json:"grades,omitempty" example:"[\"2016\"]" doc:"Values of the user's group."`
	Sexes    []accounts.Gender `json:"sexes,omitempty"`
	Schools  []string          `json:"schools,omitempty" example:"-"`
}

func (l *UserLimit) validate(p *fault.Problems) {
	check.Between(p, "user_limit.age_lower", &l.AgeLower, 0, maxAge)
	check.Between(p, "user_limit.age_upper", &l.AgeUpper, 0, maxAge)
	if l.AgeUpper != 0 && l.AgeUpper < l.AgeLower {
		p.Add(fault.Custom, "user_limit.age_upper", "is below age_lower", "不能小于 age_lower")
	}
	l.Grades = check.Words(p, "user_limit.grades", l.Grades, maxListed)
	l.tidyGrades()
	l.Schools = check.Words(p, "user_limit.schools", l.Schools, maxListed)
	var sexes []accounts.Gender
	for _, sex := range l.Sexes {
		sex = sex.Plain()
		check.Required(p, "user_limit.sexes", sex)
		if check.OneOf(p, "user_limit.sexes", sex); !slices.Contains(sexes, sex) {
			sexes = append(sexes, sex)
		}
	}
	l.Sexes = sexes
}

// tidyGrades spells the grades as groups are stored, and reports whether that changed any.
func (l *UserLimit) tidyGrades() bool {
	typed := l.Grades
	l.Grades = nil
	for _, grade := range typed {
		if group := accounts.PlainGroup(grade); !slices.Contains(l.Grades, group) {
			l.Grades = append(l.Grades, group)
		}
	}
	return !slices.Equal(typed, l.Grades)
}

// tidyGrades is the migration of a stored task, which holds its limit twice.
func (t *task) tidyGrades() bool {
	changed := t.UserLimit.tidyGrades()
	t.audience = audience(t.UserLimit)
	return changed
}

// ageOf returns a user's whole years on a day, or -1 without a birthday.
func ageOf(u accounts.User, today time.Time) int64 {
	born, err := time.Parse(time.DateOnly, string(u.Birthday))
	if err != nil {
		return -1
	}
	years := today.Year() - born.Year()
	if today.Format("01-02") < born.Format("01-02") {
		years--
	}
	return int64(years)
}

// require refuses a user who is outside the limit, or has not said whether they are.
func (l UserLimit) require(u accounts.User, today time.Time) error {
	var unmet []fault.Text
	if age := ageOf(u, today); (l.AgeLower != 0 && age < l.AgeLower) || (l.AgeUpper != 0 && (age < 0 || age > l.AgeUpper)) {
		unmet = append(unmet, fault.Say("age", "年龄"))
	}
	if len(l.Grades) > 0 && !slices.Contains(l.Grades, u.Group) {
		unmet = append(unmet, fault.Say("grades", "年级"))
	}
	if len(l.Sexes) > 0 && !slices.Contains(l.Sexes, u.Gender) {
		unmet = append(unmet, fault.Say("sexes", "性别"))
	}
	if len(l.Schools) > 0 && !slices.Contains(l.Schools, u.School) {
		unmet = append(unmet, fault.Say("schools", "学校"))
	}
	if len(unmet) == 0 {
		return nil
	}
	return errNotForYou.Because("Your profile does not meet the task's limit on: %s. A blank birthday, gender or school meets none.",
		"您的资料不符合任务对以下项目的限制：%s。未填写生日、性别或学校的视为不符合。", fault.Join(unmet))
}

// admitting is require as conditions on stored tasks.
func admitting(u accounts.User, today time.Time) []ports.Condition {
	conditions := UserLimit{Grades: []string{u.Group}, Sexes: []accounts.Gender{u.Gender}, Schools: []string{u.School}}.overlapping()
	age := ageOf(u, today)
	if age < 0 {
		return append(conditions, ports.Missing("age_lower"), ports.Missing("age_upper"))
	}
	return append(conditions, unlessOpen("age_lower", ports.AtMost("age_lower", age)), unlessOpen("age_upper", ports.AtLeast("age_upper", age)))
}

// overlapping matches the tasks that someone within this limit could take.
func (l UserLimit) overlapping() []ports.Condition {
	conditions := slices.Concat(listsAny("grades", l.Grades), listsAny("sexes", l.Sexes), listsAny("schools", l.Schools))
	if l.AgeUpper != 0 {
		conditions = append(conditions, unlessOpen("age_lower", ports.AtMost("age_lower", l.AgeUpper)))
	}
	if l.AgeLower != 0 {
		conditions = append(conditions, unlessOpen("age_upper", ports.AtLeast("age_upper", l.AgeLower)))
	}
	return conditions
}

func listsAny[V ~string](field string, values []V) []ports.Condition {
	if len(values) == 0 {
		return nil
	}
	var listed []ports.Condition
	for _, value := range values {
		listed = append(listed, ports.Has(field, string(value)))
	}
	return []ports.Condition{unlessOpen(field, listed...)}
}

func unlessOpen(field string, either ...ports.Condition) ports.Condition {
	return ports.AnyOf(append(either, ports.Missing(field))...)
}
