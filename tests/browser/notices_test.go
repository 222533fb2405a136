package browser

import (
	"fmt"
	"net/url"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestEveryPageOfNoticesIsAccessible(t *testing.T) {
	server := start(t)
	thanks := server.Form("thanks")
	funds := []int64{server.Scholarship(thanks, J{"name": "国家奖学金"}), server.Scholarship(thanks, J{"name": "月桂基金会励志奖学金"})}
	winner, objector := server.Student(J{"name": "柳禾", "class": "无61"}), server.Student(J{"name": "简舒"})
	server.Admin.Post(path("users", winner.ID, "scholars"), J{"scholar_id": funds[0]}).Is(201)
	var last int64
	for i, name := range []string{"何满", "温夏", "欧阳江川", "阿依古丽·买买提", "Maria Fernanda Example", "苏禾"} {
		last = server.User(J{"name": name, "class": fmt.Sprint("无6", 1+i%3)})
		server.Admin.Post(path("users", last, "scholars"), J{"scholar_id": funds[i/3]}).Is(201)
	}
	posted := server.Admin.Post("/notices", J{
		"title": "2016 年度奖学金获奖名单公示", "remarks": "联系人：学生工作办公室（虚构）", "scholar_ids": funds, "public": true, "end_time": time.Now().Add(100 * time.Hour).Unix(),
	})
	notice := path("notices", posted.ID())
	link, err := url.Parse(posted.String("public_url"))
	require.NoError(t, err)
	objection := notice + path("objections", objector.Post(notice+"/objections", J{"text": "何满上学期有一门课程不及格。", "file_ids": []int64{objector.Upload("成绩单.txt", "虚构")}}).ID())
	server.Admin.Put(objection, J{"state": "upheld", "reply": "经核实，情况属实。"}).Is(200)
	server.Admin.Delete(path("users", last, "scholars", funds[1])).Is(204)

	sweep(t, server, []visit{
		{server.Admin, "/notices"}, {server.Admin, "/notices/new"}, {server.Admin, notice}, {winner, notice + "?q=禾"}, {nil, link.Path},
		{server.Admin, notice + "/settings"}, {server.Admin, notice + "/correction"}, {server.Admin, notice + "/objections"},
		{objector, notice + "/objections/new"}, {server.Admin, objection},
	}, "notices")
}
