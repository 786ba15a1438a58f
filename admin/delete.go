package admin

// removal is a page that asks before it deletes.
type removal struct {
	Consequence, Button, Action, Cancel, Problem string
	// Links lead on from the Problem.
	Links []link
	// Ownership is set for a user or team, whose rows can be handed over first.
	Ownership *ownership
	Obstacles []obstacle
	// next is where to go afterwards.
	next string
}

func (v *visit) confirmRemoval(title string, r removal, remove func() error) error {
	p := page{Title: title}
	if v.posted {
		err := remove()
		if err == nil {
			return v.redirect(r.next)
		}
		problem := v.problemOf(err)
		r.Problem, r.Links, p.status = problem.Detail, problem.Links, problem.Status
	}
	r.Action = v.here()
	p.Body = r
	return v.render("delete", p)
}

// deletion words the page for the record that the parameter "id" names.
func (v *visit) deletion(noun, name, consequence string) (title string, r removal) {
	return "Delete the " + noun + " “" + name + "”?", removal{
		Consequence: consequence + " This cannot be undone.", Button: "Delete " + noun,
		Cancel: v.url(v.section()+"/edit", "id", v.query.Get("id")), next: v.url(v.section(), "done", "deleted"),
	}
}

func (v *visit) confirmDelete(noun, name, consequence string, remove func() error) error {
	title, r := v.deletion(noun, name, consequence)
	return v.confirmRemoval(title, r, remove)
}

// obstacle is a group of records that must be moved before another can be deleted.
type obstacle struct {
	Heading string
	Links   []link
	// More is set if there are others than those shown.
	More bool
}

// obstacle returns one, or none if nothing was found.
func (v *visit) obstacle(heading string, k kind, found []choice, more bool) []obstacle {
	if len(found) == 0 {
		return nil
	}
	o := obstacle{Heading: heading, More: more}
	for _, c := range found {
		o.Links = append(o.Links, link{Text: c.title(), URL: v.url(k.section+"/edit", "id", c.id)})
	}
	return []obstacle{o}
}
