"""Runs generated programs one after another in one Spark session, which saves starting Java for each.

A request is a line of JSON: `cells` of code, `answer`, a file, and `wants`, the names of what to write there.
"""

import json
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

Names = dict[str, Any]


def with_ids(job: Names, rows: Any) -> Any:
    return rows.join(job["user_ids"], "user").join(job["item_ids"], "item")


def rows(job: Names) -> list[Any]:
    """What the split dealt out: the events, if it goes by time."""
    ratings = job["events"] if "events" in job else with_ids(job, job["ratings"])
    fold = ["fold"] if "fold" in ratings.columns else []
    return list(ratings.select("user_id", "item_id", "rating", "part", *fold).collect())


def predictions(job: Names) -> list[Any]:
    """The model's own, on the test rows that it can predict."""
    predicted = job["model"].transform(job["ratings"].where("part = 'test'")).dropna(subset="prediction")
    return list(with_ids(job, predicted).select("user_id", "item_id", "prediction").collect())


def lists(job: Names) -> list[Any]:
    return list(job["spark"].read.parquet(f"{job['OUTPUT']}/lists").orderBy("user_id", "rank").collect())


FINDERS: dict[str, Callable[[Names], object]] = {f.__name__: f for f in (rows, predictions, lists)}

for line in sys.stdin:
    request = json.loads(line)
    job: Names = {"__name__": "__main__"}
    try:
        for cell in request["cells"]:
            exec(cell, job)  # noqa: S102
        answer = {name: FINDERS[name](job) if name in FINDERS else job[name] for name in request["wants"]}
        job["spark"].catalog.clearCache()
    except (Exception, SystemExit):  # noqa: BLE001
        answer = {"error": traceback.format_exc()}
    Path(request["answer"]).write_text(json.dumps(answer), encoding="utf-8")
    print("\nAnswered", flush=True)
