package admin

import (
	"fmt"
	"time"

	"github.com/gormown/gormown/internal/auditlog"
	"github.com/gormown/gormown/store"
)

// formerPageSize is small, as each line counts rows in all of the application's tables.
const formerPageSize = 20

func (v *visit) formerLink(k kind) link {
	return link{Text: "Former " + k.section, URL: v.url(k.section + "/former")}
}

// listTabs lead from the users or teams to the deleted ones, and back.
func (v *visit) listTabs(k kind) []link {
	return []link{v.tab("Current", k.section, ""), v.tab("Former", k.section+"/former", "")}
}

func (v *visit) listFormerUsers() error { return v.listFormer(users) }
func (v *visit) listFormerTeams() error { return v.listFormer(teams) }

// listFormer finds the deleted users or teams by name, with the rows that they have left behind.
func (v *visit) listFormer(k kind) error {
	q := v.storeQuery()
	q.Limit = formerPageSize
	found, err := v.Store.Deletions(v.ctx, k.noun, q)
	if err != nil {
		return err
	}
	unseen := v.unseenRows(k, "")
	return showList(v, page{Tabs: v.listTabs(k)}, listing{
		Warning: unseen,
		Noun:    "former " + k.section, Columns: []string{"Name", "Gone since", "Still owns", ""}, Empty: "After a " + k.noun + " is deleted, what they owned can be handed over here.",
	}, found, func(deletion store.Entry) []cell {
		former := owner{k, deletedRecord(deletion), true}
		rows := v.url(k.section+"/rows", "id", former.id)
		var owns, actions cell
		holdings, err := v.holdingsOf(former)
		for _, h := range holdings {
			owns.Tags = append(owns.Tags, tag{Text: fmt.Sprint(h.Entity, ": ", h.Rows), Tone: "warn"})
			actions.Links = []link{{Text: "Hand over", URL: rows}}
		}
		switch {
		case err != nil:
			owns.Text = "Could not be counted"
		case unseen != "" && len(holdings) == 0:
			owns.Text = "None that you can see"
		case unseen != "":
			owns.Sub = "Of those that you can see"
		}
		return []cell{{Text: former.title(), URL: rows, Sub: former.email}, {Text: deletion.At.Format(time.DateOnly)}, owns, actions}
	})
}

func deletedRecord(deletion store.Entry) choice {
	was := auditlog.Parse(deletion.Old)
	return choice{id: deletion.Subject, name: was.Name, email: was.Email, organization: was.OrganizationID}
}

// rowsStay ends the question before a user or team is deleted.
func rowsStay(k kind) string {
	return "Rows that are not handed over stay as they are; you can hand them over later, from the list of former " + k.section + "."
}
