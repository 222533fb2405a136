package rig

import (
	"fmt"
	"maps"
	"net/http"
	"time"
)

func merged(base J, changes []J) J {
	for _, change := range changes {
		maps.Copy(base, change)
	}
	return base
}

// SignIn returns a client with a new session.
func (s *Server) SignIn(studentID, password string) *Client {
	s.t.Helper()
	session := s.Anonymous.Post("/sessions", J{"student_id": studentID, "password": password}).Is(http.StatusCreated)
	return &Client{t: s.t, url: s.URL, ID: session.Int("user_id"), StudentID: studentID, Token: session.String("token")}
}

// NewUser returns the attributes of an undergraduate of 2016, with changes.
func (s *Site) NewUser(changes ...J) J {
	n := s.serial.Add(1)
	return merged(J{"name": fmt.Sprint("学生", n), "student_id": fmt.Sprint(2016000000 + n), "group": "2016", "type": "undergraduate"}, changes)
}

// User creates a user who has no password, and returns their id.
func (s *Server) User(changes ...J) int64 {
	s.t.Helper()
	return s.Admin.Post("/users", s.NewUser(changes...)).ID()
}

// Student creates a user and signs them in.
func (s *Server) Student(changes ...J) *Client {
	s.t.Helper()
	created := s.Admin.Post("/users", s.NewUser(append(changes, J{"password": Password})...)).Is(http.StatusCreated)
	return s.SignIn(created.String("student_id"), Password)
}

// Staff creates a user who holds login and the permissions, and signs them in.
func (s *Server) Staff(permissions ...string) *Client {
	s.t.Helper()
	return s.Student(J{"type": "staff", "group": nil, "permissions": append([]string{"login"}, permissions...)})
}

// Counselor creates "Counselor Qin", who counsels the classes, and signs them in.
func (s *Server) Counselor(classes ...string) *Client {
	s.t.Helper()
	return s.Student(J{"name": "Counselor Qin", "type": "staff", "group": nil, "counsels": classes})
}

// Form is a form that a test made.
type Form struct {
	ID int64
	// Fields holds the ids of its fields, as keys of fill_content.
	Fields []string
}

// Answers pairs values with the form's fields in order, passing over nils.
func (f Form) Answers(values ...any) J {
	answers := J{}
	for i, value := range values {
		if value != nil {
			answers[f.Fields[i]] = value
		}
	}
	return answers
}

// FormOf reads a response that holds a form.
func FormOf(r *Response) Form {
	r.t.Helper()
	form := Form{ID: r.Int("id")}
	for _, id := range r.Ints("fields", "id") {
		form.Fields = append(form.Fields, fmt.Sprint(id))
	}
	return form
}

// Form creates a form of a type. Without fields it gets one, of several lines.
func (s *Server) Form(formType string, fields ...J) Form {
	s.t.Helper()
	if len(fields) == 0 {
		fields = []J{{"type": 6, "required": true, "key": "body", "description": "正文"}}
	}
	return FormOf(s.Admin.Post("/forms", J{"type": formType, "name": "表单", "fields": fields}).Is(http.StatusCreated))
}

// Seats is the quota of a cohort of undergraduates.
func Seats(group string, quota int) J {
	return J{"group": group, "type": "undergraduate", "quota": quota}
}

// Honor creates an honor that is open for another day, with five seats for 2016.
func (s *Server) Honor(form Form, changes ...J) int64 {
	s.t.Helper()
	now := s.Clock.Now()
	return s.Admin.Post("/honors", merged(J{
		"name": "学业优秀奖", "year": "2017", "form_id": form.ID, "group_quota": []J{Seats("2016", 5)},
		"start_time": now.Add(-time.Hour).Unix(), "end_time": now.Add(24 * time.Hour).Unix(),
	}, changes)).ID()
}

// Scholarship creates a scholarship.
func (s *Server) Scholarship(form Form, changes ...J) int64 {
	s.t.Helper()
	return s.Admin.Post("/scholars", merged(J{"name": "国家奖学金", "year": "2017", "form_id": form.ID}, changes)).ID()
}

// Apply applies for an honor with answers to its form's fields, in order.
func (c *Client) Apply(honor int64, form Form, answers ...any) *Response {
	c.t.Helper()
	return c.Post("/users/me/honors", J{"honor_id": honor, "fill_content": form.Answers(answers...)})
}

// Upload stores a file of the user's and returns its id.
func (c *Client) Upload(name, content string) int64 {
	c.t.Helper()
	return c.Post("/users/me/files", File{Name: name, Content: []byte(content)}).ID()
}
