package mongodb

import (
	"context"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo"
)

// server is what the store is connected to.
type server struct {
	version      string
	transactions bool
	// ferret is FerretDB, which finds a document by nothing but its _id alone.
	ferret bool
}

func identify(ctx context.Context, db *mongo.Database) (server, error) {
	var hello struct {
		SetName string `bson:"setName"`
		Msg     string `bson:"msg"`
	}
	var build struct {
		Version  string   `bson:"version"`
		Ferret1  string   `bson:"ferretdbVersion"`
		FerretDB bson.Raw `bson:"ferretdb"`
	}
	if err := db.RunCommand(ctx, bson.D{{Key: "hello", Value: 1}}).Decode(&hello); err != nil {
		return server{}, err
	}
	if err := db.RunCommand(ctx, bson.D{{Key: "buildInfo", Value: 1}}).Decode(&build); err != nil {
		return server{}, err
	}
	// FerretDB can call itself a replica set, and then ignores transactions.
	if build.Ferret1 != "" || build.FerretDB != nil {
		return server{version: "FerretDB", ferret: true}, nil
	}
	return server{version: "MongoDB " + build.Version, transactions: hello.SetName != "" || hello.Msg == "isdbgrid"}, nil
}
