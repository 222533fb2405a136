package honors_test

import (
	"context"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/accounts"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/request"
	"laurel/core/scalar"
)

func conductField(t *testing.T, d *coretest.Department) accounts.UserField {
	return coretest.Must(d.Accounts.CreateUserField(d.Ctx, d.Admin, accounts.UserFieldInput{Key: "conduct", Name: "德育分", Type: accounts.NumberField}))(t)
}

func withConditions(conditions ...eligibility.Condition) func(*honors.HonorInput) {
	return func(h *honors.HonorInput) { h.Eligibility.Conditions = &conditions }
}

func withConduct(points float64) func(*accounts.UserInput) {
	return func(u *accounts.UserInput) { u.Extra = accounts.Extra{"conduct": scalar.NumberValue(points)} }
}

var goodConduct = eligibility.Condition{Attribute: "extra.conduct", Min: new(80.0)}

func TestConditionsDecideWhoMayApply(t *testing.T) {
	d := coretest.New(t)
	conductField(t, d)
	form := d.Form(forms.Apply)
	honor := d.Honor(form, withConditions(goodConduct))
	application := honors.NewApplication{HonorID: honor.ID, Answers: coretest.Answers(form, "x")}
	good, short := d.Student(withConduct(80)), d.Student(withConduct(79.5))

	eligible := listing.Query{}.Where("eligible", "true")
	require.Len(t, coretest.Must(d.Honors.Honors(d.Ctx, good, eligible))(t).Items, 1)
	require.Empty(t, coretest.Must(d.Honors.Honors(d.Ctx, short, eligible))(t).Items)
	coretest.Refused(t, fault.Forbidden, coretest.Err(d.Honors.Apply(d.Ctx, short, short.ID, application)), "德育分 to be at least 80 (yours: 79.5)", "extra.conduct")
	coretest.Must(d.Honors.Apply(d.Ctx, good, good.ID, application))(t)
}

func TestConditionsAreCheckedAndTidied(t *testing.T) {
	d := coretest.New(t)
	honor := d.Honor(d.Form(forms.Apply))
	set := func(conditions ...eligibility.Condition) (honors.Honor, error) {
		return d.Honors.UpdateHonor(d.Ctx, d.Admin, honor.ID, withConditions(conditions...))
	}
	text := func(value string) []scalar.Value { return []scalar.Value{scalar.TextValue(value)} }
	for blamed, condition := range map[string]eligibility.Condition{
		"0.attribute: is required": {},
		"0.attribute: must be":     goodConduct,
		"0.values: is required":    {Attribute: "class"},
		"0.min: give":              {Attribute: "gpa"},
		"0.min: is only for":       {Attribute: "class", Min: new(1.0)},
		"0.max: is below":          {Attribute: "gpa", Min: new(90.0), Max: new(80.0)},
		"0.values.0: must be a":    {Attribute: "class_rank", Values: text("first")},
		"0.values.0: must be one":  {Attribute: "gender", Values: text("f")},
		"0.values.0: is required":  {Attribute: "class", Values: text(" ")},
	} {
		coretest.Refused(t, fault.Invalid, coretest.Err(set(condition)), "eligibility.conditions."+blamed)
	}

	tidied := coretest.Must(set(
		eligibility.Condition{Attribute: "gender", Values: append(text("女"), text("Female")...)},
		eligibility.Condition{Attribute: "department", Values: []scalar.Value{scalar.NumberValue(23)}},
	))(t)
	require.Equal(t, &[]eligibility.Condition{{Attribute: "gender", Values: text("female")}, {Attribute: "department", Values: text("23")}}, tidied.Eligibility.Conditions)
	require.Zero(t, coretest.Must(set())(t).Eligibility)
}

func TestAFieldStaysWhileAConditionRestsOnIt(t *testing.T) {
	d := coretest.New(t)
	field := conductField(t, d)
	honor := d.Honor(d.Form(forms.Apply), withConditions(goodConduct))
	coretest.Refused(t, fault.Conflict, d.Accounts.DeleteUserField(d.Ctx, d.Admin, field.ID), honor.Name)
	retype := func(f *accounts.UserFieldInput) { f.Type = accounts.TextField }
	coretest.Refused(t, fault.Conflict, coretest.Err(d.Accounts.UpdateUserField(d.Ctx, d.Admin, field.ID, retype)), honor.Name)
	coretest.Must(d.Honors.UpdateHonor(d.Ctx, d.Admin, honor.ID, withConditions()))(t)
	require.NoError(t, d.Accounts.DeleteUserField(d.Ctx, d.Admin, field.ID))
}

// The field is deleted after the change has been decided, and before it is committed.
func TestNothingComesToRestOnAFieldThatIsBeingDeleted(t *testing.T) {
	d := coretest.New(t)
	honor, student := d.Honor(d.Form(forms.Apply)), d.Student()
	for _, change := range []func(context.Context) error{
		func(ctx context.Context) error {
			return coretest.Err(d.Honors.UpdateHonor(ctx, d.Admin, honor.ID, withConditions(goodConduct)))
		},
		func(ctx context.Context) error {
			return coretest.Err(d.Accounts.UpdateUser(ctx, d.Admin, student.ID, withConduct(1)))
		},
	} {
		field := conductField(t, d)
		deleteField := sync.OnceValue(func() error { return d.Accounts.DeleteUserField(d.Ctx, d.Admin, field.ID) })
		ctx := request.With(d.Ctx, request.Terms{Check: func(context.Context) error { return deleteField() }})
		coretest.Refused(t, fault.Invalid, change(ctx), "extra.conduct")
	}
}
