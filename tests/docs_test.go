package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

func TestTheCommandsInTheAPIGuideWork(t *testing.T) {
	testkit.Need(t, "bash", "curl", "jq", "pdftotext")
	s := start(t)
	s.Admin.Put("/users/me/password", J{"old_password": rig.Password, "new_password": "choose your own"}).Is(204)
	script := "set -euo pipefail\n"
	for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(projectFile(t, "docs/api.md"), -1) {
		script += block[1]
	}

	shell := exec.CommandContext(t.Context(), "bash", "-c", script+"pdftotext letter.pdf -")
	shell.Dir, shell.Env = t.TempDir(), append(os.Environ(), "API="+s.URL+"/v1", "no_proxy=*")
	output, err := shell.CombinedOutput()
	require.NoError(t, err, string(output))
	require.Contains(t, string(output), `"state":"success"`)
	_, printed, _ := strings.Cut(string(output), "我会继续做收音机")
	require.Contains(t, strings.Join(strings.Fields(printed), ""), "我会继续做收音机", "once in the fill, and again in the PDF")
}

func TestTheTemplateInTheLettersManualPrints(t *testing.T) {
	testkit.Need(t, "xelatex", "pdftotext")
	s := start(t, "LAUREL_RENDERER=latex")
	source := regexp.MustCompile("(?s)```latex\n(.*?)```").FindStringSubmatch(projectFile(t, "docs/letters.md"))[1]
	crest := s.Admin.Post("/users/me/files", rig.File{Name: "crest.png", Content: rig.Drawing(1)}).ID()
	template := s.Admin.Post("/templates", J{"name": "own", "source": source, "assets": []J{{"file_id": crest}}}).ID()
	require.Contains(t, testkit.TextOf(t, s.Admin.Get(path("templates", template, "preview.pdf")).Is(200).Body), "尊敬的示例基金会：感谢您的资助")
}

func TestLinksInTheManualsLeadSomewhere(t *testing.T) {
	pages, err := filepath.Glob("../docs/*.md")
	require.NoError(t, err)
	link, unspoken, checked := regexp.MustCompile(`(?:\]\(|src=")([^)"#:]*)(?:#([^)]+))?[)"]`), regexp.MustCompile(`[^a-z0-9 #\n-]`), 0
	for _, page := range append(pages, "../README.md", "../README.zh-CN.md", "../guide/README.md") {
		for _, match := range link.FindAllStringSubmatch(projectFile(t, page[len("../"):]), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			content, err := os.ReadFile(target)
			if checked++; assert.NoError(t, err, page) && match[2] != "" {
				headings := strings.ReplaceAll(unspoken.ReplaceAllString(strings.ToLower(string(content)), ""), " ", "-")
				assert.Regexp(t, "(?m)^#+-"+match[2]+"$", headings, "%s links to %s", page, match[0])
			}
		}
	}
	require.Greater(t, checked, 30)
}
