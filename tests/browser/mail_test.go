package browser

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"laurel/internal/testkit"
	"laurel/internal/testmail"
	"laurel/tests/internal/rig"
)

// follow opens the link in a mail.
func (b *tab) follow(m testmail.Message) *tab {
	b.t.Helper()
	address, ours := strings.CutPrefix(m.Link(), b.server.URL)
	require.True(b.t, ours, m.Text)
	return b.open(address)
}

func (b *tab) choosePassword() *tab {
	return b.fill("New password", rig.Password, "Repeat the password", rig.Password).click("Set the password and sign in").sees("Your password is set")
}

func TestAStudentConfirmsAnAddressAndGetsANewPasswordThere(t *testing.T) {
	post := testmail.New(t).Start()
	server := start(t, post.Env()...)
	student := server.Student()
	b := signedIn(t, server, student).open("/profile").fill("Email", "typed@example.org").click("Save")
	b.click("Language and mail").sees("Not confirmed")

	phone := visitor(t, server).follow(post.Await("typed@example.org", "Confirm your address"))
	phone.fill("Student id, email or phone", student.StudentID, "Password", rig.Password).click("Sign in")
	phone.click("Confirm the address").sees("Your address is confirmed")

	lost := visitor(t, server).open("/").click("Get a link by mail").fill("Student id or email", "typed@example.org").click("Mail me a link").sees("a link is on its way")
	lost.follow(post.Await("typed@example.org", "Choose a new")).choosePassword()

	lost.open("/profile/mail").fill("Language", "Chinese").press("Send me my notifications by mail too").click("Save").sees("修改已保存")
	assert.Equal(t, true, server.Admin.Get(path("users", student.ID)).Get("mail_off"))
	visitor(t, server).signIn(student.StudentID).sees("您好")
}

func TestTheOfficeInvitesAClassByMailOnSlipsAndInASpreadsheet(t *testing.T) {
	testkit.Need(t, "zbarimg")
	post := testmail.New(t).Start()
	server := start(t, post.Env()...)
	server.User(J{"name": "王芳", "class": "无61", "email": "wang@example.edu"})
	server.User(J{"name": "李强", "class": "无61"})
	server.User(J{"name": "赵敏", "class": "无62", "student_id": "0016"})
	b := signedIn(t, server, server.Admin).open("/users/invitations").fill("Class", "无61").confirm("Issue the codes").sees("1 invitation is on its way", "李强")
	assert.NotRegexp(t, "王芳|赵敏", b.text())
	visitor(t, server).follow(post.Await("wang@example.edu", "Activate")).choosePassword().sees("王芳")

	picture := filepath.Join(t.TempDir(), "slips.png")
	shot, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(picture, shot, 0o600))
	scanned, err := exec.CommandContext(t.Context(), "zbarimg", "--quiet", "--raw", "--nodbus", picture).Output()
	require.NoError(t, err)
	visitor(t, server).open(strings.TrimPrefix(strings.TrimSpace(string(scanned)), server.URL)).choosePassword().sees("李强")

	b.open("/users/invitations").fill("Cohort", "2016 undergraduate (3)").press("In a spreadsheet").press("Issue the codes")
	book, err := excelize.OpenReader(bytes.NewReader(b.download("Yes, go ahead")))
	require.NoError(t, err)
	rows, err := book.GetRows("invitations")
	require.NoError(t, err)
	require.Len(t, rows, 2)
	assert.Equal(t, []string{"无62", "0016", "赵敏"}, rows[1][:3])
}

func TestTheOfficeRemindsAndAStudentReadsTheInbox(t *testing.T) {
	server := start(t, testmail.Down(t)...)
	student, fund := server.Student(J{"email": "wang@example.edu"}), server.Scholarship(server.Form("thanks"))
	server.Admin.Post(path("users", student.ID, "scholars"), J{"scholar_id": fund}).Is(201)

	office := signedIn(t, server, server.Admin).open(path("scholarships", fund, "letters"))
	office.click("Remind those who owe a letter").sees("1 to remind").click("Send the reminder").sees("1 person is reminded")
	office.click("Remind those who owe a letter").sees("1 was reminded in the last 24 hours")
	awaitOutage(t, server)
	office.click("Outbox").sees("2 waiting, 0 failed", "connection refused").in("Reminder").click("Retry").sees("being tried again")

	b := signedIn(t, server, student).open("/").click("Notifications 2").in("Reminder").click("Open").sees("国家奖学金")
	b.click("Notifications 1").click("Mark all as read").click("Notifications").sees("You have been awarded")
}

func awaitOutage(t *testing.T, server *rig.Server) {
	require.Eventually(t, func() bool { return server.Admin.Get("/mail").Get("0.error") != nil }, patience, patience/1000)
}

func TestEveryPageOfNotificationsIsAccessible(t *testing.T) {
	server := start(t, testmail.Down(t)...)
	student, form := server.Student(J{"name": "王芳", "email": "wang@example.edu"}), server.Form("thanks")
	fund := server.Scholarship(form)
	for _, id := range []int64{fund, server.Scholarship(form, J{"name": "月桂励志奖学金"})} {
		server.Admin.Post(path("users", student.ID, "scholars"), J{"scholar_id": id}).Is(201)
	}
	student.Put(path("users", "me", "notifications", student.Get("/users/me/notifications").Int("1.id")), J{"read": true}).Is(200)
	student.Put("/users/me", J{"email": "wang.fang.with.a.long.address@mail.example.org"}).Is(200)
	awaitOutage(t, server)
	sweep(t, server, []visit{
		{student, "/notifications"}, {student, "/profile/mail"}, {student, "/confirm-email?token=A"}, {nil, "/forgot-password"},
		{server.Admin, "/reminders?kind=letters&year=2017"}, {server.Admin, "/mail"},
	}, "notifications")

	for _, class := range []string{"无61", "无61", "无61", "无62"} {
		server.User(J{"class": class})
	}
	slips := signedIn(t, server, server.Admin).open("/users/invitations").fill("Cohort", "2016 undergraduate (5)").confirm("Issue the codes").sees("无62")
	slips.inspectWidth(visit{address: "/slips"}, "en", phoneWidth)
	slips.inspectWidth(visit{address: "/slips"}, "en", desktopWidth)
	slips.inspectAccessibility("the slips")
}
