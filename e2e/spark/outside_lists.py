"""Lists by the `implicit` library from the files of `latent-lab split`, and their nDCG@10 in plain NumPy."""

import implicit
import numpy as np
import pandas as pd
from scipy.sparse import csr_matrix

K = 10

train = pd.read_csv("parts/train.csv")
test = pd.read_csv("parts/test.csv")
rows, users = pd.factorize(train["user"])
columns, items = pd.factorize(train["item"])
matrix = csr_matrix((train["value"].to_numpy(np.float32), (rows, columns)))
model = implicit.als.AlternatingLeastSquares(factors=4, random_state=0, num_threads=1)
model.fit(matrix, show_progress=False)
tops, _ = model.recommend(np.arange(len(users)), matrix, N=K)
lists = {user: items[top] for user, top in zip(users, tops, strict=True)}

lines = [(user, item, rank + 1) for user, top in lists.items() for rank, item in enumerate(top)]
pd.DataFrame(lines, columns=["user", "item", "rank"]).to_csv("lists.csv", index=False)

discounts = 1 / np.log2(np.arange(K) + 2)
gains = [
    discounts[np.isin(lists[user], wanted)].sum() / discounts[: len(wanted)].sum() if user in lists else 0
    for user, wanted in test.groupby("user")["item"]
]
print(np.mean(gains))
