package web

import "laurel/core/fault"

var errUnconfirmed = fault.Define(1911, fault.Conflict, "Not saved yet", "尚未保存")

// confirmed is an error until the sender has answered yes to a question. Unlike
// Question, it is for one that depends on what was typed. Call it within the change.
func (f *form) confirmed(question fault.Text) error {
	if f.typed.Has("confirmed") {
		return nil
	}
	return errUnconfirmed.Because("%s", "%s", question)
}
