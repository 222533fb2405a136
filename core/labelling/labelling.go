// Package labelling collects and annotates pictures, as two kinds of paid task.
//
// Package tasks does the places, deadlines and money; an assignment is a piece
// of its work. This package keeps the pictures, hands them out so that no two
// workers hold the same one, checks what comes back, and exports the result.
package labelling

import (
	"laurel/core/access"
	"laurel/core/addon"
	"laurel/core/fault"
	"laurel/core/internal/keyed"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/core/tasks"
	"laurel/ports"
)

// The actions on pictures and commits.
const (
	AddPictures    access.Action = "pictures.create"
	ReadPictures   access.Action = "pictures.read"
	DeletePictures access.Action = "pictures.delete"
	ListCommits    access.Action = "commits.list"
	Export         access.Action = "datasets.read"
)

// The relations that the policy speaks of, besides tasks.Manager.
const (
	worker   access.Relation = "worker"
	gatherer access.Relation = "gatherer"
	preview  access.Relation = "preview"
)

var (
	errPoolEmpty   = fault.Define(2401, fault.Conflict, "No pictures are free", "没有可领取的图片")
	errPictureBusy = fault.Define(2402, fault.Conflict, "The picture is in use", "图片正在使用中")
	errNoRoom      = fault.Define(2403, fault.Conflict, "There is no room for more pictures", "图片数量已达上限")
)

// Service manages pictures, assignments and commits.
type Service struct {
	env      *module.Env
	tasks    *tasks.Service
	images   ports.Images
	maxBytes int64
	// uploading takes one upload of a user at a time, since a picture is held in memory.
	uploading keyed.Locks[int64]
}

// New returns the service, which takes uploads of up to maxBytes.
func New(env *module.Env, jobs *tasks.Service, images ports.Images, maxBytes int64) *Service {
	env.DB.Declare(pictures, commits)
	env.AddInvariant(stocksMatchPictures)
	jobs.OnRelease(release)
	s := &Service{env: env, tasks: jobs, images: images, maxBytes: maxBytes}
	jobs.AfterDelete(s.dropPictures)
	if !env.Off.Has(addon.Labelling) {
		env.Schedule(module.Chore{Name: "pictures of deleted tasks", Every: records.Day, Do: s.dropLeftovers})
	}
	env.DB.Migrate(2, nameUploaders)
	return s
}

// pictureTask returns a task, unless it is an errand.
func (s *Service) pictureTask(tx *records.Tx, actor access.Actor, id int64) (tasks.Task, error) {
	t, err := s.tasks.Glance(tx, actor, id)
	if err == nil && t.Kind == tasks.Errand {
		err = tasks.ErrWrongKind.Because("An errand has no pictures.", "errand 类任务没有图片。")
	}
	return t, err
}

func manages(t tasks.Task) access.Relation { return tasks.Manager.If(t.Managed) }
