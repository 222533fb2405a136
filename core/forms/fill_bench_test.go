package forms_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/core"
	"laurel/core/forms"
	"laurel/core/internal/coretest"
)

// BenchmarkOneStudentStoresFillsInParallel is the worst case for counting a quota.
func BenchmarkOneStudentStoresFillsInParallel(b *testing.B) {
	d := coretest.New(b, func(_ *core.Ports, o *core.Options) { o.UserQuotaBytes = 2 << 30 })
	student, form := d.Student(), d.Form(forms.Apply)
	input := forms.NewFill{FormID: form.ID, Answers: coretest.Answers(form, strings.Repeat("信", 400))}
	b.SetParallelism(32)
	b.ResetTimer()
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			assert.NoError(b, coretest.Err(d.Forms.CreateFill(d.Ctx, student, student.ID, input)))
		}
	})
}
