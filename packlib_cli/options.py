"""The arguments and options that several commands share."""

from typing import Annotated

from typer import Argument, Option

InstanceArgument = Annotated[
    str, Argument(metavar="INSTANCE", help="A name from `packlib list`, a file, or - for stdin.")
]
Pick = Annotated[
    str | None,
    Option("--instance", metavar="NAME|N", help="Pick one of several, by name or number from 1."),
]
From = Annotated[
    str | None, Option("--from", metavar="FORMAT", help="The input's format; detected by default.")
]
To = Annotated[
    str | None,
    Option("--to", metavar="FORMAT", help="The output's format; by default as its name ends."),
]
Lossy = Annotated[
    bool, Option("--lossy", help="Write even if the format cannot hold the whole problem.")
]
Container = Annotated[
    str | None,
    Option(
        "--container",
        metavar="SIDES",
        help="Like 1200x800 or 120cmx80cm, in the order of a table's size columns.",
    ),
]
ProblemName = Annotated[
    str | None,
    Option("--problem", metavar="KIND", help="Take it as knapsack, feasibility, strip or bins."),
]
Rotation = Annotated[
    str | None,
    Option("--rotation", metavar="TURNS", help="How boxes may turn: none, upright or any."),
]
Encoding = Annotated[
    str | None, Option("--encoding", metavar="NAME", help="The file's encoding, such as cp1250.")
]
DecimalMark = Annotated[
    str | None, Option("--decimal", metavar="MARK", help="A table's decimal mark: . or ,")
]
Json = Annotated[bool, Option("--json", help="Print one JSON document and nothing else.")]
