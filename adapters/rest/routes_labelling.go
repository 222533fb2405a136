package rest

import (
	"fmt"
	"net/http"

	"laurel/adapters/internal/httpx"
	"laurel/core"
	"laurel/core/addon"
	"laurel/core/content"
	"laurel/core/fault"
	"laurel/core/labelling"
	"laurel/core/listing"
	"laurel/core/tasks"
)

func picturePath(id int64) string { return fmt.Sprintf("/v1/pictures/%d", id) }

func labellingModule(s *core.Services) module {
	service, taskID := s.Labelling, func(c *call) int64 { return c.id("task_id") }
	return module{name: "Picture labelling", addon: addon.Labelling, routes: []*route{
		list(taskPath+"/pictures", labelling.ReadPictures, "List a task's pictures", labelling.PictureList,
			func(c *call, q listing.Query) (listing.Page[labelling.Picture], error) {
				return service.Pictures(c.ctx, c.actor, taskID(c), q)
			}).refusing(http.StatusConflict),
		locating(upload(http.MethodPost, taskPath+"/pictures", labelling.AddPictures, "Add a picture, or a ZIP of them", nil,
			func(c *call, file httpx.Upload) (intake, error) {
				taken, err := service.Add(c.ctx, c.actor, taskID(c), file.Name, file)
				return intakeIn(httpx.Language(c.r), taskID(c), taken), err
			}), intake.location,
		).answering(http.StatusCreated),
		streamed(taskPath+"/pictures.zip", labelling.ReadPictures, "Download many pictures at once",
			func(c *call) (content.Stream, error) {
				ids, err := readIDList("picture_ids", c.parameter("picture_ids"))
				if err != nil {
					return content.Stream{}, err
				}
				return service.Archive(c.ctx, c.actor, taskID(c), ids)
			},
		).taking("picture_ids", listing.Text, "Separated by commas; all unless given."),
		download("/v1/pictures/{picture_id}", labelling.ReadPictures, "Get a picture, upright", photoTypes,
			func(c *call) (content.Download, error) {
				return service.Open(c.ctx, c.actor, c.id("picture_id"), labelling.Size(c.parameter("size")))
			},
		).taking("size", listing.Text, "full, thumbnail, or original for the file as it was uploaded."),
		remove("/v1/pictures/{picture_id}", labelling.DeletePictures, "Delete a picture that nobody holds or was paid for",
			func(c *call) error { return service.Delete(c.ctx, c.actor, c.id("picture_id")) }),

		locating(act(http.MethodPost, taskPath+"/assignments", tasks.TakeWork, "Take a batch, or get the one that you hold",
			func(c *call) (labelling.Assignment, error) { return service.Assign(c.ctx, c.actor, taskID(c)) }),
			func(a labelling.Assignment) string { return fmt.Sprintf("/v1/assignments/%d", a.ID) },
		).answering(http.StatusCreated),
		get("/v1/assignments/{assignment_id}", tasks.ReadWork, "Get an assignment",
			func(c *call) (labelling.Assignment, error) {
				return service.Assignment(c.ctx, c.actor, c.id("assignment_id"))
			}).refusing(http.StatusConflict),

		list("/v1/commits", labelling.ListCommits, "List your commits, and those to the tasks that you manage", labelling.CommitList,
			func(c *call, q listing.Query) (listing.Page[labelling.Commit], error) {
				return service.Commits(c.ctx, c.actor, q)
			}),
		create("/v1/commits", tasks.DoWork, "Hand a batch in",
			func(commit labelling.Commit) string { return fmt.Sprintf("/v1/commits/%d", commit.ID) },
			func(c *call, in labelling.NewCommit) (labelling.Commit, error) {
				return service.HandIn(c.ctx, c.actor, in)
			}),
		get("/v1/commits/{commit_id}", tasks.ReadWork, "Get a commit",
			func(c *call) (labelling.Commit, error) { return service.Commit(c.ctx, c.actor, c.id("commit_id")) }),
		send(http.MethodPut, "/v1/commits/{commit_id}", tasks.JudgeWork, "Accept a commit and pay, or return its pictures to the pool",
			func(c *call, in tasks.Verdict) (labelling.Commit, error) {
				return service.Review(c.ctx, c.actor, c.id("commit_id"), in)
			}),
		streamed(taskPath+"/dataset", labelling.Export, "Download the accepted pictures and labels",
			func(c *call) (content.Stream, error) {
				return service.Dataset(c.ctx, c.actor, taskID(c), labelling.Format(c.parameter("format")))
			},
		).taking("format", listing.Text, "coco, or voc for Pascal VOC."),
	}}
}

// intake is a labelling.Intake in the client's language.
type intake struct {
	ID         int64                 `json:"id,omitempty" doc:"The picture, if the upload came to just one."`
	TaskID     int64                 `json:"task_id"`
	Pictures   []labelling.Picture   `json:"pictures" doc:"Those that were added."`
	Duplicates []labelling.Duplicate `json:"duplicates,omitempty" doc:"Files that the task had already."`
	Refused    []refusedFile         `json:"refused,omitempty" doc:"Entries of a ZIP that were passed over."`
}

type refusedFile struct {
	Name    string `json:"name" example:"notes.txt"`
	Message string `json:"message" example:"It is not a whole JPEG, PNG or WebP picture."`
}

func intakeIn(language fault.Language, taskID int64, taken labelling.Intake) intake {
	shown := intake{TaskID: taskID, Pictures: append([]labelling.Picture{}, taken.Added...), Duplicates: taken.Duplicates}
	for _, refusal := range taken.Refused {
		shown.Refused = append(shown.Refused, refusedFile{Name: refusal.Name, Message: refusal.Reason.In(language)})
	}
	switch {
	case len(taken.Added)+len(taken.Duplicates) != 1:
	case len(taken.Added) == 1:
		shown.ID = taken.Added[0].ID
	default:
		shown.ID = taken.Duplicates[0].PictureID
	}
	return shown
}

func (i intake) location() string {
	if i.ID != 0 {
		return picturePath(i.ID)
	}
	return fmt.Sprintf("/v1/tasks/%d/pictures", i.TaskID)
}
