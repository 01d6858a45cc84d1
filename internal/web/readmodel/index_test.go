package readmodel

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestPagesListEveryMatchOnceAndInOrderWhileProjectsArrive(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var x index
	all := map[string]Summary{}
	for round := range 40 {
		for range random.IntN(12) {
			summary := Summary{
				ID: fmt.Sprint("p", random.IntN(200)), Name: []string{"Öl Depot", "Bridge"}[random.IntN(2)],
				Status: Statuses[random.IntN(2)], Version: int64(round + 1),
			}
			if x.put(summary) {
				all[summary.ID] = summary
			}
		}
		x.merge()
		query := Query{Limit: 1 + random.IntN(5), Text: []string{"", "öL", "P1"}[round%3], Status: []Status{"", Blocked}[round%2]}
		want := slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(id string) bool {
			mentioned := query.Text == "" || (query.Text == "öL" && all[id].Name != "Bridge") || (query.Text == "P1" && strings.HasPrefix(id, "p1"))
			return !mentioned || (query.Status != "" && all[id].Status != query.Status)
		})
		if got := listAll(&x, query); !slices.Equal(got, want) {
			t.Fatalf("%+v lists %v, want %v", query, got, want)
		}
	}
}

func listAll(x *index, query Query) (ids []string) {
	for {
		page := x.page(query)
		for _, summary := range page.Projects {
			ids = append(ids, summary.ID)
		}
		if query.After = page.Next; query.After == "" {
			return ids
		}
	}
}

func TestOnlyTheLatestRejectionsAreKeptEachOnce(t *testing.T) {
	var kept rejections
	const sent = KeptRejections + 50
	for _, second := range rand.New(rand.NewPCG(3, 4)).Perm(sent) {
		rejection := Rejection{Time: time.Unix(int64(second), 0), Project: fmt.Sprint("p", second%2), Original: Position{Offset: int64(second)}}
		kept.add(rejection)
		kept.add(rejection)
	}
	all := kept.latest("", sent)
	if len(all) != KeptRejections {
		t.Fatalf("%d are kept", len(all))
	}
	for i, rejection := range all {
		if rejection.Original.Offset != int64(sent-1-i) {
			t.Fatalf("number %d is that of offset %d", i, rejection.Original.Offset)
		}
	}
	if got := kept.latest("p0", 2); len(got) != 2 || got[0].Original.Offset != sent-2 || got[1].Original.Offset != sent-4 {
		t.Errorf("the latest of p0 are %+v", got)
	}
}

func TestAChangeWakesOnlyThoseWhoWatchItsProjectOrAll(t *testing.T) {
	var b Model
	hut, stopHut := b.Watch("hut")
	barn, stopBarn := b.Watch("barn")
	list, stopList := b.Watch("")
	b.watchers.wake("hut")
	b.watchers.wake("hut")
	if len(hut) != 1 || len(barn) != 0 || len(list) != 1 {
		t.Errorf("signals: hut %d, barn %d, list %d", len(hut), len(barn), len(list))
	}
	stopHut()
	stopBarn()
	stopList()
	if left := len(b.watchers.byProject); left != 0 {
		t.Errorf("%d projects are still watched", left)
	}
}

func TestLongTextIsCutBetweenCharacters(t *testing.T) {
	if got := shorten("äöüß", 3) + shorten("äöü", 3); got != "äöü…äöü" {
		t.Error(got)
	}
}
