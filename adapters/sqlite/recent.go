package sqlite

// recent is a map that forgets what has not been used for longest. It holds about
// twice its budget at most, and is not safe for concurrent use.
type recent[K comparable, V any] struct {
	budget     int
	young, old map[K]sized[V]
	youngBytes int
}

type sized[V any] struct {
	value V
	bytes int
}

// entryBytes is about what a map spends on a key and a value of its own.
const entryBytes = 128

// peek does not count as a use.
func (r *recent[K, V]) peek(key K) (V, bool) {
	entry, found := r.young[key]
	if !found {
		entry, found = r.old[key]
	}
	return entry.value, found
}

func (r *recent[K, V]) get(key K) (V, bool) {
	entry, found := r.young[key]
	if !found {
		if entry, found = r.old[key]; found {
			r.put(key, entry.value, entry.bytes-entryBytes)
		}
	}
	return entry.value, found
}

func (r *recent[K, V]) put(key K, value V, bytes int) {
	r.remove(key)
	if r.young == nil || r.youngBytes > r.budget {
		r.old, r.young, r.youngBytes = r.young, map[K]sized[V]{}, 0
	}
	r.young[key] = sized[V]{value: value, bytes: bytes + entryBytes}
	r.youngBytes += bytes + entryBytes
}

func (r *recent[K, V]) remove(key K) {
	r.youngBytes -= r.young[key].bytes
	delete(r.young, key)
	delete(r.old, key)
}

func (r *recent[K, V]) clear() { r.young, r.old, r.youngBytes = nil, nil, 0 }
