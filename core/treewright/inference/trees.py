"""From arc scores to the best tree, and to each arc's probability.

`scores[d, h]` is for the arc from head `h` to dependent `d`; place 0 is the root.
"""

from __future__ import annotations

import numpy as np

from treewright.arrays import Array
from treewright.compiled import compiled
from treewright.inference.softmax import normalise

FORBIDDEN = -1e10
_SECOND_ROOT = 1e6


@compiled
def best_tree(scores: Array, single_root: bool) -> Array:
    """Each word's head in the maximum spanning tree, by Chu-Liu-Edmonds.

    With `single_root`, a high price on root arcs leaves as few of them as can be.
    """
    size = len(scores)
    # Places from `size` on are contracted cycles. `arc` names the real arc behind each entry.
    weight = np.empty((2 * size, 2 * size), np.float64)
    arc = np.empty((2 * size, 2 * size), np.int64)
    inside = np.empty(2 * size, np.int64)
    chosen = np.empty(2 * size, np.int64)
    seen = np.empty(2 * size, np.int64)
    for node in range(2 * size):
        inside[node], chosen[node], seen[node] = -1, -1, -1
    for dependent in range(size):
        for head in range(size):
            score = scores[dependent, head]
            if not np.isfinite(score):  # it would leave an arc unchosen, and the walk endless
                score = 2 * FORBIDDEN
            weight[dependent, head] = score - _SECOND_ROOT * (single_root and head == 0)
            arc[dependent, head] = dependent * size + head
    count = size
    node = 1
    while node < count:
        best = 0
        for head in range(1, count):
            if inside[head] < 0 and head != node and weight[node, head] > weight[node, best]:
                best = head
        chosen[node] = best
        walker = best
        while True:
            while inside[walker] >= 0:
                walker = inside[walker]
            if walker == node or chosen[walker] < 0:
                break
            walker = chosen[walker]
        if walker == node:
            _contract(weight, arc, inside, chosen, seen, node, count)
            count += 1
        node += 1
    heads = np.zeros(size, np.int64)
    for node in range(count - 1, 0, -1):
        if chosen[node] >= 0:  # else an arc from outside has replaced its own
            member, head = divmod(arc[node, chosen[node]], size)
            heads[member] = head
            while member != node:
                chosen[member] = -1
                member = inside[member]
    return heads


@compiled
def _contract(
    weight: Array, arc: Array, inside: Array, chosen: Array, members: Array, start: int, new: int
) -> None:
    """Contract the cycle through `start` into the node `new`."""
    length = 0
    walker = start
    while length == 0 or walker != start:
        members[length] = walker
        length += 1
        walker = chosen[walker]
        while inside[walker] >= 0:
            walker = inside[walker]
    for member in members[:length]:
        inside[member] = new
    for other in range(new):
        if inside[other] >= 0:
            continue
        weight[new, other] = weight[other, new] = -np.inf
        for member in members[:length]:
            gain = weight[member, other] - weight[member, chosen[member]]
            if gain > weight[new, other]:
                weight[new, other], arc[new, other] = gain, arc[member, other]
            if weight[other, member] > weight[other, new]:
                weight[other, new], arc[other, new] = weight[other, member], arc[other, member]


@compiled
def marginals(scores: Array, single_root: bool) -> Array:
    """Each arc's probability over all trees, by the matrix-tree theorem."""
    size = len(scores)
    local = np.zeros((size, size), np.float64)
    laplacian = np.zeros((size, size), np.float64)
    laplacian[0, 0] = 1
    for d in range(1, size):
        for h in range(size):
            local[d, h] = scores[d, h] if h != d else 2 * FORBIDDEN
        normalise(local[d])
        for h in range(size):
            if h != d and scores[d, h] > FORBIDDEN / 2:
                local[d, h] += 1e-11  # keeps the matrix regular when every word prefers a cycle
            if h > 0:
                laplacian[h, d] -= local[d, h]
            if h > 0 or not single_root:
                laplacian[d, d] += local[d, h]
        if single_root:
            laplacian[1, d] = local[d, 0]
    inverse = _invert(laplacian)
    result = np.zeros((size, size), np.float64)
    for d in range(1, size):
        own = 0.0 if single_root and d == 1 else inverse[d, d]
        total = result[d, 0] = local[d, 0] * (inverse[d, 1] if single_root else own)
        for h in range(1, size):
            result[d, h] = max(
                0.0, local[d, h] * (own - (0.0 if single_root and h == 1 else inverse[d, h]))
            )
            total += result[d, h]
        if not abs(total - 1) < 1e-3:  # no tree is allowed, or rounding has taken over
            return local
    return result


@compiled
def _invert(matrix: Array) -> Array:
    """Invert a matrix in place, by Gauss-Jordan. Numba's own inverse would need SciPy."""
    size = len(matrix)
    pivots = np.empty(size, np.int64)
    for column in range(size):
        pivot = column
        for row in range(column, size):
            if abs(matrix[row, column]) > abs(matrix[pivot, column]):
                pivot = row
        pivots[column] = pivot
        for other in range(size):
            matrix[column, other], matrix[pivot, other] = (
                matrix[pivot, other],
                matrix[column, other],
            )
        scale = 1 / matrix[column, column]
        matrix[column, column] = 1
        for other in range(size):
            matrix[column, other] *= scale
        for row in range(size):
            if row != column:
                factor = matrix[row, column]
                matrix[row, column] = 0
                for other in range(size):
                    matrix[row, other] -= factor * matrix[column, other]
    for column in range(size - 1, -1, -1):
        for row in range(size):
            matrix[row, column], matrix[row, pivots[column]] = (
                matrix[row, pivots[column]],
                matrix[row, column],
            )
    return matrix
