"""Times the native libraries. Reads one JSON request a line, and answers each with one JSON line."""

import json
import os
import sys
import time
from collections.abc import Callable
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from item_models import top_ten, untrained
from libraries import PEERS, THREADS, Fit, Split, spark_estimator, spark_table, with_implicit
from threadpoolctl import threadpool_info, threadpool_limits
from tuning import als_search

Json = dict[str, Any]


def clock(run: Callable[[], Any], blas_threads: int = 1) -> tuple[float, Any]:
    with threadpool_limits(blas_threads, "blas"):
        start = time.perf_counter()
        result = run()
        return time.perf_counter() - start, result


def time_fit(split: Split, peer: str, fit: Json) -> Json:
    """Leaves the factors in a file, so that the lab's evaluator scores every contestant alike."""
    seconds, fetch = clock(PEERS[peer](split, Fit(**fit)))
    np.concatenate(fetch()).astype(np.float32).tofile(Path(split.folder, "factors.bin"))
    return {"seconds": seconds}


def time_spark_trial(split: Split, fit: Json) -> Json:
    from pyspark.ml.evaluation import RegressionEvaluator

    train, test = spark_table(split, "train"), spark_table(split, "test")
    evaluator = RegressionEvaluator(labelCol="rating", metricName="rmse")
    seconds, rmse = clock(lambda: evaluator.evaluate(spark_estimator(Fit(**fit)).fit(train).transform(test)))
    return {"seconds": seconds, "rmse": rmse}


def best_of_ten(run: Callable[[], Any]) -> Json:
    """On one BLAS thread or two, whichever is faster."""
    return {"seconds": min(clock(run, threads)[0] for threads in [1] * 5 + [THREADS] * 5)}


def implicit_model(split: Split, fit: Json) -> Any:
    from implicit.cpu.als import AlternatingLeastSquares

    model = AlternatingLeastSquares(fit["rank"], num_threads=THREADS)
    model.user_factors, model.item_factors = with_implicit(split, Fit(**fit))()()
    return model


def time_lists(split: Split, fit: Json) -> Json:
    model, seen, users = implicit_model(split, fit), split.coo.tocsr(), np.arange(split.users)
    return best_of_ten(lambda: model.recommend(users, seen, N=10))


def time_similar(split: Split, fit: Json) -> Json:
    """Eleven for each item, as `implicit` lists the item itself first."""
    model, items = implicit_model(split, fit), np.arange(split.items)
    return best_of_ten(lambda: model.similar_items(items, N=11))


def time_item_model(split: Split, settings: Json) -> Json:
    """Each half with its faster setting. Leaves the lists in a file, for the lab's evaluator."""
    model = untrained(split, settings)
    seconds = min(clock(model.learn, threads)[0] for threads in [1, THREADS])
    runs = [clock(partial(top_ten, model, block), THREADS) for block in [128, 1024]]
    runs[0][1].tofile(Path(split.folder, "lists.bin"))
    return {"seconds": seconds, "listSeconds": min(seconds for seconds, _ in runs)}


def time_als_search(split: Split, trials: int) -> Json:
    return {"seconds": clock(als_search(split, trials))[0]}


def describe() -> Json:
    import scipy.linalg  # noqa: F401 (it loads the BLAS that the peers call)

    pools = [pool for pool in threadpool_info() if "architecture" in pool]
    blas = sorted({f"OpenBLAS {pool['version']} ({pool['architecture']} kernels)" for pool in pools})
    names = ["irspack", "implicit", "cmfrec", "lenskit", "pyspark"]
    return {"versions": [f"{name} {version(name)}" for name in names] + blas}


def main() -> None:
    # The libraries print to standard output too, so the answers get it to themselves.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    methods: dict[str, Callable[..., Json]] = {
        "fit": time_fit,
        "sparkTrial": time_spark_trial,
        "lists": time_lists,
        "similar": time_similar,
        "itemModel": time_item_model,
        "tuneAls": time_als_search,
        "describe": describe,
    }
    split_of = cache(Split)
    for line in sys.stdin:
        request = json.loads(line)
        if "split" in request:
            request["split"] = split_of(**request["split"])
        print(json.dumps(methods[request.pop("method")](**request)), file=answers, flush=True)


if __name__ == "__main__":
    main()
