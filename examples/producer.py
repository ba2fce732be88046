"""Send image files to oddlobe: python examples/producer.py localhost:9092 cutouts/*.fits"""

import argparse
import io
import sys
from pathlib import Path

import fastavro
from confluent_kafka import Producer

SCHEMA = fastavro.schema.load_schema(Path(__file__).parent.parent / "schemas" / "cutout.avsc")

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("brokers")
parser.add_argument("files", nargs="+", type=Path)
parser.add_argument("--topic-prefix", default="")
parser.add_argument("--compression", default="lz4", choices=["none", "gzip", "snappy", "lz4", "zstd"])
args = parser.parse_args()

producer = Producer(
    {
        "bootstrap.servers": args.brokers,
        "acks": "all",
        "compression.type": args.compression,
        "message.max.bytes": 16 * 2**20,
        "message.timeout.ms": 60_000,
    }
)
accepted = []


def on_delivery(error, message):
    if error:
        print(f"{message.key().decode()}: {error.str()}", file=sys.stderr)
    else:
        accepted.append(message.key())


for file in args.files:
    name = Path(file.name.removesuffix(".gz")).stem
    # With no "ra" and "dec", the position comes from the image's own WCS.
    cutout = {"id": name, "image": file.read_bytes(), "metadata": {"file": file.name}}
    container = io.BytesIO()
    fastavro.writer(container, SCHEMA, [cutout])
    producer.produce(args.topic_prefix + "cutouts", container.getvalue(), name, on_delivery=on_delivery)
    while len(producer) > 500:
        producer.poll(0.1)

producer.flush()
print(f"{len(accepted)} of {len(args.files)} cutouts accepted", file=sys.stderr)
sys.exit(len(accepted) < len(args.files))
