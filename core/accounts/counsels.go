package accounts

import (
	"slices"
	"strings"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
)

const maxCounseled = 200

// takeClasses is the action of adding to one's own counsels. A counselor reads
// and screens applications, which managing users alone does not allow.
const takeClasses access.Action = "users.take_classes"

// validateCounsels returns the classes spelled as a student's class is, once each.
func validateCounsels(p *fault.Problems, typed []string) (classes []string) {
	if !check.Count(p, "counsels", len(typed), maxCounseled) {
		return nil
	}
	for _, class := range typed {
		class = plainLine(class)
		if check.Line(p, "counsels", &class, check.MaxCode); class == "" {
			p.Invalid("counsels", "has a class without a name", "班级名称不能为空")
		} else if !slices.Contains(classes, class) {
			classes = append(classes, class)
		}
	}
	return classes
}

// splitClasses reads a spreadsheet's cell of classes. A dash, or 无, lists none.
func splitClasses(cell string) []string {
	classes := strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(",，、;；\n", r) })
	return slices.DeleteFunc(classes, func(class string) bool {
		return slices.Contains([]string{"", "-", "—", "/", "无"}, plainLine(class))
	})
}

// requireMayCounsel is for a user whose classes are about to become others.
func requireMayCounsel(guard *access.Guard, actor access.Actor, u user, classes []string) error {
	if u.ID != actor.ID || !slices.ContainsFunc(classes, func(class string) bool { return !slices.Contains(u.Counsels, class) }) {
		return nil
	}
	return guard.Require(actor, takeClasses)
}
