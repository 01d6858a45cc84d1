package main

import (
	"fmt"
	"strings"
	"time"

	"evenkeel/internal/dev/sample"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/service/config"
	"evenkeel/internal/wiring/app"
	"evenkeel/internal/wiring/cli"
)

const (
	sampleChange = `"type":"project.changed","data":{"tasks":{"ramp":{"name":"Build a loading ramp","duration":3,"demand":{"labourers":2}}}}`
	firstProject = `"type":"project.defined","data":{"tasks":{"base":{"duration":2},"walls":{"duration":3,"after":["base"]}}}`
)

func welcome(topics config.Kafka, cacheURL string, replica *app.App, withSample bool) string {
	key, body := "shed", firstProject
	if withSample {
		key, body = sample.ID, sampleChange
	}
	return fmt.Sprintf(`Evenkeel on an embedded broker and cache. Not for production: nothing is kept. Ctrl-C stops it.

  live page  %[1]s
  Kafka      %[2]s
  Redis      %[8]s
  metrics    http://%[3]s/metrics

Send an event of your own, each with a new id, from any Kafka client:

  echo '{"specversion":"1.0","id":"1","source":"me",%[4]s}' |
    kcat -P -b %[2]s -t %[5]s -k %[6]s

Read the plans in full:

  kcat -C -b %[2]s -t %[7]s

`, replica.PageURL, topics.Brokers[0], replica.OpsAddr, body, topics.EventsTopic, key, topics.PlansTopic, cacheURL)
}

func messageLine(message event.Message) string {
	var news string
	switch {
	case message.Plan != nil:
		news = fmt.Sprintf("v%d  %s", message.Plan.Version, planNews(message.Plan))
	case message.Closed != nil:
		news = fmt.Sprintf("v%d  closed", message.Closed.Version)
	case message.Rejection != nil:
		news = fmt.Sprintf("rejected as %s: %s", message.Rejection.Code, message.Rejection.Message)
	}
	return cli.Safe(message.Time.Local().Format(time.TimeOnly) + "  " + strings.TrimLeft(message.Project+" "+news, " "))
}

func planNews(p *plan.Plan) string {
	done := 0
	for _, task := range p.Tasks {
		if task.Status == plan.Done {
			done++
		}
	}
	news := fmt.Sprintf("%d/%d done; %s, tardiness %s, imbalance %s; %d moved",
		done, len(p.Tasks)+len(p.Blocked), cli.Finish(p), cli.Periods(p, p.Objectives.Tardiness), p.Objectives.Imbalance, len(p.Moved))
	if p.Unit != plan.Minute {
		news = fmt.Sprintf("now %d, %s", p.Now, news)
	}
	if len(p.Blocked) > 0 {
		news += fmt.Sprintf(", %d blocked", len(p.Blocked))
	}
	if len(p.Violations) > 0 {
		news += fmt.Sprintf(", violations: %d", len(p.Violations))
	}
	start := "cold"
	if len(p.Events) == 0 {
		start = "refined"
	} else if p.Search.Warm {
		start = "warm"
	}
	return news + fmt.Sprintf("; %s, %d ms", start, p.Search.ElapsedMS)
}
