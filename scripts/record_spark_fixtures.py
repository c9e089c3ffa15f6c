"""Records what Spark computes on generated ratings, so that `npm test` guards the agreement without Java.

Run it with `npm run record:spark`. It uses Spark's own classes and none of the code that the lab generates.
"""

import json
import os
import random
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.recommendation import ALS, ALSModel
from pyspark.mllib.evaluation import RankingMetrics
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

FIXTURES = Path(__file__).resolve().parent.parent / "src" / "spark" / "fixtures"
SEED = 7
K = 5
IDS = ["1", "7", "007", "-12", "abcd", "abcde", "Amélie", "é", "千と千尋", "🎬", "a𝄞b", "__proto__", str(2**63 - 1)]
MODELS: dict[str, dict[str, Any]] = {
    "explicit": {"rank": 4, "regParam": 0.1, "maxIter": 8},
    "nonnegative": {"rank": 4, "regParam": 0.1, "maxIter": 8, "nonnegative": True},
    "implicit": {"rank": 4, "regParam": 0.1, "maxIter": 8, "implicitPrefs": True, "alpha": 2.0},
}


def record_hashes(spark: SparkSession) -> list[dict[str, Any]]:
    pairs = [(seed, user, IDS[(n + 3) % len(IDS)]) for seed in (0, 42, -1, -(2**31)) for n, user in enumerate(IDS)]
    rows = spark.createDataFrame(pairs, "seed int, user string, item string").selectExpr(
        "*",
        "pmod(hash(seed, hash(user), hash(item)), 1000000) AS draw",
        "pmod(hash(seed, hash(user), hash(item), 1), 5) AS fold",
    )
    return [row.asDict() for row in rows.collect()]


def generate_ratings() -> list[tuple[int, int, float]]:
    """Whole stars from two tastes. The ids have gaps, and some are negative, as the starting factors depend on them."""
    draw = random.Random(SEED)
    users = {3 * n - 12: (draw.gauss(0, 1), draw.gauss(0, 1)) for n in range(24)}
    items = {7 * n + 1: (draw.gauss(0, 1), draw.gauss(0, 1)) for n in range(30)}
    return [
        (user, item, float(min(5, max(1, round(3.2 + x[0] * y[0] + x[1] * y[1] + draw.gauss(0, 0.3))))))
        for user, x in users.items()
        for item, y in items.items()
        if draw.random() < 0.6
    ]


def record_scores(spark: SparkSession, model: ALSModel, train: DataFrame, test: DataFrame) -> dict[str, Any]:
    predicted = model.transform(test).orderBy("user", "item")
    seen = {(row.user, row.item) for row in train.collect()}
    liked = dict(test.where("rating >= 4").groupBy("user").agg(F.collect_list("item")).rdd.map(tuple).collect())
    lists = [
        ([entry.item for entry in row.recommendations if (row.user, entry.item) not in seen][:K], liked[row.user])
        for row in model.recommendForAllUsers(30).collect()
        if row.user in liked
    ]
    ranking = RankingMetrics(spark.sparkContext.parallelize(lists, 1))
    return {
        "predictions": [round(row.prediction, 6) for row in predicted.collect()],
        "rmse": RegressionEvaluator(labelCol="rating").evaluate(predicted),
        "precision": ranking.precisionAt(K),
        "recall": ranking.recallAt(K),
        "map": ranking.meanAveragePrecisionAt(K),
        "ndcg": ranking.ndcgAt(K),
    }


def save_model(model: ALSModel) -> None:
    with tempfile.TemporaryDirectory() as folder:
        model.save(f"{folder}/als-model")
        shutil.make_archive(str(FIXTURES / "als-model"), "zip", folder)


def main() -> None:
    os.environ |= {"SPARK_LOCAL_IP": "127.0.0.1", "PYSPARK_PYTHON": sys.executable}
    spark = (
        SparkSession.builder.master("local[1]")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", "false")
        .config("spark.sql.shuffle.partitions", "1")
        .getOrCreate()
    )
    ratings = spark.createDataFrame(generate_ratings(), "user int, item int, rating float").withColumn(
        "train", F.expr(f"pmod(hash({SEED}, hash(string(user)), hash(string(item))), 1000000) < 800000")
    )
    train, test = ratings.where("train"), ratings.where("NOT train")
    models = {name: ALS(seed=SEED, **settings).fit(train) for name, settings in MODELS.items()}
    recorded = {
        "spark": spark.version,
        "seed": SEED,
        "k": K,
        "hashes": record_hashes(spark),
        "ratings": [list(row) for row in ratings.orderBy("user", "item").collect()],
        "models": {name: record_scores(spark, model, train, test) for name, model in models.items()},
    }
    (FIXTURES / "recorded.json").write_text(json.dumps(recorded, ensure_ascii=False) + "\n", encoding="utf-8")
    save_model(models["explicit"])
    spark.stop()


if __name__ == "__main__":
    main()
