package donors_test

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/adapters/pdf"
	"laurel/core"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/donors"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/core/scholarships"
	"laurel/internal/testkit"
	"laurel/ports"
	"laurel/ports/printout"
)

type office struct {
	*coretest.Department
	t    *testing.T
	form forms.Form
}

func newOffice(t *testing.T, fields ...forms.Field) office {
	t.Parallel()
	d := coretest.New(t, func(p *core.Ports, options *core.Options) { p.Renderer, options.Currency = pdf.New(), "EUR" })
	return office{d, t, d.Form(forms.Thanks, fields...)}
}

func (o office) fund(name, donor string) int64 {
	return o.Scholarship(o.form, func(in *scholarships.ScholarshipInput) { in.Name, in.Donor, in.Amount = name, donor, 800000 }).ID
}

// win awards a scholarship to a new student, who hands the answers in if there are any.
func (o office) win(fund int64, name string, answers ...string) access.Actor {
	winner := o.Student(func(u *accounts.UserInput) { u.Name, u.Class, u.GPA = name, "无61", new(93.37) })
	coretest.Must(o.Scholarships.Allocate(o.Ctx, o.Admin, winner.ID, scholarships.Allocation{ScholarshipID: fund}))(o.t)
	if len(answers) > 0 {
		o.write(fund, winner, answers...)
	}
	return winner
}

func (o office) write(fund int64, winner access.Actor, answers ...string) {
	coretest.Must(o.Scholarships.SubmitLetter(o.Ctx, winner, winner.ID, fund, scholarships.NewLetter{Answers: coretest.Answers(o.form, answers...)}))(o.t)
}

func (o office) review(fund int64, winner access.Actor, state scholarships.LetterState) {
	coretest.Must(o.Scholarships.ReviewLetter(o.Ctx, o.Admin, winner.ID, fund, scholarships.Review{State: scholarships.Verdict(state)}))(o.t)
}

func (o office) link(fund int64) donors.DonorLink {
	return coretest.Must(o.Donors.CreateLink(o.Ctx, o.Admin, fund, donors.NewDonorLink{}))(o.t)
}

func (o office) follow(l donors.DonorLink) (donors.Report, error) {
	return o.Donors.Follow(o.Ctx, strings.TrimPrefix(l.URL, "/donor?code="), "")
}

func TestADonorGetsTheWordsAndNothingElse(t *testing.T) {
	testkit.Need(t, "pdftotext")
	o := newOffice(t,
		forms.Field{Type: forms.Lines, Key: "body", Description: "正文"}, forms.Field{Type: forms.Line, Description: "打算"},
		forms.Field{Type: forms.Line, Unprinted: true}, forms.Field{Type: forms.Line, Identifying: true}, forms.Field{Type: forms.Line, Description: "GPA"},
		forms.Field{Type: forms.Number}, forms.Field{Type: forms.Phone}, forms.Field{Type: forms.Email})
	fund := o.fund("月桂奖学金", "月桂基金会")
	coretest.Refused(t, fault.Conflict, coretest.Err(o.Donors.ReportPDF(o.Ctx, o.Admin, fund, "")), "no winners")
	o.review(fund, o.win(fund, "张三", "2026-10-09 谢谢您\n学号2024000001，电话 138 0000 1111，z@example.edu", "读研",
		"私密银行", "私密宿舍", "3.97/4", "93.37", "13800002222", "y@example.edu"), scholarships.Accepted)
	o.win(fund, "李四", "私密：还没审核")
	o.review(fund, o.win(fund, "王五", "私密：已经退回"), scholarships.Returned)
	declining := o.win(fund, "私密")
	coretest.Must(o.Scholarships.Answer(o.Ctx, declining, declining.ID, fund, scholarships.AcceptanceInput{Accepted: new(false)}))(t)

	report := coretest.Must(o.follow(o.link(fund)))(t)
	require.Len(t, report.Letters, 1)
	require.Equal(t, []donors.Part{
		{Paragraphs: []printout.Paragraphs{{Text: "2026-10-09 谢谢您"}, {Text: "学号***，电话 ***，***"}}},
		{Heading: "打算", Paragraphs: []printout.Paragraphs{{Text: "读研"}}},
	}, report.Letters[0].Parts)
	file := coretest.Must(o.Donors.ReportPDF(o.Ctx, o.Admin, fund, ""))(t)
	printed := testkit.TextOf(t, coretest.Must(io.ReadAll(file.Body))(t))
	require.Regexp(t, "^月桂奖学金.*尊敬的月桂基金会.*3名同学.*24,000.00EUR.*张三.*李四.*王五.*张三的来信.*谢谢您.*读研", printed)
	require.NotRegexp(t, `私密|202400000|93\.37|3\.97|138|example\.edu|无61`, fmt.Sprint(report, printed, file.Name))
}

func TestALetterIsGoneFromALinkUntilItsNewTextIsAccepted(t *testing.T) {
	o := newOffice(t)
	fund := o.fund("Laurel Prize", "")
	winner, link := o.win(fund, "Ann", "First"), o.link(fund)
	read := func() string { return fmt.Sprint(coretest.Must(o.follow(link))(t).Letters) }
	o.review(fund, winner, scholarships.Accepted)
	require.Regexp(t, "A letter from Ann.*First", read())
	o.review(fund, winner, scholarships.Returned)
	o.write(fund, winner, "Second")
	require.Equal(t, "[]", read())
	o.review(fund, winner, scholarships.Accepted)
	require.Contains(t, read(), "Second")
}

// meddling runs a function before the first query for fills.
type meddling struct {
	ports.Store
	before *func()
}

func (m meddling) Find(ctx context.Context, collection string, query ports.Query) ([]ports.Document, error) {
	if run := *m.before; run != nil && collection == forms.FillCollection {
		*m.before = nil
		run()
	}
	return m.Store.Find(ctx, collection, query)
}

func TestALetterThatIsRewrittenWhileTheReportIsMadeStaysOut(t *testing.T) {
	o := newOffice(t)
	fund := o.fund("Laurel Prize", "")
	winner, link := o.win(fund, "Ann", "First"), o.link(fund)
	o.review(fund, winner, scholarships.Accepted)
	rewrite := func() {
		o.review(fund, winner, scholarships.Returned)
		o.write(fund, winner, "Second")
	}
	o.Ports.Store = meddling{o.Ports.Store, &rewrite}
	o.Services = o.Instance()
	require.Empty(t, coretest.Must(o.follow(link))(t).Letters)
}

func TestLinksExpireAndCanBeWithdrawn(t *testing.T) {
	o := newOffice(t)
	fund, other := o.fund("甲", ""), o.fund("乙", "")
	o.win(fund, "张三")
	until := func(lifetime time.Duration) (donors.DonorLink, error) {
		return o.Donors.CreateLink(o.Ctx, o.Admin, fund, donors.NewDonorLink{ExpiresAt: scalar.At(o.Now().Add(lifetime))})
	}
	dead := func(l donors.DonorLink) {
		coretest.Refused(t, fault.NotFound, coretest.Err(o.follow(l)), "no longer works")
	}
	coretest.Blames(t, fault.Invalid, coretest.Err(until(-time.Hour)), "expires_at")
	coretest.Blames(t, fault.Invalid, coretest.Err(until(367*24*time.Hour)), "expires_at")
	short, first, second := coretest.Must(until(time.Hour))(t), o.link(fund), o.link(fund)
	coretest.Must(o.follow(short))(t)
	o.Clock.Advance(time.Hour + time.Second)
	dead(short)
	dead(donors.DonorLink{})
	coretest.Refused(t, fault.NotFound, o.Donors.WithdrawLink(o.Ctx, o.Admin, other, first.ID))
	require.NoError(t, o.Donors.WithdrawLink(o.Ctx, o.Admin, fund, first.ID))
	dead(first)
	require.Equal(t, []donors.DonorLink{second}, coretest.Must(o.Donors.Links(o.Ctx, o.Admin, fund, listing.Query{}))(t).Items)
	for range 19 {
		o.link(fund)
	}
	coretest.Refused(t, fault.Conflict, coretest.Err(until(time.Hour)), "too many")
	require.NoError(t, o.Donors.WithdrawLinks(o.Ctx, o.Admin, fund))
	dead(second)
	o.RequireSound()
}

func TestAYearsLinksAreMadeOnce(t *testing.T) {
	o := newOffice(t)
	linked, unlinked := o.fund("甲", ""), o.fund("乙", "")
	o.fund("无人获得", "")
	o.win(linked, "张三")
	o.win(unlinked, "李四")
	o.link(linked)
	for _, err := range coretest.Together(4, func(int) error {
		return coretest.Err(o.Donors.CreateLinks(o.Ctx, o.Admin, donors.NewDonorLinks{Year: "2026"}))
	}) {
		require.NoError(t, err)
	}
	all := coretest.Must(o.Donors.Links(o.Ctx, o.Admin, donors.AnyScholarship, listing.Query{}))(t).Items
	require.ElementsMatch(t, []int64{linked, unlinked}, coretest.Each(all, func(l donors.DonorLink) int64 { return l.ScholarshipID }))
}

func TestTheZIPHasOneReportForEachDonor(t *testing.T) {
	testkit.Need(t, "pdftotext")
	o := newOffice(t)
	coretest.Refused(t, fault.Conflict, coretest.Err(o.Donors.ReportsZIP(o.Ctx, o.Admin, "2026", "")))
	for _, fund := range [][3]string{{"甲奖", "月桂/基金会", "张三"}, {"Oak Prize", "Oak Trust", "李四"}, {"乙奖", "月桂/基金会", "王五"}, {"丙奖", "", "赵六"}, {"丁奖", "", "钱七"}} {
		o.win(o.fund(fund[0], fund[1]), fund[2])
	}
	o.fund("无人获得", "Oak Trust")
	reported := func() []bool {
		return coretest.Each(coretest.Must(o.Donors.Overview(o.Ctx, o.Admin, "2026"))(t), func(one donors.Standing) bool { return one.ReportedAt != 0 })
	}
	require.NotContains(t, reported(), true)
	var packed bytes.Buffer
	require.NoError(t, coretest.Must(o.Donors.ReportsZIP(o.Ctx, o.Admin, "2026", ""))(t).Write(&packed))
	require.Equal(t, []bool{true, true, true, false, true, true}, reported())

	archive := coretest.Must(zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len())))(t)
	require.ElementsMatch(t, []string{"月桂_基金会 2026.pdf", "Oak Trust 2026.pdf", "丙奖 2026.pdf", "丁奖 2026.pdf"},
		coretest.Each(archive.File, func(f *zip.File) string { return f.Name }))
	text := func(name string) string { return testkit.TextOf(t, coretest.Must(fs.ReadFile(archive, name))(t)) }
	require.Regexp(t, "2名同学获得了您设立的2项奖学金.*16,000.00.*乙奖获奖名单.*王五.*甲奖获奖名单.*张三", text("月桂_基金会 2026.pdf"))
	require.Contains(t, text("Oak Trust 2026.pdf"), "DearOakTrust,Thankyouforyourgenerosity.In2026,OakPrizewenttoonestudent")
	require.NotRegexp(t, "张三|王五|无人", text("Oak Trust 2026.pdf"))
}

func TestLinksMadeAtOnceStayWithinTheLimit(t *testing.T) {
	o := newOffice(t)
	fund := o.fund("月桂奖学金", "")
	o.link(fund)
	coretest.Together(40, func(int) error {
		return coretest.Err(o.Donors.CreateLink(o.Ctx, o.Admin, fund, donors.NewDonorLink{}))
	})
	assert.EqualValues(t, 20, coretest.Must(o.Donors.Links(o.Ctx, o.Admin, fund, listing.Query{}))(t).Total)
}

func TestAScholarshipThatGetsNoNewLinkIsNotReportedAgain(t *testing.T) {
	o := newOffice(t)
	fund := o.fund("月桂奖学金", "")
	o.win(fund, "张三", "谢谢")
	first := o.link(fund)
	o.Clock.Advance(time.Hour)
	require.Empty(t, coretest.Must(o.Donors.CreateLinks(o.Ctx, o.Admin, donors.NewDonorLinks{Year: "2026"}))(t))
	assert.Equal(t, first.CreatedAt, coretest.Must(o.Donors.Overview(o.Ctx, o.Admin, "2026"))(t)[0].ReportedAt)
}
