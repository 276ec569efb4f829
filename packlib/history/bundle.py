"""The records that ship with packlib: a zip file with one XML file an instance.

`tools/bundle_records.py` writes it.
"""

import io
import zipfile
from collections.abc import Mapping, Sequence
from functools import cache

from packlib.history import record_xml
from packlib.history.record import Record
from packlib.library.index import DATA

PATH = DATA / "records.zip"


def records(fingerprint: str) -> list[Record]:
    try:
        data = _archive().read(f"{fingerprint}.xml")
    except KeyError:
        return []
    return [item for item in record_xml.parse(data) if isinstance(item, Record)]


def pack(by_fingerprint: Mapping[str, Sequence[Record]]) -> bytes:
    """The same records give the same bytes."""
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for fingerprint, found in sorted(by_fingerprint.items()):
            if found:
                member = zipfile.ZipInfo(f"{fingerprint}.xml")
                archive.writestr(member, record_xml.render(found), zipfile.ZIP_DEFLATED, 9)
    return output.getvalue()


@cache
def _archive() -> zipfile.ZipFile:
    return zipfile.ZipFile(io.BytesIO(PATH.read_bytes()))  # in memory, so a fork shares no offset
