package forms_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
)

func upload(t *testing.T, d *coretest.Department, owner access.Actor, content string) int64 {
	return coretest.Must(d.Files.Upload(d.Ctx, owner, owner.ID, "王芃的证书.txt", strings.NewReader(content)))(t).ID
}

// answering pairs JSON texts with a form's fields, in order.
func answering(form forms.Form, answers ...string) forms.NewFill {
	fill := forms.NewFill{FormID: form.ID, Answers: forms.Answers{}}
	for i, answer := range answers {
		fill.Answers[fmt.Sprint(form.Fields[i].ID)] = json.RawMessage(answer)
	}
	return fill
}

func TestSeveralFilesAnswerOneQuestion(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	form, student := d.Form(forms.Apply, forms.Field{Type: forms.Upload, MaxFiles: 3, MaxLen: 5, Required: true}), d.Student()
	a, b, large, foreign := upload(t, d, student, "a"), upload(t, d, student, "b"), upload(t, d, student, "too large"), upload(t, d, d.Student(), "c")
	write := func(format string, args ...any) (forms.Fill, error) {
		return d.Forms.CreateFill(d.Ctx, student, student.ID, answering(form, fmt.Sprintf(format, args...)))
	}
	coretest.Refused(t, fault.Invalid, coretest.Err(write("[%d,%d,%d]", a, foreign, b)), fmt.Sprint("you have no file ", foreign))
	coretest.Refused(t, fault.Invalid, coretest.Err(write("[%d,%d]", a, large)), "at most 5")
	coretest.Refused(t, fault.Invalid, coretest.Err(write("[1,2,3,4]")), "at most 3")
	coretest.Refused(t, fault.Invalid, coretest.Err(write("[%d,[%d]]", a, b)), "must be the id")
	coretest.Refused(t, fault.Invalid, coretest.Err(write("[]")), "required")
	require.Zero(t, coretest.Must(d.Forms.Fills(d.Ctx, student, student.ID, listing.Query{}))(t).Total)

	require.Equal(t, []int64{a}, coretest.Must(write("%d", a))(t).Answers.FileIDs(form.Fields[0]))
	fill := coretest.Must(write(`[%d,"%d",%[1]d]`, b, a))(t)
	require.Equal(t, []int64{b, a}, fill.Answers.FileIDs(form.Fields[0]))
	coretest.Refused(t, fault.Conflict, d.Files.Delete(d.Ctx, student, student.ID, b))

	reviewer := d.Staff()
	honor := d.Honor(form, func(h *honors.HonorInput) { h.Blind, h.ReviewerIDs = true, []int64{reviewer.ID} })
	application := coretest.Must(d.Honors.Apply(d.Ctx, student, student.ID, honors.NewApplication{HonorID: honor.ID, FillID: fill.ID}))(t)
	seen := coretest.Must(d.Honors.Dossier(d.Ctx, reviewer, application.ID))(t).Files
	require.Len(t, seen, 2)
	for _, file := range seen {
		require.Equal(t, fmt.Sprint("file-", file.ID, ".txt"), file.Name)
		require.Equal(t, file, coretest.Must(d.Files.Describe(d.Ctx, reviewer, files.AnyOwner, file.ID))(t))
	}
	d.RequireSound()

	tooMany := forms.FormInput{Type: forms.Apply, Fields: []forms.Field{{Type: forms.Upload, MaxFiles: forms.MaxFiles + 1}}}
	coretest.Refused(t, fault.Invalid, coretest.Err(d.Forms.CreateForm(d.Ctx, d.Admin, tooMany)), "fields.0.max_files")
}

func TestANewFillStartsFromTheLatestAnswersThatFit(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	student := d.Student()
	a, large, b := upload(t, d, student, "a"), upload(t, d, student, "too large"), upload(t, d, student, "b")
	write := func(fill forms.NewFill) {
		d.Clock.Advance(time.Hour)
		coretest.Must(d.Forms.CreateFill(d.Ctx, student, student.ID, fill))(t)
	}
	lastYear := d.Form(forms.Apply,
		forms.Field{Type: forms.Lines, Key: "statement", Description: "2025 年陈述"},
		forms.Field{Type: forms.Upload, Description: "证书", MaxFiles: 5},
		forms.Field{Type: forms.Choice, Description: "方向", Content: forms.Content{Choice: []string{"通信"}}},
		forms.Field{Type: forms.Line, Description: "社团"},
	)
	write(answering(lastYear, `"去年"`, fmt.Sprintf("[%d,%d,%d]", a, large, b), `"通信"`, `"合唱团"`))
	write(answering(d.Form(forms.Apply, forms.Field{Type: forms.Line, Description: "社团"})))
	write(answering(d.Form(forms.Thanks, forms.Field{Type: forms.Lines, Key: "statement"}), `"谢谢"`))
	unfinished := answering(lastYear, `"草稿"`)
	unfinished.Draft = true
	write(unfinished)

	thisYear := d.Form(forms.Apply,
		forms.Field{Type: forms.Lines, Key: "statement", Description: "2026 年陈述"},
		forms.Field{Type: forms.Upload, Description: "证书", MaxFiles: 2, MaxLen: 5},
		forms.Field{Type: forms.Choice, Description: "方向", Content: forms.Content{Choice: []string{"光电"}}},
		forms.Field{Type: forms.Line, Description: "社团"},
	)
	earlier := coretest.Must(d.Forms.EarlierAnswers(d.Ctx, student, student.ID, thisYear.ID))(t)
	require.Equal(t, answering(thisYear, `"去年"`, fmt.Sprintf("[%d,%d]", a, b)).Answers, earlier.Answers)
}
