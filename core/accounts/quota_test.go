package accounts_test

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/adapters/imaging"
	"laurel/core"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/internal/coretest"
	"laurel/core/labels"
	"laurel/core/letters"
	"laurel/core/organizations"
	"laurel/core/request"
	"laurel/core/tasks"
)

const testQuota = 1 << 20

func withQuota(t *testing.T) *coretest.Department {
	t.Parallel()
	return coretest.New(t, func(p *core.Ports, o *core.Options) { p.Images, o.UserQuotaBytes = imaging.New(), testQuota })
}

func uploadOf(d *coretest.Department, as access.Actor, size int) (int64, error) {
	file, err := d.Files.Upload(d.Ctx, as, as.ID, "a.bin", bytes.NewReader(make([]byte, size)))
	return file.ID, err
}

func storageOf(t *testing.T, d *coretest.Department, user access.Actor) accounts.Storage {
	return coretest.Must(d.Accounts.Storage(d.Ctx, user, user.ID))(t)
}

// noisePNG is a picture of about 160 KB, and another one for each n.
func noisePNG(t *testing.T, n int) io.Reader {
	picture, encoded := image.NewGray(image.Rect(0, 0, 400, 400)), new(bytes.Buffer)
	coretest.Must(rand.NewChaCha8([32]byte{byte(n)}).Read(picture.Pix))(t)
	require.NoError(t, png.Encode(encoded, picture))
	return encoded
}

func blobCount(t *testing.T, d *coretest.Department) (count int) {
	for _, err := range d.Ports.Blobs.All(d.Ctx) {
		require.NoError(t, err)
		count++
	}
	return count
}

// keeper is one way to make Laurel keep things: add is called until it is refused.
type keeper struct {
	add  func(n int) error
	free func() error
}

var keepers = map[string]func(t *testing.T, d *coretest.Department, me access.Actor) keeper{
	"files": func(_ *testing.T, d *coretest.Department, me access.Actor) keeper {
		return keeper{
			add:  func(int) error { return coretest.Err(uploadOf(d, me, 300_000)) },
			free: func() error { return d.Files.Delete(d.Ctx, me, me.ID, 1) },
		}
	},
	"fills": func(_ *testing.T, d *coretest.Department, me access.Actor) keeper {
		form := d.Form(forms.Apply)
		input := forms.NewFill{FormID: form.ID, Answers: coretest.Answers(form, strings.Repeat("a", 90_000))}
		return keeper{
			add:  func(int) error { return coretest.Err(d.Forms.CreateFill(d.Ctx, me, me.ID, input)) },
			free: func() error { return d.Forms.DeleteFill(d.Ctx, me, me.ID, 1) },
		}
	},
	"drafts": func(_ *testing.T, d *coretest.Department, me access.Actor) keeper {
		return keeper{
			add:  func(n int) error { return d.Forms.KeepDraft(d.Ctx, me, fmt.Sprint(n), strings.Repeat("a", 300_000)) },
			free: func() error { return d.Forms.DeleteDrafts(d.Ctx, me, me.ID) },
		}
	},
	"batches": func(t *testing.T, d *coretest.Department, me access.Actor) keeper {
		order := letters.Order{Kind: letters.Files, FileIDs: []int64{coretest.Must(uploadOf(d, me, 200_000))(t)}}
		d.StartChores()
		return keeper{
			add: func(int) error {
				b, err := d.Letters.OrderBatch(d.Ctx, me, order)
				for err == nil && b.State != letters.Done {
					require.NotEqual(t, letters.Failed, b.State)
					time.Sleep(5 * time.Millisecond)
					b, err = d.Letters.Batch(d.Ctx, me, b.ID)
				}
				return err
			},
			free: func() error { return d.Letters.DeleteBatch(d.Ctx, me, 1) },
		}
	},
	"pictures": func(t *testing.T, d *coretest.Department, me access.Actor) keeper {
		input := tasks.TaskInput{Kind: tasks.Annotation, Title: "a", Places: 1, Formater: labels.Scheme{Tags: []labels.Tag{{Name: "a", Description: "a"}}}}
		post := func() int64 { return coretest.Must(d.Tasks.Post(d.Ctx, me, input))(t).ID }
		ids := []int64{post(), post()}
		return keeper{
			add: func(n int) error {
				return coretest.Err(d.Labelling.Add(d.Ctx, me, ids[min(n, 1)], "a.png", noisePNG(t, n)))
			},
			free: func() error { return d.Tasks.Delete(d.Ctx, me, ids[0]) },
		}
	},
	"photos": func(t *testing.T, d *coretest.Department, me access.Actor) keeper {
		require.NoError(t, d.Accounts.SetPhoto(d.Ctx, me, me.ID, noisePNG(t, 0)))
		return keeper{
			add: func(n int) error {
				club := coretest.Must(d.Organizations.Create(d.Ctx, me, organizations.OrganizationInput{Name: fmt.Sprint(n)}))(t)
				return d.Organizations.SetPhoto(d.Ctx, me, club.ID, noisePNG(t, n))
			},
			free: func() error { return d.Accounts.DeletePhoto(d.Ctx, me, me.ID) },
		}
	},
	"tasks": func(_ *testing.T, d *coretest.Department, me access.Actor) keeper {
		input := tasks.TaskInput{Title: "a", Places: 1, Description: strings.Repeat("长", 10_000)}
		return keeper{
			add:  func(int) error { return coretest.Err(d.Tasks.Post(d.Ctx, me, input)) },
			free: func() error { return d.Tasks.Delete(d.Ctx, me, 1) },
		}
	},
}

func TestEachKindFillsTheQuotaAndDeletingFreesIt(t *testing.T) {
	for kind, setUp := range keepers {
		t.Run(kind, func(t *testing.T) {
			d := withQuota(t)
			me := d.Student()
			k, n := setUp(t, d, me), 0
			for ; k.add(n) == nil; n++ {
				require.Less(t, n, 50)
			}
			blobs := blobCount(t, d)
			coretest.Refused(t, fault.TooLarge, k.add(n+1), "MiB of "+kind+" (delete")
			require.Equal(t, blobs, blobCount(t, d), "what is refused leaves nothing behind")
			require.InDelta(t, testQuota*0.85, storageOf(t, d, me).Used, testQuota*0.15)
			require.NoError(t, k.free())
			require.NoError(t, k.add(n+2))
			d.RequireSound()
		})
	}
}

func TestEditsOfAProfileAreBoundedToo(t *testing.T) {
	d := withQuota(t)
	me := d.Student()
	var err error
	for n := 0; err == nil && n < 50; n++ {
		_, err = d.Accounts.UpdateUser(d.Ctx, me, me.ID, func(u *accounts.UserInput) { u.Bio = fmt.Sprint(n, strings.Repeat("长", 9000)) })
	}
	coretest.Refused(t, fault.TooLarge, err, "history")
}

func TestOnlyTheOfficeRaisesAQuotaAndHasNone(t *testing.T) {
	d := withQuota(t)
	me, office := d.Student(), d.Staff(access.User)
	set := func(as access.Actor, mib *int64) error {
		return coretest.Err(d.Accounts.UpdateUser(d.Ctx, as, me.ID, func(u *accounts.UserInput) { u.QuotaMiB = mib }))
	}
	coretest.Refused(t, fault.TooLarge, coretest.Err(uploadOf(d, me, 2*testQuota)), "quota of 1 MiB", "office")
	coretest.Blames(t, fault.Forbidden, set(me, new(int64(3))), "quota_mib")
	coretest.Blames(t, fault.Invalid, set(office, new(int64(-1))), "quota_mib")
	require.NoError(t, set(office, new(int64(3))))
	coretest.Must(uploadOf(d, me, 2*testQuota))(t)
	require.EqualValues(t, 3<<20, storageOf(t, d, me).Quota)
	require.NoError(t, set(office, nil))
	coretest.Refused(t, fault.TooLarge, coretest.Err(uploadOf(d, me, 1)))

	coretest.Must(uploadOf(d, office, 2*testQuota))(t)
	require.Zero(t, storageOf(t, d, office).Quota)
}

func TestBatchesThatFitOnlyAloneDoNotPassTheQuota(t *testing.T) {
	d := withQuota(t)
	me := d.Student()
	order := letters.Order{Kind: letters.Files, FileIDs: []int64{coretest.Must(uploadOf(d, me, 400_000))(t)}}
	coretest.Must(d.Letters.OrderBatch(d.Ctx, me, order))(t)
	second := coretest.Must(d.Letters.OrderBatch(d.Ctx, me, order))(t)
	d.StartChores()
	for second.State != letters.Done && second.State != letters.Failed {
		time.Sleep(5 * time.Millisecond)
		second = coretest.Must(d.Letters.Batch(d.Ctx, me, second.ID))(t)
	}
	require.Contains(t, second.Error, "quota has no room")
	require.Equal(t, 2, blobCount(t, d))
}

func TestARepeatedUploadKeepsNoSecondCopy(t *testing.T) {
	d := withQuota(t)
	me := d.Student()
	for range 3 {
		ctx := request.With(d.Ctx, request.Terms{Once: &request.Once{Key: "k", Fingerprint: func() string { return "same" }}})
		coretest.Must(d.Files.Upload(ctx, me, me.ID, "a.txt", strings.NewReader("a")))(t)
	}
	require.Equal(t, 1, blobCount(t, d))
}
