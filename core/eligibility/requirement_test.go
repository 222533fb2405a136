package eligibility

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/scalar"
)

var department = AttributesWith(accounts.Fields{
	{ID: 1, UserFieldInput: accounts.UserFieldInput{Key: "conduct", Name: "德育分", Type: accounts.NumberField}},
	{ID: 2, UserFieldInput: accounts.UserFieldInput{Key: "province", Name: "生源地", Type: accounts.TextField}},
})

func texts(words ...string) (values []scalar.Value) {
	for _, word := range words {
		values = append(values, scalar.TextValue(word))
	}
	return values
}

func TestAConditionIsMetOrGivesItsReason(t *testing.T) {
	student := &accounts.User{UserInput: accounts.UserInput{
		Record:  accounts.Record{Class: "无66", GPA: new(85.0), ClassRank: new(int64(4))},
		Profile: accounts.Profile{Gender: "male"},
		Extra:   accounts.Extra{"conduct": scalar.NumberValue(0), "province": scalar.TextValue("北京")},
	}}
	for _, c := range []struct {
		Condition
		en, zh string
	}{
		{Condition: Condition{Attribute: "gpa", Min: new(85.0), Max: new(85.0)}},
		{Condition: Condition{Attribute: "class", Values: texts("无65", "无66")}},
		{Condition: Condition{Attribute: "extra.conduct", Max: new(0.0)}},
		{Condition: Condition{Attribute: "class_rank", Values: []scalar.Value{scalar.NumberValue(4)}}},
		{Condition{Attribute: "gpa", Min: new(85.5)}, "GPA to be at least 85.5 (yours: 85)", "学分绩不低于 85.5（您：85）"},
		{Condition{Attribute: "class_rank", Max: new(3.0)}, "rank in class to be within 3 (yours: 4)", "班级排名前 3（您：4）"},
		{Condition{Attribute: "year_rank", Max: new(3.0)}, "rank in year to be within 3 (yours: not on record)", "年级排名前 3（您：暂无记录）"},
		{Condition{Attribute: "gender", Values: texts("female")}, "gender to be female (yours: male)", "性别为女（您：男）"},
		{Condition{Attribute: "department", Values: texts("23")}, "department to be 23 (yours: not on record)", "院系为23（您：暂无记录）"},
		{Condition{Attribute: "extra.conduct", Min: new(60.0), Max: new(90.0)}, "德育分 to be from 60 to 90 (yours: 0)", "德育分在 60 到 90 之间（您：0）"},
		{Condition{Attribute: "extra.province", Values: texts("云南", "贵州", "西藏")}, "生源地 to be 云南, 贵州 or 西藏 (yours: 北京)", "生源地为云南、贵州或西藏（您：北京）"},
		{Condition{Attribute: "class", Values: texts("a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l")},
			"class to be a, b, c, d, e, f, g, h, i, j or one of 2 others (yours: 无66)", "班级为a、b、c、d、e、f、g、h、i、j或其余 2 项之一（您：无66）"},
		{Condition{Attribute: "extra.gone", Max: new(1.0)}, "extra.gone to be at most 1 (yours: not on record)", "extra.gone不高于 1（您：暂无记录）"},
	} {
		requirements := department.Compile(Rules{Conditions: &[]Condition{c.Condition}})
		err := requirements.Refusal(fault.ErrForbidden, "X", student)
		assert.Equal(t, c.en == "", requirements.FirstMissed(student) == nil, c.Attribute)
		if c.en == "" {
			assert.NoError(t, err)
		} else if assert.Error(t, err) {
			assert.Equal(t, fault.Text{EN: "X needs " + c.en + ".", ZH: "X要求" + c.zh + "。"}, fault.From(err).Detail)
		}
	}
}

func TestEveryMissedConditionIsNamed(t *testing.T) {
	requirements := department.Compile(Rules{MinGPA: new(60.0), MaxClassRank: new(int64(5)), Conditions: &[]Condition{{Attribute: "class", Values: texts("无66")}}})
	student := &accounts.User{UserInput: accounts.UserInput{Record: accounts.Record{GPA: new(60.0)}}}
	require.Equal(t, "class_rank", requirements.FirstMissed(student).Attribute)
	problems := fault.From(requirements.Refusal(fault.ErrForbidden, "X", student)).Problems
	require.Len(t, problems, 2)
	require.Equal(t, "class", problems[1].Attribute)
	require.Zero(t, testing.AllocsPerRun(10, func() { requirements.FirstMissed(student) }))
}

// BenchmarkAUniversity judges 50,000 made-up students against 500 funds of three conditions each.
func BenchmarkAUniversity(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	province := func() string { return fmt.Sprint("省", random.IntN(31)) }
	students := make([]accounts.User, 50_000)
	for i := range students {
		students[i].GPA = new(60 + 40*random.Float64())
		students[i].Extra = accounts.Extra{"conduct": scalar.NumberValue(float64(random.IntN(100))), "province": scalar.TextValue(province())}
	}
	funds := make([]Requirements, 500)
	for i := range funds {
		funds[i] = department.Compile(Rules{MinGPA: new(70.0), Conditions: &[]Condition{
			{Attribute: "extra.conduct", Min: new(20.0)}, {Attribute: "extra.province", Values: texts(province(), province(), province())},
		}})
	}
	for b.Loop() {
		eligible := 0
		for i := range students {
			for _, fund := range funds {
				if fund.FirstMissed(&students[i]) == nil {
					eligible++
				}
			}
		}
		b.ReportMetric(float64(eligible), "eligible")
	}
}
