"""The sets of the catalogue, each with the work that it comes from."""

from typing import NamedTuple


class InstanceSet(NamedTuple):
    """`licence` is that of the repository that the files come from, where it states one."""

    description: str
    licence: str
    citation: str


def _article(key: str, author: str, title: str, journal: str, year: int) -> str:
    fields = {"author": author, "title": title, "journal": journal, "year": year}
    lines = ",\n".join(f"  {name} = {{{text}}}" for name, text in fields.items())
    return f"@article{{{key}{year},\n{lines}\n}}"


_EJOR = "European Journal of Operational Research"
_JORS = "Journal of the Operational Research Society"
_COR = r"Computers \& Operations Research"
_OR = "Operations Research"

_FEKETE = _article(
    "fekete",
    r"Fekete, S{\'a}ndor P. and Schepers, J{\"o}rg and van der Veen, Jan C.",
    "An exact algorithm for higher-dimensional orthogonal packing",
    _OR,
    2007,
)
_BEASLEY_EXACT = _article(
    "beasley",
    "Beasley, J. E.",
    "An exact two-dimensional non-guillotine cutting tree search procedure",
    _OR,
    1985,
)
_BEASLEY_GUILLOTINE = _article(
    "beasleyguillotine",
    "Beasley, J. E.",
    "Algorithms for unconstrained two-dimensional guillotine cutting",
    _JORS,
    1985,
)
_BEASLEY_POPULATION = _article(
    "beasley",
    "Beasley, J. E.",
    "A population heuristic for constrained two-dimensional non-guillotine cutting",
    _EJOR,
    2004,
)
_HADJICONSTANTINOU = _article(
    "hadjiconstantinou",
    "Hadjiconstantinou, E. and Christofides, N.",
    "An exact algorithm for general, orthogonal, two-dimensional knapsack problems",
    _EJOR,
    1995,
)
_WANG = _article(
    "wang",
    "Wang, P. Y.",
    "Two algorithms for constrained two-dimensional cutting stock problems",
    _OR,
    1983,
)
_CHRISTOFIDES = _article(
    "christofides",
    "Christofides, N. and Whitlock, C.",
    "An algorithm for two-dimensional cutting problems",
    _OR,
    1977,
)
_HIFI = _article(
    "hifi",
    "Hifi, M.",
    "An improvement of {V}iswanathan and {B}agchi's exact algorithm for constrained "
    "two-dimensional cutting stock",
    _COR,
    1997,
)
_CUNG = _article(
    "cung",
    "Cung, V.-D. and Hifi, M. and Le Cun, B.",
    "Constrained two-dimensional cutting stock problems: a best-first branch-and-bound algorithm",
    "International Transactions in Operational Research",
    2000,
)
_CLAUTIAUX = _article(
    "clautiaux",
    "Clautiaux, F. and Carlier, J. and Moukrim, A.",
    "A new exact method for the two-dimensional orthogonal packing problem",
    _EJOR,
    2007,
)
_EGEBLAD = _article(
    "egeblad",
    "Egeblad, J. and Pisinger, D.",
    "Heuristic approaches for the two- and three-dimensional knapsack packing problem",
    _COR,
    2009,
)
_HOPPER = _article(
    "hopper",
    "Hopper, E. and Turton, B. C. H.",
    "An empirical investigation of meta-heuristic and heuristic algorithms for a {2D} packing "
    "problem",
    _EJOR,
    2001,
)
_BENGTSSON = _article(
    "bengtsson",
    "Bengtsson, B.-E.",
    "Packing rectangular pieces: a heuristic approach",
    "The Computer Journal",
    1982,
)
_BERKEY = _article(
    "berkey",
    "Berkey, J. O. and Wang, P. Y.",
    "Two-dimensional finite bin-packing algorithms",
    _JORS,
    1987,
)
_MARTELLO = _article(
    "martello",
    "Martello, S. and Vigo, D.",
    "Exact solution of the two-dimensional finite bin packing problem",
    "Management Science",
    1998,
)
_BISCHOFF = _article(
    "bischoff",
    "Bischoff, E. E. and Ratcliff, M. S. W.",
    "Issues in the development of approaches to container loading",
    "Omega",
    1995,
)

_CC0, _MIT, _UNSTATED = "CC0-1.0", "MIT", ""
_DRAWN = "knapsacks of the types I to III of Fekete, Schepers and van der Veen, drawn by packlib"

SETS = {
    "okp": InstanceSet("The five 2D knapsacks that Fekete et al. list in full", _UNSTATED, _FEKETE),
    "okp2d": InstanceSet(f"2D {_DRAWN}", _MIT, _FEKETE),
    "okp3d": InstanceSet(f"3D {_DRAWN}", _MIT, _FEKETE),
    "beasley": InstanceSet("Small 2D knapsacks, also known as ngcut1-12", _CC0, _BEASLEY_EXACT),
    "hadchr": InstanceSet(
        "Hadjiconstantinou and Christofides' knapsacks", _CC0, _HADJICONSTANTINOU
    ),
    "wang": InstanceSet("Wang's 2D knapsack", _CC0, _WANG),
    "chrwhi": InstanceSet("Christofides and Whitlock's knapsack of 62 boxes", _CC0, _CHRISTOFIDES),
    "hifi": InstanceSet("Hifi's 2D knapsacks", _MIT, _HIFI),
    "chl": InstanceSet("Cung, Hifi and Le Cun's 2D knapsacks", _MIT, _CUNG),
    "cgcut": InstanceSet("Christofides and Whitlock's 2D knapsacks", _CC0, _CHRISTOFIDES),
    "gcut": InstanceSet(
        "Beasley's large sheets, with one copy of a box", _CC0, _BEASLEY_GUILLOTINE
    ),
    "ngcutcon": InstanceSet("2D knapsacks with least counts", _CC0, _BEASLEY_POPULATION),
    "ngcutfs": InstanceSet("2D knapsacks of 40 to 1,000 box types", _CC0, _BEASLEY_POPULATION),
    "cjcm": InstanceSet("Clautiaux, Carlier and Moukrim's hard 2D fits", _UNSTATED, _CLAUTIAUX),
    "ep2": InstanceSet("Egeblad and Pisinger's 2D knapsacks", _MIT, _EGEBLAD),
    "ep3": InstanceSet("Egeblad and Pisinger's 3D knapsacks", _MIT, _EGEBLAD),
    "hopper": InstanceSet("Hopper and Turton's strips, with perfect packings", _MIT, _HOPPER),
    "beng": InstanceSet("Bengtsson's instances, as strips", _MIT, _BENGTSSON),
    "class": InstanceSet("The ten classes of 2D bin packing", _MIT, f"{_BERKEY}\n{_MARTELLO}"),
    "thpack": InstanceSet(
        "Container loading: Bischoff and Ratcliff (1-7), Loh and Nee (8), Ivancic et al. (9)",
        _CC0,
        _BISCHOFF,
    ),
}
