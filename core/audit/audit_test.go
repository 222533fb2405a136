package audit_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/accounts"
	"laurel/core/audit"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/ports"
)

// counseling gives a user one list of classes after another, and returns the lists.
func counseling(t *testing.T, d *coretest.Department, id int64) (lists [][]string) {
	var classes []string
	for n := range 40 {
		classes = append(classes, fmt.Sprintf("虚构%02d班", 2*n))
	}
	for _, next := range [][]string{classes, append(slices.Clone(classes), "虚构99班"), classes, classes[1:], {"虚构班"}, classes[2:], slices.Delete(slices.Clone(classes), 5, 6)} {
		u := coretest.Must(d.Accounts.UpdateUser(d.Ctx, d.Admin, id, func(u *accounts.UserInput) { u.Counsels = next }))(t)
		lists = append(lists, u.Counsels)
	}
	return lists
}

func requireLists(t *testing.T, d *coretest.Department, id int64, lists [][]string) []audit.Entry {
	t.Helper()
	q := listing.Query{Sort: []string{"id"}}.Where("resource", "users").Where("resource_id", fmt.Sprint(id)).Where("action", "update")
	entries := coretest.Must(d.Audit.List(d.Ctx, d.Admin, q))(t).Items
	require.Len(t, entries, len(lists))
	for i, e := range entries[1:] {
		var before, after struct{ Counsels []string }
		require.NoError(t, json.Unmarshal(e.Before, &before))
		require.NoError(t, json.Unmarshal(e.After, &after))
		require.Equal(t, lists[i], before.Counsels)
		require.Equal(t, lists[i+1], after.Counsels)
		require.Equal(t, e, coretest.Must(d.Audit.Get(d.Ctx, d.Admin, e.ID))(t))
	}
	return entries
}

func TestTheTrailStoresTheChangeOfAnArrayAndShowsItWhole(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	id := d.Staff().ID
	lists := counseling(t, d, id)
	stored := coretest.Must(d.Ports.Store.Get(d.Ctx, "audit", requireLists(t, d, id, lists)[1].ID))(t)
	require.Contains(t, string(stored.Body), "虚构99班")
	require.NotContains(t, string(stored.Body), "虚构00班")

	require.NoError(t, d.Accounts.DeleteUser(d.Ctx, d.Admin, id))
	requireLists(t, d, id, lists)
}

func TestChangesThatAreNumberedOutOfTurnStillShowWhole(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	id := d.Staff().ID
	entries := requireLists(t, d, id, counseling(t, d, id))
	// The second change gets a number after all the others, as from another instance's block.
	moved := coretest.Must(d.Ports.Store.Get(d.Ctx, "audit", entries[1].ID))(t)
	var body map[string]any
	require.NoError(t, json.Unmarshal(moved.Body, &body))
	body["id"] = 9000
	require.NoError(t, d.Ports.Store.Commit(d.Ctx, []ports.Write{
		{Kind: ports.Delete, Collection: "audit", ID: moved.ID, Expect: moved.Stamp},
		{Kind: ports.Insert, Collection: "audit", ID: 9000, Body: coretest.Must(json.Marshal(body))(t)},
	}))
	found := coretest.Must(d.Audit.Get(d.Ctx, d.Admin, 9000))(t)
	require.JSONEq(t, string(entries[1].Before), string(found.Before))
	require.JSONEq(t, string(entries[1].After), string(found.After))
}
