"""One pass of the knapsack search: depth first through every set that is worth a target value.

Level t chooses how many boxes of type t to take, most first. The oracle is asked lazily: at a leaf,
or once a branch has had enough work to be worth a question.
"""

from solver.knapsack.cores import Cores, add_core, holds_core, new_cores
from solver.knapsack.tables import Tables, add_scale, new_tables
from solver.native.kernels import entry, kernel
from solver.native.structs import Ints, Struct, Table, ints
from solver.opp.oracle import PAUSED, Oracle, advance
from solver.opp.portfolio import work_done
from solver.opp.question import OPEN, REFUTED
from solver.task import Boxes

FINISHED, IMPROVED = PAUSED + 1, PAUSED + 2


class Tree(Struct):
    """`taken[t]` is the choice on each level above `level`, and on `level` the last one tried.

    `room[n]` is the weight left under each scale after the first n types that have optional boxes
    taken, and `chosen` lists those. `value` counts the boxes that must be packed from the start.
    `skipped` is the greatest value of a leaf that the oracle left open, or -1.
    """

    boxes: Boxes
    oracle: Oracle
    tables: Tables
    cores: Cores
    exact_values: bool
    target: int = 0
    needed: int = 0
    patience: int = 0
    skipped: int = -1
    skips: int = 0
    level: int = 0
    taken: Ints
    chosen: Ints
    choices: int = 0
    room: Table
    value: int = 0
    asking: bool = False
    asked_at: int = 0
    scale_due: int = 0
    core: Ints
    found: int = 0
    nodes: int = 0
    work: int = 0
    laziness: int = 5000
    dominance: bool = True


def new_tree(oracle: Oracle, exact_values: bool, grid: int) -> Tree:
    boxes = oracle.portfolio.boxes
    tables = new_tables(oracle.portfolio.products, grid)
    add_scale(tables, ints(boxes.axes))
    depth = min(boxes.types, len(oracle.kinds)) + 2
    return Tree(
        boxes=boxes,
        oracle=oracle,
        tables=tables,
        cores=new_cores(boxes.types),
        exact_values=exact_values,
        taken=ints(boxes.types + 1),
        chosen=ints(depth),
        room=ints(depth, len(tables.capacity)),
        core=ints(len(oracle.core)),
    )


@entry
def start_pass(tree: Tree, target: int) -> int:
    """Go to the root. Return the bound that the tables give there, or -1 if nothing fits."""
    boxes, tables = tree.boxes, tree.tables
    tree.target, tree.skipped, tree.skips = target, -1, 0
    tree.level = tree.choices = tree.value = tree.oracle.count = tree.oracle.packed = 0
    for kind in range(boxes.types):
        tree.value += boxes.value[kind] * boxes.least[kind]
    tree.taken[0] = boxes.most[0] + 1
    bound = 1 << 62
    for scale in range(tables.scales):
        room = tree.room[0, scale] = tables.capacity[scale]
        if room < 0:
            tree.level = -1
            return -1
        bound = min(bound, tree.value + tables.best[scale, 0, room >> tables.shift])
    return bound


@entry
def total_work(tree: Tree) -> int:
    return tree.work + tree.cores.work + tree.tables.work + work_done(tree.oracle.portfolio)


@entry
def explore(tree: Tree, budget: int) -> int:
    """Go on for about `budget` units of work: PAUSED, FINISHED, or IMPROVED with a better packing."""
    oracle, limit = tree.oracle, total_work(tree) + budget
    while tree.level >= 0:
        if total_work(tree) >= limit:
            return PAUSED
        if not tree.asking:
            _descend(tree, tree.work + budget // 4)
            continue
        packed = oracle.packed
        verdict = advance(oracle, limit - total_work(tree))
        improved = oracle.packed > packed and _packed_value(tree) >= tree.needed
        tree.found, tree.asking = oracle.packed, verdict == PAUSED
        if verdict == REFUTED:
            _jump_back(tree)
        elif verdict != PAUSED and tree.level == tree.boxes.types:
            if verdict == OPEN:
                tree.skipped, tree.skips = max(tree.skipped, tree.value), tree.skips + 1
            _back_to(tree, tree.level - 1)
        if improved:
            return IMPROVED
    return FINISHED


@kernel
def _packed_value(tree: Tree) -> int:
    """The value of the oracle's packed prefix, or -1 if it lacks a box that must be packed."""
    boxes, oracle, value = tree.boxes, tree.oracle, 0
    for box in range(oracle.packed):
        value += boxes.value[oracle.kinds[box]]
    last, copies = oracle.kinds[oracle.packed - 1], 0
    while copies < oracle.packed and oracle.kinds[oracle.packed - 1 - copies] == last:
        copies += 1
    if copies < boxes.least[last]:
        return -1
    for kind in range(last + 1, boxes.types if value >= tree.needed else 0):
        if boxes.least[kind]:
            return -1
    return value


@kernel
def _descend(tree: Tree, limit: int) -> None:
    """Walk the tree until the oracle is to be asked, the pass is over, or `work` reaches `limit`."""
    boxes, oracle = tree.boxes, tree.oracle
    while tree.level >= 0 and tree.work < limit:
        kind = tree.level
        tree.taken[kind] -= 1
        tree.work += 15
        if tree.taken[kind] < boxes.least[kind]:
            _back_to(tree, kind - 1)
        elif _is_promising(tree, kind):
            _take(tree, kind)
            is_leaf = tree.level == boxes.types
            waited = tree.work - tree.asked_at
            if is_leaf or (waited > tree.laziness and oracle.packed < oracle.count):
                oracle.patience = tree.patience if is_leaf else 0
                oracle.owed += waited
                tree.asking, tree.asked_at = True, tree.work
                return


@kernel
def _is_promising(tree: Tree, kind: int) -> bool:
    """Whether the choice on this level can still lead to a set that reaches the target."""
    boxes, tables, taken = tree.boxes, tree.tables, tree.taken[kind]
    extra, room = taken - boxes.least[kind], tree.room[tree.choices]
    if tree.oracle.count + taken > len(tree.oracle.kinds):
        tree.taken[kind] = min(taken, len(tree.oracle.kinds) - tree.oracle.count + 1)
        return False
    missing = tree.target - tree.value - extra * boxes.value[kind]
    for rank in range(tables.scales):
        scale = tables.order[rank]
        left = room[scale] - extra * tables.weight[kind, scale]
        if left < 0 or tables.best[scale, kind + 1, left >> tables.shift] < missing:
            tables.order[rank], tables.order[rank // 2] = tables.order[rank // 2], scale
            tables.credit[scale] += 1.0
            tree.work += 4 * rank
            return False
    tree.work += 4 * tables.scales
    if tree.dominance and taken < boxes.most[kind] and _could_replace(tree, kind):
        tree.taken[kind] = 0
        return False
    return not (taken and holds_core(tree.cores, tree.taken, kind))


@kernel
def _could_replace(tree: Tree, kind: int) -> bool:
    """Whether a box of this type fits in the place of a larger optional one that is worth no more.

    If so, a set that leaves one of this type out can swap the two. Swaps lose no value and shrink
    the volume, so they end, in a set that the search does visit.
    """
    boxes = tree.boxes
    tree.work += 4 * tree.choices
    for index in range(tree.choices):
        other = tree.chosen[index]
        worth_as_much = boxes.value[kind] + tree.exact_values > boxes.value[other]
        if worth_as_much and _fits_inside(boxes, kind, other):
            return True
    return False


@kernel
def _fits_inside(boxes: Boxes, small: int, large: int) -> bool:
    for outer in range(boxes.first_shape[large], boxes.first_shape[large + 1]):
        some_turn_fits = False
        for inner in range(boxes.first_shape[small], boxes.first_shape[small + 1]):
            fits = True
            for axis in range(boxes.axes):
                fits &= boxes.size[inner, axis] <= boxes.size[outer, axis]
            some_turn_fits |= fits
        if not some_turn_fits:
            return False
    return True


@kernel
def _take(tree: Tree, kind: int) -> None:
    boxes, oracle, tables = tree.boxes, tree.oracle, tree.tables
    extra = tree.taken[kind] - boxes.least[kind]
    for _ in range(tree.taken[kind]):
        oracle.kinds[oracle.count] = kind
        oracle.count += 1
    if extra:
        room, left = tree.room[tree.choices], tree.room[tree.choices + 1]
        for scale in range(tables.scales):
            left[scale] = room[scale] - extra * tables.weight[kind, scale]
        tree.chosen[tree.choices] = kind
        tree.choices += 1
        tree.value += extra * boxes.value[kind]
    tree.level += 1
    tree.nodes += 1
    tree.work += tree.taken[kind]
    if tree.level < boxes.types:
        tree.taken[tree.level] = boxes.most[tree.level] + 1


@kernel
def _back_to(tree: Tree, level: int) -> None:
    """Undo the choices from `level` on, so that the next choice on that level comes up."""
    boxes, oracle = tree.boxes, tree.oracle
    for kind in range(tree.level - 1, max(level, 0) - 1, -1):
        extra = tree.taken[kind] - boxes.least[kind]
        oracle.count -= tree.taken[kind]
        tree.value -= extra * boxes.value[kind]
        tree.choices -= extra > 0
    oracle.packed = min(oracle.packed, oracle.count)
    tree.level = level


@kernel
def _jump_back(tree: Tree) -> None:
    """Keep what the refutation teaches, and leave every branch that holds its core."""
    oracle, tables = tree.oracle, tree.tables
    for index in range(oracle.core_size):
        tree.core[index] = oracle.kinds[oracle.core[index]]
    last, copies = tree.core[oracle.core_size - 1], 0
    for index in range(oracle.core_size):
        copies += tree.core[index] == last
    _back_to(tree, last)
    tree.taken[last] = copies
    if not oracle.by_scale or total_work(tree) < tree.scale_due:
        add_core(tree.cores, tree.core, oracle.core_size)
        return
    before = tables.work
    scale = add_scale(tables, tables.products.choice)
    if tables.scales == len(tables.capacity):
        tree.scale_due = total_work(tree) + 10 * (tables.work - before)
    tree.room[0, scale] = tables.capacity[scale]
    for index in range(tree.choices):
        kind = tree.chosen[index]
        extra = tree.taken[kind] - tree.boxes.least[kind]
        tree.room[index + 1, scale] = tree.room[index, scale] - extra * tables.weight[kind, scale]
