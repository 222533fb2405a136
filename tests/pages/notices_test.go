package pages

import (
	"fmt"
	"net/url"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
)

func TestANoticeIsPostedObjectedToAndCorrected(t *testing.T) {
	server := start(t)
	thanks := server.Form("thanks")
	fund := server.Scholarship(thanks, J{"name": "Laurel Prize"})
	server.Scholarship(thanks, J{"name": "Unawarded"})
	ada, ben, cai := server.Student(J{"name": "Ada <b>", "student_id": "2016011067"}), server.Student(J{"name": "Ben"}), server.Student(J{"name": "Cai"})
	for _, id := range []int64{ada.ID, ben.ID} {
		server.Admin.Post(path("users", id, "scholars"), J{"scholar_id": fund}).Is(201)
	}
	office, objector, stranger := server.Visit(server.Admin), server.Visit(cai), server.Visit(nil)

	form := office.Open("/notices/new?of=scholarships").Sees("Laurel Prize (2 winners)", "Unawarded (0 winners)").Form("notice")
	notice := form.Set("public", "true").Send().Sees("The notice is up", "Ada <b>", "2016****67").Lacks("2016011067").Address
	posted := server.Admin.Get(notice)
	assert.Equal(t, []int64{fund}, posted.Ints("scholar_ids", ""))
	office.Open("/notices/new?of=scholarships").Sees("posted before").Form("notice").Send().Is(400).Sees("at least one")

	link, err := url.Parse(posted.String("public_url"))
	require.NoError(t, err)
	public := stranger.Open(link.Path+"?q=ben").Sees("Ben", "1 of 2").Lacks("Ada")
	assert.Contains(t, public.Header.Get("X-Robots-Tag"), "noindex")
	server.Visit(ada).Open(notice).Sees("You are on this notice")
	objector.Open("/").Sees("See the winners")

	objection := objector.Open(notice+"/objections/new").Form("objection").Set("text", "Ben failed a course.").Send().Sees("Your objection is sent").Address
	server.Visit(ben).Open(objection).Is(403)
	office.Open("/").Sees("1 open objection")
	office.Open(notice+"/objections").Sees("Ben failed", "Cai")
	upheld := office.Open(objection).Form("answer").Set("state", "upheld").Set("reply", "Thank you.").Send().Sees("Ben · Laurel Prize")
	upheld.Form("revoke").Send().Sees("No longer held", "Post a correction")
	office.Open(notice).Sees("The awards have changed")
	correction := office.Open(notice+"/correction").Form("correction").Send().Sees("(corrected)", "No longer listed").Address
	objector.Open(notice).Sees("A later notice corrects this one")
	stranger.Open(link.Path).Sees("(corrected)")

	office.Open(correction + "/settings").Form("end").Send().Sees("The notice has ended")
	late := objector.Open(notice + "/objections/new").Form("objection")
	server.Admin.Put(notice, J{"end_time": time.Now().Add(-time.Hour).Unix()}).Is(200)
	late.Set("text", "One more thing.").Send().Is(403).Sees("The notice has ended", "One more thing.")
	stranger.Open(link.Path).Is(404)
	objector.Open("/").Lacks("See the winners")
	objector.Open(notice + "/objections").Sees("Upheld")
	objector.Open(objection).Sees("Thank you.")
}

func TestTheFormLeavesHeldHonorsOut(t *testing.T) {
	server := start(t)
	form := server.Form("apply")
	open, student := server.Honor(form, J{"name": "Merit"}), server.Student(J{"name": "Ada"})
	server.Honor(form, J{"name": "Service", "hold_results": true})
	application := student.Apply(open, form, "x").ID()
	server.Admin.Put(path("users", student.ID, "honors", open), J{"state": "success"}).Is(200)

	office := server.Visit(server.Staff("user", "honor"))
	notice := office.Open("/notices/new").Sees("once their results are published: Service").Form("notice").Send().Sees("Ada", "Merit").Address
	objection := server.Student().Post(notice+"/objections", J{"text": "No.", "entry": 1}).ID()
	upheld := office.Open(notice+path("objections", objection)).Form("answer").Set("state", "upheld").Set("reply", "Yes.").Send()
	assert.Contains(t, string(upheld.Body), fmt.Sprintf(`href="/honors/%d/applications/%d"`, open, application))
}

func TestANoticePrintsOnTheLetterhead(t *testing.T) {
	testkit.Need(t, "pdftotext")
	server := start(t)
	server.Admin.Put("/letterhead", J{"department": "示例系"}).Is(200)
	fund := server.Scholarship(server.Form("thanks"), J{"name": "月桂奖"})
	for i, name := range []string{"柳禾", "何满", "温夏"} {
		server.Admin.Post(path("users", server.User(J{"name": name, "class": "无61", "student_id": fmt.Sprint(2016011061 + i)}), "scholars"), J{"scholar_id": fund}).Is(201)
	}
	notice := server.Admin.Post("/notices", J{"title": "名单公示", "scholar_ids": []int64{fund}, "end_time": "2099-01-02T17:00:00+08:00"}).ID()
	printed := testkit.TextOf(t, server.Visit(server.Student()).Open(path("notices", notice, "notice.pdf")).Is(200).Body)
	for _, text := range []string{"示例系名单公示", "2099年1月2日17:00", "月桂奖（3人）", "柳禾无612016****61何满无612016****62温夏无612016****63"} {
		assert.Contains(t, printed, text)
	}
}

func TestABankAccountIsGivenAndKept(t *testing.T) {
	server := start(t)
	ada, ben := server.Student(J{"name": "Ada"}), server.Student(J{"name": "Ben", "bank_account": "6222020200112233446"})
	own, office := server.Visit(ada), server.Visit(server.Staff("user"))
	saved := own.Open("/profile/bank").Form("bank").Set("bank_account", "６２２２ 0202 0011 2233 447").Send().Sees("is saved", "may be mistyped")
	saved.Form("bank").Set("bank_account", "6222 0202 0011 2233 446").Send().Lacks("may be mistyped")

	office.Open(path("users", ben.ID)).Sees("**** 3446", "The same account is given for", "Ada")
	office.Open(path("users", ada.ID, "bank")).Form("bank").Set("bank_name", "Example Bank").Send().Sees("Example Bank")
	office.Open(path("users", ada.ID, "edit")).Form("user").Set("class", "A1").Send().Sees("saved")
	own.Open("/profile").Form("profile").Send().Sees("saved")
	assert.Equal(t, "6222020200112233446", ada.Get("/users/me").String("bank_account"))
}
