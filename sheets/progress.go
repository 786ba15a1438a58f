package sheets

// progressStep is the number of rows between two calls of Options.Progress.
const progressStep = 500

// progress counts the rows that are done, and tells Options.Progress now and then.
type progress struct {
	tell       func(rows int)
	done, told int
}

func (p *progress) add(rows int) {
	p.done += rows
	if p.done/progressStep > p.told/progressStep {
		p.told = p.done
		p.tell(p.done)
	}
}

func (p *progress) end() {
	if p.done == 0 || p.done > p.told {
		p.tell(p.done)
	}
}
