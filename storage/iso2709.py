"""A binary MARC record, taken apart into its fields' bytes and put together again."""

END_OF_RECORD, _END_OF_FIELD = b"\x1d", b"\x1e"
LEADER_LENGTH = 24
_ENTRY_LENGTH, _LONGEST_FIELD, _LONGEST_RECORD = 12, 9999, 99999

# Each field's tag and content.
Fields = list[tuple[bytes, bytes]]


def is_whole(raw: bytes) -> bool:
    """Whether a record has as many fields as its directory lists."""
    return raw.count(_END_OF_FIELD) - 1 == (raw.find(_END_OF_FIELD) - LEADER_LENGTH) // _ENTRY_LENGTH


def taken_apart(raw: bytes) -> tuple[bytes, Fields]:
    """The leader and fields of a record that is whole."""
    head, *contents = raw.split(_END_OF_FIELD)
    entries = [head[place : place + _ENTRY_LENGTH] for place in range(LEADER_LENGTH, len(head), _ENTRY_LENGTH)]
    content_of = dict(zip(sorted(entries, key=lambda entry: entry[7:]), contents, strict=False))
    return head[:LEADER_LENGTH], [(entry[:3], content_of[entry]) for entry in entries]


def put_together(leader: bytes, fields: Fields) -> bytes:
    """Empty, if the record is too long for the format."""
    directory, body = b"", b""
    for tag, content in fields:
        directory += b"%s%04d%05d" % (tag, len(content) + 1, len(body))
        body += content + _END_OF_FIELD
    base = LEADER_LENGTH + len(directory) + 1
    length = base + len(body) + 1
    if length > _LONGEST_RECORD or any(len(content) >= _LONGEST_FIELD for _, content in fields):
        return b""
    leader = b"%05d%s%05d%s" % (length, leader[5:12], base, leader[17:])
    return leader + directory + _END_OF_FIELD + body + END_OF_RECORD
