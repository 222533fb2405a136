package browser

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/internal/testcampus"
	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

const campusButton = "Sign in with your campus account"

func (b *tab) signOn(user string) *tab {
	b.t.Helper()
	return b.fill("Campus id", user, "Campus password", testcampus.Password).click("Go on")
}

func TestSigningInThroughTheCampus(t *testing.T) {
	testkit.Need(t, program())
	testcampus.Each(t, func(t *testing.T, campus testcampus.Campus) {
		server := rig.Start(t, append(campus.Env, "LAUREL_SSO_CONTACT=Room 302")...)
		user := path("users", server.User(J{"student_id": "0042", "name": "王小明"}))

		b := visitor(t, server).open("/profile/password").click(campusButton).signOn("0042").sees("王小明", "have no password here")
		assert.Equal(t, true, server.Admin.Get(user).Get("signed_on"))

		b.open("/profile").fill("About", "第一行\nsecond & last").become(&rig.Client{Token: "expired"})
		b.click("Save").sees("Sign in again").press(campusButton).sees("Your profile is saved")
		assert.Equal(t, "第一行\nsecond & last", server.Admin.Get(user).String("bio"))

		// The campus still remembers 0042, but must ask the next person at this computer.
		b.click("Sign out").click(campusButton).signOn("9999").sees("as 9999, which is not on", "ask the department's office", "Room 302")
		b.inspectAccessibility("a stranger's page")
		b.click("Use a password").signIn("admin").open(user).sees("Active")
	})
}

func TestThePagesOfSignOnAreAccessible(t *testing.T) {
	server := start(t, "LAUREL_CAS_URL=https://sso.invalid/cas")
	student := server.Student()
	sweep(t, server, []visit{{nil, "/sign-in"}})

	// Where the tab cannot keep the form, it waits while its sender signs in in another.
	b := signedIn(t, server, student).open("/profile").fill("Nickname", "小明").become(&rig.Client{Token: "expired"}).click("Save")
	b.inspectAccessibility("a waiting form")
	b.become(student).click("Sign in and continue").sees("Your profile is saved")
	assert.Equal(t, "小明", b.value("Nickname"))
}
