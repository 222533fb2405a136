package tests

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func TestAnswersAreReadAsThePersonMeantThem(t *testing.T) {
	s := start(t)
	student := s.Student()
	file := student.Upload("a.txt", "12345")
	var (
		number  = J{"type": 2, "min_value": 0, "max_value": 1000}
		short   = J{"type": 6, "min_len": 2, "max_len": 3}
		choice  = J{"type": 9, "content": J{"9": []string{"甲", "乙"}}}
		choices = J{"type": 10, "content": J{"10": []string{"a", "b"}}}
		table   = J{"type": 12, "content": J{"12": []string{"年份", "奖项"}}}
	)
	type refused string
	cases := []struct {
		field       J
		given, want any
	}{
		{J{"type": 1, "required": true}, "x", refused("takes no answer")},
		{number, "１２３", 123.0},
		{number, " 93.5 ", 93.5},
		{number, "９３。５", 93.5},
		{number, 0, 0.0},
		{number, "1,5", refused("must be a number")},
		{number, "NaN", refused("must be a number")},
		{number, "0x10", refused("must be a number")},
		{number, true, refused("must be a number")},
		{number, -1, refused("at least 0")},
		{number, 1001, refused("at most 1000")},
		{J{"type": 2, "min_value": 2_500_000}, 1, refused("at least 2500000")},
		{J{"type": 2}, "110101199003070011", refused("more than 15 digits")},
		{J{"type": 2, "max_len": 2}, 100, refused("has 3 characters")},
		{J{"type": 3}, " Ａ@Example.com", "a@example.com"},
		{J{"type": 3}, "Ann <a@example.com>", refused("email address")},
		{J{"type": 4}, "+86 138-0000-0000", "+8613800000000"},
		{J{"type": 4}, "（010）６２７８ 5001", "01062785001"},
		{J{"type": 4}, "call me", refused("phone number")},
		{J{"type": 5, "max_len": 2}, "张三", "张三"},
		{J{"type": 5, "max_len": 2}, "𠮷田", "𠮷田"},
		{J{"type": 5}, `<b>"A" & \B</b>`, `<b>"A" & \B</b>`},
		{J{"type": 5}, "a\nb", refused("single line")},
		{J{"type": 5}, "a\x00b", refused("U+0000")},
		{J{"type": 5}, 7, refused("must be a string")},
		{J{"type": 5, "required": true}, " \u3000", refused("is required")},
		{short, "a\r\nb", "a\nb"},
		{short, "a\rb", "a\nb"},
		{short, "abcd", refused("at most 3")},
		{short, "a", refused("at least 2")},
		{J{"type": 8}, fmt.Sprint(file), float64(file)},
		{J{"type": 8, "max_len": 4}, file, refused("has 5 bytes")},
		{J{"type": 8, "min_len": 6}, file, refused("has 5 bytes")},
		{J{"type": 8}, s.Admin.Upload("not yours.txt", "x"), refused("you have no file")},
		{J{"type": 8}, 999, refused("you have no file")},
		{choice, "乙 ", "乙"},
		{choice, "丙", refused("not one of the options")},
		{choices, []string{"b", "a", "b"}, []any{"b", "a"}},
		{choices, []string{"c"}, refused("not one of the options")},
		{choices, "a", refused("array of strings")},
		{J{"type": 11}, "2018-2-22", "2018-02-22"},
		{J{"type": 11}, "2018年2月22日", "2018-02-22"},
		{J{"type": 11}, "2018-02-30", refused("yyyy-MM-dd")},
		{table, [][]string{{"2016", ""}, {"", " "}}, []any{[]any{"2016", ""}}},
		{table, [][]string{{"2016"}}, refused("row 1 has 1 cells")},
		{table, []string{"2016"}, refused("array of rows")},
	}

	// One form for the good answers and one for the bad, which are all named at once.
	var fields [2][]J
	var given, want [2][]any
	for _, c := range cases {
		side := 0
		if _, bad := c.want.(refused); bad {
			side = 1
		}
		fields[side], given[side], want[side] = append(fields[side], c.field), append(given[side], c.given), append(want[side], c.want)
	}
	good, bad := s.Form("apply", fields[0]...), s.Form("apply", fields[1]...)
	id := student.Post("/users/me/forms", J{"form_id": good.ID, "fill_content": good.Answers(given[0]...)}).ID()
	stored := student.Get(path("users/me/forms", id))
	require.Equal(t, good.Answers(want[0]...), stored.Object("fill_content"))
	require.Equal(t, stored.Object(""), student.Put(path("users/me/forms", id), stored.Object("")).Is(200).Object(""))

	refusal := student.Post("/users/me/forms", J{"form_id": bad.ID, "fill_content": bad.Answers(given[1]...)}).Is(400)
	require.Len(t, refusal.Get("errors"), len(bad.Fields))
	for i, key := range bad.Fields {
		assert.Equal(t, "fill_content."+key, refusal.Strings("errors", "attribute")[i])
		assert.Contains(t, refusal.Strings("errors", "message")[i], string(want[1][i].(refused)), "%v", given[1][i])
	}
	student.Post("/users/me/forms", J{"form_id": good.ID, "draft": true, "fill_content": bad.Answers("x")}).Is(400).Says("no such field")
	require.Equal(t, 1, student.Get("/users/me/forms").Len())
}

func TestBuildingForms(t *testing.T) {
	s := start(t)
	s.Admin.Post("/forms", J{"type": "survey", "template_id": 999, "fields": []any{
		J{"type": 13}, J{"type": 9}, J{"type": 5, "key": "a", "min_len": 3, "max_len": 2}, J{"type": 5, "key": "a", "colour": "red"},
		J{"type": 10, "content": J{"10": []string{"x", "x"}}}, J{"type": 7, "content": J{"7": s.Student().Upload("theirs", "x")}}, "text",
	}}).Is(400).Blames("type", "template_id", "fields.0.type", "fields.1.content.9", "fields.2.min_len", "fields.3.key", "fields.3.colour",
		"fields.4.content.10", "fields.5.content.7", "fields.6")

	rules := s.Admin.Upload("rules.txt", "be good")
	created := s.Admin.Post("/forms", J{"type": "apply", "name": "甲", "fields": []J{{"type": 7, "content": J{"7": rules}}, {"type": 5}}}).Is(201)
	original := rig.FormOf(created)
	require.Equal(t, J{"id": created.Get("fields.1.id"), "type": 5.0, "min_len": -1.0, "max_len": -1.0, "required": false}, created.Object("fields.1"))
	require.Equal(t, fmt.Sprint(rules), created.String("fields.0.content.7"))

	builder := s.Staff("form")
	copied := builder.Post(path("forms", original.ID), J{"name": "乙"}).Is(201)
	require.NotEqual(t, original.ID, copied.Int("id"))
	require.Equal(t, "apply", copied.String("type"))
	require.Len(t, rig.FormOf(copied).Fields, 2)
	require.NotContains(t, original.Fields, rig.FormOf(copied).Fields[0])
	require.Equal(t, created.Object(""), builder.Put(path("forms", original.ID), created.Object("")).Is(200).Object(""))
	builder.Put(path("forms", original.ID), J{"fields": copied.Get("fields")}).Is(400).Blames("fields.0.id", "fields.1.id")

	builder.Post("/forms/999", J{"name": "丙"}).Is(400).Blames("type", "fields")
	builder.Post("/forms/999", J{"type": "thanks", "fields": []J{}}).Is(201)
	require.Equal(t, []string{"甲", "乙"}, builder.Get("/forms?type=apply").Strings("", "name"))

	s.Honor(original)
	builder.Put(path("forms", original.ID), J{"type": "thanks"}).Is(409)
	builder.Delete(path("forms", original.ID)).Is(409).Says("学业优秀奖")
	builder.Delete(path("forms", copied.Int("id"))).Is(204)
}

func TestOldAnswersOutliveTheirFields(t *testing.T) {
	s := start(t)
	student := s.Student()
	line := J{"type": 5, "required": true}
	form := s.Form("apply", line, line, line, line, line)
	address, honor := path("forms", form.ID), s.Honor(form)
	require.EqualValues(t, 1, s.Admin.Put(address, J{"name": "no answers yet"}).Int("version"))
	answers := form.Answers("一", "二", "三", "四", "五")
	id := student.Post("/users/me/forms", J{"form_id": form.ID, "fill_content": answers}).ID()
	fill, first := path("users/me/forms", id), s.Admin.Get(address)

	fields := first.Get("fields").([]any)
	require.EqualValues(t, 2, s.Admin.Put(address, J{"fields": fields[:3]}).Is(200).Int("version"))
	old := student.Get(fill + "?embed=form")
	require.Equal(t, answers, old.Object("fill_content"))
	require.Equal(t, first.Object(""), old.Object("form"))
	require.Equal(t, first.Object(""), student.Get(address+"?version=1").Object(""))
	student.Get(address + "?version=3").Is(404)

	answers[form.Fields[4]] = "伍"
	edited := student.Put(fill, J{"fill_content": J{form.Fields[4]: "伍"}}).Is(200)
	require.Equal(t, answers, edited.Object("fill_content"))
	require.EqualValues(t, 1, edited.Int("form_version"))

	// A question that is added since must be answered before applying.
	third := rig.FormOf(s.Admin.Put(address, J{"fields": append(fields[:3:3], fields[4], line)}).Is(200))
	student.Post("/users/me/honors", J{"honor_id": honor, "fill_id": id}).Is(400).Blames("fill_content." + third.Fields[4])
	moved := student.Put(fill, J{"fill_content": J{third.Fields[4]: "六"}}).Is(200)
	require.Equal(t, third.Answers("一", "二", "三", "伍", "六"), moved.Object("fill_content"))
	require.EqualValues(t, 3, moved.Int("form_version"))
	student.Post("/users/me/honors", J{"honor_id": honor, "fill_id": id}).Is(201)
}

func TestDrafts(t *testing.T) {
	s := start(t)
	student := s.Student()
	form := s.Form("apply", J{"type": 1, "required": true}, J{"type": 5, "required": true, "description": "姓名"},
		J{"type": 6, "required": true, "min_len": 5}, J{"type": 5})
	honor := s.Honor(form)
	id := student.Post("/users/me/forms", J{"form_id": form.ID, "draft": true}).ID()
	fill, apply := path("users/me/forms", id), J{"honor_id": honor, "fill_id": id}
	required := []string{"fill_content." + form.Fields[1], "fill_content." + form.Fields[2]}

	student.Post("/users/me/honors", apply).Is(400).Blames(required...).Says("missing_attribute", "姓名")
	student.Put(fill, J{"draft": false}).Is(400).Blames(required...)
	student.Put(fill, J{"fill_content": form.Answers(nil, "张三", "so", "dropped")}).Is(200)
	student.Post("/users/me/honors", apply).Is(400).Blames(required[1])
	student.Put(fill, J{"fill_content": J{form.Fields[2]: "so far so good", form.Fields[3]: nil}}).Is(200)
	require.Equal(t, 1, student.Get("/users/me/forms?draft=true").Len())
	require.Equal(t, 0, student.Get("/users/me/honors").Len())

	student.Post("/users/me/honors", apply).Is(201)
	require.Equal(t, form.Answers(nil, "张三", "so far so good"), student.Get("/users/me/forms?draft=false").Object("0.fill_content"))
	student.Put(fill, J{"draft": true}).Is(409)
	student.Delete(fill).Is(409).Says("application")
	student.Put(fill, J{"fill_content": form.Answers(nil, nil, strings.Repeat("长", 100_001))}).Is(400).Says("at most 100000")
}
