package browser

import (
	"strings"
	"testing"
)

func TestDonorsPages(t *testing.T) {
	server := start(t)
	asked := server.Form("thanks")
	fund := server.Scholarship(asked, J{"name": "月桂励志奖学金", "donor": "月桂基金会", "amount": 800000})
	server.Scholarship(asked, J{"name": "Oak Prize"})
	for i, name := range []string{"张三", "阿卜杜热合曼·买买提艾力·吐尔逊江·艾山", "مۇھەممەت ئەلى"} {
		winner := server.Student(J{"name": name})
		server.Admin.Post(path("users", winner.ID, "scholars"), J{"scholar_id": fund}).Is(201)
		if letter := path("users", winner.ID, "scholars", fund, "thankletter"); i > 0 {
			winner.Post(letter, J{"fill_content": asked.Answers("这是一封虚构的信。感谢您的资助，我用它买了专业书，也终于可以少做一份兼职，把周末留给实验室。\n祝您身体健康！")})
			server.Admin.Put(letter+"/review", J{"state": "accepted"}).Is(200)
		}
	}
	link := strings.SplitAfterN(server.Admin.Post(path("scholars", fund, "donor_links"), nil).Is(201).String("url"), "/", 4)[3]
	sweep(t, server, []visit{{server.Admin, "/donors"}, {server.Admin, path("scholarships", fund, "donor")}, {nil, "/" + link}}, "donors")
}
