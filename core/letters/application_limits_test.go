package letters_test

import (
	"bytes"
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/adapters/pdf"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/letters"
	"laurel/internal/testkit"
	"laurel/ports"
)

func TestABatchOfApplicationsHoldsOnlySoManyAnswers(t *testing.T) {
	o := newOffice(t, pdf.New())
	form, student := o.Form(forms.Apply, slices.Repeat([]forms.Field{{Type: forms.Lines}}, 10)...), o.Student()
	in := honors.NewApplications{Answers: coretest.Answers(form, slices.Repeat([]string{strings.Repeat("a", 100_000)}, 10)...)}
	for range 9 {
		in.HonorIDs = []int64{o.Honor(form).ID, o.Honor(form).ID, o.Honor(form).ID, o.Honor(form).ID}
		coretest.Must(o.Honors.ApplyMany(o.Ctx, student, student.ID, in))(t)
	}
	require.Contains(t, o.finished(o.Admin, letters.Order{Kind: letters.Applications, Year: "2026"}).Error, "32 MiB of answers")
}

// hugeThumbnails stands in for thousands of photos.
type hugeThumbnails struct{}

func (hugeThumbnails) Read(context.Context, []byte, int, int) (ports.Image, error) {
	return ports.Image{Thumbnail: make([]byte, 33<<20)}, nil
}

func TestABatchOfApplicationsHoldsOnlySoManyPhotos(t *testing.T) {
	o := newOffice(t, pdf.New())
	o.Ports.Images = hugeThumbnails{}
	o.Services = o.Instance()
	form := o.Form(forms.Apply)
	honor := o.Honor(form)
	for range 2 {
		student := o.Student()
		require.NoError(t, o.Accounts.SetPhoto(o.Ctx, student, student.ID, bytes.NewReader(testkit.Noise(t, 2, 2))))
		o.apply(student, honor, coretest.Answers(form, "短"))
	}
	require.Contains(t, o.finished(o.Admin, letters.Order{Kind: letters.Applications, Year: "2026"}).Error, "64 MiB of photos")
}
