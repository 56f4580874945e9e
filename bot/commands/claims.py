"""/claims list and /claims release."""

from dataclasses import replace

from bot.command import Call, Command, Option, suggestion
from bot.commands.options import PRIVATE
from bot.commands.showing import described, entry_data
from bot.reply import Attachment, Listing, RefusalError, Reply, Row, Status, Tone, counted, cut, notes
from cutter_engine import CallNumber
from storage import claims
from storage.claims import Claim
from storage.shelves import shelflist
from storage.writers import write_csv

_SHOWN = 12
_CONFLICT = "CONFLICT: another book has it"


async def _releasable(call: Call, typed: str) -> list[tuple[str, str]]:
    if call.caller.server_id is None:
        return []
    async with call.reading() as session:
        found = await claims.open_claims(await shelflist(session))
    own = (claim.entry for claim in found if call.may_manage or claim.user_id == call.caller.user_id)
    return [
        suggestion(entry.call_number, described(entry))
        for entry in own
        if entry.call_number.upper().startswith(typed.upper())
    ]


CALL_NUMBER = Option("call_number", str, "The claimed call number", required=True, suggest=_releasable)
UNDER = replace(CALL_NUMBER, help="Only the claims under this class or call number", required=False, suggest=None)


def _data(claim: Claim) -> dict[str, object]:
    return entry_data(claim.entry) | {"user_id": claim.user_id, "claimed_at": claim.claimed_at.isoformat()}


async def list_claims(call: Call) -> Reply:
    under = CallNumber.parse(call[UNDER], local=True) if call.get(UNDER) else None
    async with call.reading() as session:
        shelves = await shelflist(session)
        found = await claims.open_claims(shelves, under)
        clashing = {claim.id for claim in found if await claims.rival(shelves, claim)}
    if not found:
        return Reply([f"There are no open claims{f' under {under}' if under else ''}."], {"claims": []})
    lines, narrow = [], []
    for claim in sorted(found, key=lambda claim: claim.id not in clashing)[:_SHOWN]:
        entry = claim.entry
        book, conflict = described(entry._replace(claimed_by=""), 32), claim.id in clashing
        who = f"{cut(entry.claimed_by, 24)}, {claim.claimed_at.astimezone():%Y-%m-%d}"
        lines += [f"{entry.call_number}  {book}", f"  {who}" + f"  {_CONFLICT}" * conflict]
        narrow += [Row(entry.call_number, book), Row("", who), *[Row("", _CONFLICT, marked=True)] * conflict]
    reply = Reply(
        [f"{counted(len(found), 'open claim')}:", Listing(lines, tuple(narrow))],
        {"claims": [_data(claim) | {"conflict": claim.id in clashing} for claim in found]},
    )
    if len(found) > _SHOWN:
        rows = [
            (*claim.entry[:4], claim.entry.claimed_by, claim.claimed_at.isoformat(), "yes" * (claim.id in clashing))
            for claim in found
        ]
        header = ("call_number", "author", "title", "year", "claimed_by", "claimed_at", "conflict")
        reply.blocks.append("The file lists them all.")
        reply.files.append(Attachment(write_csv(call.output("claims.csv"), header, rows)))
    return reply


def require_claimant(call: Call, claim: Claim) -> None:
    if claim.user_id != call.caller.user_id and not call.may_manage:
        raise RefusalError(
            f"{claim.entry.call_number} is claimed by {claim.entry.claimed_by}. Only they or a manager can release it."
        )


def showing_claim(shelf_key: str) -> str:
    return f"claim {shelf_key}"


def released(call: Call, claim: Claim) -> dict[str, Reply]:
    """What the messages that showed a claim say once it is gone."""
    book = described(claim.entry._replace(claimed_by=""), 70)
    status = Status(f"Released by {call.caller.name}", Tone.RELEASED)
    reply = Reply([f"{claim.entry.call_number} is no longer reserved for {book}."], status=status)
    return {showing_claim(claim.entry.key): reply}


async def release(call: Call) -> Reply:
    number = CallNumber.parse(call[CALL_NUMBER], local=True)
    async with call.writing() as session:
        shelves = await shelflist(session)
        near = await claims.unreleased(shelves, number.book)
        found = [claim for claim in near if claim.entry.key == number.key] or [
            claim for claim in near if claim.entry.number.book == number and not claim.entry.number.tail
        ]
        if not found:
            hint = f" Did you mean {near[0].entry.call_number}?" if near else " /claims list shows those that are."
            raise RefusalError(f"{number} is not claimed.{hint}")
        claim = next((claim for claim in found if claims.is_open(shelves, claim)), found[0])
        require_claimant(call, claim)
        await claims.release(shelves, claim)
    book = described(claim.entry._replace(claimed_by=""))
    reply = Reply(
        [f"Released {claim.entry.call_number}, which {claim.entry.claimed_by} had claimed for {book}."],
        {"claims": [_data(claim)]},
    )
    reply.amends = released(call, claim)
    if not claims.is_open(shelves, claim) and claim.entry.subject and len(claim.entry.number.cutters) > 1:
        lost = f"{claim.entry.number.cutters[0]} is for {cut(claim.entry.subject, 60)}"
        reply.blocks += notes([f"Its book is on the shelflist, which may not show that {lost}. The claim did."])
    return reply


COMMANDS = (
    Command("claims list", "The open claims, with who and when", list_claims, (UNDER, PRIVATE)),
    Command(
        "claims release",
        "Give up a claim; a manager may release any",
        release,
        (CALL_NUMBER,),
        example="/claims release QA76 .Q255 2001",
        slow=True,
    ),
)
