package letters

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/ports"
	"laurel/ports/printout"
)

// maxFactLabel is the longest question, in bytes, that stands in a grid beside its answer.
// Bytes are near to widths: it is 12 Chinese characters, or 36 Latin letters.
const maxFactLabel = 36

// sheet is an application as it is signed and filed. It says nothing of a result.
type sheet struct {
	language fault.Language
	honor    subject
	student  accounts.User
	photo    []byte
	written  time.Time
	// withRecord adds grades and contacts to the student's details.
	withRecord bool
	// passedOn is zero unless the counselor's verdict is shown.
	passedOn                 time.Time
	passedBy, recommendation string
}

func (f sheet) document(answers []printout.Block) *printout.Document {
	say := f.language.Say
	blocks := []printout.Block{
		printout.Title{Text: say("%s", "%s申请审批表", f.honor.name), Subtitle: say("Application and approval form, %s", "%s 年度", f.honor.year)},
		printout.Facts{Items: f.details(), Photo: f.photo, PhotoLabel: say("Photo", "照片")},
	}
	return &printout.Document{
		NewSheet: true, Footer: strings.Join([]string{f.honor.name, f.student.StudentID, f.student.Name}, " · "),
		Blocks: slices.Concat(blocks, answers, f.signatures()),
	}
}

func (f sheet) details() []printout.Fact {
	var facts []printout.Fact
	add := func(en, zh, value string) {
		if value != "" {
			facts = append(facts, printout.Fact{Label: f.language.Say(en, zh), Value: value})
		}
	}
	u := f.student
	add("Name", "姓名", u.Name)
	add("Student id", "学号", u.StudentID)
	add("Cohort", "年级", accounts.Cohort{Group: u.Group, Type: u.Type}.Text().In(f.language))
	add("Class", "班级", u.Class)
	if f.withRecord {
		add("Gender", "性别", u.Gender.Text().In(f.language))
		add("Born", "出生日期", string(u.Birthday))
		add("Department", "院系", string(u.Department))
		add("GPA", "学分绩", known(u.GPA))
		add("Class rank", "班级排名", known(u.ClassRank))
		add("Year rank", "年级排名", known(u.YearRank))
		add("Phone", "电话", u.Phone)
	}
	add("Applied on", "申请日期", f.written.Format(time.DateOnly))
	if f.withRecord {
		add("Email", "邮箱", u.Email)
	}
	return facts
}

func known[T any](value *T) string {
	if value == nil {
		return ""
	}
	return fmt.Sprint(*value)
}

// answers puts short answers that follow each other in one grid, and lists all files at the end.
func (f sheet) answers(paper forms.Paper) []printout.Block {
	var blocks []printout.Block
	var short []printout.Fact
	flush := func() {
		if len(short) > 0 {
			blocks, short = append(blocks, printout.Facts{Items: short}), nil
		}
	}
	say := f.language.Say
	attached := printout.Table{Columns: []printout.Column{
		{Heading: say("No.", "序号"), Align: printout.AlignCenter}, {Heading: say("For", "材料")}, {Heading: say("File", "文件名")},
	}}
	for _, field := range paper.Printed() {
		text := paper.Answers.Display(field, paper.Uploads)
		switch {
		case field.Type == forms.Upload:
			for _, id := range paper.Answers.FileIDs(field) {
				attached.Rows = append(attached.Rows, []string{fmt.Sprint(len(attached.Rows) + 1), field.Label(), cmp.Or(paper.Uploads[id].Name, fmt.Sprint(id))})
			}
		case field.Type == forms.Table:
			flush()
			blocks = append(blocks, printout.Heading{Text: field.Label()}, *paper.Answers.Table(field))
		case field.Type == forms.Lines || len(field.Label()) > maxFactLabel:
			flush()
			blocks = append(blocks, printout.Heading{Text: field.Label()}, printout.Paragraphs{Text: text})
		default:
			short = append(short, printout.Fact{Label: field.Label(), Value: text})
		}
	}
	if flush(); len(attached.Rows) > 0 {
		blocks = append(blocks, printout.Heading{Text: say("Attached files", "附件清单")}, attached)
	}
	return blocks
}

func (f sheet) signatures() []printout.Block {
	say := f.language.Say
	const gap = "\u3000\u3000"
	dated := say("\nDate: ______________", "\n年"+gap+"月"+gap+"日")
	signed := say("Signature: ______________", "签名：______________") + dated
	stamped := say("Signature and stamp: ______________", "负责人签名（盖章）：______________") + dated
	counselor := printout.SignatureBox{Label: say("The counselor's recommendation", "辅导员意见"), Text: f.recommendation, Prompt: signed}
	if !f.passedOn.IsZero() {
		counselor.Text += say("\nPassed on %s by %s", "\n%s 初审通过：%s", f.passedOn.Format(time.DateOnly), f.passedBy)
	}
	applicant := printout.SignatureBox{
		Label: say("The applicant", "申请人承诺"), Text: say("I declare that all of the above is true.", "本人保证以上所填内容及所附材料真实、准确。"), Prompt: signed,
	}
	return []printout.Block{
		printout.Signatures{Boxes: []printout.SignatureBox{applicant, counselor}},
		printout.Signatures{Boxes: []printout.SignatureBox{
			{Label: say("The committee's opinion", "评审委员会意见"), Prompt: signed}, {Label: say("The department's decision", "院系审批意见"), Prompt: stamped},
		}},
	}
}

// sampleSheet is the sheet for a made-up piece.
func sampleSheet(sample ports.Piece) *printout.Document {
	v := sample.Values
	written, _ := time.Parse(time.DateOnly, v["Date"]) // pieceOf wrote it so
	form := sheet{language: fault.Chinese, honor: subject{name: v["Honor.Name"], year: v["Honor.Year"]}, written: written}
	form.student.Record = accounts.Record{Name: v["Student.Name"], StudentID: v["Student.StudentID"], Class: v["Student.Class"], Type: accounts.Undergraduate}
	var answers []printout.Block
	for _, answer := range sample.Answers {
		answers = append(answers, printout.Heading{Text: answer.Label}, printout.Paragraphs{Text: answer.Text})
	}
	return form.document(answers)
}
