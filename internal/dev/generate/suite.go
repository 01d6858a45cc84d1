package generate

import "fmt"

// The suite has every size with every level of three parameters, ten times over.
var (
	suiteJobs = [...]int{30, 60, 90, 120, 150}
	levelsDP  = [...]float64{0.3, 0.5, 0.7}
	levelsDR  = [...]float64{0.4, 0.6, 0.8}
	levelsDF  = [...]float64{0.5, 0.7, 0.9}
)

const (
	subgroups = 27
	replicas  = 10
)

// Case is one instance of the suite.
type Case struct {
	Recipe
	Subgroup string // the levels of DP, DR and DF, a digit from 0 to 2 each
	Replica  int    // from 1
}

// Name is such as g120-012-07.
func (c Case) Name() string { return fmt.Sprintf("g%03d-%s-%02d", c.Jobs, c.Subgroup, c.Replica) }

// PaperNC is the net complexity for a number of jobs: the paper's 1 at 30, 1.33
// at 60 and 2 at 120 lie on one line, which is followed up to 150 jobs.
func PaperNC(jobs int) float64 {
	return min(1+float64(min(jobs, 150)-30)/90, float64(jobs*jobs/4)/float64(max(jobs, 1)))
}

// Suite lists the 1,350 instances of the study. Sizes change fastest and
// replicas slowest, so any beginning of the list is balanced.
func Suite(seed int64) []Case {
	const size = len(suiteJobs) * subgroups * replicas
	cases := make([]Case, size)
	for n := range cases {
		jobs, subgroup := suiteJobs[n%len(suiteJobs)], n/len(suiteJobs)%subgroups
		dp, dr, df := subgroup/9, subgroup/3%3, subgroup%3
		cases[n] = Case{
			Recipe: Recipe{
				Jobs: jobs, Resources: PaperResources, Seed: seed*int64(size) + int64(n),
				NC: PaperNC(jobs), DP: levelsDP[dp], DR: levelsDR[dr], DF: levelsDF[df],
			},
			Subgroup: fmt.Sprintf("%d%d%d", dp, dr, df),
			Replica:  1 + n/(len(suiteJobs)*subgroups),
		}
	}
	return cases
}
