package letters_test

import (
	"bytes"
	"image"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/adapters/imaging"
	"laurel/adapters/pdf"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/letters"
	"laurel/internal/testkit"
)

func (o office) apply(student access.Actor, honor honors.Honor, answers forms.Answers) honors.Application {
	return coretest.Must(o.Honors.Apply(o.Ctx, student, student.ID, honors.NewApplication{HonorID: honor.ID, Answers: answers}))(o.t)
}

func TestTheSheetShowsEachReaderWhatTheyMayKnow(t *testing.T) {
	testkit.Need(t, "pdftotext", "pdfimages")
	o := newOffice(t, pdf.New())
	o.Ports.Images = imaging.New()
	o.Services = o.Instance()
	form := o.Form(forms.Apply,
		forms.Field{Type: forms.Line, Description: "专业"}, forms.Field{Type: forms.Line, Unprinted: true},
		forms.Field{Type: forms.Table, Description: "获奖", Content: forms.Content{Columns: []string{"时间", "名称"}}},
		forms.Field{Type: forms.Upload, Description: "证明"}, forms.Field{Type: forms.Upload, Unprinted: true})
	honor := o.Honor(form)
	student := o.Student(func(u *accounts.UserInput) {
		u.Name, u.Class, u.GPA, u.Phone, u.Permissions = "张三", "无61", new(93.37), "13800001111", []access.Permission{access.Login, access.Export}
	})
	require.NoError(t, o.Accounts.SetPhoto(o.Ctx, student, student.ID, bytes.NewReader(testkit.OrientedJPEG(t, image.NewGray(image.Rect(0, 0, 840, 600)), 6))))
	answers := coretest.Answers(form, "电子", "私密")
	forms.Set(answers, form.Fields[2], [][]string{{"2026.05", "挑战杯"}})
	forms.Set(answers, form.Fields[3], o.upload(student, "证书.txt", "a"))
	forms.Set(answers, form.Fields[4], o.upload(student, "私密.txt", "b"))
	coretest.Must(o.Honors.Screen(o.Ctx, o.Admin, o.apply(student, honor, answers).ID, honors.VerdictInput{State: "passed", Comment: new("同意推荐")}))(t)

	alone := func(as access.Actor, language fault.Language) []byte {
		return o.read(o.Letters.ApplicationAs(o.Ctx, as, student.ID, honor.ID, letters.SheetOptions{Stock: true, Language: language}))
	}
	inBatch := func(as access.Actor) string {
		return testkit.TextOf(t, o.read(o.Letters.BatchResult(o.Ctx, as, o.finished(as, letters.Order{Kind: letters.Applications, Year: "2026"}).ID)))
	}
	whole := alone(o.Admin, "")
	require.Regexp(t, `image\s+300\s+420`, testkit.Poppler(t, whole, "pdfimages", "-list", "PDF"), "the photo is upright and small")
	require.Regexp(t, "^学业优秀奖申请审批表.*张三.*93.37.*专业电子获奖时间名称2026.05挑战杯附件清单.*证明证书.txt.*同意推荐.*盖章", testkit.TextOf(t, whole))
	require.NotContains(t, testkit.TextOf(t, whole), "私密")
	require.Regexp(t, "Applicationandapprovalform.*Studentid.*Attachedfiles", testkit.TextOf(t, alone(o.Admin, fault.English)))
	require.Contains(t, inBatch(o.Admin), "同意推荐")
	for _, own := range []string{testkit.TextOf(t, alone(student, "")), inBatch(student)} {
		require.Contains(t, own, "93.37")
		require.NotRegexp(t, "同意推荐|初审", own)
	}
	require.Regexp(t, "申请审批表.*王芃.*今后的打算.*盖章", testkit.TextOf(t, o.read(o.Letters.Preview(o.Ctx, o.Admin, o.stock("application").ID))))
	exported := inBatch(o.Staff(access.Export))
	require.Contains(t, exported, "挑战杯")
	require.NotRegexp(t, "同意推荐|93.37|13800001111", exported)
}

func TestApplicationsPrintByClassEachOnANewSheet(t *testing.T) {
	testkit.Need(t, "pdftotext")
	o := newOffice(t, pdf.New())
	plain := o.Form(forms.Apply)
	own := coretest.Must(o.Forms.UpdateForm(o.Ctx, o.Admin, o.Form(forms.Apply).ID, func(in *forms.FormInput) {
		in.TemplateID = coretest.Must(o.addTemplate("own"))(t).ID
	}))(t)
	reviewer := o.Staff(access.Export)
	honor := o.Honor(plain, func(in *honors.HonorInput) { in.Blind, in.ReviewerIDs = true, []int64{reviewer.ID} })
	ofHonor := letters.Order{Kind: letters.Applications, HonorID: honor.ID}
	require.Contains(t, o.finished(o.Admin, ofHonor).Error, "nothing of that kind")
	o.apply(o.student("1", "丙", "二班"), honor, coretest.Answers(plain, "短"))
	o.apply(o.student("3", "乙", "一班"), honor, coretest.Answers(plain, strings.Repeat("长\n", 20)))
	first := o.student("2", "甲", "一班")
	o.apply(first, honor, coretest.Answers(plain, "短"))
	o.apply(first, o.Honor(own), coretest.Answers(own, "短"))

	year := o.finished(o.Admin, letters.Order{Kind: letters.Applications, Year: "2026"})
	require.Regexp(t, `^the application of "2" is left out: "Only the stock`, year.Warnings[0], "a form's own template is never replaced")
	pages := strings.Split(testkit.Poppler(t, o.read(o.Letters.BatchResult(o.Ctx, o.Admin, year.ID)), "pdftotext", "PDF", "-"), "\f")
	require.Len(t, pages, 7)
	for i, name := range []string{"甲", "乙", "丙"} {
		require.Regexp(t, "(?s)申请审批表.*"+name, pages[2*i])
	}
	require.Empty(t, pages[1])

	require.Contains(t, o.finished(reviewer, ofHonor).Error, "blind")
	ofHonor.Format = letters.ZIP
	require.Contains(t, string(o.unzip(o.Admin, o.finished(o.Admin, ofHonor).ID)["manifest.csv"]), "class,award,file,missing_characters,error\r\n2,甲,一班,学业优秀奖,2_甲_学业优秀奖.pdf")
	coretest.Refused(t, fault.Forbidden, coretest.Err(o.Letters.OrderBatch(o.Ctx, first, ofHonor)))
	coretest.Blames(t, fault.Invalid, coretest.Err(o.Letters.OrderBatch(o.Ctx, o.Admin, letters.Order{Kind: letters.Applications, HonorID: 99})), "honor_id")
}

func TestAReviewerOfABlindFurtherRoundCannotPrintWhoApplied(t *testing.T) {
	o := newOffice(t, pdf.New())
	form, reviewer := o.Form(forms.Apply), o.Staff(access.Export)
	honor := o.Honor(form)
	applied := o.apply(o.Student(), honor, coretest.Answers(form, "短"))
	coretest.Must(o.Honors.OpenRound(o.Ctx, o.Admin, honor.ID, func(in *honors.RoundInput) {
		in.Name, in.Weight, in.Blind = "复评", 40, true
		in.ReviewerIDs, in.ApplyIDs = []int64{reviewer.ID}, []int64{applied.ID}
	}))(t)
	require.Contains(t, o.finished(reviewer, letters.Order{Kind: letters.Applications, HonorID: honor.ID}).Error, "blind")
}
