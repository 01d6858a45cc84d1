asyncapi: 3.0.0
info:
  title: Evenkeel
  version: "1"
  description: >-
    Evenkeel keeps project schedules optimal while projects change. Every message is a
    CloudEvent 1.0, keyed by project id. Events come in structured mode, or in binary mode,
    with the attributes in `ce_*` headers and `data` as the value. What Evenkeel sends is
    structured. The operator can change the addresses, and give the types a prefix.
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
      subprojectDefined: {$ref: "#/components/messages/subprojectDefined"}
      subprojectChanged: {$ref: "#/components/messages/subprojectChanged"}
      subprojectClosed: {$ref: "#/components/messages/subprojectClosed"}
      planAdopted: {$ref: "#/components/messages/planAdopted"}
      projectDefinedBinary: {$ref: "#/components/messages/projectDefinedBinary"}
      projectChangedBinary: {$ref: "#/components/messages/projectChangedBinary"}
      projectClosedBinary: {$ref: "#/components/messages/projectClosedBinary"}
      subprojectDefinedBinary: {$ref: "#/components/messages/subprojectDefinedBinary"}
      subprojectChangedBinary: {$ref: "#/components/messages/subprojectChangedBinary"}
      subprojectClosedBinary: {$ref: "#/components/messages/subprojectClosedBinary"}
      planAdoptedBinary: {$ref: "#/components/messages/planAdoptedBinary"}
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
  sendAdoptions:
    action: send
    description: With EVENKEEL_WEB_ACTIONS, when a planner adopts a plan. The source is evenkeel/web.
    channel: {$ref: "#/channels/projectEvents"}
    messages: [{$ref: "#/channels/projectEvents/messages/planAdopted"}]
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
    subprojectDefined:
      name: subproject.defined
      traits: [{$ref: "#/components/messageTraits/record"}]
      payload: {$ref: subproject-defined.schema.json}
    subprojectChanged:
      name: subproject.changed
      traits: [{$ref: "#/components/messageTraits/record"}]
      payload: {$ref: subproject-changed.schema.json}
    subprojectClosed:
      name: subproject.closed
      traits: [{$ref: "#/components/messageTraits/record"}]
      payload: {$ref: subproject-closed.schema.json}
    planAdopted:
      name: plan.adopted
      traits: [{$ref: "#/components/messageTraits/record"}]
      payload: {$ref: plan-adopted.schema.json}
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
    subprojectDefinedBinary:
      name: subproject.defined
      traits: *binary
      headers:
        type: object
        required: &onSubproject [ce_specversion, ce_id, ce_source, ce_type, ce_subproject]
        properties:
          ce_type: {const: subproject.defined}
          ce_subproject: &subproject {description: Its id. The subject is the portfolio., type: string, minLength: 1, maxLength: 256}
      payload: {$ref: "project.schema.json#/definitions/subproject"}
      examples:
        - headers: {ce_specversion: "1.0", ce_id: e4, ce_source: erp, ce_type: subproject.defined, ce_subject: harbour, ce_subproject: quay}
          payload: {tasks: {pile: {duration: 2}}}
    subprojectChangedBinary:
      name: subproject.changed
      traits: *binary
      headers:
        type: object
        required: *onSubproject
        properties:
          ce_type: {const: subproject.changed}
          ce_subproject: *subproject
      payload: {$ref: "patch.schema.json#/definitions/subproject"}
      examples:
        - headers: {ce_specversion: "1.0", ce_id: e5, ce_source: erp, ce_type: subproject.changed, ce_subject: harbour, ce_subproject: quay}
          payload: {tasks: {pile: {duration: 3}}}
    subprojectClosedBinary:
      name: subproject.closed
      description: The value is ignored.
      traits: *binary
      headers:
        type: object
        required: *onSubproject
        properties:
          ce_type: {const: subproject.closed}
          ce_subproject: *subproject
      examples:
        - headers: {ce_specversion: "1.0", ce_id: e6, ce_source: erp, ce_type: subproject.closed, ce_subject: harbour, ce_subproject: quay}
    planAdoptedBinary:
      name: plan.adopted
      traits: *binary
      headers: {type: object, properties: {ce_type: {const: plan.adopted}}}
      payload: {$ref: "plan-adopted.schema.json#/properties/data/anyOf/0"}
      examples:
        - headers: {ce_specversion: "1.0", ce_id: e7, ce_source: erp, ce_type: plan.adopted, ce_subject: bridge}
          payload: {version: 7, plan: 3}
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
            description: That of the data, perhaps with a charset. One that begins with application/cloudevents means structured mode.
            type: string
          ce_specversion: {enum: ["1.0", "1"]}
          ce_id: {description: "With ce_source, it tells a repeated event from a new one.", type: string, minLength: 1, maxLength: 1024}
          ce_source: {type: string, minLength: 1, maxLength: 1024}
          ce_subject: {description: "The project id. Without it, the record's key is.", type: string, maxLength: 1024}
          ce_sequence: {description: "Required with options.ordered. Digits compare as numbers, and other text as text.", type: string}
          ce_nulls: {description: "With ignore, a null in a patch is absent and removes nothing.", type: string}
