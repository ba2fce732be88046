"""Print oddlobe's alerts as JSON lines: python examples/subscriber.py localhost:9092"""

import argparse
import io
import json
import sys
import time

import fastavro
from confluent_kafka import Consumer

SILENCE_SECONDS = 90  # Three missed heartbeats, at the default interval.

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("brokers")
parser.add_argument("--topic-prefix", default="")
parser.add_argument("--group", default="example-subscriber", help="Kafka keeps each group's place")
args = parser.parse_args()

alerts, heartbeats = args.topic_prefix + "alerts", args.topic_prefix + "heartbeats"
consumer = Consumer(
    {
        "bootstrap.servers": args.brokers,
        "group.id": args.topic_prefix + args.group,
        "auto.offset.reset": "earliest",
        "enable.auto.offset.store": False,
    }
)
consumer.subscribe([alerts, heartbeats])
seen = set()
last_heard = time.monotonic()

try:
    while True:
        message = consumer.poll(1)
        if message is None:
            if time.monotonic() - last_heard > SILENCE_SECONDS:
                print("no heartbeat: the monitor may be down", file=sys.stderr)
                last_heard = time.monotonic()
        elif message.error():
            print(message.error().str(), file=sys.stderr)
        else:
            last_heard = time.monotonic()
            [record] = fastavro.reader(io.BytesIO(message.value()))
            # After a crash an alert may come again, always under the same alertId.
            if message.topic() == alerts and record["alertId"] not in seen:
                seen.add(record["alertId"])
                image = record.pop("image") or b""  # The file as it was sent.
                print(json.dumps({**record, "imageBytes": len(image)}, default=str), flush=True)
            consumer.store_offsets(message)
except KeyboardInterrupt:
    consumer.close()
