package fault

import "slices"

// ProblemCode is the way in which an attribute is wrong.
type ProblemCode string

// The problem codes.
const (
	MissingAttribute ProblemCode = "missing_attribute"
	AlreadyExists    ProblemCode = "already_exists"
	InvalidFormat    ProblemCode = "invalid_format"
	MissingResource  ProblemCode = "missing_resource"
	Custom           ProblemCode = "custom"
)

// maxProblems keeps the answer to a hopeless request small.
const maxProblems = 1000

// Problem is what is wrong with one attribute.
type Problem struct {
	Code ProblemCode
	// Attribute is a path, such as "group_quota.0.type".
	Attribute string
	// Row is the row of a spreadsheet, counted from 1, or 0 for other input.
	Row int
	// Sheet is the row's, where the input has several.
	Sheet   string
	Message Text
}

// Problems collects all that is wrong with an input, to be reported at once.
type Problems []Problem

// Add records a problem, worded as by Say.
func (p *Problems) Add(code ProblemCode, attribute, en, zh string, args ...any) {
	if len(*p) < maxProblems {
		*p = append(*p, Problem{Code: code, Attribute: attribute, Message: Say(en, zh, args...)})
	}
}

// Missing records that a required attribute has no value.
func (p *Problems) Missing(attribute string) {
	p.Add(MissingAttribute, attribute, "is required", "不能为空")
}

// Invalid records that an attribute's value is not of the right form.
func (p *Problems) Invalid(attribute, en, zh string, args ...any) {
	p.Add(InvalidFormat, attribute, en, zh, args...)
}

// Has reports whether a problem with the attribute is recorded.
func (p Problems) Has(attribute string) bool {
	return slices.ContainsFunc(p, func(problem Problem) bool { return problem.Attribute == attribute })
}

// Err returns an ErrInvalid that lists the problems, or nil if there are none.
func (p Problems) Err() error {
	return p.As(ErrInvalid)
}

// As is Err with another code.
func (p Problems) As(code *Code) error {
	if len(p) == 0 {
		return nil
	}
	var summary []Text
	for _, problem := range p[:min(len(p), MaxNamed)] {
		line := Say("%s: %s", "%s：%s", problem.Attribute, problem.Message)
		if problem.Row > 0 {
			line = Say("row %d, %s", "第 %d 行，%s", problem.Row, line)
		}
		if problem.Sheet != "" {
			line = Say("sheet “%s”, %s", "工作表“%s”%s", Excerpt(problem.Sheet), line)
		}
		summary = append(summary, line)
	}
	return &Error{Code: code, Detail: JoinFirst(summary, len(p)), Problems: p}
}

// Values lists the valid values.
func (ProblemCode) Values() []ProblemCode {
	return []ProblemCode{MissingAttribute, AlreadyExists, InvalidFormat, MissingResource, Custom}
}
