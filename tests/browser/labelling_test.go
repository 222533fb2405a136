package browser

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

func (b *tab) drag(from, to image.Point) *tab {
	b.t.Helper()
	for _, step := range []struct {
		kind input.DispatchMouseEventType
		at   image.Point
	}{{"mousePressed", from}, {"mouseMoved", from.Add(to).Div(2)}, {"mouseMoved", to}, {"mouseReleased", to}} {
		b.do(chromedp.MouseEvent(step.kind, float64(step.at.X), float64(step.at.Y), chromedp.ButtonLeft, chromedp.ClickCount(1)))
	}
	return b
}

func (b *tab) key(keys string, modifiers ...kb.Modifier) *tab {
	b.t.Helper()
	b.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
	return b
}

// redPatch finds what is pure red on the screen, as an eye would.
func (b *tab) redPatch() (patch image.Rectangle) {
	b.t.Helper()
	require.Eventually(b.t, func() bool {
		shot, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
		require.NoError(b.t, err)
		screen, err := png.Decode(bytes.NewReader(shot))
		require.NoError(b.t, err)
		for y := range screen.Bounds().Dy() {
			for x := range screen.Bounds().Dx() {
				if red, green, blue, _ := screen.At(x, y).RGBA(); red > 0xc000 && green < 0x3000 && blue < 0x3000 {
					patch = patch.Union(image.Rect(x, y, x+1, y+1))
				}
			}
		}
		return !patch.Empty()
	}, patience, patience/1000)
	return patch
}

// sidewaysPhoto is stored as a phone held upright stores it. Shown upright it
// is 1600 by 2400, with a red patch from (800, 600) to (1200, 1200).
func sidewaysPhoto(t *testing.T) []byte {
	const turnClockwise = 6
	stored := image.NewRGBA(image.Rect(0, 0, 2400, 1600))
	draw.Draw(stored, stored.Bounds(), image.NewUniform(color.Gray{Y: 90}), image.Point{}, draw.Src)
	draw.Draw(stored, image.Rect(600, 400, 1200, 800), image.NewUniform(color.RGBA{R: 255, A: 255}), image.Point{}, draw.Src)
	return testkit.OrientedJPEG(t, stored, turnClockwise)
}

func TestABoxDrawnOnARotatedPhotoIsRightInBothExports(t *testing.T) {
	server := start(t)
	owner, student := server.Student(), server.Student(J{"name": "李燚"})
	deposit(server, J{"user_id": owner.ID}, 500)
	lab := signedIn(t, server, owner).open("/tasks/new").fill("Kind", "Picture labelling", "Title", "电路板", "Reward for each place", "5")
	lab.press("Add a thing").fill("Thing", "resistor", "How to mark it", "Its body.")
	lab.press("Add an attribute").fill("Attribute", "state", "What it means", "How it looks.", "Values", "sound\nburnt")
	lab.press("Add an attribute").fill("Attribute", "marking", "What it means", "As printed.")
	upload := rig.Zip(rig.File{Name: "photo.jpg", Content: sidewaysPhoto(t)}, rig.File{Name: "notes.txt", Content: []byte("No picture.")})
	lab.confirm("Publish").attach("A picture, or a ZIP of many", upload.Name, upload.Content).click("Add the pictures").sees("Added: 1", "notes.txt")

	b := signedIn(t, server, student).open("/tasks").click("电路板").click("Take a batch")
	patch := b.redPatch()
	require.Less(t, patch.Dx(), 400/3, "the photo is shown scaled down")
	b.drag(patch.Max, patch.Min).press("burnt")
	b.until("(document.querySelector('[aria-label=marking]').focus(), true)")
	b.key("4k7 ad").do(chromedp.Reload())
	b.sees("1. resistor").confirm("Hand the batch in").sees("Awaits approval")

	lab.open("/work/approvals").click("李燚").sees("resistor", "burnt", "4k7 ad").confirm("Accept and pay")
	assert.EqualValues(t, 500, student.Get("/users/me/balance").Int("balance"))
	lab.click("Posted").click("电路板").sees("100%").click("Pictures")

	const screenPixel = 5.0 // in the photo's pixels
	var coco struct {
		Images      []struct{ Width, Height int }
		Annotations []struct {
			BBox       []float64
			Attributes map[string][]string
		}
	}
	require.NoError(t, json.Unmarshal(rig.Unzip(t, lab.download("COCO"))["annotations.json"], &coco))
	require.Len(t, coco.Annotations, 1)
	box := coco.Annotations[0].BBox
	assert.Equal(t, []int{1600, 2400}, []int{coco.Images[0].Width, coco.Images[0].Height})
	assert.InDeltaSlice(t, []float64{800, 600, 1200, 1200}, []float64{box[0], box[1], box[0] + box[2], box[1] + box[3]}, screenPixel)
	assert.Equal(t, map[string][]string{"state": {"burnt"}, "marking": {"4k7 ad"}}, coco.Annotations[0].Attributes)

	var voc struct {
		Left   float64 `xml:"object>bndbox>xmin"`
		Top    float64 `xml:"object>bndbox>ymin"`
		Right  float64 `xml:"object>bndbox>xmax"`
		Bottom float64 `xml:"object>bndbox>ymax"`
	}
	for name, content := range rig.Unzip(t, lab.download("VOC")) {
		if strings.HasPrefix(name, "Annotations/") {
			require.NoError(t, xml.Unmarshal(content, &voc))
		}
	}
	assert.Equal(t, []float64{box[0] + 1, box[1] + 1, box[0] + box[2], box[1] + box[3]}, []float64{voc.Left, voc.Top, voc.Right, voc.Bottom})
}

func TestLabelsAreMovedResizedDeletedAndUndone(t *testing.T) {
	server := start(t)
	lab, student := server.Student(), server.Student()
	task := lab.Post("/tasks", J{"title": "Boards", "kind": "annotation", "participant_number_limit": 1, "formater": circuitScheme("")}).ID()
	lab.Post(path("tasks", task, "pictures"), rig.Zip(rig.File{Name: "a.png", Content: rig.Drawing(1)}, rig.File{Name: "b.png", Content: rig.Drawing(2)})).Is(http.StatusCreated)
	batch := path("work", "batches", student.Post(path("tasks", task, "assignments"), nil).ID())
	b := signedIn(t, server, student).open(batch)
	// pixel is where a pixel of the 40 by 30 picture is on the screen.
	pixel := func(x, y float64) image.Point {
		at := eval[[]float64](b, "((r) => [r.x, r.y, r.width / 40])(document.querySelector('label-canvas image').getBoundingClientRect())")
		return image.Pt(int(at[0]+x*at[2]), int(at[1]+y*at[2]))
	}
	shows := func(positions string) {
		t.Helper()
		assert.Equal(t, positions, eval[string](b,
			"Object.values(JSON.parse(document.querySelector('[name=sheet]').value).labels).flat().map((l) => l.position.join(' ')).join('; ')"))
	}

	b.drag(pixel(5, 5), pixel(15, 10))
	shows("5,5 15,10")
	b.drag(pixel(10, 7), pixel(39, 9))
	shows("30,7 40,12") // it stops at the edge
	b.drag(pixel(30, 7), pixel(20, 20))
	shows("20,12 40,20") // the corner has crossed the opposite edge
	b.key(kb.ArrowLeft).key(kb.ArrowDown, kb.ModifierShift)
	shows("19,12 39,21")
	b.key(kb.Escape).drag(pixel(25, 14), pixel(30, 18))
	shows("19,12 39,21; 25,14 30,18")
	b.key(kb.Escape).drag(pixel(27, 16), pixel(27, 16)).key(kb.Delete)
	shows("19,12 39,21")
	b.key("z", kb.ModifierCtrl)
	shows("19,12 39,21; 25,14 30,18")
	b.press("Redo")
	shows("19,12 39,21")

	b.key("d2").sees("2 / 2")
	for _, x := range []float64{3, 9, 15} {
		b.drag(pixel(x, 4), pixel(x, 4))
	}
	b.drag(pixel(9, 4), pixel(9, 8)).drag(pixel(3, 4), pixel(3, 4)).key(kb.Delete).key("1n")
	shows("19,12 39,21; 9,8 15,4; 16,12 24,18")

	b.sees("Draft saved").close()
	signedIn(t, server, student).open(batch).sees("1. pad", "2. resistor").confirm("Hand the batch in")
	commit := lab.Get("/commits")
	assert.Equal(t, []string{"points", "box"}, commit.Strings("0.result.1.tags", "shape"))
	assert.Equal(t, []int64{19, 12}, commit.Ints("0.result.0.tags.0.position.0", ""))
}

func TestPicturesAreGathered(t *testing.T) {
	server := start(t)
	lab := server.Student()
	task := lab.Post("/tasks", J{"title": "路牌", "kind": "collection", "participant_number_limit": 1, "batch_size": 2}).ID()
	b := signedIn(t, server, server.Student(J{"name": "李燚"})).open(path("tasks", task)).click("Take a batch")
	for n, name := range []string{"sharp.png", "blurred.png"} {
		b.attach("A picture, or a ZIP of many", name, rig.Drawing(n)).click("Add the pictures")
	}
	b.confirm("Delete").sees("1 of at most 2").confirm("Hand the batch in")
	b.become(lab).open("/work/approvals").click("李燚").sees("sharp.png").confirm("Accept and pay")
	assert.Equal(t, []string{"sharp.png"}, lab.Get(path("tasks", task, "pictures")+"?state=done").Strings("", "name"))
}

func TestABatchThatRunsOutOfTimeOrIsRejected(t *testing.T) {
	server := start(t)
	lab, student := server.Student(), server.Student(J{"name": "李燚"})
	task := lab.Post("/tasks", J{"title": "Boards", "kind": "annotation", "participant_number_limit": 1, "assignment_minutes": 4, "formater": circuitScheme("")}).ID()
	lab.Post(path("tasks", task, "pictures"), rig.File{Name: "a.png", Content: rig.Drawing(1)}).Is(http.StatusCreated)
	b := signedIn(t, server, student).open(path("tasks", task)).click("Take a batch").sees("Less than five minutes")
	server.Clock.Advance(5 * time.Minute)
	b.until("fetch(location.href).then((r) => r.text()).then((page) => window.lapsed = page.includes('ran out of time')) && window.lapsed")
	b.confirm("Hand the batch in").sees("Nothing was saved", "ran out of time").click("Back to the task").click("Take a batch")
	b.press("Hand the batch in").sees("Pictures without a label: 1").click("Yes, go ahead")

	signedIn(t, server, lab).open("/work/approvals").click("李燚").fill("Comment", "Nothing is marked.").confirm("Reject the batch")
	b.open("/work").in("Nothing is marked.").sees("Rejected")
}
