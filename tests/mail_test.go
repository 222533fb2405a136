package tests

import (
	"fmt"
	"net/url"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/internal/testmail"
	"laurel/tests/internal/rig"
)

// awardToNew gives a scholarship to so many new students, and returns their addresses.
func awardToNew(s *rig.Server, count int) []string {
	fund, addresses := s.Scholarship(s.Form("thanks")), make([]string, count)
	for i := range addresses {
		addresses[i] = fmt.Sprintf("s%d.%d@example.edu", fund, i)
		s.Admin.Post(path("users", s.User(J{"email": addresses[i]}), "scholars"), J{"scholar_id": fund}).Is(201)
	}
	return addresses
}

func awaitOutbox(t *testing.T, s *rig.Server, state string, count int) {
	t.Helper()
	require.Eventually(t, func() bool { return s.Admin.Get("/mail?per_page=200&state="+state).Len() == count }, 2*time.Minute, 50*time.Millisecond)
}

func TestEveryMailArrivesOnceAfterAnOutageAndAKill(t *testing.T) {
	rig.FirstRunOnly(t)
	t.Parallel()
	post := testmail.New(t)
	// On SQLite, since FerretDB has no transactions and so takes only one instance.
	site := rig.NewSite(t, slices.Concat(rig.Embedded(), post.Env(), []string{"LAUREL_MAIL_RATE=6000"})...)
	s := site.Spawn()
	addresses := awardToNew(s, 20)
	require.Eventually(t, func() bool { return s.Admin.Get("/mail").Get("0.error") != nil }, time.Minute, 50*time.Millisecond)
	s.Admin.Get("/mail?state=waiting").Says("connection refused")
	addresses = append(addresses, awardToNew(s, 5)...)
	s.Stop()

	s = site.Spawn()
	site.Spawn()
	post.Start()
	awaitOutbox(t, s, "sent", len(addresses))
	var arrived []string
	ids := map[string]bool{}
	for _, m := range post.Messages() {
		arrived, ids[m.ID] = append(arrived, m.To.Address), true
	}
	assert.ElementsMatch(t, addresses, arrived)
	assert.Len(t, ids, len(addresses))
}

func TestAKillInMidSendLosesNoMailAndRepeatsAtMostOne(t *testing.T) {
	testkit.Slow(t)
	t.Parallel()
	post := testmail.New(t)
	site := rig.NewSite(t, append(post.Env(), "LAUREL_MAIL_RATE=6000")...)
	s := site.Start()
	addresses := awardToNew(s, 60)
	s.Stop()
	post.Start()
	s = site.Spawn()
	require.Eventually(t, func() bool { return post.Count() > 0 }, time.Minute, time.Millisecond)
	s.Stop()

	site.Clock.Advance(time.Minute) // past the dead process's lease
	awaitOutbox(t, site.Start(), "sent", len(addresses))
	copies := map[[2]string]int{}
	for _, m := range post.Messages() {
		copies[[2]string{m.To.Address, m.ID}]++
	}
	assert.Len(t, copies, len(addresses), "each address has one Message-ID")
	assert.LessOrEqual(t, post.Count(), len(addresses)+1)
}

func TestARestoredCopySendsOldMailOnlyWhenAskedTo(t *testing.T) {
	testkit.Slow(t)
	t.Parallel()
	post := testmail.New(t)
	original := rig.Start(t, post.Env()...)
	old := awardToNew(original, 2)
	archive := backUp(t, original.Site)
	original.Stop()

	site := rig.NewSite(t, post.Start().Env()...)
	require.Contains(t, mustSucceed(t, site.Run("", "restore", archive)).Stdout, "Mail that was waiting")
	s := site.Start()
	s.Admin.Post("/users", J{"name": "新生", "student_id": "new", "type": "staff", "email": "new@example.edu"}).Is(201)
	s.Anonymous.Post("/password_resets", J{"student_id": "new"}).Is(202)
	post.Await("new@example.edu", "password")
	failed := s.Admin.Get("/mail?state=failed&sort=id").Says("backup")
	require.Equal(t, 2, failed.Len())

	require.Equal(t, "waiting", s.Admin.Post(path("mail", failed.Int("0.id"), "retry"), nil).Is(200).String("state"))
	post.Await(old[0], "国家奖学金")
	assert.Equal(t, 2, post.Count())
}

func TestAForgottenPasswordAndAnInvitationOverTheAPI(t *testing.T) {
	testkit.Slow(t)
	post := testmail.New(t).Start()
	s := start(t, append(post.Env(), "LAUREL_PUBLIC_URL=https://laurel.example.edu")...)
	activate := func(m testmail.Message) string {
		link, err := url.Parse(m.Link())
		require.NoError(t, err)
		require.Equal(t, "laurel.example.edu/activate", link.Host+link.Path)
		code := link.Query().Get("code")
		assert.NotContains(t, string(s.Admin.Get("/mail").Body)+s.Log.String(), code)
		s.Anonymous.Post("/activations", J{"code": code, "password": "a new password"}).Is(201)
		return m.Subject
	}
	student := s.Student(J{"email": "wang@example.edu", "language": "zh-CN"})
	for _, id := range []string{student.StudentID, "nobody"} {
		assert.Empty(t, s.Anonymous.Post("/password_resets", J{"student_id": id}).Is(202).Body)
	}
	assert.Equal(t, "重置您的 Laurel 密码", activate(post.Await("wang@example.edu", "重置")))
	student = s.SignIn(student.StudentID, "a new password")
	entry := student.With("Accept-Language", "en").Get("/users/me/notifications?read=false").Is(200)
	assert.Subset(t, entry.Object("0"), J{"kind": "password_changed", "subject": "您的 Laurel 密码已更改", "link": "https://laurel.example.edu/profile/password", "read": false})
	assert.Equal(t, true, student.Put(path("users/me/notifications", entry.Int("0.id")), J{"read": true}).Is(200).Get("read"))

	s.User(J{"class": "无61", "email": "li@example.edu", "student_id": "0016", "name": "=李强"})
	s.User(J{"class": "无62"})
	sheet := s.Staff("user").Post("/invitations?format=xlsx", J{"class": "无61", "mail": true}).Is(201)
	rows := sheet.Cells()
	require.Len(t, rows, 2)
	assert.Equal(t, []string{"无61", "0016", "=李强", rows[1][3], "https://laurel.example.edu/activate?code=" + rows[1][3]}, rows[1][:5])
	activate(post.Await("li@example.edu", "Activate"))
}

func TestAWorkerHearsOfEachVerdictAndOfThePay(t *testing.T) {
	s := start(t)
	poster, worker := funded(s, 300), s.Student()
	task := path("tasks", newTask(poster, pays100, J{"steps": []J{{"title": "签到"}}}))
	worker.Post(task+"/participants", nil).Is(201)
	for _, verdict := range []J{{"accepted": false, "comment": "没有照片"}, accepted} {
		worker.Put(task+"/steps/1", J{"proof": "到了"}).Is(200)
		for range 2 {
			poster.Put(path(task[1:], "finishers", worker.ID), verdict).Is(200)
		}
	}
	inbox := worker.Get("/users/me/notifications").Says("没有照片", "1.00 CNY is added to your balance")
	assert.Equal(t, []string{"work_paid", "work_rejected"}, inbox.Strings("", "kind"))
}

func TestCheckTriesTheMailServer(t *testing.T) {
	t.Parallel()
	post := testmail.New(t)
	site := rig.NewSite(t, append(rig.Embedded(), post.Env()...)...)
	down := site.Run("", "check")
	assert.Equal(t, 1, down.Status)
	assert.Regexp(t, "(?s)connection refused.*Correct the host and the port in LAUREL_SMTP_URL", down.Stdout)

	post.Start()
	assert.Regexp(t, "(?s)takes mail from awards@example.edu.*set LAUREL_PUBLIC_URL", mustSucceed(t, site.Run("", "check")).Stdout)
	assert.Zero(t, post.Count())

	locked := site.Run("", "check", "--smtp-url", "smtp://awards:s3cret@"+post.Address)
	assert.Contains(t, locked.Stdout, "Correct the user and the password")
	wrong := rig.NewSite(t, rig.Embedded()...).Run("", "serve", "--smtp-url", "smtp://awards:s3cret#@"+post.Address)
	assert.Regexp(t, "(?s)LAUREL_SMTP_URL.*%23.*LAUREL_MAIL_FROM.*is needed", wrong.Stderr)
	assert.NotContains(t, locked.Stdout+locked.Stderr+wrong.Stderr, "s3cret")
}
