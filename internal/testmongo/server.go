// Package testmongo is a scripted server that speaks MongoDB's wire protocol as
// the primary of a replica set. It notes what it is sent, and answers from a
// script or else from documents in memory, with transactions as the manual
// describes them. It knows only the commands that Laurel sends, and is no evidence
// of what a real server does or how fast.
package testmongo

import (
	"net"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/bson"
)

// Server serves on loopback until the test ends.
type Server struct {
	t          testing.TB
	address    string
	closed     chan struct{}
	commitTime atomic.Int64

	mu       sync.Mutex
	script   map[string][]bson.D
	pauses   map[string]pause
	received []bson.Raw
	// majority is closed while a majority confirms writes.
	majority chan struct{}
	data     *data
}

type pause struct{ reached, resumed chan struct{} }

// New starts an empty server.
func New(t testing.TB) *Server {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	require.NoError(t, err)
	s := &Server{
		t: t, address: listener.Addr().String(), closed: make(chan struct{}), majority: make(chan struct{}),
		script: map[string][]bson.D{}, pauses: map[string]pause{}, data: newData(),
	}
	close(s.majority)
	t.Cleanup(func() {
		close(s.closed)
		require.NoError(t, listener.Close())
	})
	go func() {
		for {
			connection, err := listener.Accept()
			if err != nil {
				return
			}
			go serve(connection, s.reply)
		}
	}()
	return s
}

// URL is a value for LAUREL_STORE, with options that Laurel has to overrule.
func (s *Server) URL() string {
	return "mongodb://" + s.address + "/laurel?w=1&readPreference=secondary"
}

// SetCommitTime makes each commit take a while. It keeps its documents locked
// meanwhile, which is harsher than a real server.
func (s *Server) SetCommitTime(d time.Duration) { s.commitTime.Store(int64(d)) }

// Answer queues replies, in extended JSON, to the next commands of a name. A
// failure takes the place of the command; other fields are laid over its reply.
func (s *Server) Answer(command string, replies ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, text := range replies {
		var reply bson.D
		require.NoError(s.t, bson.UnmarshalExtJSON([]byte(text), false, &reply))
		s.script[command] = append(s.script[command], reply)
	}
}

// Pause stops the next command of a name until resume is called.
func (s *Server) Pause(command string) (reached <-chan struct{}, resume func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	p := pause{reached: make(chan struct{}), resumed: make(chan struct{})}
	s.pauses[command] = p
	return p.reached, func() { close(p.resumed) }
}

// LoseMajority leaves writes unanswered. They take effect once regain is called.
func (s *Server) LoseMajority() (regain func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	majority := make(chan struct{})
	s.majority = majority
	return func() { close(majority) }
}

// Take returns the commands since it was last called, and their names.
func (s *Server) Take() (commands []bson.Raw, names []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	commands, s.received = s.received, nil
	for _, command := range commands {
		names = append(names, command.Index(0).Key())
	}
	return commands, names
}

func (s *Server) reply(command bson.Raw) bson.M {
	name := command.Index(0).Key()
	switch name {
	case "hello", "isMaster":
		return bson.M{
			"ok": 1, "isWritablePrimary": true, "ismaster": true, "setName": "rs0", "hosts": bson.A{s.address}, "me": s.address,
			"minWireVersion": 0, "maxWireVersion": 25, "logicalSessionTimeoutMinutes": 30,
			"maxBsonObjectSize": 16 << 20, "maxMessageSizeBytes": 48_000_000, "maxWriteBatchSize": 100_000,
		}
	case "ping", "endSessions":
		return bson.M{"ok": 1}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.received = append(s.received, command)
	var scripted bson.D
	if queued := s.script[name]; len(queued) > 0 {
		scripted, s.script[name] = queued[0], queued[1:]
	}
	if p, paused := s.pauses[name]; paused {
		delete(s.pauses, name)
		close(p.reached)
		await(s, p.resumed)
	}
	reply := bson.M{"ok": 1}
	if slices.ContainsFunc(scripted, func(field bson.E) bool { return field.Key == "ok" || field.Key == "writeErrors" }) {
		s.data.abort(s.data.transactionOf(command))
	} else {
		reply = s.execute(name, command)
	}
	for _, field := range scripted {
		reply[field.Key] = field.Value
	}
	return reply
}

// execute runs a command in its transaction, or else in one of its own.
func (s *Server) execute(name string, command bson.Raw) bson.M {
	tx := s.data.transactionOf(command)
	switch {
	case tx == nil:
		return s.executeAlone(name, command)
	case tx.aborted:
		return errNoTransaction.reply()
	case name == "abortTransaction":
		s.data.abort(tx)
		await(s, s.majority)
		return bson.M{"ok": 1}
	case name == "commitTransaction":
		s.commit(tx)
		return bson.M{"ok": 1}
	}
	reply, refused := tx.run(name, command)
	if refused != nil {
		s.data.abort(tx)
		return refused.reply()
	}
	return reply
}

func (s *Server) executeAlone(name string, command bson.Raw) bson.M {
	for {
		tx := s.data.begin(command)
		reply, refused := tx.run(name, command)
		if refused == nil {
			if !command.Lookup("writeConcern").IsZero() {
				s.commit(tx)
			}
			return reply
		}
		s.data.abort(tx)
		// Outside a transaction, a write waits for its rival.
		if refused != errConflict || !await(s, time.After(time.Millisecond)) {
			return refused.reply()
		}
	}
}

func (s *Server) commit(tx *transaction) {
	tx.committed = true
	await(s, s.majority)
	if wait := time.Duration(s.commitTime.Load()); wait > 0 {
		await(s, time.After(wait))
	}
	s.data.publish(tx)
}

// await lets other commands run meanwhile, and reports whether the server still serves.
func await[T any](s *Server, event <-chan T) bool {
	s.mu.Unlock()
	defer s.mu.Lock()
	select {
	case <-event:
		return true
	case <-s.closed:
		return false
	}
}
