package browser

import (
	"net/http"
	"testing"

	"laurel/tests/internal/rig"
)

func TestEveryPageOfPaymentsIsAccessible(t *testing.T) {
	server := start(t)
	thanks, cashier := server.Form("thanks"), server.Staff("finance")
	national := server.Scholarship(thanks, J{"year": "2026", "name": "国家奖学金", "amount": 800000, "donor": "月桂基金会"})
	alumni := server.Scholarship(thanks, J{"year": "2026", "name": "Alumni Scholarship", "amount": 350050})
	winner := func(name, account string, funds ...int64) *rig.Client {
		student := server.Student(J{"name": name, "bank_name": "示例银行海淀支行", "bank_account": account})
		for _, fund := range funds {
			server.Admin.Post(path("users", student.ID, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)
		}
		return student
	}
	wang, li := winner("王芃", "6222020200112233446", national, alumni), winner("李晓", "6222020200112233446", national)
	chen, zhao := winner("陈思远", "", national), winner("赵一诺", "", national)
	zhao.Put(path("users/me/scholars", national, "acceptance"), J{"accepted": false}).Is(http.StatusOK)
	wang.Post(path("users/me/scholars", national, "thankletter"), J{"fill_content": thanks.Answers("谢谢")}).Is(http.StatusCreated)
	paid := cashier.Post("/payment_runs", J{"year": "2026", "scholar_ids": []int64{national}}).Is(http.StatusCreated).Int("id")
	cashier.Put(path("payment_runs", paid), J{"state": "paid", "failed_apply_ids": []int64{li.Get(path("users/me/scholars", national)).Int("id")}}).Is(http.StatusOK)
	pending := cashier.Post("/payment_runs", J{"year": "2026", "scholar_ids": []int64{alumni}}).Is(http.StatusCreated).Int("id")
	server.Admin.Post("/reminders", J{"kind": "acceptance", "year": "2026"}).Is(http.StatusOK)

	own := path("results/scholarships", national)
	sweep(t, server, []visit{
		{cashier, "/payments"}, {cashier, "/payments/new"}, {cashier, "/payments/preview?year=2026"},
		{cashier, path("payments/runs", paid)}, {cashier, path("payments/runs", pending)},
		{chen, "/"}, {wang, "/results"}, {li, own}, {zhao, own}, {server.Admin, path("scholarships", national)},
	}, "payments")
}
