"""The symbols that the claims' formulas use: each in words, and as TeX."""

NOTATION = {
    "f is normalized, monotone and submodular on the items N. The gain of an item, and the "
    "curvature:": (
        r"f(i \mid S) = f(S \cup \{i\}) - f(S), \qquad"
        r" c = 1 - \min_{j \in N} \dfrac{f(j \mid N \setminus \{j\})}{f(j)}"
    ),
    "The greedy order of the items that fit the capacity B on their own. Of two equally dense "
    "items, the one listed first wins. G_k is the longest prefix that fits:": (
        r"i_j = \arg\max_{i \notin G_{j-1}} \dfrac{f(i \mid G_{j-1})}{s(i)}, \qquad"
        r" G_j = \{i_1, \ldots, i_j\}, \qquad s_j = s(i_j)"
    ),
    "S* is an optimal set. What the greedy order has not yet gained from it, for each unit of "
    "capacity that its items have not yet taken:": (
        r"\delta_j = \dfrac{f(S^*) - \sum_{\ell \leq j,\ i_\ell \in S^*} f(i_\ell \mid G_{\ell-1})}"
        r"{B - s(S^* \cap G_j)}"
    ),
    "What remains at step j of a fall in δ at step ℓ. For the first miss, j = k + 1, it is 0:": (
        r"\omega_{\ell,j} = (\delta_{\ell-1} - \delta_\ell)^{+}\,(B - s(G_j))"
        r" \prod_{m=\ell+1}^{j} \left(1 - \dfrac{c\,s_m}{B}\right)"
    ),
    "An item is indispensable for B if AGreedy returns it in place of G_k. The items up to a "
    "threshold:": r"N_\theta = \{i \in N : s(i) \leq \theta\}",
    "The guarantee. At c = 0, every formula with 1/c means its limit:": (
        r"\alpha(c) = \dfrac{1 - e^{-cx}}{c} = \dfrac{1 - x}{1 + c\,(1 - x)}, \quad x \in [0, 1]"
    ),
}
