"""A card is a message about one book or cart, which several people may act on while it changes in place.

Each change raises its revision. A button carries the revision that it was drawn for, and the present one is stored, so
a press can be told from the present state however late it comes.
"""

import asyncio
import json
from dataclasses import asdict, dataclass, field
from weakref import WeakValueDictionary

from storage import buttons
from storage.database import Database

ANYONE = 0


@dataclass(frozen=True, slots=True)
class Card:
    """What a button knows of the message that it is on."""

    asker: int = ANYONE
    asker_name: str = ""
    revision: int = 0
    private: bool = False
    # The button is under a private refusal, so its outcome belongs elsewhere: in the message `home`, or a new one.
    is_aside: bool = False
    home: int = 0

    def is_asked_by(self, user_id: int) -> bool:
        return self.asker in (ANYONE, user_id)


@dataclass(frozen=True, slots=True)
class State:
    """What a card shows now. `offers` has the custom id of each button, by its label."""

    revision: int = 0
    summary: str = ""
    is_claimed: bool = False
    offers: dict[str, str] = field(default_factory=dict)


class Cards:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._turns: WeakValueDictionary[int, asyncio.Lock] = WeakValueDictionary()

    def turn(self, message_id: int) -> asyncio.Lock:
        """Held from reading a card's state until Discord has taken the change, so that changes never cross."""
        return self._turns.setdefault(message_id, asyncio.Lock())

    async def state(self, server_id: int, message_id: int) -> State:
        async with self._database.reading(server_id) as session:
            stored = await buttons.recall(session, f"message {message_id}")
        return State(**json.loads(stored)) if stored else State()

    async def save(self, server_id: int, message_id: int, state: State) -> None:
        async with self._database.writing(server_id) as session:
            await buttons.remember(session, f"message {message_id}", json.dumps(asdict(state)))
