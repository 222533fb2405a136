package demo

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"laurel/core"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/content"
	"laurel/core/forms"
	"laurel/core/letters"
	"laurel/core/listing"
	"laurel/core/scholarships"
	"laurel/templates"
)

// A letter takes one of each list of sentences, in order.
var (
	chineseLetter = [][]string{{
		"您好！得知获得这项奖学金时，我正在实验室调试电路。我想第一时间写信，向您道一声真诚的感谢。",
		"您好！感谢您对我们的关心。这份奖学金对我而言不只是经济上的帮助，更是一份沉甸甸的信任。",
		"展信佳。提笔写这封信时，窗外的银杏已经黄了；回想这一年，最想感谢的人里就有素未谋面的您。",
	}, {
		"过去一年，我修完了“信号与系统”和“电磁场”两门最难的课，又和同学一起做出了一台能收到气象卫星云图的接收机。第一张云图出现在屏幕上的那个凌晨，我们谁都没有说话，只是看了很久。",
		"我来自一个小县城，父母都是普通工人。有了这笔资助，我不必再在周末赶三份家教，可以把时间留给图书馆和实验室；这学期，我的成绩比去年提高了 12%。",
		"这一年，我担任两门课的助教，每周为低年级同学答疑。讲给别人听，才发现自己哪里没有真懂（比如傅里叶变换的收敛条件），于是又回头把基础重新学了一遍。",
	}, {
		"今后我会继续踏实学习。也希望有一天，我能像您一样，把这份温暖传递给后来的同学。祝您身体健康，万事顺意！",
		"明年我将开始毕业设计，打算研究低功耗传感器。等有了成果，一定再写信向您汇报。衷心祝愿您和家人平安喜乐！",
	}}
	englishLetter = [][]string{{
		"Thank you for the scholarship. I read the news on a crowded bus and smiled at strangers all the way home.",
		"I am writing to thank you for your generous support, which arrived just when I was wondering how to manage the coming year.",
	}, {
		"This year I rebuilt our lab's antenna range and wrote down how, so that the next student need not guess. Your gift let me give up my evening job & spend those hours on measurements instead: about 50% more than I had thought possible.",
		"I came here from far away, knowing one person and perhaps two hundred characters. Since then I have passed my qualifying exam, joined a group that designs low-power radios, and learned to order lunch without pointing.",
	}, {
		"I hope one day to do for another student what you have done for me. Until then, I shall try to deserve it.",
		"Next spring I will present my first paper. I would be glad to send you a copy, and gladder still to thank you in person.",
	}}
)

func writesEnglish(student accounts.User) bool {
	return !unicode.Is(unicode.Han, []rune(student.Name)[0])
}

func (d *department) stockTemplate(ctx context.Context, key string) (int64, error) {
	found, err := d.Letters.Templates(ctx, d.admin, listing.Query{}.Where("stock", key))
	if err != nil {
		return 0, err
	}
	return found.Items[0].ID, nil
}

// letterForms creates the forms of the Chinese and the English letters.
func (d *department) letterForms(ctx context.Context) (chinese, english forms.Form, err error) {
	create := func(name, question, stock string) (forms.Form, error) {
		template, err := d.stockTemplate(ctx, stock)
		if err != nil {
			return forms.Form{}, err
		}
		fields := unlimited([]forms.Field{{Type: forms.Lines, Key: "body", Description: question, Required: true, MaxLen: 5000}})
		return d.Forms.CreateForm(ctx, d.staff["office"], forms.FormInput{Type: forms.Thanks, Name: name, Fields: fields, TemplateID: template})
	}
	if chinese, err = create("感谢信", "正文（称呼和落款会自动加上）", templates.ChineseLetter); err != nil {
		return chinese, english, err
	}
	english, err = create("Thank-you letter", "Your letter; the greeting and signature are added for you", templates.EnglishLetter)
	return chinese, english, err
}

// letterAnswers writes a year's nth letter. The third runs to a second page.
func (d *department) letterAnswers(form forms.Form, n int) forms.Answers {
	parts := chineseLetter
	if form.ID == d.forms.englishLetter.ID {
		parts = englishLetter
	}
	paragraphs := []string{pick(d, parts[0]), pick(d, parts[1]), pick(d, parts[2])}
	if n == 2 {
		paragraphs = slices.Concat(paragraphs[:1], parts[1], statements, parts[2])
	}
	answers := forms.Answers{}
	forms.Set(answers, form.Fields[0], strings.Join(paragraphs, "\n"))
	return answers
}

// PrintLetters writes a print file for each of the two latest scholarships that have
// letters, and its first letter alone, into a folder.
func PrintLetters(ctx context.Context, services *core.Services, folder string, progress io.Writer) error {
	operator := access.Operator()
	funds, err := services.Scholarships.Scholarships(ctx, operator, listing.Query{Limit: 100})
	if err = errors.Join(err, os.MkdirAll(folder, 0o700)); err != nil {
		return err
	}
	save := func(download content.Download, err error) error {
		if err != nil {
			return err
		}
		defer download.Body.Close()
		pdf, err := io.ReadAll(download.Body)
		path := filepath.Join(folder, content.SafeName(strings.ReplaceAll(download.Name, " ", "_")))
		fmt.Fprintf(progress, "  %s\n", path)
		return errors.Join(err, os.WriteFile(path, pdf, 0o600))
	}
	printed := 0
	for _, fund := range slices.Backward(funds.Items) {
		written, err := services.Scholarships.Recipients(ctx, operator, fund.ID,
			listing.Query{Limit: 1}.Where("letter_state", string(scholarships.Submitted), string(scholarships.Accepted)))
		if err != nil {
			return err
		}
		if len(written.Items) == 0 {
			continue
		}
		err = errors.Join(save(services.Letters.LetterPDF(ctx, operator, written.Items[0].UserID, fund.ID)),
			save(services.Letters.ScholarshipLetters(ctx, operator, fund.ID, letters.PDF)))
		if printed++; err != nil || printed == 2 {
			return err
		}
	}
	return nil
}
