"""Times the native libraries. Reads one JSON request a line, and answers each with one JSON line."""

import json
import os
import sys
import time
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from libraries import PEERS, THREADS, Fit, Split, spark_estimator, spark_table, with_implicit
from threadpoolctl import threadpool_info, threadpool_limits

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


def time_lists(split: Split, fit: Json) -> Json:
    """The top 10 for all users from `implicit`, on one BLAS thread or two, whichever is faster."""
    from implicit.cpu.als import AlternatingLeastSquares

    model = AlternatingLeastSquares(fit["rank"], num_threads=THREADS)
    model.user_factors, model.item_factors = with_implicit(split, Fit(**fit))()()
    seen, users = split.coo.tocsr(), np.arange(split.users)
    runs = [clock(lambda: model.recommend(users, seen, N=10), threads) for threads in [1] * 5 + [THREADS] * 5]
    return {"seconds": min(seconds for seconds, _ in runs)}


def describe() -> Json:
    import scipy.linalg  # noqa: F401 (it loads the BLAS that the peers call)

    pools = [pool for pool in threadpool_info() if "architecture" in pool]
    blas = sorted({f"OpenBLAS {pool['version']} ({pool['architecture']} kernels)" for pool in pools})
    return {"versions": [f"{name} {version(name)}" for name in ["implicit", "cmfrec", "lenskit", "pyspark"]] + blas}


def main() -> None:
    # The libraries print to standard output too, so the answers get it to themselves.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    methods: dict[str, Callable[..., Json]] = {
        "fit": time_fit,
        "sparkTrial": time_spark_trial,
        "lists": time_lists,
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
