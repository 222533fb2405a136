package eligibility

import (
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/scalar"
)

// maxSpelledValues keeps a reason readable when a condition lists sixty classes.
const maxSpelledValues = 10

// Text completes "… needs": "GPA to be at least 85".
func (r *Requirement) Text() fault.Text {
	var parts []fault.Text
	switch isRank := r.attribute.IsRank(); {
	case r.Min != nil && r.Max != nil:
		parts = append(parts, fault.Say("from %v to %v", "在 %v 到 %v 之间", *r.Min, *r.Max))
	case r.Min != nil && isRank:
		parts = append(parts, fault.Say("%v or later", "在第 %v 名及以后", *r.Min))
	case r.Max != nil && isRank:
		parts = append(parts, fault.Say("within %v", "前 %v", *r.Max))
	case r.Min != nil:
		parts = append(parts, fault.Say("at least %v", "不低于 %v", *r.Min))
	case r.Max != nil:
		parts = append(parts, fault.Say("at most %v", "不高于 %v", *r.Max))
	}
	if len(r.Values) > 0 {
		parts = append(parts, fault.Say("%s", "为%s", r.alternatives()))
	}
	if len(parts) > 1 {
		parts[0] = fault.Say("%s and %s", "%s且%s", parts[0], parts[1])
	}
	return fault.Say("%s to be %s", "%s%s", r.attribute.Label, parts[0])
}

func (r *Requirement) alternatives() fault.Text {
	list := r.spell(r.Values[0])
	for i := 1; i < len(r.Values); i++ {
		switch {
		case i == len(r.Values)-1:
			list = fault.Say("%s or %s", "%s或%s", list, r.spell(r.Values[i]))
		case i == maxSpelledValues:
			return fault.Say("%s or one of %d others", "%s或其余 %d 项之一", list, len(r.Values)-i)
		default:
			list = fault.Say("%s, %s", "%s、%s", list, r.spell(r.Values[i]))
		}
	}
	return list
}

func (r *Requirement) spell(value scalar.Value) fault.Text {
	if value.IsZero() {
		return fault.Say("not on record", "暂无记录")
	}
	if r.Attribute == Gender {
		return accounts.Gender(value.String()).Text()
	}
	return fault.Verbatim(fault.Excerpt(value.String()))
}

// OnRecord words what the student has of the attribute.
func (r *Requirement) OnRecord(student *accounts.User) fault.Text {
	return r.spell(r.attribute.Of(student))
}

// Refusal tells the student all that they miss of what an award needs, or is nil.
func (rs Requirements) Refusal(code *fault.Code, award string, student *accounts.User) error {
	var reasons []fault.Text
	var problems fault.Problems
	for _, r := range rs.missed(student) {
		reason := fault.Say("%s (yours: %s)", "%s（您：%s）", r.Text(), r.OnRecord(student))
		reasons = append(reasons, reason)
		problems.Add(fault.Custom, r.Attribute, "it needs %s", "要求%s", reason)
	}
	if len(reasons) == 0 {
		return nil
	}
	refusal := code.Because("%s needs %s.", "%s要求%s。", award, fault.Join(reasons))
	refusal.Problems = problems
	return refusal
}
