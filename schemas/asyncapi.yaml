asyncapi: 3.0.0
info:
  title: Evenkeel
  version: "1"
  description: >-
    Evenkeel keeps project schedules optimal while projects change. Every message is a
    CloudEvent 1.0 in JSON, keyed by project id. Structured mode is described here. Events
    may also come in binary mode, with the attributes in `ce_*` headers and `data` as the
    value. The addresses are defaults that the operator can change.
  license:
    name: Apache-2.0
defaultContentType: application/cloudevents+json

servers:
  kafka:
    host: "{broker}"
    protocol: kafka
    variables:
      broker:
        description: One of EVENKEEL_KAFKA_BROKERS.
        default: localhost:9092

channels:
  projectEvents:
    address: project-events
    description: News about projects. Events with one key are applied in order.
    messages:
      projectDefined: {$ref: "#/components/messages/projectDefined"}
      projectChanged: {$ref: "#/components/messages/projectChanged"}
      projectClosed: {$ref: "#/components/messages/projectClosed"}
  schedules:
    address: schedules
    description: One message for each version of a project. A version may come twice, or late; keep the highest.
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy: [compact]
    messages:
      scheduleUpdated: {$ref: "#/components/messages/scheduleUpdated"}
      scheduleClosed: {$ref: "#/components/messages/scheduleClosed"}
  rejections:
    address: project-events.rejected
    description: Events that could not be applied, under their own key.
    messages:
      eventRejected: {$ref: "#/components/messages/eventRejected"}

operations:
  receiveEvents:
    action: receive
    channel: {$ref: "#/channels/projectEvents"}
  publishSchedules:
    action: send
    channel: {$ref: "#/channels/schedules"}
  publishRejections:
    action: send
    channel: {$ref: "#/channels/rejections"}

components:
  messages:
    projectDefined:
      name: project.defined
      traits: [{$ref: "#/components/messageTraits/record"}]
      payload: {$ref: project-defined.schema.json}
    projectChanged:
      name: project.changed
      traits: [{$ref: "#/components/messageTraits/record"}]
      payload: {$ref: project-changed.schema.json}
    projectClosed:
      name: project.closed
      traits: [{$ref: "#/components/messageTraits/record"}]
      payload: {$ref: project-closed.schema.json}
    scheduleUpdated:
      name: schedule.updated
      traits: [{$ref: "#/components/messageTraits/record"}]
      payload: {$ref: schedule-updated.schema.json}
    scheduleClosed:
      name: schedule.closed
      traits: [{$ref: "#/components/messageTraits/record"}]
      payload: {$ref: schedule-closed.schema.json}
    eventRejected:
      name: event.rejected
      traits: [{$ref: "#/components/messageTraits/record"}]
      payload: {$ref: event-rejected.schema.json}
  messageTraits:
    record:
      headers:
        type: object
        properties:
          traceparent:
            description: W3C trace context. An event's trace goes on in its plan or rejection.
            type: string
          tracestate:
            type: string
      bindings:
        kafka:
          key:
            description: The project id, in UTF-8.
            type: string
