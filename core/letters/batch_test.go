package letters_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/adapters/pdf"
	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/letters"
	"laurel/core/scholarships"
	"laurel/internal/testkit"
	"laurel/ports"
)

var thisYear = letters.Order{Kind: letters.ThankLetters, Year: "2026"}

func (o office) await(as access.Actor, id int64) (b letters.Batch) {
	defer o.StartChores()()
	for b.State != letters.Done && b.State != letters.Failed {
		time.Sleep(5 * time.Millisecond)
		b = coretest.Must(o.Letters.Batch(o.Ctx, as, id))(o.t)
	}
	return b
}

// finished orders a batch and waits for it to end.
func (o office) finished(as access.Actor, order letters.Order) letters.Batch {
	return o.await(as, coretest.Must(o.Letters.OrderBatch(o.Ctx, as, order))(o.t).ID)
}

func (o office) unzip(as access.Actor, id int64) map[string][]byte {
	packed := o.read(o.Letters.BatchResult(o.Ctx, as, id))
	archive, files := coretest.Must(zip.NewReader(bytes.NewReader(packed), int64(len(packed))))(o.t), map[string][]byte{}
	for _, entry := range archive.File {
		files[entry.Name] = coretest.Must(fs.ReadFile(archive, entry.Name))(o.t)
	}
	return files
}

func TestAYearsLettersInTheBackground(t *testing.T) {
	testkit.Need(t, "pdftotext")
	o := newOffice(t, pdf.New())
	chinese, english, twin := o.printable(o.stock("letter-zh")), o.printable(o.stock("letter-en")), o.student("1", "=../张三", "")
	o.write(chinese, twin, "中文的信 \ue000")
	o.write(english, twin, "An English letter")
	returned := o.write(chinese, o.student("2", "李四", ""), "退回的信")
	coretest.Must(o.Scholarships.ReviewLetter(o.Ctx, o.Admin, returned.ID, chinese.id, scholarships.Review{State: "returned"}))(t)
	o.award(chinese, o.student("3", "王五", ""))

	id := coretest.Must(o.Letters.OrderBatch(o.Ctx, o.Admin, letters.Order{Kind: letters.ThankLetters, Year: "2026", Format: letters.ZIP}))(t).ID
	o.Services = o.Instance()
	done := o.await(o.Admin, id)
	require.Equal(t, letters.Done, done.State)
	require.Equal(t, []int{2, 2}, []int{done.Done, done.Total})
	files := o.unzip(o.Admin, id)
	require.Len(t, files, 3)
	require.Contains(t, testkit.TextOf(t, files["1_=.._张三_国家奖学金.pdf"]), "中文的信")
	require.Contains(t, testkit.TextOf(t, files["(2) 1_=.._张三_国家奖学金.pdf"]), "AnEnglishletter")
	require.Equal(t, "\ufeffstudent_id,name,class,scholarship,letter_state,file,missing_characters,error\r\n"+
		"1,'=../张三,,国家奖学金,submitted,1_=.._张三_国家奖学金.pdf,U+E000,\r\n"+
		"2,李四,,国家奖学金,returned,,,\r\n"+
		"3,王五,,国家奖学金,missing,,,\r\n"+
		"1,'=../张三,,国家奖学金,submitted,(2) 1_=.._张三_国家奖学金.pdf,,\r\n", string(files["manifest.csv"]))

	whole := o.finished(o.Admin, thisYear).ID
	require.Regexp(t, "中文的信.*AnEnglishletter", testkit.TextOf(t, o.read(o.Letters.BatchResult(o.Ctx, o.Admin, whole))))
	o.Clock.Advance(25 * time.Hour)
	coretest.Refused(t, fault.NotFound, coretest.Err(o.Letters.BatchResult(o.Ctx, o.Admin, id)))
}

func (o office) upload(as access.Actor, name, text string) int64 {
	return coretest.Must(o.Files.Upload(o.Ctx, as, as.ID, name, strings.NewReader(text)))(o.t).ID
}

func TestFilesWhoseNamesDifferOnlyInCaseAreBothPacked(t *testing.T) {
	o := newOffice(t, pdf.New())
	me := o.Student()
	packed := o.finished(me, letters.Order{Kind: letters.Files, FileIDs: []int64{o.upload(me, "a.txt", "one"), o.upload(me, "A.txt", "two")}})
	require.Equal(t, map[string][]byte{"a.txt": []byte("one"), "(2) A.txt": []byte("two")}, o.unzip(me, packed.ID))
}

func TestWhatWentWrongIsStoredAsCodesAndShownInEitherLanguage(t *testing.T) {
	o := newOffice(t, pdf.New())
	empty := o.finished(o.Admin, thisYear)
	require.Equal(t, letters.Failed, empty.State)
	require.Equal(t, 1605, empty.ErrorCode)
	require.Contains(t, empty.Error, "No winner")
	require.Contains(t, empty.In(fault.Chinese).Error, "还没有")
	_, err := o.Letters.BatchResult(o.Ctx, o.Admin, empty.ID)
	coretest.Refused(t, fault.Conflict, err, "No winner")
	require.Contains(t, fault.From(err).Detail.ZH, "还没有")

	o.write(o.printable(o.stock("letter-zh")), o.Student(), "\ue000")
	o.write(o.printable(coretest.Must(o.addTemplate("own"))(t)), o.student("2", "李四", ""), "谢谢")
	partial := o.finished(o.Admin, thisYear)
	require.Contains(t, partial.Omitted[0].Reason, "Only the stock templates")
	require.Equal(t, "no font has U+E000", partial.Warnings[0])
	require.Contains(t, partial.In(fault.Chinese).Omitted[0].Reason, "只能打印内置模板")
	require.Equal(t, "没有字体包含字符 U+E000", partial.In(fault.Chinese).Warnings[0])
	require.Contains(t, partial.In(fault.Chinese).Warnings[1], "2 的感谢信未包含在内：未启用 TeX")
	for _, stored := range coretest.Must(o.Ports.Store.Find(o.Ctx, "batches", ports.Query{}))(t) {
		require.NotContains(t, string(stored.Body), " ", "no sentence")
	}
}

func TestAFailureThatFormat1StoredStillShows(t *testing.T) {
	o := newOffice(t, pdf.New())
	stored := fmt.Sprintf(`{"id":7,"user_id":1,"kind":"thankletters","state":"failed","error":"It was interrupted 5 times.","expires_at":%d}`, o.Now().Unix()+60)
	require.NoError(t, o.Ports.Store.Commit(o.Ctx, []ports.Write{{Kind: ports.Insert, Collection: "batches", ID: 7, Body: []byte(stored)}}))
	require.Equal(t, "It was interrupted 5 times.", coretest.Must(o.Letters.Batch(o.Ctx, o.Admin, 7))(t).In(fault.Chinese).Error)
}
