"""Follow Evenkeel's plans, keeping the highest version of each project."""

import argparse
import json
import os
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from confluent_kafka import (
    OFFSET_BEGINNING,
    Consumer,
    KafkaError,
    KafkaException,
    TopicPartition,
)

BROKERS = os.environ.get("EVENKEEL_KAFKA_BROKERS", "localhost:9092")
TOPIC = os.environ.get("EVENKEEL_KAFKA_PLANS_TOPIC", "schedules")


def messages(follow: bool) -> Iterator[dict[str, Any]]:
    """Read the whole compacted topic. No offset is committed, since each run rebuilds its view."""
    consumer = Consumer(
        {
            "bootstrap.servers": BROKERS,
            "group.id": "read-plans",  # required, but never joined
            "enable.auto.commit": False,
            "enable.partition.eof": not follow,
        }
    )
    try:
        topic = consumer.list_topics(TOPIC, timeout=30).topics[TOPIC]
        if topic.error:
            raise KafkaException(topic.error)
        unfinished = set(topic.partitions)
        consumer.assign(
            [
                TopicPartition(TOPIC, partition, OFFSET_BEGINNING)
                for partition in unfinished
            ]
        )
        while unfinished:
            if (record := consumer.poll(1)) is None:
                continue
            if error := record.error():
                if error.code() != KafkaError._PARTITION_EOF:
                    raise KafkaException(error)
                unfinished -= {record.partition()}
            elif value := record.value():
                yield json.loads(value)
    finally:
        consumer.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--once", action="store_true", help="stop at the end of the topic"
    )
    follow = not parser.parse_args().once

    # A closed project keeps its version here, or a late plan would bring it back.
    versions: dict[str, int] = {}
    plans: dict[str, dict[str, Any]] = {}
    with suppress(KeyboardInterrupt):
        for message in messages(follow):
            project, data = message["subject"], message["data"]
            if data["version"] <= versions.get(project, 0):
                continue  # delivered twice, or late
            versions[project] = data["version"]
            if message["type"] == "schedule.closed":
                plans.pop(project, None)
                news = "closed"
            else:
                plans[project] = data
                news = f"makespan {data['objectives']['makespan']}"
            print(f"{project!r} v{data['version']}: {news}", flush=True)
    print(
        "open:",
        {project: plan["objectives"]["makespan"] for project, plan in plans.items()},
    )


if __name__ == "__main__":
    main()
