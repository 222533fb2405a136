package browser

import (
	"flag"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

var fullSize = flag.Bool("full-size", false, "run TestASecondYear with 2,000 students, 30 honors and 60 scholarships")

const mostClicks = 200

// TestASecondYear has a secretary who is not the admin run a year by what the home page tells her, and counts her clicks.
func TestASecondYear(t *testing.T) {
	of := size{students: 6, classes: 2, counselors: 2, reviewers: 4, honors: 2, seats: 1, applicants: 2, scholarships: 3, winners: 5}
	if *fullSize {
		of = size{students: 400, classes: 12, counselors: 8, reviewers: 12, honors: 30, seats: 4, applicants: 6, scholarships: 60, winners: 10}
	}
	testkit.Need(t, program(), "pdftotext")
	rig.FirstRunOnly(t)
	t.Parallel()
	site := rig.NewSite(t, "LAUREL_PUBLIC_URL=http://laurel.example.edu", "LAUREL_RATE_LIMIT=0")
	site.Clock.Advance(time.Until(day(firstYear, time.September, 15)))
	f := newFaculty(t, site.Start(), of)
	account := f.hire("林老师", nil)
	role := f.admin().Post("/roles", J{"name": "办公室", "permissions": []string{"user", "form", "honor", "scholarship", "export", "finance"}}).ID()
	f.admin().Put(path("users", f.as(account).ID, "roles", role), nil)
	f.runFirstYear()

	f.year = secondYear
	f.turnTo(time.September, 15)
	y := &officeYear{faculty: f, she: newSecretary(visitor(t, f.server), account), awards: map[string]int{}}
	for _, stage := range []func(){
		y.copies, y.enrols, y.graduates, y.invites, y.findsCounselors, y.seesToScreening, y.sharesOut, y.decides, y.publishes,
		y.allocates, y.postsScholarships, y.upholdsAnObjection, y.collectsLetters, y.printsCertificates, y.pays, y.reports,
	} {
		stage()
	}
	y.she.home().isToldTo("开始下一年度").tab.inspectAccessibility("a finished year")
	assert.Equal(t, []string{"下一年度 未开始"}, eval[[]string](y.she.tab, "[...document.querySelectorAll('.stage:not(.done) h3')].map(words)"))

	total, table := y.she.tally()
	t.Logf("%d clicks and typed fields, for %d honors won and %d scholarships:\n%s", total, len(slices.Concat(y.honored...)), len(y.awards), table)
	assert.LessOrEqual(t, total, mostClicks)
}

// officeYear is the second year. Each of its methods is a stage.
type officeYear struct {
	*faculty
	she *secretary
	// present has the students who are in no cohort with seats too.
	present []*student
	// honored and awards are who should have won, by student id.
	honored [][]string
	awards  map[string]int
}

func (y *officeYear) copies() {
	y.she.begins("Copying the year").follows("开始下一年度").sees("2026-09-27").click("确认复制").
		sees(fmt.Sprintf("%d 项荣誉，%d 项奖学金", y.honors, y.scholarships))
	y.findCopies()
}

func (y *officeYear) enrols() {
	y.admit(secondYear)
	y.she.begins("The roster").follows("导入名单").attach("表格文件", "在校生名单.xlsx", y.roster()).click("预览变更").confirm("确认导入").
		sees(fmt.Sprintf("新增 %d 人", y.students))
}

func (y *officeYear) graduates() {
	staying := y.cohorts[secondYear-cohortCount][0]
	y.present = append(y.enrolled(), staying)
	y.she.begins("Graduation, with one who stays on").home().follows("毕业离校").press(staying.name+" "+staying.id).click("为未勾选的学生办理离校").
		sees(fmt.Sprintf("已为 %d 名学生", y.students-1), fmt.Sprintf("在册学生 %d 人", len(y.present)))
}

func (y *officeYear) invites() {
	y.she.begins("One-time codes for the new cohort").follows("发放激活码").confirm("生成激活码").prints("打印激活码")
	y.activate(eval[[]string](y.she.tab, "[...document.querySelectorAll('.slip code')].map(words)"))
}

// findsCounselors shares the new classes between the two who had the graduates.
func (y *officeYear) findsCounselors() {
	y.she.begins("Counselors for its classes").home().follows("安排辅导员").confirm("移除这些班级")
	counselors := slices.Compact(slices.Sorted(maps.Values(y.counselorOf)))
	for theirs := range slices.Chunk(y.classesOf(secondYear), y.classes/2) {
		y.she.types("辅导员", counselors[0])
		for _, class := range theirs {
			y.she.ticks("为辅导员分配班级", class)
			y.counselorOf[class] = counselors[0]
		}
		y.she.click("分配班级").sees("已为辅导员分配班级")
		counselors = counselors[1:]
	}
}

func (y *officeYear) reminds(button string, people int) {
	y.t.Helper()
	y.she.click(button).click("发送提醒").sees(fmt.Sprintf("已提醒 %d 人", people))
}

func (y *officeYear) seesToScreening() {
	y.turnTo(time.September, 21)
	y.apply()
	late := y.counselorOf[y.entries[0].class]
	y.screen(allBut(late))
	y.turnTo(time.September, 28)
	y.she.begins("Reminding a counselor").home().isToldTo("").sees(fmt.Sprintf("已收到 %d 份申请", len(y.entries)))
	y.reminds("提醒辅导员", 1)
	y.screen(only(late))
}

func (y *officeYear) sharesOut() {
	shared := y.honors - (y.honors+tiedEvery-1)/tiedEvery
	y.she.begins("Sharing out the reviews").home().follows("分配评审任务").click(fmt.Sprintf("确认分配（%d 项）", shared))
	late := y.staff[y.reviewerIDs[1]]
	y.review(allBut(late))
	y.turnTo(time.October, 9)
	y.she.begins("Reminding a reviewer").home()
	y.reminds("提醒评审人", 1)
	y.review(only(late))
}

func (y *officeYear) decides() {
	var tied []*student
	y.honored, tied = y.deservedHonors()
	require.NotEmpty(y.t, tied)
	y.she.begins("Decisions").home().follows("按排名评定").click(fmt.Sprintf("确认评定（%d 项）", y.honors))
	y.she.begins("Ties for a last seat").follows("处理并列")
	y.she.tab.inspectAccessibility("the ties")
	for _, s := range tied {
		y.she.press(s.name + " " + s.id)
	}
	y.she.confirm("授予名额")
	for h, id := range y.honorIDs {
		assert.ElementsMatch(y.t, y.honored[h], y.admin().Get(path("honors", id, "ranking?state=success")).Strings("", "student_id"), honorName(h))
	}
}

func (y *officeYear) publishes() {
	result := func() string {
		return y.as(y.honored[0][0]).Get(path("users/me/honors", y.honorIDs[0])).String("state")
	}
	require.Equal(y.t, "applied", result())
	y.she.begins("Publication").follows("公布结果").click(fmt.Sprintf("确认公布（%d 项）", y.honors))
	require.Equal(y.t, "success", result())
	y.she.begins("The notice of the honors").follows("公示荣誉").confirm("发布公示").sees(fmt.Sprintf("共 %d 人次", y.honors*y.seats*cohortCount))
}

func (y *officeYear) allocates() {
	y.turnTo(time.October, 19)
	y.she.begins("The plan").home().follows("一次全部分配").click("生成方案").confirm("执行方案").sees("方案已执行")
	y.fillSeats(y.awards, y.present, y.honored)
	require.Equal(y.t, y.awards, y.storedAwards())
	if *fullSize {
		require.Len(y.t, y.awards, 600)
	}
}

func (y *officeYear) postsScholarships() {
	y.she.begins("The notice of the scholarships").home().follows("公示奖学金").confirm("发布公示").sees(fmt.Sprintf("共 %d 人次", len(y.awards)))
	y.she.begins("Asking for bank accounts").home().follows("请获奖学生填写银行账户").click("发送提醒").isToldTo("")
}

func (y *officeYear) upholdsAnObjection() {
	at := slices.IndexFunc(y.present, func(s *student) bool { n, won := y.awards[s.id]; return won && n == 0 })
	accused := y.present[at]
	objector := y.present[slices.IndexFunc(y.present, func(s *student) bool { _, won := y.awards[s.id]; return !won })]
	notice := slices.Max(y.admin().Get("/notices").Ints("", "id"))
	complaint := accused.name + "上学期有一门必修课不及格。"
	y.as(objector.id).Post(path("notices", notice, "objections"), J{"text": complaint}).Is(http.StatusCreated)

	y.she.begins("An upheld objection").home().follows("处理异议").click(complaint).
		press("异议成立").types("给异议人的答复", "经核实，情况属实。").click("保存").confirm("收回")
	y.she.begins("Its seat, and the correction").click("递补空出的名额").click("为空出的名额生成方案").confirm("执行方案").
		home().follows("发布更正").click("发布更正").sees("不再列入", accused.name, "新增")

	winners := len(y.awards)
	delete(y.awards, accused.id)
	y.fillSeats(y.awards, slices.Delete(slices.Clone(y.present), at, at+1), y.honored)
	require.Len(y.t, y.awards, winners)
	require.Equal(y.t, y.awards, y.storedAwards())
	assert.Equal(y.t, "upheld", y.as(objector.id).Get(path("notices", notice, "objections")).String("0.state"))
}

// collectsLetters has her read one letter of each of the first three scholarships. The API reads the rest.
func (y *officeYear) collectsLetters() {
	y.turnTo(time.November, 2)
	y.giveAccounts(y.awards)
	lateFor := map[int]string{}
	for _, winner := range slices.Sorted(maps.Keys(y.awards)) {
		if n := y.awards[winner]; n < 3 {
			lateFor[n] = winner
		}
	}
	late := func(account string) bool { return lateFor[y.awards[account]] == account }
	punctual := func(account string) bool { return !late(account) }
	y.writeLetters(y.awards, punctual)
	y.acceptLetters(y.awards, punctual)
	y.she.begins("Reminding those who owe a letter").home()
	y.reminds("催交感谢信", len(lateFor))
	y.writeLetters(y.awards, late)
	y.she.home().follows("审核感谢信").uncounted(func() {
		for range lateFor {
			y.she.click("保存并打开下一封")
		}
	})
	y.she.sees("没有待审核的感谢信了")
}

func (y *officeYear) printsCertificates() {
	y.she.begins("Certificates").home().follows("打印证书").click("打印全年证书").sees("2026 年度证书")
	y.she.tab.until("!document.querySelector('[data-batch]') && document.readyState === 'complete'")
	text := testkit.Poppler(y.t, y.she.download("下载文件"), "pdftotext", "-raw", "PDF", "-")
	pages := strings.Split(strings.NewReplacer(" ", "", "\n", "").Replace(strings.TrimSuffix(text, "\f")), "\f")
	require.Len(y.t, pages, len(slices.Concat(y.honored...))+len(y.awards))
	requirePage := func(s *student, award string) {
		require.True(y.t, slices.ContainsFunc(pages, func(page string) bool { return strings.Contains(page, s.name) && strings.Contains(page, award) }), s.name, award)
	}
	funds := y.funds()
	for _, s := range y.present {
		if n, won := y.awards[s.id]; won {
			requirePage(s, funds[n].name)
		}
		for h, winners := range y.honored {
			if slices.Contains(winners, s.id) {
				requirePage(s, honorName(h))
			}
		}
	}
}

func (y *officeYear) pays() {
	y.she.begins("Payment").home().follows("前往发放").click("新建批次").click("预览批次").click("生成批次")
	assert.NotContains(y.t, y.she.tab.text(), "请先核对")
	var sheet []byte
	for _, part := range rig.Unzip(y.t, y.she.download("下载 Excel")) {
		sheet = append(sheet, part...)
	}
	y.turnTo(time.November, 6)
	y.she.home().follows("登记发放结果").confirm("标记为已发放").sees("批次已标记为已发放")
	var total int64
	funds := y.funds()
	for winner, n := range y.awards {
		total += funds[n].amount
		require.Contains(y.t, string(sheet), cardOf(winner), "the bank's sheet lacks the account of %s", winner)
	}
	sums := y.admin().Get("/payment_summary?year=2026")
	assert.Equal(y.t, []int64{total, int64(len(y.awards)), 0}, []int64{sums.Int("paid.total"), sums.Int("paid.count"), sums.Int("unpaid.count")})
}

func (y *officeYear) reports() {
	reports := rig.Unzip(y.t, y.she.begins("Donors' reports").home().follows("生成捐赠报告").download("全部下载（每位捐赠方一份）"))
	funds, winnersOf := y.funds(), map[string][]string{}
	for _, s := range y.present {
		if n, won := y.awards[s.id]; won {
			winnersOf[funds[n].donor] = append(winnersOf[funds[n].donor], s.name)
		}
	}
	require.Len(y.t, reports, len(winnersOf))
	files := slices.Collect(maps.Keys(reports))
	for donor, names := range winnersOf {
		at := slices.IndexFunc(files, func(file string) bool { return strings.Contains(file, donor) })
		require.NotEqual(y.t, -1, at, "%s has no report among %v", donor, files)
		text := testkit.TextOf(y.t, reports[files[at]])
		assert.Equal(y.t, len(names), strings.Count(text, "我会继续努力"), "the letters to %s", donor)
		for _, name := range names {
			assert.Contains(y.t, text, name)
		}
	}
}
