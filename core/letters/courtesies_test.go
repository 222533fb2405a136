package letters

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"laurel/ports"
)

func TestCourtesiesLeaveTheAnswers(t *testing.T) {
	const (
		takesOwn = `<< .Salutation >> << .Closing >> << .Student.Name >> << .Date >>`
		hasWords = `尊敬的捐赠人： << .Answer "body" >> 此致敬礼 << .Student.Name >>`
		hasNone  = "% Dear reader, sincerely\n<< .Answer \"body\" >>"
	)
	type parts struct{ salutation, body, closing string }
	for _, c := range []struct {
		source, typed string
		want          parts
	}{
		{takesOwn, "感 谢 信\r\n\r\n　尊敬的陈先生、李女士：\r\n您好！\r\n谢谢。\r\n　　此致\r\n敬礼\r\n学生：柳禾 敬上\r\n2026年5月4日", parts{"尊敬的陈先生、李女士：", "您好！\r\n谢谢。", "此致\n敬礼！"}},
		{takesOwn, "敬爱的校友:你们好!谢谢。此致，敬礼！柳禾", parts{"敬爱的校友:", "你们好!谢谢。", "此致\n敬礼！"}},
		{takesOwn, "尊敬的陈先生，您好！我是柳禾。", parts{"尊敬的陈先生，", "您好！我是柳禾。", ""}},
		{takesOwn, "陈老师：\n谢谢。\n此致\n敬礼！\n物理系\n物21 柳禾\n又及：附照片。", parts{"陈老师：", "谢谢。", "此致\n敬礼！\n物理系\n又及：附照片。"}},
		{takesOwn, "Dear Mr. Chen, Jr.,\nThank you.\nKind regards\nHe Liu\nMay 4, 2026", parts{"Dear Mr. Chen, Jr.,", "Thank you.", "Kind regards,\nHe Liu"}},
		{takesOwn, "Dear Ms Li, Thank you.\nSincerely, 柳禾", parts{"Dear Ms Li,", "Thank you.", "Sincerely,"}},
		{hasWords, "尊敬的陈先生：\n谢谢。\n此致\n敬礼\n柳禾\n2026-05-04", parts{"尊敬的陈先生：", "谢谢。\n2026-05-04", "此致\n敬礼！\n2026-05-04"}},
	} {
		piece := withCourtesiesOnce(ports.Piece{
			Layout: &ports.Layout{Source: c.source}, Values: map[string]string{}, Answers: []ports.Answer{{Text: "2"}, {Text: c.typed}, {Text: "继续学习"}},
		}, student{name: "柳禾", studentID: "2021001", class: "物21"})
		assert.Equal(t, c.want, parts{piece.Values["Salutation"], piece.Answers[1].Text, piece.Values["Closing"]}, c.typed)
	}

	for typed, source := range map[string]string{
		"Dear Ms Li,\nThanks.\nSincerely,": hasNone,
		"尊敬的老师教会了我很多。我因此致力于科研，特此致谢。\n谨此致敬。":                         takesOwn,
		"Dearest to me is physics.\nSincerely, I cannot thank you.": takesOwn,
		"Dear to my heart is the lab.\nWith thanks to you I went.":  takesOwn,
	} {
		piece := withCourtesiesOnce(ports.Piece{Layout: &ports.Layout{Source: source}, Values: map[string]string{}, Answers: []ports.Answer{{Text: typed}}}, student{name: "柳禾"})
		assert.Equal(t, parts{body: typed}, parts{piece.Values["Salutation"], piece.Answers[0].Text, piece.Values["Closing"]})
	}
}
