package scholarships_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/coretest"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

func TestALetterFromMissingToAccepted(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	form, winner, idler := d.Form(forms.Thanks), d.Student(), d.Student()
	fund := d.Scholarship(form, func(in *scholarships.ScholarshipInput) { in.LetterDeadline = scalar.At(d.Now().Add(time.Hour)) })
	submit := func(student access.Actor, text string) (forms.Fill, error) {
		return d.Scholarships.SubmitLetter(d.Ctx, student, student.ID, fund.ID, scholarships.NewLetter{Answers: coretest.Answers(form, text)})
	}
	review := func(verdict scholarships.LetterState, comment string) error {
		return coretest.Err(d.Scholarships.ReviewLetter(d.Ctx, d.Admin, winner.ID, fund.ID, scholarships.Review{State: scholarships.Verdict(verdict), Comment: comment}))
	}
	award := func() scholarships.Award {
		return coretest.Must(d.Scholarships.Award(d.Ctx, winner, winner.ID, fund.ID))(t)
	}
	mend := func(text string) error {
		return coretest.Err(d.Forms.UpdateFill(d.Ctx, winner, winner.ID, award().FillID, func(in *forms.FillInput) { in.Answers = coretest.Answers(form, text) }))
	}

	coretest.Refused(t, fault.NotFound, coretest.Err(submit(winner, "不请自来")))
	for _, student := range []access.Actor{winner, idler} {
		coretest.Must(d.Scholarships.Allocate(d.Ctx, d.Admin, student.ID, scholarships.Allocation{ScholarshipID: fund.ID}))(t)
	}
	coretest.Refused(t, fault.NotFound, coretest.Err(d.Scholarships.Letter(d.Ctx, winner, winner.ID, fund.ID)))
	coretest.Refused(t, fault.Conflict, review(scholarships.Accepted, ""))
	coretest.Refused(t, fault.Invalid, coretest.Err(submit(winner, "")), "fill_content.")

	first := coretest.Must(submit(winner, "初稿"))(t)
	require.Equal(t, first.ID, coretest.Must(submit(winner, "二稿"))(t).ID)
	other := d.Form(forms.Thanks)
	coretest.Refused(t, fault.Conflict, coretest.Err(
		d.Scholarships.UpdateScholarship(d.Ctx, d.Admin, fund.ID, func(in *scholarships.ScholarshipInput) { in.FormID = other.ID })))

	d.Clock.Advance(2 * time.Hour)
	coretest.Refused(t, fault.Conflict, coretest.Err(submit(idler, "迟了")), "were due")
	coretest.Refused(t, fault.Invalid, review(scholarships.Missing, ""), "state: ")
	require.NoError(t, review(scholarships.Returned, "请写具体些"))
	require.Equal(t, []any{scholarships.Returned, "请写具体些", first.ID}, []any{award().LetterState, award().LetterComment, award().FillID})
	require.NoError(t, mend("定稿"), "a returned letter can be mended after the deadline")
	require.Equal(t, scholarships.Submitted, award().LetterState)

	require.NoError(t, review(scholarships.Accepted, ""))
	coretest.Refused(t, fault.Conflict, coretest.Err(submit(winner, "又改了")), "accepted")
	coretest.Refused(t, fault.Conflict, mend("又改了"))
	require.Equal(t, coretest.Answers(form, "定稿"), coretest.Must(d.Scholarships.Letter(d.Ctx, d.Admin, winner.ID, fund.ID))(t).Answers)
}
