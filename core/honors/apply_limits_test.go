package honors_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
)

func TestOneRequestCopiesOnlySoManyAnswers(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	form, student := d.Form(forms.Apply, slices.Repeat([]forms.Field{{Type: forms.Lines}}, 10)...), d.Student()
	in := honors.NewApplications{Answers: coretest.Answers(form, slices.Repeat([]string{strings.Repeat("a", 100_000)}, 10)...)}
	for range 5 {
		in.HonorIDs = append(in.HonorIDs, d.Honor(form).ID)
	}
	coretest.Refused(t, fault.ErrTooLarge.Kind, coretest.Err(d.Honors.ApplyMany(d.Ctx, student, student.ID, in)), "4 MiB", "4 honors")
	in.HonorIDs = in.HonorIDs[:4]
	require.Len(t, coretest.Must(d.Honors.ApplyMany(d.Ctx, student, student.ID, in))(t), 4)
}
