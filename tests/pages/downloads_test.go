package pages

import (
	"mime"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func fileNameOf(t *testing.T, download *rig.Page) string {
	t.Helper()
	_, parameters, err := mime.ParseMediaType(download.Is(http.StatusOK).Header.Get("Content-Disposition"))
	require.NoError(t, err)
	return parameters["filename"]
}

func TestDownloadsAreNamedInTheReadersLanguage(t *testing.T) {
	server := start(t)
	winner := server.Student(J{"bank_account": "00975310001"})
	fund := server.Scholarship(server.Form("thanks"), J{"year": "2026", "amount": 100})
	server.Admin.Post(path("users", winner.ID, "scholars"), J{"scholar_id": fund}).Is(http.StatusCreated)
	office := server.Visit(server.Admin)
	office.Open("/payments/preview?year=2026").Form("make").Send().Sees("The run is made")
	batch := server.Admin.Post("/batches", J{"kind": "certificates", "year": "2026"}).Is(http.StatusAccepted).Int("id")
	require.Eventually(t, func() bool { return office.Open(path("downloads", batch)).Status == http.StatusOK }, time.Minute, 20*time.Millisecond)

	for address, names := range map[string][2]string{
		path("downloads", batch) + "?":   {"certificates-2026.pdf", "2026 年度证书.pdf"},
		"/downloads/report?year=2026&":   {"awards-2026.xlsx", "2026 年度汇总表.xlsx"},
		"/donors/reports.zip?year=2026&": {"donor-reports-2026.zip", "2026 年度捐赠报告.zip"},
		"/payments/runs/1/sheet.xlsx?":   {"payment-run-2026-1.xlsx", "2026 年度第 1 批发放表.xlsx"},
		"/payments/runs/1/sheet.pdf?":    {"payment-run-2026-1.pdf", "2026 年度第 1 批发放表.pdf"},
	} {
		assert.Equal(t, names[0], fileNameOf(t, office.Open(address+"lang=en")))
		assert.Equal(t, names[1], fileNameOf(t, office.Open(address+"lang=zh-CN")))
	}
	office.Open("/profile/storage?lang=en").Sees("Certificates of 2026").Lacks("Letters of 2026")
}
