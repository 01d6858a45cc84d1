apiVersion: v2
name: evenkeel
description: Keeps project schedules optimal while projects change. Needs Kafka and Redis.
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.27.0-0"
keywords: [scheduling, kafka, optimisation]
annotations:
  licenses: Apache-2.0
