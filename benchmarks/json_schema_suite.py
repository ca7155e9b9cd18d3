"""Counts the verdicts of generated packages on a folder of the JSON-Schema-Test-Suite."""

import json
import sys
import tempfile
from collections import Counter
from pathlib import Path

from chemschema import ReadError
from chemschema_codegen.errors import CodegenError
from tests.support.bindings import generated


def outcome(package, test):
    try:
        document = package.read(json.dumps(test["data"]).encode())
    except ReadError:
        return "valid but refused" if test["valid"] else "right"
    if not test["valid"]:
        return "invalid but accepted"
    return "right" if json.loads(package.dumps(document)) == test["data"] else "changed by dumps"


def outcomes(suite, folder):
    for path in sorted(suite.glob("*.json")):
        for group in json.loads(path.read_bytes()):
            (folder / "schema.json").write_text(json.dumps(group["schema"]))
            try:
                package = generated(folder / "schema.json", folder)
            except CodegenError:
                yield from ("schema refused" for _ in group["tests"])
            else:
                yield from (outcome(package, test) for test in group["tests"])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        for name, count in Counter(outcomes(Path(sys.argv[1]), Path(temporary))).most_common():
            print(f"{count:5} {name}")
