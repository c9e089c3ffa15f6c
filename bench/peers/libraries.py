"""Each native library, set up to minimise the lab's own objective. Converting the ratings to its input is not timed."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp
from numpy.typing import NDArray

Factors = tuple[NDArray[np.float32], NDArray[np.float32]]
# The call to time. It returns a way to fetch the factors afterwards.
Timed = Callable[[], Callable[[], Factors]]
THREADS = 2


@dataclass(frozen=True)
class Split:
    """Columns of int32, int32 and float32, one after the other, in `train.bin` and `test.bin`."""

    folder: str
    users: int
    items: int

    def table(self, part: str) -> pd.DataFrame:
        users, items, values = np.fromfile(Path(self.folder, f"{part}.bin"), np.int32).reshape(3, -1)
        return pd.DataFrame({"user": users, "item": items, "rating": values.view(np.float32)})

    @cached_property
    def coo(self) -> sp.coo_matrix:
        train = self.table("train")
        return sp.coo_matrix((train.rating, (train.user, train.item)), shape=(self.users, self.items))


@dataclass(frozen=True)
class Fit:
    """Explicit: the penalty is scaled by each row's count. Implicit (`alpha` above 0): it is not, except on Spark."""

    solver: str
    rank: int
    penalty: float
    iterations: int
    alpha: float


def with_implicit(split: Split, fit: Fit) -> Timed:
    from implicit.cpu.als import AlternatingLeastSquares

    confidence = split.coo.tocsr()
    confidence.data = 1 + np.float32(fit.alpha) * confidence.data
    model = AlternatingLeastSquares(
        fit.rank, fit.penalty, use_cg=fit.solver == "cg", iterations=fit.iterations, num_threads=THREADS, random_state=1
    )

    def run() -> Callable[[], Factors]:
        model.fit(confidence, show_progress=False)
        return lambda: (model.user_factors, model.item_factors)

    return run


def with_irspack(split: Split, fit: Fit, **variant: Any) -> Timed:
    from irspack import IALSRecommender

    options = {"solver_type": "CG" if fit.solver == "cg" else "CHOLESKY", **variant}
    # Its original loss has the confidence alpha0 + value, and nu = 0 leaves the penalty unscaled.
    model = IALSRecommender(
        split.coo.tocsr() * np.float32(fit.alpha),
        n_components=fit.rank,
        alpha0=1,
        reg=fit.penalty,
        nu=0,
        loss_type="ORIGINAL",
        n_threads=THREADS,
        **options,
    )

    def run() -> Callable[[], Factors]:
        model.start_learning()
        for _ in range(fit.iterations):
            model.run_epoch()
        return lambda: (model.get_user_embedding(), model.get_item_embedding())

    return run


def with_cmfrec(split: Split, fit: Fit) -> Timed:
    from cmfrec import CMF, CMF_implicit

    shared = {
        "k": fit.rank,
        "lambda_": fit.penalty,
        "niter": fit.iterations,
        "use_cg": fit.solver == "cg",
        "max_cg_steps": 3,
        "finalize_chol": False,
        "use_float": True,
        "precompute_for_predictions": False,
        "nthreads": THREADS,
        "verbose": False,
    }
    if fit.alpha:
        model = CMF_implicit(alpha=float(fit.alpha), **shared)
    else:
        model = CMF(method="als", scale_lam=True, user_bias=False, item_bias=False, center=False, **shared)
    ratings = split.coo

    def run() -> Callable[[], Factors]:
        model.fit(ratings)
        return lambda: (model.A_, model.B_)

    return run


@cache
def lenskit_dataset(split: Split) -> Any:
    from lenskit.data import DatasetBuilder

    builder = DatasetBuilder()
    builder.add_entities("user", np.arange(split.users, dtype=np.int32))
    builder.add_entities("item", np.arange(split.items, dtype=np.int32))
    train = split.table("train").rename(columns={"user": "user_id", "item": "item_id"})
    builder.add_interactions("rating", train, entities=["user", "item"], default=True, allow_repeats=False)
    dataset = builder.build()
    dataset.interactions().matrix()
    return dataset


def with_lenskit(split: Split, fit: Fit) -> Timed:
    from lenskit.als import BiasedMFScorer, ImplicitMFScorer
    from lenskit.als._explicit import BiasedMFTrainer
    from lenskit.training import TrainingOptions

    data = lenskit_dataset(split)
    shared = {"embedding_size": fit.rank, "regularization": fit.penalty}
    scorer = ImplicitMFScorer(weight=fit.alpha, use_ratings=True, **shared) if fit.alpha else BiasedMFScorer(**shared)
    # Spared the removal of biases, LensKit's explicit ALS is the same model as the lab's.
    BiasedMFTrainer.prepare_matrix = lambda *_: split.coo

    def run() -> Callable[[], Factors]:
        trainer = scorer.create_trainer(data, TrainingOptions(rng=1))
        for _ in range(fit.iterations):
            trainer.train_epoch()
        return lambda: (scorer.user_embeddings, scorer.item_embeddings)

    return run


@cache
def spark_table(split: Split, part: str) -> Any:
    from pyspark.sql import SparkSession

    settings: dict[str, Any] = {
        "spark.driver.memory": "6g",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.log.level": "ERROR",
        "spark.sql.shuffle.partitions": str(THREADS),
    }
    session = SparkSession.builder.master(f"local[{THREADS}]").config(map=settings).getOrCreate()
    path = Path(split.folder, f"{part}.parquet")
    split.table(part).to_parquet(path)
    table = session.read.parquet(str(path)).repartition(THREADS).cache()
    table.count()
    return table


def spark_estimator(fit: Fit) -> Any:
    from pyspark.ml.recommendation import ALS

    als = ALS(rank=fit.rank, regParam=fit.penalty, maxIter=fit.iterations, seed=1, coldStartStrategy="drop")
    # One block a core: the default of ten only adds shuffling on one machine.
    return als.setNumBlocks(THREADS).setImplicitPrefs(fit.alpha > 0).setAlpha(fit.alpha)


def with_spark(split: Split, fit: Fit) -> Timed:
    train = spark_table(split, "train")

    def collect(table: Any, rows: int) -> NDArray[np.float32]:
        factors = np.zeros((rows, fit.rank), np.float32)
        for index, features in table.collect():
            factors[index] = features
        return factors

    def run() -> Callable[[], Factors]:
        model = spark_estimator(fit).fit(train)
        return lambda: (collect(model.userFactors, split.users), collect(model.itemFactors, split.items))

    return run


PEERS: dict[str, Callable[[Split, Fit], Timed]] = {
    "irspack": with_irspack,
    "irspack, 2 steps": partial(with_irspack, max_cg_steps=2),
    "irspack, 1 step": partial(with_irspack, max_cg_steps=1),
    "iALS++ by 16": partial(with_irspack, solver_type="IALSPP", ialspp_subspace_dimension=16),
    "iALS++ by 32": partial(with_irspack, solver_type="IALSPP", ialspp_subspace_dimension=32),
    "implicit": with_implicit,
    "cmfrec": with_cmfrec,
    "LensKit": with_lenskit,
    "Spark": with_spark,
}
