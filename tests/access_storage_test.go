package tests

func init() {
	accessTables["storage"] = func(s *scene) []rule {
		s.ids["batch_id"] = finished(s.owner, J{"kind": "files", "file_ids": []int64{s.owner.Upload("a.txt", "a")}}).Int("id")
		return []rule{
			{route: "GET /v1/users/{user_id}/storage", allowed: "user owner"},
			{route: "DELETE /v1/users/{user_id}/drafts", allowed: "user+form owner"},
			{route: "DELETE /v1/batches/{batch_id}", allowed: "owner"},
		}
	}
}
