package browser

import (
	"bytes"
	"image"
	"image/png"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func TestAGuestRegistersAndKeepsTheirProfile(t *testing.T) {
	server := start(t, "LAUREL_REGISTRATION=open")
	b := visitor(t, server).open("/").click("Create a guest account")
	b.fill("Name", "Ann Guest", "Email", "ann@example.org", "New password", "a first password", "Repeat the password", "a frist password").click("Create the account")
	assert.Equal(t, "The two passwords differ.", b.errorOf("Repeat the password"))
	b.fill("New password", "a first password", "Repeat the password", "a first password").click("Create the account").sees("Hello, Ann Guest")

	b.open("/profile").fill("Nickname", "Annie").click("Save").sees("Your profile is saved")
	var photo bytes.Buffer
	require.NoError(t, png.Encode(&photo, image.NewGray(image.Rect(0, 0, 8, 8))))
	b.click("Photo").attach("New photo", "me.txt", []byte("no picture")).click("Use this photo").sees("A photo must be JPEG")
	b.attach("New photo", "me.png", photo.Bytes()).click("Use this photo").until("document.querySelector('.portrait').naturalWidth === 8")
	b.click("Password").fill("Present password", "a first password", "New password", rig.Password, "Repeat the password", rig.Password)
	b.click("Change the password").sees("Your password is changed")

	b.resize(phoneWidth)
	b.press("Menu").click("Sign out").sees("You are signed out")
	assert.Equal(t, "Annie", b.signIn(" Ann@Example.org").open("/profile").value("Nickname"))
	b.press("Menu").click("中文").open("/").sees("Ann Guest，您好")
}

func TestTheOfficeManagesPeopleAndRoles(t *testing.T) {
	server := start(t)
	b := signedIn(t, server, server.Admin).open("/roles").click("New role")
	b.fill("Name", "secretary").press("Manage people").click("Save")
	b.click("People").click("Add a person").fill("Name", "周老师", "Student or staff id", "t001", "Cohort or type", "Staff", "GPA, out of 100", "high").click("Add the person")
	assert.Equal(t, "This must be a number, such as 93.5.", b.errorOf("GPA, out of 100"))
	b.fill("GPA, out of 100", "").click("Add the person").in("secretary").confirm("Give").sees("Manage people")
	code := eval[string](b.confirm("Issue a one-time code"), "document.querySelector('.slip code').textContent")

	teacher := visitor(t, server).open("/").click("Use a one-time code")
	teacher.fill("One-time code", code, "New password", rig.Password, "Repeat the password", rig.Password).click("Set the password and sign in")
	assert.NotContains(t, teacher.click("People").sees("周老师").text(), "Audit trail")

	b.click("Edit").press("Sign in").click("Save").sees("Disabled")
	teacher.click("Roles").sees("Sign in")
	b.click("Edit").confirm("Delete").sees("周老师 is deleted").click("Audit trail").sees("Deleted")
}
