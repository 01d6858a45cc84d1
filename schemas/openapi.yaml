openapi: 3.1.0
info:
  title: Evenkeel API
  version: "1"
  description: >-
    Reads what Evenkeel has published and, with EVENKEEL_WEB_ACTIONS=true, lets planners act.
    Any replica answers, at EVENKEEL_WEB_ADDR.
    Fields may be added; those here keep their names and meaning.
  license: {name: Apache-2.0, identifier: Apache-2.0}
security:
  - token: []
  - {}
paths:
  /api/v1/projects:
    get:
      operationId: listProjects
      summary: A page of projects, in the order of their ids
      parameters:
        - $ref: "#/components/parameters/limit"
        - {name: after, in: query, description: The `next` of the page before., schema: {type: string}}
        - {name: q, in: query, description: "Part of the id or name, in any case.", schema: {type: string}}
        - {name: status, in: query, schema: {$ref: "#/components/schemas/Status"}}
      responses:
        "200":
          description: The page.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Projects"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/ForeignHost"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /api/v1/projects/{project}:
    parameters:
      - $ref: "#/components/parameters/project"
      - $ref: "#/components/parameters/id"
    get:
      operationId: getProject
      summary: One project's summary, also when it is closed
      responses:
        "200":
          description: The summary.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Project"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/ForeignHost"}
        "404": {$ref: "#/components/responses/Unknown"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /api/v1/projects/{project}/document:
    parameters: &versioned
      - $ref: "#/components/parameters/project"
      - $ref: "#/components/parameters/id"
      - $ref: "#/components/parameters/ifNoneMatch"
    get:
      operationId: getDocument
      summary: The document that the latest plan was made for
      responses:
        "200":
          description: The document in its clean form, with every change applied.
          headers:
            ETag: {$ref: "#/components/headers/ETag"}
          content:
            application/json:
              schema: {$ref: "project.schema.json"}
        "304": {$ref: "#/components/responses/NotModified"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/ForeignHost"}
        "404": {$ref: "#/components/responses/Unknown"}
        "410": {$ref: "#/components/responses/Closed"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /api/v1/projects/{project}/plan:
    parameters: *versioned
    get:
      operationId: getPlan
      summary: The latest plan
      responses:
        "200":
          description: The `data` of the latest schedule.updated message, byte for byte.
          headers:
            ETag: {$ref: "#/components/headers/ETag"}
          content:
            application/json:
              schema: {$ref: "plan.schema.json"}
        "304": {$ref: "#/components/responses/NotModified"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/ForeignHost"}
        "404": {$ref: "#/components/responses/Unknown"}
        "410": {$ref: "#/components/responses/Closed"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /api/v1/projects/{project}/plan.csv:
    parameters: *versioned
    get:
      operationId: getPlanCSV
      summary: The latest plan for a spreadsheet
      responses:
        "200":
          description: >-
            UTF-8 with a byte-order mark, a header and a row for each task. Text that a
            spreadsheet could take for a formula gets an apostrophe before it.
          headers:
            ETag: {$ref: "#/components/headers/ETag"}
          content:
            text/csv:
              schema:
                type: string
                pattern: "^\uFEFFtask,name,status,start,finish,start_date,finish_date,late_by,slack,critical,waits_for,waits_for_id,moved_from,blocked_because,start_at,finish_at,resume,resume_at,parent"
        "304": {$ref: "#/components/responses/NotModified"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/ForeignHost"}
        "404": {$ref: "#/components/responses/Unknown"}
        "410": {$ref: "#/components/responses/Closed"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /api/v1/projects/{project}/plan.xml:
    parameters: *versioned
    get:
      operationId: getPlanXML
      summary: The latest plan for MS Project
      responses:
        "200":
          description: MS Project XML (MSPDI), with constraints that hold the planned dates.
          headers:
            ETag: {$ref: "#/components/headers/ETag"}
          content:
            application/xml:
              schema: {type: string}
        "304": {$ref: "#/components/responses/NotModified"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/ForeignHost"}
        "404": {$ref: "#/components/responses/Unknown"}
        "409": {$ref: "#/components/responses/NotExportable"}
        "410": {$ref: "#/components/responses/Closed"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /api/v1/projects/{project}/what-if:
    parameters: &acting
      - $ref: "#/components/parameters/project"
      - $ref: "#/components/parameters/id"
    post:
      operationId: whatIf
      summary: The plan that a change would give. Nothing is stored or published.
      requestBody:
        description: The data of a project.changed event, of up to 1 MiB.
        required: true
        content:
          application/json:
            schema: {$ref: "patch.schema.json"}
          application/merge-patch+json:
            schema: {$ref: "patch.schema.json"}
      responses:
        "200":
          description: The plan, with no `events`. Its `version` is that of the published plan that `moved` and `change` count from.
          content: &plan
            application/json:
              schema: {$ref: "plan.schema.json"}
        "400": {$ref: "#/components/responses/CutOff"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/Unknown"}
        "410": {$ref: "#/components/responses/Closed"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/NotJSON"}
        "422": {$ref: "#/components/responses/Rejected"}
        "429": {$ref: "#/components/responses/Busy"}
        "500": {$ref: "#/components/responses/Failed"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /api/v1/projects/{project}/advice:
    parameters: *acting
    post:
      operationId: advise
      summary: The single changes that would help most
      requestBody:
        content:
          application/json:
            schema: {type: object, maxProperties: 0}
      responses:
        "200":
          description: The published plan with `advice`, which is empty if no change was found that helps.
          content: *plan
        "400": {$ref: "#/components/responses/CutOff"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/Unknown"}
        "410": {$ref: "#/components/responses/Closed"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/NotJSON"}
        "422": {$ref: "#/components/responses/Rejected"}
        "429": {$ref: "#/components/responses/Busy"}
        "500": {$ref: "#/components/responses/Failed"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /api/v1/projects/{project}/adopt:
    parameters: *acting
    post:
      operationId: adopt
      summary: Sends plan.adopted to the partition of the project's latest event
      requestBody:
        description: The event's data, of up to 8 MiB.
        required: true
        content:
          application/json:
            schema: {$ref: "plan-adopted.schema.json#/properties/data/anyOf/0"}
      responses:
        "202":
          description: Kafka has the event. It will be named in a plan's `events`, or in a rejection such as `stale`.
          content:
            application/json:
              schema:
                type: object
                required: [event]
                properties:
                  event:
                    type: object
                    required: [source, id]
                    properties:
                      source: {const: evenkeel/web}
                      id: {type: string}
        "400": {$ref: "#/components/responses/CutOff"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/Unknown"}
        "410": {$ref: "#/components/responses/Closed"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/NotJSON"}
        "422": {$ref: "#/components/responses/Rejected"}
        "429": {$ref: "#/components/responses/Busy"}
        "503":
          description: >-
            `refused`: the service lacks the ACL that the message names. `unavailable`: Kafka cannot be read,
            or did not acknowledge the event, which may still have been stored.
          headers:
            Retry-After: {required: true, schema: {type: integer}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Problem"}
  /api/v1/rejections:
    get:
      operationId: listRejections
      summary: Recent rejections, newest first
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/onlyProject"
      responses:
        "200":
          description: Those of the last 1,000 that match. The rejections topic holds them all, with the events.
          content:
            application/json:
              schema:
                type: object
                required: [rejections]
                properties:
                  rejections: {type: array, items: {$ref: "#/components/schemas/Rejection"}}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/ForeignHost"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /api/v1/updates:
    get:
      operationId: streamUpdates
      summary: Server-sent events that say when to fetch again
      parameters:
        - $ref: "#/components/parameters/onlyProject"
      responses:
        "200":
          description: >-
            One event at once, then one after a new version, a rejection or a change of feed,
            at most two a second. Each event's data is an Update. A comment comes every 15 s.
          content:
            text/event-stream:
              schema: {type: string}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/ForeignHost"}
        "503": {$ref: "#/components/responses/Unavailable"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: Needed when EVENKEEL_WEB_TOKEN is set.}
  parameters:
    project:
      {name: project, in: path, required: true, description: "The project's id, percent-encoded, or `-` with `id`.", schema: {type: string}}
    id:
      name: id
      in: query
      description: The project's id, when the path has `-`. It carries the ids `.` and `..`, and passes proxies that decode `%2F`.
      schema: {type: string}
    onlyProject: {name: project, in: query, description: Only this project., schema: {type: string}}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 500, default: 50}}
    ifNoneMatch: {name: If-None-Match, in: header, schema: {type: string}}
  headers:
    ETag:
      description: Names the version. It is the same on every replica, and for the document, plan and CSV of one version.
      required: true
      schema: {type: string}
  responses:
    NotModified:
      description: The version named in If-None-Match is still the latest.
      headers:
        ETag: {$ref: "#/components/headers/ETag"}
    Invalid:
      description: "`invalid`: the message names the parameter."
      content: &problem
        application/json:
          schema: {$ref: "#/components/schemas/Problem"}
    Unauthorized:
      description: "`unauthorized`: the token is missing or wrong."
      content: *problem
    ForeignHost:
      description: "`foreign_host`: the server is on loopback and the Host header is not."
      content: *problem
    Unknown:
      description: "`unknown_project`: no plan has been published for it."
      content: *problem
    Closed:
      description: "`closed`: the project has no document and no plan any more."
      content: *problem
    NotExportable:
      description: "`not_exportable`: the project has no calendar, or is longer than 100 years."
      content: *problem
    CutOff:
      description: "`malformed`: the body did not arrive whole within 10 s."
      content: *problem
    Forbidden:
      description: >-
        `actions_off`: EVENKEEL_WEB_ACTIONS is not true. `foreign_origin`: a browser sent the request for a page
        of another origin. `foreign_host`: the server is on loopback and the Host header is not.
      content: *problem
    TooLarge:
      description: "`too_large`: the body is above the route's limit, or the event above the topic's."
      content: *problem
    NotJSON:
      description: "`not_json`: the Content-Type is not application/json."
      content: *problem
    Rejected:
      description: The code and message with which an event with this data would be rejected.
      content: *problem
    Busy:
      description: "`busy`: the replica has two searches, or two adoptions, in hand, and neither ended within 300 ms."
      headers:
        Retry-After: {required: true, schema: {type: integer}}
      content: *problem
    Failed:
      description: "`failed`: a fault of the service, whose log has the cause."
      content: *problem
    Unavailable:
      description: "`busy`: too many viewers. `unavailable`: Kafka cannot be read, or not yet. Try again."
      headers:
        Retry-After: {required: true, schema: {type: integer}}
      content: *problem
  schemas:
    Problem:
      type: object
      required: [code, message]
      properties:
        code: {type: string}
        message: {type: string}
    Feed:
      description: "`loading`: the replica is still reading older plans. `stale`: it cannot reach Kafka."
      enum: [loading, live, stale]
    Status:
      description: >-
        The first that applies. `blocked`: a task is. `conflicts`: the plan has violations.
        `done`: every task is. `late`: tardiness is above 0.
      enum: [closed, blocked, conflicts, done, late, on_time]
    Projects:
      type: object
      required: [projects, total, feed]
      properties:
        projects: {type: array, items: {$ref: "#/components/schemas/Project"}}
        total: {type: integer, description: "All projects, whatever the query."}
        next: {type: string, description: Absent on the last page.}
        feed: {$ref: "#/components/schemas/Feed"}
    Project:
      type: object
      required: [id, status, version, updated]
      properties:
        id: {type: string}
        name: {type: string, description: Cut to 200 characters.}
        status: {$ref: "#/components/schemas/Status"}
        version: {type: integer, minimum: 1}
        updated: {type: string, format: date-time}
        plan:
          description: Absent when closed.
          type: object
          required: [objectives, tasks, done, blocked, violations]
          properties:
            objectives:
              type: object
              required: [makespan, tardiness, imbalance]
              properties:
                makespan: {type: integer}
                tardiness: {type: number}
                imbalance: {type: number}
            unit: {type: string, description: "`minute` if the objectives count minutes."}
            finish_date: {type: string, description: The latest finish_date of a task. Absent without a calendar.}
            tasks: {type: integer, description: "All tasks, blocked ones too."}
            done: {type: integer}
            blocked: {type: integer}
            violations: {type: integer}
    Rejection:
      type: object
      required: [time, code, message, original]
      properties:
        time: {type: string, format: date-time}
        project: {type: string}
        event:
          description: Absent when unreadable.
          type: object
          properties:
            source: {type: string}
            id: {type: string}
        code: {type: string}
        message: {type: string, description: Cut to 1000 characters.}
        original:
          type: object
          required: [topic, partition, offset]
          properties:
            topic: {type: string}
            partition: {type: integer}
            offset: {type: integer}
    Update:
      type: object
      required: [feed]
      properties:
        feed: {$ref: "#/components/schemas/Feed"}
        version: {type: integer, description: "The latest of the project asked for, if it has one."}
        actions: {type: boolean, description: "True if what-if, advice and adopt are on."}
