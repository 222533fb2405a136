package browser

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheGuideIsAccessible(t *testing.T) {
	server := start(t)
	sweep(t, server, []visit{{nil, "/help"}, {nil, "/help/setup"}, {server.Student(), "/help/students"}}, "help")

	b := visitor(t, server).open("/help/reviewers")
	assert.True(t, eval[bool](b, "((picture) => (picture.scrollIntoView(), picture.decode().then(() => picture.naturalWidth > 0)))(document.querySelector('article img'))"))
}
