"""Sends the events on standard input through the CloudEvents SDK: send.py BROKER MODE."""

import json
import sys

from cloudevents.core.bindings import kafka
from cloudevents.core.v1.event import CloudEvent
from confluent_kafka import Producer


def main() -> None:
    broker, mode = sys.argv[1:]
    convert = {"binary": kafka.to_binary_event, "structured": kafka.to_structured_event}[mode]
    # Without stickiness, a few records with no key scatter as a day's traffic does.
    producer = Producer({"bootstrap.servers": broker, "sticky.partitioning.linger.ms": 0})
    for given in json.load(sys.stdin):
        message = convert(CloudEvent(given["Attributes"], given["Data"]))
        producer.produce("project-events", key=message.key, value=message.value, headers=list(message.headers.items()))
    if producer.flush(30):
        sys.exit("some events were not delivered")


if __name__ == "__main__":
    main()
