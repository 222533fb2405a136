package letterhead_test

import (
	"bytes"
	"context"
	"image"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/adapters/imaging"
	"laurel/core"
	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/internal/coretest"
	"laurel/core/letterhead"
	"laurel/internal/testkit"
	"laurel/ports"
	"laurel/ports/printout"
)

// recorder keeps the last piece, and says that one character had no font.
type recorder struct {
	ports.Renderer
	stock []ports.Layout
	piece ports.Piece
}

func (r *recorder) Stock() []ports.Layout { return r.stock }

func (r *recorder) Each(_ context.Context, pieces []ports.Piece, yield func(int, ports.Outcome, []byte) error) error {
	r.piece = pieces[0]
	return yield(0, ports.Outcome{Missing: []rune{0xe000}}, []byte("%PDF"))
}

type office struct {
	*coretest.Department
	t        *testing.T
	renderer *recorder
}

func newOffice(t *testing.T) office {
	t.Parallel()
	renderer := &recorder{stock: []ports.Layout{{Stock: "letter-zh", Name: "letter"}, {Stock: printout.Layout}}}
	return office{coretest.New(t, func(p *core.Ports, _ *core.Options) { p.Renderer, p.Images = renderer, imaging.New() }), t, renderer}
}

func (o office) upload(owner access.Actor, content []byte) int64 {
	return coretest.Must(o.Files.Upload(o.Ctx, owner, owner.ID, "a.png", bytes.NewReader(content)))(o.t).ID
}

func (o office) set(as access.Actor, l letterhead.Letterhead) error {
	return coretest.Err(o.Letterhead.Update(o.Ctx, as, func(stored *letterhead.Letterhead) { *stored = l }))
}

func TestWhatCannotPrintIsRefusedByName(t *testing.T) {
	o := newOffice(t)
	picture := testkit.Noise(t, 20, 20)
	for words, l := range map[string]letterhead.Letterhead{
		"color: must be six":                          {Color: "red"},
		"department: must be a single line":           {Department: "a\nb"},
		"signer: has 101 characters":                  {Signer: strings.Repeat("名", 101)},
		"certificate_wording: has {rank}":             {CertificateWording: "{award} for {rank}"},
		"certificate_wording_en: must have at most":   {CertificateWordingEN: "1\n2\n3\n4\n5"},
		"certificate_offset_x: must be between":       {CertificateOffsetX: -51},
		"crest_file_id: must be a PNG":                {CrestFileID: o.upload(o.Admin, []byte("<svg/>"))},
		"seal_file_id: cannot be read":                {SealFileID: o.upload(o.Admin, picture[:len(picture)/2])},
		"background_file_id: you have no file":        {BackgroundFileID: o.upload(o.Student(), picture)},
		"certificate_template_id: the department has": {CertificateTemplateID: 1}, // the stock letter
	} {
		coretest.Refused(t, fault.Invalid, o.set(o.Admin, l), words)
	}
	assert.Zero(t, coretest.Must(o.Letterhead.Get(o.Ctx, o.Admin))(t))
}

func TestItsPicturesStayAndTheSealIsTheOfficesOwn(t *testing.T) {
	o := newOffice(t)
	secretary, colleague, student := o.Staff(access.Form), o.Staff(access.Form), o.Student()
	l := letterhead.Letterhead{CrestFileID: o.upload(secretary, testkit.Noise(t, 20, 20)), SealFileID: o.upload(secretary, testkit.Noise(t, 10, 10))}
	require.NoError(t, o.set(secretary, l))
	read := func(as access.Actor, id int64) error {
		return coretest.Err(o.Files.Describe(o.Ctx, as, files.AnyOwner, id))
	}
	require.NoError(t, read(student, l.CrestFileID))
	require.NoError(t, read(colleague, l.SealFileID))
	coretest.Refused(t, fault.Forbidden, read(student, l.SealFileID))
	coretest.Refused(t, fault.Conflict, o.Files.Delete(o.Ctx, secretary, secretary.ID, l.SealFileID), "letterhead")

	sealID := l.SealFileID
	l.SealFileID = 0
	require.NoError(t, o.set(colleague, l), "the crest need not be the colleague's own")
	require.NoError(t, o.Files.Delete(o.Ctx, secretary, secretary.ID, sealID))
	o.RequireSound()
}

func TestADocumentIsPrintedOnIt(t *testing.T) {
	o := newOffice(t)
	coretest.Must(o.Letterhead.Print(o.Ctx, fault.Chinese, "公示", printout.Document{}))(t)
	assert.Nil(t, o.renderer.piece.Letterhead)

	sideways := testkit.OrientedJPEG(t, image.NewGray(image.Rect(0, 0, 40, 20)), 6)
	require.NoError(t, o.set(o.Admin, letterhead.Letterhead{Department: " 电子系 ", Color: "#8c1d2c", CrestFileID: o.upload(o.Admin, sideways)}))
	file := coretest.Must(o.Letterhead.Print(o.Ctx, fault.Chinese, "公示", printout.Document{}))(t)
	assert.Equal(t, "公示.pdf", file.Name)
	assert.Equal(t, []string{"no font has U+E000"}, file.Warnings)
	assert.Equal(t, map[string]string{"Department.Name": "电子系", "Department.Signer": "", "Department.Color": "8C1D2C"}, o.renderer.piece.Values)
	crest, _, err := image.DecodeConfig(bytes.NewReader(o.renderer.piece.Letterhead.Crest))
	require.NoError(t, err)
	assert.Equal(t, 20, crest.Width, "it is turned upright")

	o.renderer.stock = nil
	coretest.Refused(t, fault.Unavailable, coretest.Err(o.Letterhead.Print(o.Ctx, fault.Chinese, "公示", printout.Document{})), "own renderer lacks")
}

func TestEachPictureIsPrintedNoLargerThanItsPlaceNeeds(t *testing.T) {
	o := newOffice(t)
	id := o.upload(o.Admin, testkit.Noise(t, 1200, 600))
	require.NoError(t, o.set(o.Admin, letterhead.Letterhead{CrestFileID: id, SealFileID: id, BackgroundFileID: id}))
	coretest.Must(o.Letterhead.Print(o.Ctx, fault.Chinese, "公示", printout.Document{}))(t)
	head := o.renderer.piece.Letterhead
	for want, encoded := range map[image.Point][]byte{{800, 400}: head.Crest, {500, 250}: head.Seal, {1200, 600}: head.Background} {
		picture, _, err := image.Decode(bytes.NewReader(encoded))
		require.NoError(t, err)
		assert.Equal(t, want, picture.Bounds().Size())
	}
}
