// Policy governs a small newsroom with the rules in policy.yaml.
package main

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/policyfile"
)

//go:embed policy.yaml
var files embed.FS

// Post belongs to its author.
type Post struct {
	ID       int
	AuthorID int `owninguser:"true"`
	Title    string
	Desk     string
	Status   string
	Fee      int
	Comments []Comment
}

// Comment has no owner: it follows its post.
type Comment struct {
	ID     int
	PostID int
	Text   string
}

func main() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(out io.Writer) error {
	policy, err := policyfile.LoadFS(files, "policy.yaml")
	if err != nil {
		return err
	}
	db, err := gorm.Open(sqlite.Open(":memory:"), &gorm.Config{Logger: logger.Discard})
	if err != nil {
		return err
	}
	posts := []Post{
		{AuthorID: 1, Title: "Harbor reopens", Desk: "city", Status: "published", Fee: 120, Comments: []Comment{{Text: "At last"}}},
		{AuthorID: 1, Title: "Budget leak", Desk: "city", Status: "draft", Fee: 400, Comments: []Comment{{Text: "Needs a source"}}},
		{AuthorID: 2, Title: "Cup final", Desk: "sport", Status: "draft", Fee: 90},
	}
	plugin := gormown.New(gormown.Config{Models: []any{&Post{}, &Comment{}}, Policy: policy})
	if err := errors.Join(db.AutoMigrate(&Post{}, &Comment{}), db.Create(&posts).Error, db.Use(plugin)); err != nil {
		return err
	}

	ctx := context.Background()
	writer := gormown.WithPrincipal(ctx, gormown.Principal{UserID: 1, Roles: []string{"writer"}})
	editor := gormown.WithPrincipal(ctx, gormown.Principal{UserID: 3, Roles: []string{"editor"}, Attrs: map[string]any{"desk": "city"}})
	auditor := gormown.WithPrincipal(ctx, gormown.Principal{UserID: 4, Roles: []string{"auditor"}})
	err = errors.Join(
		list(out, "A visitor reads", db.WithContext(gormown.AsAnonymous(ctx))),
		list(out, "A writer reads", db.WithContext(writer)),
		list(out, "An auditor reads", db.WithContext(auditor)),
		list(out, "The city editor may publish", db.WithContext(editor).Scopes(gormown.Permitted("publish"))),
	)
	if err != nil {
		return err
	}

	draft := &posts[1]
	fmt.Fprintf(out, "The writer publishes a draft:\n  %v\n", db.WithContext(writer).Model(draft).Update("status", "published").Error)
	why, err := plugin.Explain(auditor, "read", draft)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "May the auditor read it? %t, by the role %s:\n  %s\n", why.Allowed, why.Role, why.Rule)
	return nil
}

func list(out io.Writer, heading string, db *gorm.DB) error {
	var posts []Post
	if err := db.Preload("Comments").Order("id").Find(&posts).Error; err != nil {
		return err
	}
	fmt.Fprintln(out, heading+":")
	for _, post := range posts {
		fmt.Fprintf(out, "  %-15s fee %3d, %d comments\n", post.Title, post.Fee, len(post.Comments))
	}
	return nil
}
