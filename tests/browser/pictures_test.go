package browser

import (
	"flag"
	"fmt"
	"net/url"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

var takePictures = flag.Bool("take-pictures", false, "take the pictures of the guide and the docs again")

// TestPictures is "make pictures".
func TestPictures(t *testing.T) {
	if !*takePictures {
		t.Skip("it writes into the source tree; run make pictures")
	}
	for _, tool := range []string{program(), "pdftoppm", "pngquant"} {
		_, err := exec.LookPath(tool)
		require.NoError(t, err)
	}
	d := demo{rig.NewSite(t, "LAUREL_PUBLIC_URL=http://laurel.example.edu").Start("demo")}
	for _, language := range []string{"en", "zh-CN"} {
		t.Run(language, func(t *testing.T) {
			d.picturesOfTheGuide(newCamera(t, d.Server, language, "guide/"+language+"/images"))
		})
	}
	t.Run("docs", func(t *testing.T) { d.picturesOfTheDocs(newCamera(t, d.Server, "en", "docs/images")) })
}

type demo struct{ *rig.Server }

func (d demo) user(studentID string) *rig.Client { return d.SignIn(studentID, rig.Password) }

// latest returns the id of the newest in a list.
func (d demo) latest(list, filter string) int64 {
	return d.Admin.Get("/" + list + "?sort=-id&" + filter).Int("0.id")
}

func (d demo) honor(name string) int64 { return d.latest("honors", "name="+url.QueryEscape(name)) }

func (d demo) picturesOfTheGuide(c camera) {
	office := d.user("office")
	c.at(office, "/").keepWindow("year")
	c.at(office, "/honors").keep("honors", ".list")
	c.at(office, path("forms", d.Admin.Get("/forms?type=apply").Int("0.id"))).keep("form", ".row")
	c.at(office, path("honors", d.honor("综合优秀奖"))).keep("ranking", ".cut + tr")
	c.at(office, path("plans", d.latest("allocation_plans", "state=draft"))).keep("plan", ".split")
	c.at(office, path("notices", d.latest("notices", ""))).keep("notice", "section.card")
	c.at(office, "/years/copy").keep("next-year", ".list tbody tr:nth-child(2)")
	c.at(d.user("finance"), "/payments").keep("payments", ".list")
	c.at(d.user("counselor"), "/screening/next").keep("screening", "[data-desk]")
	c.at(d.user("reviewer1"), path("reviews", d.honor("科研新人奖"), "next")).keep("review", ".rubric")
	c.at(d.user("demo0020"), "/").keepPhone("student")

	roster := c.say("Student id,Name,Cohort,Type,Class,GPA\ndemo9001,Ada Example,%[1]d,Undergraduate,%[1]d-1,91.5\ndemo9002,Ben Example,%[1]d,Undergraduate,%[1]d-1,88\n",
		"学号,姓名,年级,类型,班级,平均学分绩\ndemo9001,张示例,%[1]d,本科生,%[1]d级1班,91.5\ndemo9002,王示例,%[1]d,本科生,%[1]d级1班,88\n")
	c.at(office, "/users/import").attach(c.say("Spreadsheet", "表格文件"), c.say("roster.csv", "新生名单.csv"), fmt.Appendf(nil, roster, d.Clock.Now().Year()))
	if eval[bool](c.tab, "!document.querySelector('#outcome')") {
		c.click(c.say("Preview the changes", "预览变更"))
	}
	c.keep("roster", "#outcome")

	winner := d.user("demo0001")
	fund := winner.Get("/users/me/scholars").Int("0.scholar_id")
	c.keepPDF("certificate", winner.Get(path("users/me/scholars", fund, "certificate.pdf?language="+c.language)), 80, 1)
}

func (d demo) picturesOfTheDocs(c camera) {
	c.at(d.Admin, "/dashboard").keepWindow("dashboard")

	winner := d.user("demo0001")
	fund := winner.Get("/users/me/scholars").Int("0.scholar_id")
	c.keepPDF("stock-letter", winner.Get(path("users/me/scholars", fund, "thankletter.pdf")), 70, 1)
	c.keepPDF("donor-report", d.Admin.Get(path("scholars", fund, "report.pdf")), 55, 1, 2, 4)
	c.keepPDF("application-sheet", winner.Get(path("users/me/honors", winner.Get("/users/me/honors").Int("0.honor_id"), "application.pdf")), 70, 1)

	c.at(d.Admin, path("tasks", d.latest("tasks", "kind=annotation"), "work"))
	c.at(d.Admin, eval[string](c.tab, "document.querySelector('.list a').pathname")).keep("labelling", "figure")
}
