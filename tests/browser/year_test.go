package browser

import (
	"fmt"
	"net/http"
	"testing"

	"laurel/tests/internal/rig"
)

func TestTheYearIsRunFromHome(t *testing.T) {
	server := start(t)
	admin, asked, thanks := server.Admin, server.Form("apply"), server.Form("thanks")
	ada, reviewer := server.Student(J{"name": "蔡一诺"}), server.Staff()
	honor := func(name string, more J) int64 {
		id := server.Honor(asked, J{"name": name, "year": "2026", "hold_results": true}, more)
		ada.Apply(id, asked, "陈述")
		return id
	}
	scored := honor("学业优秀奖", nil)
	honor("Service Award 2026", J{"reviewer_ids": []int64{reviewer.ID}})
	admin.Put(path("users", ada.ID, "honors", scored), J{"score": 90}).Is(http.StatusOK)
	server.Scholarship(thanks, J{"year": "2025", "name": "致远奖学金"})
	fund := server.Scholarship(thanks, J{
		"year": "2026", "name": "致远奖学金", "donor": "月桂基金会", "amount": 500000, "budget": 1000000, "requires_honor_ids": []int64{scored}, "group_quota": []J{rig.Seats("2016", 2)},
	})

	b := signedIn(t, server, admin).open("/honors").press("Tick all").click("Close now").click("Update the preview").click("Close them (2)").sees("Honors closed: 2.")
	sweep(t, server, []visit{
		{admin, "/"}, {admin, "/honors?year=2026"}, {admin, "/scholarships?year=2026"}, {admin, "/years/copy"}, {admin, "/honors/actions?action=decide"},
		{admin, fmt.Sprint("/scholarships/actions?year=2026&action=delete&ids=", fund)}, {admin, "/scholarships/import"}, {admin, "/honors/ties"},
	}, "year")

	b.open("/").click("Decide by the ranking").click("Decide them (1)").click("Publish the results").click("Publish them (1)").sees("Honors published: 1.")
	b.open("/scholarships/import").attach("Spreadsheet", "a.csv", []byte("名称,金额\n新奖学金,8000\n")).click("Preview").sees("8000.00")
	b.inspectAccessibility("an import's preview")
	b.click("Import").sees("1 added")
}
