package tests

import (
	"net/url"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/internal/sheettest"
)

// The rules are tested in core/internal/roster and core/accounts. This is their way through HTTP.
func TestAnImportIsToldHowToReadAFile(t *testing.T) {
	s := start(t)
	const imports = "/users/imports?group=2024&type=undergraduate"
	header := []any{"编号: 本校", "姓名", "宿舍"}
	file := sheettest.XLS(
		sheettest.Sheet{Name: "电31", Rows: [][]any{header, {2031000101, "柳青禾", "3-101"}, {"合计", "1人"}}},
		sheettest.Sheet{Name: "电32", Rows: [][]any{header, {2031000102, sheettest.Failure{}}}},
	)
	mapped := imports + "&map=" + url.QueryEscape("编号: 本校:student_id") + "&map=" + url.QueryEscape("宿舍:-")
	s.Admin.Post(imports, file).Is(400).Says("?map=")
	s.Admin.Post(imports+"&map=nocolon", file).Is(400).Blames("map")
	require.Equal(t, []string{"电32"}, s.Admin.Post(mapped+"&sheet=all", file).Is(400).Blames("name").Strings("errors", "sheet"))

	first := s.Admin.With("Accept-Language", "zh-CN").Post(mapped+"&remember=true", file).Is(200)
	require.Equal(t, []any{J{"header": "编号: 本校", "attribute": "student_id"}, J{"header": "姓名", "attribute": "name"}, J{"header": "宿舍"}}, first.Get("columns"))
	require.Equal(t, []any{J{"sheet": "电31", "row": 3.0, "reason": "这是合计或统计行。"}}, first.Get("skipped"))
	require.Contains(t, first.String("warnings.1"), "电32")
	require.EqualValues(t, 1, s.Admin.Post(imports+"&remember=true&header_row=1", file).Is(200).Int("unchanged"))

	const big5 = "student_id,name\n7,\xb9\xf9\xb3\xc7\n"
	require.Equal(t, "廖傑", s.Admin.Post(imports+"&dry_run=true&encoding=big5", big5).Is(200).String("changes.0.name"))
	s.Admin.Post(imports+"&encoding=none", big5).Is(400).Blames("encoding")

	for _, language := range []string{"en", "zh-CN"} {
		template := s.Admin.With("Accept-Language", language).Get("/users/imports/template").Is(200)
		require.Empty(t, s.Admin.Post(imports, template.Body).Is(200).Get("warnings"), "every column of the template is known")
	}
}
