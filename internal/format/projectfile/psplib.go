package projectfile

import (
	"strconv"
	"strings"

	"evenkeel/internal/format/project"
)

const (
	projectTitle    = "PROJECT INFORMATION"
	precedenceTitle = "PRECEDENCE RELATIONS"
	requestsTitle   = "REQUESTS/DURATIONS"
	capacitiesTitle = "RESOURCEAVAILABILITIES"
)

// psplib reads a file line by line. The project's due date and
// tardiness cost are not read, as the benchmark itself does not use them.
type psplib struct {
	classic
	// modes are how many each job declares, and awaited how many of the last job read are still to come.
	modes   []int
	awaited int
	numbers        // holds the present line
	section string // the title of the table being read
	rows    map[string]int
}

func readPSPLIB(text string) (*classic, error) {
	p := &psplib{rows: map[string]int{}}
	for line := range strings.Lines(text) {
		p.line++
		if p.readLine(strings.TrimSpace(line)); p.fault != nil {
			return nil, p.fault
		}
	}
	if p.jobs == nil {
		return nil, project.Faultf(project.Malformed, "not a PSPLIB file: no line gives the number of jobs")
	}
	for _, table := range []struct {
		title string
		rows  int
	}{{precedenceTitle, len(p.jobs)}, {requestsTitle, len(p.jobs)}, {capacitiesTitle, min(1, len(p.capacities)+len(p.totals))}} {
		if p.rows[table.title] != table.rows {
			return nil, project.Faultf(project.Malformed, "%s: has %d rows, not %d", table.title, p.rows[table.title], table.rows)
		}
	}
	if p.awaited > 0 {
		return nil, project.Faultf(project.Malformed, "%s: the last job lacks %d of its modes", requestsTitle, p.awaited)
	}
	return &p.classic, nil
}

func (p *psplib) readLine(line string) {
	key, value, isSetting := strings.Cut(line, ":")
	switch key = strings.ToUpper(strings.Join(strings.Fields(key[:min(len(key), 80)]), " ")); {
	case key == projectTitle, key == precedenceTitle, key == requestsTitle, key == capacitiesTitle:
		p.section = key
	case key == "RESOURCE AVAILABILITIES":
		p.section = capacitiesTitle
	case strings.HasPrefix(line, "*"):
		p.section = ""
	case isSetting && len(p.rows) == 0:
		p.rest = value
		p.readSetting(strings.TrimLeft(key, "- "))
	case p.section != "" && line != "" && line[0] >= '0' && line[0] <= '9':
		p.rest = line
		if p.awaited == 0 || p.section != requestsTitle {
			p.rows[p.section]++
		}
		p.readRow(p.rows[p.section])
	}
}

func (p *psplib) readSetting(key string) {
	switch {
	case key == "PROJECTS":
		if count := p.next("the number of projects", 1, maxAmount); count > 1 {
			p.refuse(project.Invalid, "the file has %d projects; only one is supported", count)
		}
	case strings.HasPrefix(key, "JOBS"):
		p.jobs = make([]job, p.next("the number of jobs", 1, maxJobs))
	case key == "RENEWABLE":
		p.capacities = make([]int, p.next("the number of resources", 0, project.MaxResources))
	case key == "NONRENEWABLE":
		p.totals = make([]int, p.next("the number of resources", 0, project.MaxBudgets))
	case key == "DOUBLY CONSTRAINED":
		if count := p.next("the number of resources", 0, maxAmount); count > 0 {
			p.refuse(project.Invalid, "the file has %d doubly constrained resources; only renewable and non-renewable ones are supported", count)
		}
	}
}

func (p *psplib) readRow(row int) {
	switch p.section {
	case projectTitle:
		p.word() // the project's number
		p.word() // its jobs, without the dummies
		p.release = p.next("the release date", 0, project.MaxPeriod)
	case precedenceTitle:
		if p.readJob(row) {
			p.modes = append(p.modes, p.next("the number of modes of job "+strconv.Itoa(row), 1, project.MaxModes))
			p.readSuccessors(&p.numbers, row)
			p.end("the last successor of job " + strconv.Itoa(row))
		}
	case requestsTitle:
		if p.readMode(row) {
			p.readWork(&p.numbers, row)
			p.end("the last demand of job " + strconv.Itoa(row))
		}
	case capacitiesTitle:
		p.readCapacities(&p.numbers)
		p.end("the last capacity")
	}
}

// readMode reads what begins a row of requests. Only that of a job's first mode has the job's number.
func (p *psplib) readMode(row int) bool {
	if p.awaited == 0 {
		if !p.readJob(row) {
			return false
		}
		if p.awaited = 1; row <= len(p.modes) {
			p.awaited = p.modes[row-1]
		}
	}
	p.awaited--
	if mode, next := p.next("the mode of job "+strconv.Itoa(row), 1, maxAmount), len(p.jobs[row-1].modes)+1; mode != next {
		p.refuse(project.Malformed, "mode %d of job %d stands where mode %d should", mode, row, next)
	}
	return p.fault == nil
}

// readJob reads the column that begins a job's row in both tables.
func (p *psplib) readJob(row int) bool {
	switch number := p.next("the job number", 1, maxJobs); {
	case row > len(p.jobs):
		p.refuse(project.Malformed, "%s has more rows than the %d jobs that the file declares", p.section, len(p.jobs))
	case number != row:
		p.refuse(project.Malformed, "job %d stands where job %d should", number, row)
	}
	return p.fault == nil
}
