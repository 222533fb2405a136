package tests

func init() {
	accessTables["graduation"] = func(*scene) []rule {
		return []rule{
			{route: "POST /v1/cohorts/graduation", allowed: "user", body: J{"group": "1999", "type": "graduate", "exit_time": "2003-07-01"}},
			{route: "DELETE /v1/cohorts/graduation", allowed: "user"},
		}
	}
}
