package browser

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

// attachTogether chooses several pictures at once, and does not wait for them.
func (b *tab) attachTogether(label string, names ...string) *tab {
	b.t.Helper()
	dir, chosen := b.t.TempDir(), make([]string, len(names))
	for i, name := range names {
		chosen[i] = filepath.Join(dir, name)
		require.NoError(b.t, os.WriteFile(chosen[i], rig.Drawing(i+1), 0o600))
	}
	id := eval[string](b, "input(%s, %s).id", b.scope, label)
	b.do(chromedp.SetUploadFiles(chromedp.CSS(fmt.Sprintf("[id=%q]", id)), chosen))
	return b
}

func TestAStudentAppliesOnceIsSentBackAndMendsOnAPhone(t *testing.T) {
	server := start(t)
	form := server.Form("apply", J{"type": 6, "description": "Statement", "required": true}, J{"type": 8, "description": "Certificates", "max_files": 3})
	var first int64
	for _, name := range []string{"Merit", "Arts", "Service"} {
		first = server.Honor(form, J{"name": name, "screening": true})
	}
	ada, ben := server.Student(J{"name": "Ada", "class": "A1"}), server.Student(J{"name": "Ben", "class": "A1"})
	counselor := server.Student(J{"name": "Qin", "type": "staff", "group": nil, "counsels": []string{"A1"}})
	server.Student(J{"class": "B2"})
	previews := func(b *tab, count int) {
		b.until("[...document.querySelectorAll('.thumbnail img')].filter((picture) => picture.naturalWidth).length === Number(%s)", fmt.Sprint(count))
	}

	phone := signedIn(t, server, ada)
	phone.resize(phoneWidth)
	phone.open("/").press("Merit").press("Arts").press("Service").click("Apply for the ticked honors").fill("Statement", "Typed once")
	previews(phone.attachTogether("Certificates", "contest.png", "wrong.png"), 2)
	phone.attachTogether("Certificates", "volunteer.png", "fourth.png").sees("“fourth.png” was not added: 3 files is the most")
	previews(phone, 3)
	phone.press("Remove wrong.png").click("Hand in the applications").sees("3 applications are handed in", "Awaiting screening")
	handedIn := ada.Get("/applications")
	for i := range 3 {
		require.Equal(t, "Typed once", handedIn.String(fmt.Sprint(i, ".fill_content.", form.Fields[0])))
		require.Equal(t, []string{"contest.png", "volunteer.png"}, handedIn.Strings(fmt.Sprint(i, ".files"), "name"))
	}
	ben.Apply(first, form, "Ben writes").Is(http.StatusCreated)
	pages := signedIn(t, server, ben)
	pages.inspect(visit{ben, "/"})
	pages.inspect(visit{ben, path("apply/forms", form.ID)})

	server.Clock.Advance(25 * time.Hour)
	desk := signedIn(t, server, counselor).open("/").click("Start screening").sees("These 3 applications have the same answers", "1 / 2", "contest.png")
	require.NotContains(t, desk.press("Next file →").sees("2 / 2", "volunteer.png").text(), "contest.png")
	// As a keyboard sends it: key would follow it with the letter, even though the page has taken the key.
	call(desk.key("r1"), input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: "keyDown", Key: "c", Code: "KeyC", Text: "c"})
	desk.key(" Please add it.")
	desk.leaves(func() { desk.key(kb.Enter, kb.ModifierCtrl) }).sees("Saved: Ada", "Ben writes")
	desk.leaves(func() { desk.key("p").key(kb.Enter) }).sees("Nothing is left to screen")

	pages.inspect(visit{ada, path("apply", first)})
	phone.open("/").sees("The transcript is missing, or has no stamp. Please add it.", "Mend it by").in("Merit").click("Mend it")
	// It is sent while the file is still on its way.
	phone.attachTogether("Certificates", "transcript.png").click("Hand it in again").sees("Your changes are handed in", "1 / 3")
	require.LessOrEqual(t, eval[int64](phone, "document.documentElement.scrollWidth"), int64(phoneWidth))

	desk.open("/screening/next").sees("Mended", "contest.png; volunteer.png; transcript.png")
	pages.inspect(visit{counselor, path("screening/students", ada.ID)})
	sweep(t, server, []visit{{counselor, "/screening"}, {counselor, "/screening/students"}, {server.Admin, "/screening/classes"}})
	desk.open("/screening").press("Tick all on this page").confirm("Pass the ticked").sees("3 applications are passed")
}
