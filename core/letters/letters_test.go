package letters_test

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/adapters/latex"
	"laurel/adapters/pdf"
	"laurel/adapters/sheets"
	"laurel/core"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/coretest"
	"laurel/core/letters"
	"laurel/core/listing"
	"laurel/core/scholarships"
	"laurel/internal/testkit"
	"laurel/ports"
)

const plainTemplate = "\\documentclass{article}\n\\usepackage{graphicx}\n\\begin{document}\n%s\n\\end{document}\n"

// office is a department that prints.
type office struct {
	*coretest.Department
	t *testing.T
}

func newOffice(t *testing.T, renderer ports.Renderer) office {
	t.Parallel()
	return office{coretest.New(t, func(p *core.Ports, _ *core.Options) { p.Renderer, p.Sheets = renderer, sheets.Sheets{} }), t}
}

func (o office) stock(key string) letters.Template {
	return coretest.Must(o.Letters.Templates(o.Ctx, o.Admin, listing.Query{}.Where("stock", key)))(o.t).Items[0]
}

func (o office) addTemplate(body string, assets ...letters.Asset) (letters.Template, error) {
	return o.Letters.CreateTemplate(o.Ctx, o.Admin, letters.TemplateInput{Name: "own", Source: fmt.Sprintf(plainTemplate, body), Assets: assets})
}

// fund is a scholarship with the form of its letters.
type fund struct {
	id   int64
	form forms.Form
}

func (o office) printable(template letters.Template) fund {
	form := coretest.Must(o.Forms.UpdateForm(o.Ctx, o.Admin, o.Form(forms.Thanks).ID, func(in *forms.FormInput) { in.TemplateID = template.ID }))(o.t)
	return fund{o.Scholarship(form).ID, form}
}

func (o office) student(studentID, name, class string) access.Actor {
	return o.Student(func(u *accounts.UserInput) { u.StudentID, u.Name, u.Class = studentID, name, class })
}

func (o office) award(f fund, winner access.Actor) {
	coretest.Must(o.Scholarships.Allocate(o.Ctx, o.Admin, winner.ID, scholarships.Allocation{ScholarshipID: f.id}))(o.t)
}

// write awards a scholarship and hands the letter in.
func (o office) write(f fund, winner access.Actor, text string) access.Actor {
	o.award(f, winner)
	coretest.Must(o.Scholarships.SubmitLetter(o.Ctx, winner, winner.ID, f.id, scholarships.NewLetter{Answers: coretest.Answers(f.form, text)}))(o.t)
	return winner
}

func (o office) read(file content.Download, err error) []byte {
	o.t.Helper()
	require.NoError(o.t, err)
	defer file.Body.Close()
	return coretest.Must(io.ReadAll(file.Body))(o.t)
}

func TestWithoutTeXACustomTemplateIsNeverReplacedByTheStockOne(t *testing.T) {
	o := newOffice(t, pdf.New())
	custom := coretest.Must(o.addTemplate("own"))(t)
	require.True(t, custom.Unverified)
	f := o.printable(custom)
	winner := o.write(f, o.Student(), "谢谢")
	coretest.Refused(t, fault.Unavailable, coretest.Err(o.Letters.LetterPDF(o.Ctx, o.Admin, winner.ID, f.id)), "texlive-xetex")
	coretest.Refused(t, fault.Unavailable, coretest.Err(o.Letters.ScholarshipLetters(o.Ctx, o.Admin, f.id, letters.ZIP)))
	coretest.Refused(t, fault.Conflict, o.Letters.DeleteTemplate(o.Ctx, o.Admin, custom.ID), "form")

	stock := coretest.Must(o.Letters.Template(o.Ctx, o.Admin, o.stock("letter-zh").ID))(t)
	require.True(t, stock.Builtin)
	require.Contains(t, stock.Source, "documentclass")
	coretest.Must(o.Letters.UpdateTemplate(o.Ctx, o.Admin, stock.ID, func(in *letters.TemplateInput) { *in = stock.TemplateInput }))(t)
	_, err := o.Letters.UpdateTemplate(o.Ctx, o.Admin, stock.ID, func(in *letters.TemplateInput) { in.Name = "mine" })
	coretest.Refused(t, fault.Conflict, err)
	coretest.Refused(t, fault.Conflict, o.Letters.DeleteTemplate(o.Ctx, o.Admin, stock.ID))
}

func TestOneLetterThatFailsIsNamedAndTheRestArrive(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs TeX")
	}
	testkit.Need(t, "xelatex", "pdftotext", "pdfimages")
	tex := coretest.Must(latex.New(latex.Options{Dir: t.TempDir()}))(t)
	t.Cleanup(func() { require.NoError(t, tex.Close()) })
	o := newOffice(t, tex)
	_, err := o.addTemplate(`<< .Student.Name >> \nosuchcommand`)
	coretest.Blames(t, fault.Invalid, err, "source")
	coretest.Refused(t, fault.Invalid, err, "line 4", "nosuchcommand")
	var picture bytes.Buffer
	require.NoError(t, png.Encode(&picture, image.NewGray(image.Rect(0, 0, 40, 30))))
	crest := coretest.Must(o.Files.Upload(o.Ctx, o.Admin, o.Admin.ID, "系徽.png", &picture))(t).ID
	const body = `\includegraphics{crest.png} << .Answer "body" >><< if eq .Student.Class "bad" >>\oops<< end >>`
	coretest.Blames(t, fault.Invalid, coretest.Err(o.addTemplate(body, letters.Asset{FileID: crest})), "assets.0.name")
	template := coretest.Must(o.addTemplate(body, letters.Asset{FileID: crest, Name: "crest.png"}))(t)
	require.Regexp(t, `image\s+40\s+30`, testkit.Poppler(t, o.read(o.Letters.Preview(o.Ctx, o.Admin, template.ID)), "pdfimages", "-list", "PDF"))

	f := o.printable(template)
	o.write(f, o.student("1", "张三", ""), "第一封")
	failing := o.write(f, o.student("2", "李四", "bad"), "第二封")
	o.write(f, o.student("3", "王五", ""), "第三封")
	coretest.Refused(t, fault.Conflict, coretest.Err(o.Letters.LetterPDF(o.Ctx, o.Admin, failing.ID, f.id)), "line 4")
	merged, err := o.Letters.ScholarshipLetters(o.Ctx, o.Admin, f.id, letters.PDF)
	require.Equal(t, "第一封1第三封1", testkit.TextOf(t, o.read(merged, err)), "each is its own page 1")
	require.Regexp(t, `^the letter of "2" is left out: "The template failed: .*line 4`, merged.Warnings[0])
}

func TestAnUnprintedAnswerIsInNoPDF(t *testing.T) {
	testkit.Need(t, "pdftotext")
	o := newOffice(t, pdf.New())
	fields := []forms.Field{{Type: forms.Lines, Key: "body"}, {Type: forms.Line, Description: "Card", Unprinted: true}, {Type: forms.Line, Description: "Phone"}}
	form := coretest.Must(o.Forms.CreateForm(o.Ctx, o.Admin, forms.FormInput{Type: forms.Thanks, Fields: fields, TemplateID: o.stock("letter-en").ID}))(t)
	f, winner := fund{o.Scholarship(form).ID, form}, o.Student()
	o.award(f, winner)
	coretest.Must(o.Scholarships.SubmitLetter(o.Ctx, winner, winner.ID, f.id, scholarships.NewLetter{Answers: coretest.Answers(form, "Thanks", "6222020000", "13800000")}))(t)
	printed := func() string {
		return fmt.Sprint(testkit.TextOf(t, o.read(o.Letters.LetterPDF(o.Ctx, o.Admin, winner.ID, f.id))),
			testkit.TextOf(t, o.read(o.Letters.ScholarshipLetters(o.Ctx, o.Admin, f.id, letters.PDF))))
	}
	require.Contains(t, printed(), "13800000")
	require.NotContains(t, printed(), "6222020000")

	coretest.Must(o.Forms.UpdateForm(o.Ctx, o.Admin, form.ID, func(in *forms.FormInput) { in.Fields[2].Unprinted = true }))(t)
	require.Contains(t, printed(), "Thanks")
	require.NotContains(t, printed(), "13800000")
}
