"""irspack's item-to-item models, on whether a user has an item."""

from typing import Any

import numpy as np
from libraries import THREADS, Split
from numpy.typing import NDArray


def untrained(split: Split, settings: dict[str, Any]) -> Any:
    """`settings` are the lab's."""
    from irspack import CosineKNNRecommender, DenseSLIMRecommender

    likes = split.coo.tocsr().sign()
    if settings["model"] == "ease":
        return DenseSLIMRecommender(likes, reg=settings["lambda"])
    # irspack counts an item among its own neighbours, and then takes it out.
    top_k = settings["neighbours"] + 1
    return CosineKNNRecommender(likes, settings["shrinkage"], normalize=True, top_k=top_k, n_threads=THREADS)


def top_ten(model: Any, block: int) -> NDArray[np.int32]:
    """Ten unseen items for each user, from the scores of `block` users at a time."""
    from irspack.utils.id_mapping import retrieve_recommend_from_score

    lists = []
    for first in range(0, model.n_users, block):
        scores = model.get_score_remove_seen_block(first, min(first + block, model.n_users))
        lists += retrieve_recommend_from_score(np.ascontiguousarray(scores), [], 10, THREADS)
    return np.array([[item for item, _ in found] for found in lists], np.int32)
