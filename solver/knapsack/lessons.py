"""What the knapsack search keeps of a refutation: a core, and often a cut."""

from solver.bounds.cuts import cut_from_product, cut_from_weighing
from solver.knapsack.cores import add_core
from solver.knapsack.tables import add_cut, optional_weight
from solver.knapsack.tree import Tree, back_to, total_work
from solver.native.kernels import entry, kernel
from solver.native.structs import Ints
from solver.opp.portfolio import PRODUCTS, WEIGHING


@kernel
def learn_refutation(tree: Tree) -> None:
    """Once the pool of cuts is full, new ones may take half of the work at most."""
    oracle, tables, before = tree.oracle, tree.tables, total_work(tree)
    for index in range(oracle.core_size):
        tree.core[index] = oracle.kinds[oracle.core[index]]
    learn_core(tree, tree.core, oracle.core_size)
    tree.has_cut = oracle.refuter in (PRODUCTS, WEIGHING) and before >= tree.cut_due
    if tree.has_cut:
        portfolio = oracle.whole if oracle.refuted_whole else oracle.prefix
        if oracle.refuter == PRODUCTS:
            cut_from_product(tables.cut, portfolio.products)
        else:
            cut_from_weighing(tables.cut, portfolio.weighing)
        learn_cut(tree)
        if tables.slots == len(tables.capacity):
            tree.cut_due = total_work(tree) + int(tree.rest * (total_work(tree) - before))


@entry
def learn_core(tree: Tree, kinds: Ints, count: int) -> None:
    """Store a core. If the boxes taken include it, leave every branch that does."""
    add_core(tree.cores, kinds, count)
    copies = 0
    for index in range(count):
        kind = kinds[index]
        copies = copies + 1 if index and kind == kinds[index - 1] else 1
        if kind >= tree.level or tree.taken[kind] < copies:
            return
    back_to(tree, kinds[count - 1])
    tree.taken[tree.level] = copies


@entry
def learn_cut(tree: Tree) -> None:
    """Take the tables' `cut` into the pool, and weigh the boxes taken."""
    slot = add_cut(tree.tables)
    tree.room[0, slot] = tree.tables.capacity[slot]
    for index in range(tree.choices):
        kind = tree.chosen[index]
        weight = optional_weight(tree.tables, slot, kind, tree.taken[kind])
        tree.room[index + 1, slot] = tree.room[index, slot] - weight
