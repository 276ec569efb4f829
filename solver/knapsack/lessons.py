"""What the knapsack search keeps of a refutation: a core, and often a cut."""

from solver import components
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
    learn_core(tree, oracle.kinds, oracle.refuted)
    portfolio = oracle.whole if oracle.on_whole else oracle.prefix
    by_scale = portfolio.decider in (PRODUCTS, WEIGHING) and not oracle.off & components.CUTS
    tree.has_cut = by_scale and before >= tree.cut_due
    if tree.has_cut:
        if portfolio.decider == PRODUCTS:
            cut_from_product(tables.cut, portfolio.products)
        else:
            cut_from_weighing(tables.cut, portfolio.weighing)
        learn_cut(tree)
        if tables.slots == len(tables.capacity):
            tree.cut_due = 2 * total_work(tree) - before


@entry
def learn_core(tree: Tree, kinds: Ints, count: int) -> None:
    """Store a *core*: a set that does not fit. Leave every branch that includes it."""
    if not tree.oracle.off & components.CORES:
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
