package notifications_test

import "testing"

func TestCheckFindsMailThatWouldNotGoAsItShould(t *testing.T) {
	o := newOffice(t)
	o.award(o.reader())
	o.deliverOne()
	o.award(o.reader())
	o.RequireSound()

	o.AssertDamageFound("mail", `"state":"sent"`, `"state":"waiting"`, "mail 1 is waiting, and has no place in the queue")
	o.AssertDamageFound("mail", `"state":"waiting"`, `"state":"sent"`, "mail 2 is sent, and still in the queue")
	o.AssertDamageFound("mail", `"state":"waiting"`, `"state":"waiting","events":[]`, "tells of nothing")
	o.AssertDamageFound("notifications", `"user_id":3`, `"user_id":2`, "inbox is missing or differs")
}
