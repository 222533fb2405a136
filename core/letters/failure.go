package letters

import (
	"errors"

	"laurel/core/fault"
	"laurel/core/internal/printer"
	"laurel/core/internal/records"
	"laurel/ports"
)

// failure is why a batch or one of its letters was not made, as it is stored. It
// is worded when it is shown.
type failure struct {
	Code int `json:"code"`
	// Mistake is what TeX said of a template.
	Mistake string `json:"mistake,omitempty"`
}

func failureOf(err error) failure {
	f := failure{Code: fault.From(err).Code.Number}
	if mistake, ok := errors.AsType[*ports.LayoutError](err); ok {
		f.Mistake = mistake.Error()
	}
	return f
}

var failureTexts = map[int]fault.Text{
	errNoTemplate.Number:       {EN: "The letter's form has no template_id, so it has no PDF.", ZH: "感谢信的表单没有设置打印模板，因此无法生成 PDF。"},
	errNoLetters.Number:        {EN: "No winner has a letter that is submitted or accepted.", ZH: "还没有已提交或已通过的感谢信。"},
	errNothingToPrint.Number:   {EN: "There is nothing of that kind to print yet.", ZH: "目前还没有可打印的此类材料。"},
	errNotReady.Number:         fault.Say("It was interrupted %d times.", "任务已中断 %d 次。", maxAttempts),
	printer.ErrNeedsTeX.Number: printer.NeedsTeX,
	printer.ErrNoLayout.Number: printer.NoLayout,
	fault.ErrForbidden.Number:  {EN: "You review a blind honor, so someone else must print its applications.", ZH: "您是匿名评审荣誉的评审人，其申请表须由他人打印。"},
	records.ErrOverQuota.Number: {
		EN: "Your quota has no room for it. Delete earlier batches or files, or ask the office to raise the quota.",
		ZH: "您的存储空间不足。请删除之前的批量下载或文件，或请院系管理员提高配额。",
	},
	fault.ErrNotFound.Number: {EN: "Something in it was deleted after it was ordered.", ZH: "其中的内容在任务提交后已被删除。"},
	fault.ErrTooLarge.Number: fault.Say(
		"A batch holds at most %d papers and %d GiB, or %d applications with %d MiB of answers and %d MiB of photos.",
		"一个批量任务最多包含 %d 份材料，且不超过 %d GiB；申请最多 %d 份，且不超过 %d MiB 的填写内容和 %d MiB 的照片。",
		maxItems, maxResultBytes>>30, maxApplications, maxAnswerBytes>>20, maxPortraitBytes>>20),

	fault.ErrUnavailable.Number: fault.From(ports.ErrUnavailable).Detail,
}

func (f failure) text() fault.Text {
	if f.Code == printer.ErrUnprinted.Number {
		return printer.Mistake(f.Mistake)
	}
	if text, known := failureTexts[f.Code]; known {
		return text
	}
	return fault.Say("Error %d. The cause is in the server's log.", "错误 %d，具体原因已记入服务器日志。", f.Code)
}

// refusal returns the error of a code that needs no more words than its failure has.
func refusal(code *fault.Code) error {
	return code.Because("%s", "%s", failure{Code: code.Number}.text())
}
