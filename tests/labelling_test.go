package tests

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

// handIn commits an assignment, with the same labels on each of its pictures.
func handIn(worker *rig.Client, assignment *rig.Response, tags ...J) *rig.Response {
	var result []J
	for _, id := range assignment.Ints("picture_ids", "") {
		result = append(result, J{"picture_id": id, "tags": tags})
	}
	return worker.Post("/commits", J{"assignment_id": assignment.Int("id"), "result": result})
}

func label(name string, position ...[]float64) J { return J{"name": name, "position": position} }

func TestABatchFromPoolToPayment(t *testing.T) {
	s := start(t)
	lab, worker, slow := funded(s, 300), s.Student(), s.Student()
	lab.Post("/tasks", taskWith(J{"kind": "annotation"})).Is(400).Blames("formater")
	lab.Post("/tasks", taskWith(annotation, J{"formater": J{"tags": []J{{"name": "a"}, {"name": "a", "description": "again"}}}})).
		Is(400).Blames("formater.tags.0.description", "formater.tags.1.name")
	id := newTask(lab, annotation, pays100)
	task, ids := path("tasks", id), addPictures(lab, id, 3)
	progress := func() int64 { return lab.Get(task).Int("progress") }

	lab.Post(task+"/assignments", nil).Is(403)
	worker.Post(task+"/participants", nil).Is(409)
	expiring := slow.Post(task+"/assignments", nil).Is(201)
	require.Equal(t, ids[:2], expiring.Ints("picture_ids", ""))
	require.Equal(t, expiring.ID(), slow.Post(task+"/assignments", nil).ID())
	lab.Delete(path("pictures", ids[0])).Is(409)
	s.Clock.Advance(241 * time.Minute)
	handIn(slow, expiring).Is(409).Says("ran out of time")

	batch := worker.Post(task+"/assignments", nil).Is(201)
	require.Equal(t, ids[:2], batch.Ints("picture_ids", ""))
	slow.Get(path("pictures", ids[0])).Is(403)
	worker.Post("/commits", J{"assignment_id": batch.ID(), "result": []J{{"picture_id": ids[2]}, {"picture_id": ids[0], "tags": []J{
		label("capacitor", []float64{0, 0}, []float64{1, 1}),
		label("resistor", []float64{0, 0}, []float64{40.5, 30}),
		label("resistor", []float64{9, 9}, []float64{1, 1}),
		label("pad", []float64{1, 2, 3}),
		{"name": "resistor", "position": [][]int{{0, 0}, {40, 30}}, "attributes": []J{{"name": "state", "values": []string{"wet"}}, {"name": "colour"}}},
	}}}}).Is(400).Blames("result.0.picture_id", "result", "result.1.tags.0.name", "result.1.tags.1.position", "result.1.tags.2.position",
		"result.1.tags.3.position", "result.1.tags.4.attributes.0.values", "result.1.tags.4.attributes.1.name")

	rejected := path("commits", handIn(worker, batch).ID())
	handIn(worker, batch).Is(409)
	s.Clock.Advance(24 * time.Hour)
	require.Equal(t, "rejected", lab.Put(rejected, J{"accepted": false, "comment": "漏标了"}).Is(200).String("state"))
	lab.Put(rejected, accepted).Is(409)

	batch = worker.Post(task+"/assignments", nil).Is(201)
	require.Equal(t, ids[:2], batch.Ints("picture_ids", ""))
	commit := path("commits", handIn(worker, batch, label("resistor", []float64{0, 0}, []float64{40, 30})).ID())
	require.EqualValues(t, 0, progress())
	require.Equal(t, map[int]int{200: 8}, rig.Together(8, func(int) *rig.Response { return lab.Put(commit, accepted) }))
	require.Equal(t, []int64{66, 100}, []int64{progress(), balanceOf(worker)})

	last := slow.Post(task+"/assignments", nil).Is(201)
	worker.Post(task+"/assignments", nil).Is(409).Says("No pictures are free")
	lab.Put(path("commits", handIn(slow, last).ID()), accepted).Is(200)
	require.EqualValues(t, 100, progress())
	require.Equal(t, []string{"rejected", "accepted"}, lab.Get(fmt.Sprint("/commits?task_id=", id, "&user_id=", worker.ID)).Strings("", "state"))
	require.Equal(t, 0, slow.Get(fmt.Sprint("/commits?user_id=", worker.ID)).Len())
	lab.Put(task, J{"status": "finished"}).Is(200)
	require.EqualValues(t, 100, balanceOf(lab))
}

func TestTwentyWorkersNeverHoldTheSamePicture(t *testing.T) {
	s := start(t)
	task := newTask(s.Admin, annotation, J{"participant_number_limit": 100})
	ids := addPictures(s.Admin, task, 31)
	workers, held := make([]*rig.Client, 20), make([][]int64, 20)
	for i := range workers {
		workers[i] = s.Student()
	}
	require.Equal(t, map[int]int{201: 16, 409: 4}, rig.Together(20, func(i int) *rig.Response {
		response := workers[i].Post(path("tasks", task, "assignments"), nil)
		if response.Status == 201 {
			held[i] = response.Ints("picture_ids", "")
		}
		return response
	}))
	require.ElementsMatch(t, ids, slices.Concat(held...))
}

func TestGatheringPictures(t *testing.T) {
	s := start(t)
	lab, worker, rival := funded(s, 400), s.Student(), s.Student()
	id := newTask(lab, pays100, J{"kind": "collection", "batch_size": 2, "participant_number_limit": 4})
	task := path("tasks", id)
	upload := func(c *rig.Client, n int) *rig.Response {
		return c.Post(task+"/pictures", rig.File{Name: "mine.png", Content: rig.Drawing(n)})
	}
	upload(worker, 1).Is(403).Says("assignment")
	assignment := path("assignments", worker.Post(task+"/assignments", nil).ID())
	handIn(worker, worker.Get(assignment)).Is(400).Blames("result")
	kept, dropped := upload(worker, 1).ID(), upload(worker, 2).ID()
	upload(worker, 3).Is(409).Says("full")
	worker.Delete(path("pictures", dropped)).Is(204)
	upload(worker, 3).Is(201)

	rivals := path("assignments", rival.Post(task+"/assignments", nil).ID())
	unpaid := upload(rival, 4).ID()
	rival.Get(path("pictures", kept)).Is(403)
	require.Equal(t, []int64{unpaid}, rival.Get(task+"/pictures").Ints("", "id"))
	lab.Put(path("commits", handIn(rival, rival.Get(rivals)).ID()), J{"accepted": false}).Is(200)
	lab.Get(path("pictures", unpaid)).Is(404)

	commit := handIn(worker, worker.Get(assignment)).ID()
	worker.Delete(path("pictures", kept)).Is(409)
	require.EqualValues(t, 0, lab.Get(task).Int("size"))
	lab.Put(path("commits", commit), accepted).Is(200)
	require.Subset(t, lab.Get(task).Object(""), J{"size": 2.0, "progress": 25.0})
	require.Equal(t, rig.Drawing(1), lab.Get(task + "/dataset").Unzip()[fmt.Sprintf("images/%06d.png", kept)])
	require.EqualValues(t, 100, balanceOf(worker))
}

func TestEachExportUsesItsOwnCoordinates(t *testing.T) {
	s := start(t)
	worker, id := s.Student(), newTask(s.Admin, annotation, J{"batch_size": 1})
	task := path("tasks", id)
	sideways := testkit.OrientedJPEG(t, image.NewGray(image.Rect(0, 0, 80, 40)), 6)
	uploaded := s.Admin.Post(task+"/pictures", rig.File{Name: "手机.jpeg", Content: sideways})
	require.Subset(t, uploaded.Object("pictures.0"), J{"width": 40.0, "height": 80.0})
	require.Equal(t, sideways, s.Admin.Get(path("pictures", uploaded.ID())+"?size=original").Body)
	addPictures(s.Admin, id, 1) // never labelled, so never exported

	box := label("resistor", []float64{10, 20.5}, []float64{40, 70})
	box["attributes"] = []J{{"name": "state", "values": []string{"sound", "burnt"}}, {"name": "marking", "values": []string{" 007 <&> "}}}
	commit := handIn(worker, worker.Post(task+"/assignments", nil), box, label("pad", []float64{0, 0}, []float64{40, 80}), label("pad", []float64{5.5, 6}))
	s.Admin.Put(path("commits", commit.ID()), accepted).Is(200)
	s.Admin.Get(task + "/dataset?format=yolo").Is(400).Blames("format")

	coco := s.Admin.Get(task + "/dataset?format=coco").Unzip()
	require.Len(t, coco, 2)
	upright, _, err := image.DecodeConfig(bytes.NewReader(coco["images/000001.jpg"]))
	require.NoError(t, err)
	require.Equal(t, image.Pt(40, 80), image.Pt(upright.Width, upright.Height), "whether or not the reader honours EXIF")
	var document map[string]json.RawMessage
	require.NoError(t, json.Unmarshal(coco["annotations.json"], &document))
	require.JSONEq(t, `[{"id":1,"file_name":"000001.jpg","width":40,"height":80,"original_name":"手机.jpeg"}]`, string(document["images"]))
	require.JSONEq(t, `[
		{"id":1,"name":"resistor","supercategory":"","description":"its body","skeleton":[]},
		{"id":2,"name":"pad","supercategory":"","description":"their centres","keypoints":["p1","p2"],"skeleton":[]}]`, string(document["categories"]))
	require.JSONEq(t, `[
		{"id":1,"image_id":1,"category_id":1,"bbox":[10,20.5,30,49.5],"area":1485,"iscrowd":0,"segmentation":[[10,20.5,40,20.5,40,70,10,70]],
		 "keypoints":[],"num_keypoints":0,
		 "attributes":{"state":["sound","burnt"],"marking":[" 007 <&> "]}},
		{"id":2,"image_id":1,"category_id":2,"bbox":[0,0,40,80],"area":3200,"iscrowd":0,"segmentation":[[0,0,40,0,40,80,0,80]],
		 "keypoints":[0,0,2,40,80,2],"num_keypoints":2},
		{"id":3,"image_id":1,"category_id":2,"bbox":[5.5,6,0,0],"area":0,"iscrowd":0,"segmentation":[[5.5,6,5.5,6,5.5,6,5.5,6]],
		 "keypoints":[5.5,6,2,0,0,0],"num_keypoints":1}]`,
		string(document["annotations"]))

	voc := s.Admin.Get(task + "/dataset?format=voc").Unzip()
	require.Equal(t, coco["images/000001.jpg"], voc["JPEGImages/000001.jpg"])
	require.Equal(t, "000001\n", string(voc["ImageSets/Main/trainval.txt"]))
	require.Contains(t, string(voc["Annotations/000001.xml"]), "<value> 007 &lt;&amp;&gt; </value>")
	compact := strings.Join(strings.Fields(string(voc["Annotations/000001.xml"])), "")
	for _, want := range []string{
		"<width>40</width><height>80</height>",
		"<xmin>11</xmin><ymin>21</ymin><xmax>40</xmax><ymax>70</ymax>",
		"<point><x>1</x><y>1</y></point><point><x>40</x><y>80</y></point>",
		"<xmin>6</xmin><ymin>7</ymin><xmax>6</xmax><ymax>7</ymax>",
	} {
		require.Contains(t, compact, want)
	}
}
