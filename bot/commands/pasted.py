"""A MARC record that was pasted in any form: as a screen shows it, or as MARCXML or MARC-in-JSON."""

import io
import re

from bot.reply import RefusalError
from cutter_engine import pasted_record
from cutter_engine.records.marc_fields import Field
from storage.errors import UnreadableFileError

_XML = re.compile(r"<(?:[\w.-]+:)?(?:datafield|controlfield)\b")
_JSON = re.compile(r'\{\s*"(?:leader|fields)"\s*:')


def is_structured(text: str) -> bool:
    return bool(_XML.search(text) or _JSON.search(text))


def fields_in(text: str) -> list[Field]:
    """None, if the text is no record. One that may have been misread is refused."""
    if not is_structured(text):
        return pasted_record(text)
    # The readers would slow every launch.
    from storage.readers import marc_json, marc_record, marc_xml

    try:
        if found := None if _XML.search(text) else _JSON.search(text):
            records = list(marc_json.records(io.StringIO(text[found.start() : text.rfind("}") + 1])))
        else:
            records = list(marc_xml.records(io.StringIO(_as_one_document(text))))
    except UnreadableFileError as error:
        raise RefusalError(f"I could not read the record. {error}") from error
    if len(records) > 1:
        raise RefusalError("That is more than one record. Paste one at a time, or give the file to /batch.")
    if not records or not isinstance(records[0], marc_record.Record):
        raise RefusalError("I could not read the record: it is damaged, or part of it was not copied.")
    return marc_record.fields_of(records[0].leader, records[0].in_order())


def _as_one_document(text: str) -> str:
    """People copy a record with words around it, or only its fields."""
    xml = text[text.index("<") : text.rfind(">") + 1]
    return f"<all>{xml}</all>" if re.search(r"<(?:[\w.-]+:)?record\b", xml) else f"<record>{xml}</record>"
