package testmongo

import (
	"encoding/binary"
	"io"
	"net"
	"slices"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/x/bsonx/bsoncore"
	"go.mongodb.org/mongo-driver/v2/x/mongo/driver/wiremessage"
)

const headerBytes = 16

func serve(connection net.Conn, reply func(command bson.Raw) bson.M) {
	defer connection.Close()
	for {
		head := make([]byte, headerBytes)
		if _, err := io.ReadFull(connection, head); err != nil {
			return
		}
		length, id, _, code, _, _ := wiremessage.ReadHeader(head)
		body := make([]byte, length-headerBytes)
		if _, err := io.ReadFull(connection, body); err != nil {
			return
		}
		// The flags and the kind of section, or in the first handshake an OP_QUERY's fields.
		skip, answerCode, preamble := 5, wiremessage.OpMsg, make([]byte, 5)
		if code != wiremessage.OpMsg {
			skip, answerCode = 4+len("admin.$cmd\x00")+8, wiremessage.OpReply
			preamble = binary.LittleEndian.AppendUint32(make([]byte, 16), 1)
		}
		answer, err := bson.Marshal(reply(readCommand(body[skip:])))
		if err != nil {
			return
		}
		head = wiremessage.AppendHeader(nil, int32(headerBytes+len(preamble)+len(answer)), 0, id, answerCode)
		if _, err := connection.Write(slices.Concat(head, preamble, answer)); err != nil {
			return
		}
	}
}

// readCommand puts the documents that may follow a command into it, as an array.
func readCommand(sections []byte) bson.Raw {
	command, rest, _ := bsoncore.ReadDocument(sections)
	if len(rest) == 0 {
		return bson.Raw(command)
	}
	name, documents, _, _ := wiremessage.ReadMsgSectionDocumentSequence(rest[1:])
	array := bsoncore.NewArrayBuilder()
	for _, document := range documents {
		array.AppendDocument(document)
	}
	return bsoncore.BuildDocument(nil, command[4:len(command)-1], bsoncore.AppendArrayElement(nil, name, array.Build()))
}
