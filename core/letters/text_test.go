package letters_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/adapters/latex"
	"laurel/adapters/pdf"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/letters"
	"laurel/internal/testkit"
	"laurel/ports"
)

func TestALettersOwnSalutationAndClosingPrintOnce(t *testing.T) {
	testkit.Need(t, "pdftotext", "xelatex")
	tex := coretest.Must(latex.New(latex.Options{Dir: t.TempDir()}))(t)
	t.Cleanup(func() { require.NoError(t, tex.Close()) })
	for name, renderer := range map[string]ports.Renderer{"builtin": pdf.New(), "latex": tex} {
		t.Run(name, func(t *testing.T) {
			o := newOffice(t, renderer)
			winner := o.student("7", "柳禾", "")
			for stock, c := range map[string]struct{ typed, printed string }{
				"letter-zh": {"敬爱的陈先生：\n谢谢。\n此致\n敬礼\n柳禾", `奖学金敬爱的陈先生：谢谢。此致敬礼！柳禾[\d年月日]+$`},
				"letter-en": {"Dear Ms Chen,\nThank you.\nBest wishes,\n柳禾", `\dDearMsChen,Thankyou.Bestwishes,柳禾\w+$`},
			} {
				f := o.printable(o.stock(stock))
				o.write(f, winner, c.typed)
				require.Regexp(t, c.printed, testkit.TextOf(t, o.read(o.Letters.LetterPDF(o.Ctx, winner, winner.ID, f.id))))
			}
		})
	}
}

func TestUnprintableCharactersAreFoundWithoutPrinting(t *testing.T) {
	o := newOffice(t, pdf.New())
	f := o.printable(o.stock("letter-zh"))
	o.write(f, o.student("1", "柳禾", ""), "谢谢 \uf0b7 x\u0304")
	named, typed := o.write(f, o.student("2", "王\ue002", ""), "谢谢"), o.write(f, o.student("3", "李文", ""), "\ue001谢\ue000\ue001")
	o.award(f, o.student("4", "赵\ue003", ""))

	both := []letters.UnprintableLetter{{UserID: named.ID, StudentName: "王\ue002", Characters: []rune{0xe002}}, {UserID: typed.ID, StudentName: "李文", Characters: []rune{0xe000, 0xe001}}}
	require.ElementsMatch(t, both, coretest.Must(o.Letters.UnprintableLetters(o.Ctx, o.Admin, f.id))(t))
	require.Equal(t, both[1:], coretest.Must(o.Letters.UnprintableLetters(o.Ctx, o.Admin, f.id, typed.ID))(t))
	coretest.Refused(t, fault.Forbidden, coretest.Err(o.Letters.UnprintableLetters(o.Ctx, typed, f.id)), "")

	require.Equal(t, []rune{0xe002, 0xe009}, coretest.Must(o.Letters.UnprintableInProof(o.Ctx, named, f.id, coretest.Answers(f.form, "\ue009")))(t))

	unprinted := o.printable(letters.Template{})
	o.write(unprinted, typed, "\ue000")
	require.Empty(t, coretest.Must(o.Letters.UnprintableLetters(o.Ctx, o.Admin, unprinted.id))(t))
}
