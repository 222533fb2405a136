package certificates_test

import (
	"context"
	"encoding/json"
	"io"
	"path"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/certificates"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/letterhead"
	"laurel/core/letters"
	"laurel/core/listing"
	"laurel/core/scholarships"
	"laurel/ports"
	"laurel/ports/printout"
)

// printed is a piece as spelledOut prints it.
type printed struct {
	printout.Certificate
	Source, Department string
}

// spelledOut is a renderer that prints JSON.
type spelledOut struct{ ports.Renderer }

func (spelledOut) Stock() []ports.Layout { return []ports.Layout{{Stock: printout.CertificateLayout}} }

func spell(pieces []ports.Piece) []byte {
	text, _ := json.Marshal(coretest.Each(pieces, func(p ports.Piece) printed {
		return printed{*p.Certificate, p.Layout.Source, p.Values["Department.Name"]}
	}))
	return text
}

func (spelledOut) Each(_ context.Context, pieces []ports.Piece, yield func(int, ports.Outcome, []byte) error) error {
	return yield(0, ports.Outcome{}, spell(pieces))
}

func (spelledOut) Merged(_ context.Context, pieces []ports.Piece, out io.Writer, _ func(int, ports.Outcome)) error {
	_, err := out.Write(spell(pieces))
	return err
}

type office struct {
	*coretest.Department
	t     *testing.T
	asked forms.Form
}

func newOffice(t *testing.T) office {
	t.Parallel()
	d := coretest.New(t, func(p *core.Ports, options *core.Options) {
		p.Renderer, options.Mail.PublicURL = spelledOut{}, "https://awards.example.edu"
	})
	return office{d, t, d.Form(forms.Apply)}
}

func (o office) honor(changes ...func(*honors.HonorInput)) certificates.Award {
	return certificates.Award{HonorID: o.Honor(o.asked, changes...).ID}
}

func (o office) scholarship() certificates.Award {
	return certificates.Award{ScholarshipID: o.Scholarship(o.Form(forms.Thanks)).ID}
}

func (o office) decide(who access.Actor, a certificates.Award, state honors.State) {
	coretest.Must(o.Honors.Decide(o.Ctx, o.Admin, who.ID, a.HonorID, func(d *honors.Decision) { d.State = state }))(o.t)
}

func (o office) give(who access.Actor, a certificates.Award) access.Actor {
	if a.HonorID == 0 {
		coretest.Must(o.Scholarships.Allocate(o.Ctx, o.Admin, who.ID, scholarships.Allocation{ScholarshipID: a.ScholarshipID}))(o.t)
		return who
	}
	coretest.Must(o.Honors.Apply(o.Ctx, who, who.ID, honors.NewApplication{HonorID: a.HonorID, Answers: coretest.Answers(o.asked, "申请")}))(o.t)
	o.decide(who, a, honors.Success)
	return who
}

func (o office) read(file content.Download, err error) (all []printed) {
	if assert.NoError(o.t, err) {
		defer file.Body.Close()
		assert.NoError(o.t, json.NewDecoder(file.Body).Decode(&all))
	}
	return all
}

func (o office) print(who access.Actor, a certificates.Award, options certificates.Options) printed {
	return o.read(o.Certificates.PDF(o.Ctx, who, who.ID, a, options))[0]
}

func (o office) verify(p printed) certificates.Verification {
	return coretest.Must(o.Certificates.Verify(o.Ctx, access.Actor{}, path.Base(p.Address)))(o.t)
}

var usual certificates.Options

func TestOnlyAPublishedWinHasOne(t *testing.T) {
	o := newOffice(t)
	held := o.honor(func(h *honors.HonorInput) { h.HoldResults = true })
	winner, loser := o.give(o.Student(), held), o.give(o.Student(), held)
	o.decide(loser, held, honors.Fail)
	refusal := func(who access.Actor, a certificates.Award) string {
		err := coretest.Err(o.Certificates.PDF(o.Ctx, who, who.ID, a, usual))
		coretest.Refused(t, fault.Conflict, err)
		return err.Error()
	}
	assert.Equal(t, refusal(loser, held), refusal(winner, held), "a held result does not show")
	refusal(winner, o.scholarship())
	coretest.Refused(t, fault.Conflict, coretest.Err(o.Certificates.AllPDF(o.Ctx, o.Admin, held, usual)), "no winner yet")
	assert.Empty(t, coretest.Must(o.Certificates.Register(o.Ctx, o.Admin, "2026", listing.Query{}))(t).Items)
	coretest.Refused(t, fault.NotFound, coretest.Err(o.Certificates.PDF(o.Ctx, winner, winner.ID, certificates.Award{HonorID: 99}, usual)))

	coretest.Must(o.Honors.Publish(o.Ctx, o.Admin, held.HonorID))(t)
	o.Clock.Advance(72 * time.Hour)
	refusal(loser, held)
	assert.Equal(t, "2026年10月1日", o.print(winner, held, usual).Date, "it is dated as the publication")
}

func TestNumbersAreUniqueAndStayUnderConcurrentFirstPrints(t *testing.T) {
	o := newOffice(t)
	fund, instances := o.scholarship(), []*core.Services{o.Services, o.Instance()}
	var winners []access.Actor
	for range 6 {
		winners = append(winners, o.give(o.Student(), fund))
	}
	var mu sync.Mutex
	var group sync.WaitGroup
	seen := map[printed]int{}
	note := func(file content.Download, err error) {
		mu.Lock()
		defer mu.Unlock()
		for _, p := range o.read(file, err) {
			seen[p]++
		}
	}
	for _, s := range instances {
		for _, winner := range winners {
			group.Go(func() { note(s.Certificates.PDF(o.Ctx, winner, winner.ID, fund, usual)) })
		}
		group.Go(func() { note(s.Certificates.AllPDF(o.Ctx, o.Admin, fund, usual)) })
	}
	group.Wait()
	o.Clock.Advance(48 * time.Hour)
	note(o.Certificates.AllPDF(o.Ctx, o.Admin, fund, usual))

	var numbers []string
	for p, times := range seen {
		numbers = append(numbers, p.Number)
		assert.Equal(t, 5, times)
		assert.Regexp(t, `^https://awards\.example\.edu/verify/[A-Z2-7]{20}$`, p.Address)
	}
	assert.ElementsMatch(t, strings.Fields("2026-0001 2026-0002 2026-0003 2026-0004 2026-0005 2026-0006"), numbers)
	nextYear := o.honor(func(h *honors.HonorInput) { h.Year = "2027" })
	assert.Equal(t, "2027-0001", o.print(o.give(winners[0], nextYear), nextYear, usual).Number)
	o.RequireSound()
}

func TestItIsValidOnlyWhileTheWinStands(t *testing.T) {
	o := newOffice(t)
	type takeBack struct {
		award certificates.Award
		do    func(who access.Actor, a certificates.Award)
	}
	revoke := func(who access.Actor, a certificates.Award) {
		require.NoError(t, o.Scholarships.Revoke(o.Ctx, o.Admin, who.ID, a.ScholarshipID))
	}
	for how, c := range map[string]takeBack{
		"revoked":         {o.scholarship(), revoke},
		"decided against": {o.honor(), func(who access.Actor, a certificates.Award) { o.decide(who, a, honors.Fail) }},
		"declined": {o.scholarship(), func(who access.Actor, a certificates.Award) {
			coretest.Must(o.Scholarships.Answer(o.Ctx, who, who.ID, a.ScholarshipID, scholarships.AcceptanceInput{Accepted: new(false)}))(t)
		}},
		"the winner deleted": {o.scholarship(), func(who access.Actor, a certificates.Award) {
			revoke(who, a)
			require.NoError(t, o.Accounts.DeleteUser(o.Ctx, o.Admin, who.ID))
		}},
		"the honor deleted": {o.honor(), func(who access.Actor, a certificates.Award) {
			o.decide(who, a, honors.Applied)
			coretest.Must(o.Honors.DeleteApplication(o.Ctx, o.Admin, who.ID, a.HonorID))(t)
			require.NoError(t, o.Honors.DeleteHonor(o.Ctx, o.Admin, a.HonorID))
		}},
	} {
		winner := o.give(o.Student(), c.award)
		p := o.print(winner, c.award, usual)
		require.Equal(t, certificates.Verification{Valid: true, Name: p.Name, Award: p.Award, Year: "2026"}, o.verify(p), how)
		c.do(winner, c.award)
		assert.False(t, o.verify(p).Valid, how)
		assert.Empty(t, o.verify(p).Name, how)
	}
	o.RequireSound()
}

func TestACodeMayBeTypedCarelesslyButNotGuessed(t *testing.T) {
	o := newOffice(t)
	fund := o.scholarship()
	p := o.print(o.give(o.Student(), fund), fund, usual)
	code := path.Base(p.Address)
	p.Address = strings.ToLower(strings.NewReplacer("O", "0", "I", "1", "B", "8").Replace(code))
	assert.True(t, o.verify(p).Valid)
	for _, wrong := range []string{"", p.Number, code[1:], strings.Repeat("A", len(code)), code[1:] + "\x00"} {
		coretest.Refused(t, fault.NotFound, coretest.Err(o.Certificates.Verify(o.Ctx, access.Actor{}, wrong)))
	}
}

func TestAYearPrintsByClassAndStudentID(t *testing.T) {
	o := newOffice(t)
	honor, fund := o.honor(), o.scholarship()
	student := func(class, id string) access.Actor {
		return o.Student(func(u *accounts.UserInput) { u.Class, u.StudentID, u.Name = class, id, class+id })
	}
	o.give(student("乙", "1"), honor)
	o.give(o.give(student("丁", "3"), fund), honor)
	o.give(student("丁", "2"), fund)
	batch := coretest.Must(o.Letters.OrderBatch(o.Ctx, o.Admin, letters.Order{Kind: letters.Certificates, Year: "2026", TextOnly: true}))(t)
	defer o.StartChores()()
	require.Eventually(t, func() bool { return coretest.Must(o.Letters.Batch(o.Ctx, o.Admin, batch.ID))(t).State == letters.Done }, time.Minute, 2*time.Millisecond)
	all := o.read(o.Letters.BatchResult(o.Ctx, o.Admin, batch.ID))
	assert.Equal(t, []string{"2026-0001 丁2 奖学金证书", "2026-0002 丁3 荣誉证书", "2026-0003 丁3 奖学金证书", "2026-0004 乙1 荣誉证书"},
		coretest.Each(all, func(p printed) string { return p.Number + " " + p.Name + " " + p.Title }))
	assert.True(t, all[0].TextOnly)
}

func TestTheLetterheadWordsAndDesignsIt(t *testing.T) {
	o := newOffice(t)
	honor := o.honor()
	winner := o.give(o.Student(func(u *accounts.UserInput) { u.Name = "{year}" }), honor)
	own := coretest.Must(o.Letters.CreateTemplate(o.Ctx, o.Admin, letters.TemplateInput{Name: "own", Source: "our own"}))(t)
	coretest.Must(o.Letterhead.Update(o.Ctx, o.Admin, func(l *letterhead.Letterhead) {
		*l = letterhead.Letterhead{
			Department: "电子系", DepartmentEN: "Electronics", CertificateWording: "{姓名}：{year} 100%", CertificateWordingEN: "For {award}",
			CertificateOffsetX: 3, CertificateTemplateID: own.ID,
		}
	}))(t)
	chinese, english := o.print(winner, honor, usual), o.print(winner, honor, certificates.Options{Language: fault.English, TextOnly: true})
	assert.Equal(t, []any{"电子系", "{year}：2026 100%", 0.0, "our own"}, []any{chinese.Department, chinese.Wording, chinese.OffsetX, chinese.Source})
	assert.Equal(t, []any{"Electronics", "For 学业优秀奖", 3.0, chinese.Number}, []any{english.Department, english.Wording, english.OffsetX, english.Number})
	coretest.Refused(t, fault.Conflict, o.Letters.DeleteTemplate(o.Ctx, o.Admin, own.ID), "letterhead")

	sample := o.read(o.Certificates.Preview(o.Ctx, o.Admin, func(l *letterhead.Letterhead) { l.Department = "未保存" }, usual))[0]
	assert.Equal(t, "未保存", sample.Department)
	assert.Equal(t, "电子系", o.print(winner, honor, usual).Department)
	coretest.Refused(t, fault.NotFound, coretest.Err(o.Certificates.Verify(o.Ctx, access.Actor{}, path.Base(sample.Address))))
}
