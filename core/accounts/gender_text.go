package accounts

import "laurel/core/fault"

var genderTexts = map[Gender]fault.Text{"male": {EN: "male", ZH: "男"}, "female": {EN: "female", ZH: "女"}, "other": {EN: "other", ZH: "其他"}}

// Text names the gender. It is empty for none.
func (g Gender) Text() fault.Text { return genderTexts[g] }
