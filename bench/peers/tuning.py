"""irspack's own search for the settings of its ALS."""

from collections.abc import Callable

import scipy.sparse as sp
from libraries import THREADS, Split


def als_search(split: Split, trials: int) -> Callable[[], object]:
    """With its default ranges, early stopping and pruning. It goes by nDCG@10."""
    from irspack import Evaluator, IALSRecommender

    held_out = split.table("test")
    wanted = sp.csr_matrix((held_out.rating, (held_out.user, held_out.item)), shape=(split.users, split.items))
    evaluator = Evaluator(wanted, cutoff=10, target_metric="ndcg", n_threads=THREADS)
    likes = split.coo.tocsr().sign()
    return lambda: IALSRecommender.tune(likes, evaluator, n_trials=trials, tuning_random_seed=0, n_threads=THREADS)
