"""Prints the time of each event of a log at which Reelay finds a pattern false.

Reelay is a library, so this is the process that the benchmark times.
Usage: python reelay_driver.py PATTERN '@time'|CSV|'JSON Lines' LOG
"""

import csv
import json
import sys
from collections.abc import Iterator, Sequence
from typing import TextIO

# Only the benchmark installs Reelay.
import reelay  # type: ignore[import-not-found]

IDLE = {"req": False, "resp": False}
STATES = {"req": IDLE | {"req": True}, "resp": IDLE | {"resp": True}, "logoff": IDLE}


def records(log: TextIO, log_format: str) -> Iterator[Sequence[str]]:
    """The time and the event of each record."""
    if log_format == "CSV":
        rows = csv.reader(log)
        next(rows)
        return rows
    if log_format == "JSON Lines":
        return ((record["time"], record["event"]) for record in map(json.loads, log))
    return (line[1:].split() for line in log)


def main() -> None:
    pattern, log_format, path = sys.argv[1:]
    update = reelay.discrete_timed_monitor(pattern=pattern, condense=False).update
    previous = 0
    with open(path, encoding="utf-8") as log:
        for written_time, event in records(log, log_format):
            time = int(written_time)
            # The discrete monitor counts steps, so it is given every tick.
            for _ in range(previous + 1, time):
                update(IDLE)
            previous = time
            if not update(STATES[event])["value"]:
                print(time)


if __name__ == "__main__":
    main()
