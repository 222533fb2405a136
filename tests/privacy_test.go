package tests

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/internal/testmail"
	"laurel/tests/internal/rig"
)

// What is planted. Each is made up, and like nothing else that Laurel writes.
const (
	plantedAccount  = "6222020200112233446"
	plantedGrade    = "87.65"
	plantedObjector = "闻人异议"
	// plantedWords are in an objection's text and reply, and in the name and content of its file.
	plantedWords = "匿名线索"
)

// plantedIn counts those that a text has.
func plantedIn(text string) map[string]int {
	counts := map[string]int{}
	for _, secret := range []string{plantedAccount, plantedGrade, plantedObjector, plantedWords} {
		if n := strings.Count(text, secret); n > 0 {
			counts[secret] = n
		}
	}
	return counts
}

// plantedYear is a year in which a winner has been paid and has thanked the donor,
// and a notice is up that has the winner and the admin on it.
type plantedYear struct {
	*rig.Server
	winner, objector, secretary, reviewer *rig.Client
	notice                                string
	// links need no sign-in: a certificate's, the notice's and the donor's.
	links []string
}

func plantYear(s *rig.Server) plantedYear {
	everything := []string{"login", "user", "honor", "scholarship", "form", "export"}
	y := plantedYear{
		Server: s, reviewer: s.Staff(), winner: s.Student(J{"class": "无61", "gpa": 87.65, "email": "winner@example.edu"}),
		objector:  s.Student(J{"name": plantedObjector, "class": "无62", "email": "objector@example.edu"}),
		secretary: s.Student(J{"name": "王秘书", "type": "staff", "permissions": everything, "email": "secretary@example.edu"}),
	}
	y.winner.Put("/users/me", J{"bank_name": "示例银行", "bank_account": plantedAccount}).Is(200)
	apply, thanks := s.Form("apply"), s.Form("thanks")
	honor := s.Honor(apply, J{"reviewer_ids": []int64{y.reviewer.ID}})
	y.winner.Apply(honor, apply, "陈述").Is(201)
	s.Admin.Put(path("users", y.winner.ID, "honors", honor), J{"state": "success"}).Is(200)

	fund := s.Scholarship(thanks, J{"amount": 100, "budget": 200, "donor": "月桂基金会"})
	s.Admin.Post("/allocation_plans", J{"year": "2017", "rank_by": "gpa"}).Is(201)
	s.Admin.Put(write(s, y.winner, fund, thanks, "谢谢")+"/review", J{"state": "accepted"}).Is(200)
	run := s.Admin.With("Idempotency-Key", "run").Post("/payment_runs", J{"year": "2017"}).ID()
	s.Admin.Put(path("payment_runs", run), J{"state": "paid"}).Is(200)

	s.Admin.Post(path("users", s.Admin.ID, "scholars"), J{"scholar_id": fund}).Is(201)
	notice := s.Admin.Post("/notices", J{
		"title": "公示", "honor_ids": []int64{honor}, "scholar_ids": []int64{fund}, "public": true, "end_time": time.Now().Add(time.Hour).Unix(),
	})
	y.notice = path("notices", notice.ID())
	y.winner.Get(path("users/me/scholars", fund, "certificate.pdf")).Is(200)
	certificate := s.Admin.Get("/certificates?year=2017&number=2017-0001").String("0.verify_url")
	donor := s.Admin.Post(path("scholars", fund, "donor_links"), J{}).String("url")
	for _, link := range []string{certificate, strings.Replace(certificate, "/verify/", "/v1/certificates/", 1), notice.String("public_url"), donor, strings.Replace(donor, "?", "/report.pdf?", 1)} {
		y.links = append(y.links, strings.TrimPrefix(link, s.URL))
	}
	return y
}

// object raises an objection that names the secretary, and has a deputy answer it.
func (y plantedYear) object(deputy *rig.Client) {
	objection := y.objector.With("Idempotency-Key", "objection").Post(y.notice+"/objections",
		J{"text": "王秘书改过分数：" + plantedWords, "file_ids": []int64{y.objector.Upload(plantedWords+".txt", plantedWords)}}).ID()
	deputy.Put(y.notice+path("objections", objection), J{"state": "dismissed", "reply": "不实：" + plantedWords}).Is(200)
}

func TestPlantedSecretsReachOnlyTheirReaders(t *testing.T) {
	rig.FirstRunOnly(t)
	testkit.Need(t, "pdftotext")
	mail := testmail.New(t).Start()
	s := start(t, append(mail.Env(), "LAUREL_LOG_LEVEL=debug")...)
	y, deputy := plantYear(s), s.Staff("user", "honor", "scholarship")
	readers := map[string]struct {
		client *rig.Client
		gets   []string
	}{
		"a stranger":             {nil, nil},
		"the winner":             {y.winner, []string{plantedAccount, plantedGrade}},
		"the objector":           {y.objector, []string{plantedObjector, plantedWords}},
		"the winner's counselor": {s.Counselor("无61"), []string{plantedGrade}},
		"a reviewer":             {y.reviewer, []string{plantedGrade}},
		"who writes to donors":   {s.Staff("scholarship", "export"), nil},
		// These find the objector among the users, and the objection nowhere.
		"finance":                         {s.Staff("finance", "export"), []string{plantedAccount, plantedObjector}},
		"the secretary, who is named":     {y.secretary, []string{plantedGrade, plantedObjector}},
		"the admin, who is on the notice": {s.Admin, []string{plantedAccount, plantedGrade, plantedObjector}},
	}
	site := newCrawler(t, s, y.winner.ID, y.objector.ID)
	before := site.crawl(s.Admin)
	y.object(deputy)

	found := map[string]sightings{}
	for name, reader := range readers {
		found[name] = site.crawl(reader.client)
		assert.ElementsMatch(t, reader.gets, slices.Collect(maps.Keys(found[name])), "%s finds %v", name, found[name])
		if reader.client != y.objector {
			for address, n := range found[name][plantedObjector] {
				assert.LessOrEqual(t, n, before[plantedObjector][address], "the objection shows %s the objector's name at %s", name, address)
			}
		}
		for address := range found[name][plantedAccount] {
			assert.NotContains(t, address, "audit", name)
			if strings.Contains(address, "xlsx") || strings.Contains(address, "export=") || strings.Contains(address, ".pdf") {
				assert.Regexp(t, `^/v1/payment_runs/\d+(/payments|\?format=)|^/payments/runs/\d+/sheet`, address, "only a payment sheet has an account")
			}
		}
	}
	for _, address := range []string{"/v1/payment_runs/1/payments?format=xlsx", "/v1/payment_runs/1/payments.pdf", "/v1/payment_runs/1/payments"} {
		assert.Contains(t, found["finance"][plantedAccount], address, "the search must see into each kind of answer")
	}
	for _, link := range y.links {
		assert.Empty(t, plantedIn(site.textOf(s.Visit(nil).Open(link).Is(200).Body)), link)
	}

	mail.Await("winner@example.edu", "bank account")
	require.Contains(t, mail.Await("objector@example.edu", "answered").Text, plantedWords)
	for _, m := range mail.Messages() {
		held := plantedIn(withoutSpaces(m.Subject + m.Text + m.HTML))
		if m.To.Address == "objector@example.edu" {
			delete(held, plantedObjector)
			delete(held, plantedWords)
		}
		assert.Empty(t, held, "mail to %s", m.To.Address)
	}
	log := regexp.MustCompile(`"(ms|time)":[^,}]*`).ReplaceAllString(s.Log.String(), "") // a duration can look like a grade
	require.Contains(t, log, "/objections")
	assert.Empty(t, plantedIn(log), "in the log")
}
