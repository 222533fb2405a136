package donors

import (
	"cmp"
	"slices"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

// Report is all that a donor is told, worded in one language. The page and the PDF
// are both made from it alone, so what is not here cannot reach a donor.
type Report struct {
	Language fault.Language
	// Title is the scholarship's name, or the donor's if they gave several.
	Title, Subtitle string
	// Dedication is empty if the donor has no name.
	Dedication string
	Salutation string
	// Thanks are the paragraphs that follow it.
	Thanks             []string
	Department, Signer string
	HasCrest           bool
	Date               string
	Gifts              []Gift
	// Students counts each winner once. Total is empty if no award has an amount.
	Students int
	Total    string
	Letters  []Letter
}

// Gift is a scholarship with its winners.
type Gift struct {
	Name    string
	Winners []Winner
	// Total is empty if no award has an amount.
	Total string
}

// Winner is what a donor learns of a student.
type Winner struct{ Name, Cohort, Amount string }

// report words what came of some scholarships of one donor and year. An empty
// language is that of the donor's name.
func (s *Service) report(tx *records.Tx, funds []scholarships.Scholarship, language fault.Language) (Report, error) {
	endTurn, err := s.reporting.Take(tx.Context())
	if err != nil {
		return Report{}, err
	}
	defer endTurn()
	donor, year := funds[0].Donor, funds[0].Year
	r := Report{Language: cmp.Or(language, fault.LanguageOf(cmp.Or(donor, funds[0].Name))), Title: funds[0].Name}
	sum := func(cents int64) string {
		if cents == 0 {
			return ""
		}
		return scalar.Sum(cents, s.env.Currency).In(r.Language)
	}
	var total int64
	students, room := map[int64]bool{}, maxLetterBytes
	for _, fund := range funds {
		recipients, err := s.scholarships.LoadRecipients(tx, fund.ID)
		if err != nil {
			return Report{}, err
		}
		// Not in the order of the awards, which a plan makes by merit.
		slices.SortFunc(recipients, func(a, b scholarships.Recipient) int {
			return cmp.Or(cmp.Compare(a.Group, b.Group), cmp.Compare(a.StudentID, b.StudentID))
		})
		gift, given := Gift{Name: fund.Name}, int64(0)
		for _, one := range recipients {
			students[one.UserID], given = true, given+one.Amount
			gift.Winners = append(gift.Winners, Winner{Name: one.StudentName, Cohort: cohortOf(one).In(r.Language), Amount: sum(one.Amount)})
		}
		letters, err := s.acceptedLetters(tx, fund.ID, recipients, r.Language, &room)
		if err != nil {
			return Report{}, err
		}
		gift.Total, total = sum(given), total+given
		r.Gifts, r.Letters = append(r.Gifts, gift), append(r.Letters, letters...)
	}
	if len(students) == 0 {
		return Report{}, errNoWinners.Because("%s has no winners yet.", "%s还没有获奖学生。", r.Title)
	}
	head, err := s.letterhead.Load(tx)
	head = head.In(r.Language)
	r.Department, r.Signer, r.Date = head.Department, head.Signer, r.Language.Date(tx.Now.In(s.env.Zone))
	r.HasCrest, r.Students, r.Total = head.CrestFileID != 0, len(students), sum(total)
	r.address(donor, year)
	return r, err
}

func cohortOf(one scholarships.Recipient) fault.Text {
	return accounts.Cohort{Group: one.Group, Type: one.Type}.Text()
}

// address adds the department's own words of thanks.
func (r *Report) address(donor, year string) {
	say := r.Language.Say
	r.Subtitle, r.Salutation = say("A report with our thanks, %s", "%s 年度捐赠报告", year), say("Dear Donor,", "尊敬的捐赠人：")
	if donor != "" {
		r.Dedication, r.Salutation = say("For %s", "敬呈 %s", donor), say("Dear %s,", "尊敬的%s：", donor)
	}
	gift := r.Title
	if len(r.Gifts) > 1 {
		r.Title, r.Dedication, gift = donor, "", say("your %d scholarships", "您设立的 %d 项奖学金", len(r.Gifts))
	}
	students, inAll := fault.Say("%d students", "%d 名同学", r.Students), ""
	if r.Students == 1 {
		students.EN = "one student"
	}
	if r.Total != "" {
		inAll = say(", with %s in all", "，奖金合计 %s", r.Total)
	}
	follows := say("Below you will find who they are.", "谨附上获奖名单，请您过目。")
	if len(r.Letters) > 0 {
		follows = say("Below you will find who they are, and what they have written to you.", "谨附上获奖名单和同学们写给您的信，请您一读。")
	}
	r.Thanks = []string{
		say("Thank you for your generosity. In %s, %s went to %s%s.", "衷心感谢您的慷慨捐赠。%[1]s 年度，共有 %[3]s获得了%[2]s%[4]s。", year, gift, students, inAll),
		say("Your gift gives our students more room to learn, and tells them that their work is seen and valued. ",
			"您的支持让同学们能够更安心地求学，也让他们知道，自己的努力有人看见、有人珍视。") + follows,
		say("With our warmest thanks and best wishes,", "再次致以诚挚的谢意和美好的祝愿！"),
	}
}
