asyncapi: 3.0.0
info:
  title: Evenkeel
  version: "1"
  description: >-
    Evenkeel keeps project schedules optimal while projects change. Every message is a
    CloudEvent 1.0, keyed by project id. Events come in structured mode, or in binary mode,
    with the attributes in `ce_*` headers and `data` as the value. What Evenkeel sends is
    structured. The addresses are defaults that the operator can change.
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
      projectDefinedBinary: {$ref: "#/components/messages/projectDefinedBinary"}
      projectChangedBinary: {$ref: "#/components/messages/projectChangedBinary"}
      projectClosedBinary: {$ref: "#/components/messages/projectClosedBinary"}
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
    projectDefinedBinary:
      name: project.defined
      description: The value may also be an MS Project XML or Primavera XER file, as it is.
      traits: &binary [{$ref: "#/components/messageTraits/record"}, {$ref: "#/components/messageTraits/binary"}]
      headers:
        type: object
        properties:
          ce_type: {const: project.defined}
          ce_encoding: {description: "The code page of a file, such as windows-1251.", type: string}
          ce_project: {description: The project to take from a file that has several., type: string}
          ce_now: {description: The status date of a file., type: string}
      payload: {$ref: project.schema.json}
      examples:
        - headers: {ce_specversion: "1.0", ce_id: e1, ce_source: erp, ce_type: project.defined, ce_subject: bridge}
          payload: {tasks: {dig: {duration: 3}}}
    projectChangedBinary:
      name: project.changed
      traits: *binary
      headers: {type: object, properties: {ce_type: {const: project.changed}}}
      payload: {$ref: patch.schema.json}
      examples:
        - headers: {ce_specversion: "1.0", ce_id: e2, ce_source: erp, ce_type: project.changed, ce_subject: bridge}
          payload: {tasks: {dig: {duration: 4}}}
    projectClosedBinary:
      name: project.closed
      description: The value is ignored.
      traits: *binary
      headers: {type: object, properties: {ce_type: {const: project.closed}}}
      examples:
        - headers: {ce_specversion: "1.0", ce_id: e3, ce_source: erp, ce_type: project.closed, ce_subject: bridge}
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
    binary:
      title: In binary mode
      contentType: application/json
      headers:
        type: object
        required: [ce_specversion, ce_id, ce_source, ce_type]
        properties:
          content-type:
            description: That of the data. One that begins with application/cloudevents means structured mode.
            type: string
          ce_specversion: {enum: ["1.0", "1"]}
          ce_id: {description: "With ce_source, it tells a repeated event from a new one.", type: string, minLength: 1, maxLength: 1024}
          ce_source: {type: string, minLength: 1, maxLength: 1024}
          ce_subject: {description: "The project id. Without it, the record's key is.", type: string, maxLength: 1024}
