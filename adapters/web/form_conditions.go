package web

import (
	"slices"

	"laurel/core/eligibility"
	"laurel/core/scalar"
)

// conditionControls edits the conditions of an eligibility, a row for each.
func conditionControls(f *fields, attributes eligibility.Attributes, conditions **[]eligibility.Condition) {
	c := f.c
	listed := slices.Clone(eligibility.Rules{Conditions: *conditions}.Listed())
	rows(f, "eligibility.conditions", c.t("Further conditions", "其他条件"), c.t("Add a condition", "添加条件"), &listed,
		func(f *fields, condition *eligibility.Condition) { conditionRow(f, attributes, condition) }).
		hint(c.t("All must hold. A student with no value on record misses the condition.", "须全部满足。没有相应记录的学生视为不满足。"))
	*conditions = &listed
}

func conditionRow(f *fields, attributes eligibility.Attributes, condition *eligibility.Condition) {
	c := f.c
	var numeric, texts []string
	options := collect(attributes, func(a eligibility.Attribute) option {
		return option{Value: a.Name, Label: capitalized(c.in(a.Label))}
	})
	for _, a := range attributes {
		if a.Numeric {
			numeric = append(numeric, a.Name)
		} else if a.Name != eligibility.Gender {
			texts = append(texts, a.Name)
		}
	}
	on := choice(f, "attribute", c.t("Condition on", "条件项"), &condition.Attribute, options)
	optional(f, "min", c.t("At least", "最小值"), &condition.Min, anyNumber).when(on, numeric...)
	optional(f, "max", c.t("At most", "最大值"), &condition.Max, anyNumber).when(on, numeric...)

	var typed, ticked []string
	values := &typed
	if condition.Attribute == eligibility.Gender {
		values = &ticked
	}
	*values = collect(condition.Values, scalar.Value.String)
	list := lines(f, "values", c.t("One of", "可选的值"), &typed).hint(c.t("One on each line, spelled as in the roster.", "每行一个，写法须与名单一致。"))
	choices(f, "genders", c.t("Open to", "面向"), &ticked, c.options(genders)).when(on, eligibility.Gender)

	// Only the API gives a number a list of values. The row then shows it, so that saving keeps it.
	isNumeric := slices.Contains(numeric, condition.Attribute)
	listedFor := ""
	if isNumeric && len(condition.Values) > 0 {
		listedFor = condition.Attribute
	}
	text(f, "listed_for", "", &listedFor).as("hidden")
	if listedFor != "" {
		texts = append(texts, listedFor)
	}
	list.when(on, texts...)

	// What was typed into a control that is now hidden does not count.
	if condition.Values = collect(*values, scalar.TextValue); !isNumeric {
		condition.Min, condition.Max = nil, nil
	} else if listedFor != condition.Attribute {
		condition.Values = nil
	}
}
