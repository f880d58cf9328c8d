"""All that the state machines know of the world: settings, a clock with timers, randomness and a way to send."""

import random
from collections.abc import Callable

Address = tuple[str, int]

SECOND = 1_000_000
ADDRESS = "192.0.2.2"
USER = b"sip:device@example.org"
GROUPS = {b"sip:fire@example.org": "239.255.0.9", b"sip:rescue@example.org": "239.255.0.10"}

TIMERS_MS: dict[str, float] = {
    "TFG1": 150, "TFG3": 40, "TFG4": 30_000, "TFG5": 30_000, "TFG11": 1000, "TFG12": 1000,
    "MaxDuration": 600_000, "EmergencyCallCancel": 120_000, "ImminentPerilCallCancel": 120_000,
    "TFP1": 40, "TFP2": 30_000, "TFP3": 40, "TFP4": 40, "TFP5": 600_000, "TFP6": 40, "TFP7": 1000,
    "TFP8": 180_000, "TFP9": 30_000, "TFB1": 300_000, "TFB2": 3000, "TFB3": 30_000, "TFE1": 30_000, "TFE2": 5000,
    "T201": 40, "T203": 4000, "T204": 80, "T205": 80, "T206": 27_000, "T207": 3000, "T230": 600_000, "T233": 3000,
}  # fmt: skip
COUNTERS = {"CFG11": 5, "CFG12": 5, "CFP1": 3, "CFP3": 3, "CFP4": 3, "CFP6": 3, "C201": 3, "C204": 3, "C205": 4}


class Host:
    def __init__(self, seed: int) -> None:
        self.now = 0
        self.random = random.Random(seed)
        self.timers_ms = dict(TIMERS_MS)
        self.counters = dict(COUNTERS)
        self.switches = {"user_ack_required": False, "confirm_mode": True}
        self.running: dict[tuple[object, str], tuple[int, Callable[[], None]]] = {}
        self.after_timer: Callable[[], None] = lambda: None
        self.sent: list[tuple[Address, bytes]] = []

    def value(self, timer: str) -> int:
        """A configured time, in microseconds."""
        return round(self.timers_ms[timer] * 1000)

    def next_timer(self) -> int | None:
        return min((due for due, _ in self.running.values()), default=None)

    def advance(self, now: int) -> None:
        """Sets the clock, and runs the timers that are due."""
        self.now = now
        while self.running:
            key = min(self.running, key=lambda key: self.running[key][0])
            if self.running[key][0] > now:
                break
            self.running.pop(key)[1]()
            self.after_timer()

    def take_sent(self) -> list[tuple[Address, bytes]]:
        sent, self.sent = self.sent, []
        return sent


class Machine:
    """A state machine with named timers."""

    def __init__(self, host: Host) -> None:
        self.host = host

    def start(self, timer: str, expire: Callable[[], None], length: int | None = None) -> None:
        length = self.host.value(timer) if length is None else max(length, 0)
        self.host.running[self, timer] = (self.host.now + length, expire)

    def stop(self, *timers: str) -> None:
        for timer in timers:
            self.host.running.pop((self, timer), None)

    def stop_all(self) -> None:
        self.stop(*[timer for owner, timer in self.host.running if owner is self])

    def is_running(self, timer: str) -> bool:
        return (self, timer) in self.host.running
