package forms_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/core/forms"
)

func TestQuestionsThatLookPrivate(t *testing.T) {
	for _, asked := range []string{"本人银行卡号（工商银行）", "收款账户", "开户行", "身份证号码", "家长联系电话", "銀行帳號", "Bank Account", "IBAN", "ID number", "Mobile", "Your phone"} {
		assert.True(t, forms.Field{Type: forms.Line, Description: asked}.LooksPrivate(), asked)
	}
	for _, asked := range []string{"想对招商银行说的话", "学号", "Student ID number", "Give an account of your year", "Your saxophone grade", "What would you tell the Bank?"} {
		assert.False(t, forms.Field{Type: forms.Lines, Description: asked}.LooksPrivate(), asked)
	}
	assert.True(t, forms.Field{Type: forms.Phone}.LooksPrivate())
	assert.True(t, forms.Field{Type: forms.Number, Key: "card_number"}.LooksPrivate())
	assert.True(t, forms.Field{Type: forms.Table, Description: "家庭成员", Content: forms.Content{Columns: []string{"姓名", "手机"}}}.LooksPrivate())
	assert.False(t, forms.Field{Type: forms.Date, Description: "银行卡有效期"}.LooksPrivate())
}
