"""An MCPTT client whose SIP is all SIPp's: one process to register, and one for each call.

Usage: sipp_client.py TESTER_ADDRESS:PORT OWN_ADDRESS udp|tcp [FAULT]
"""

import contextlib
import os
import socket
import subprocess
import sys
import threading
from pathlib import Path

from control import note, serve

TESTER, OWN, TRANSPORT = sys.argv[1:4]
FAULT = sys.argv[4] if len(sys.argv) > 4 else None
PRIORITY = {"basic": "mcpttp.1", "imminent_peril": "mcpttp.10", "emergency": "mcpttp.14"}
PORT = "5070"
CONTACT = (
    f"<sip:alice@{OWN}:{PORT};transport={TRANSPORT}>"
    ';+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"'
)
PATIENCE = 30
END_OF_COMMAND = b"\x1b"


def start(scenario, *options, pass_fds=()):
    command = ["sipp", TESTER, "-sf", Path(__file__).with_name(f"{scenario}.xml"), "-m", "1", "-r", "1000"]
    command += ["-t", TRANSPORT[0] + "1", "-i", OWN, "-p", PORT, "-bind_local", "-mi", OWN, "-ci", OWN]
    command += ["-key", "contact", CONTACT, "-nostdin", "-timeout", "120s", "-timeout_error", *options]
    quiet = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, pass_fds=pass_fds, **quiet)


def finish(scenario, process):
    """SIPp exits with 0 only if every message was as the scenario expects."""
    _, errors = process.communicate()
    note(f"{scenario} exit {process.returncode}" + (f" {errors}" if process.returncode else ""))


def indicators(**values):
    element = '<{0}-ind type="Normal"><mcpttBoolean>{1}</mcpttBoolean></{0}-ind>'
    return "".join(element.format(name, str(value).lower()) for name, value in values.items())


RAISE = {
    "basic": "",
    "imminent_peril": indicators(imminentperil=True),
    "emergency": indicators(emergency=True, alert=False),
}
CANCEL = {"imminent_peril": indicators(imminentperil=False), "emergency": indicators(emergency=False)}


class Call:
    def __init__(self, group):
        self.type = "basic"
        # SIPp gives up on a cue that comes in the middle of a transaction.
        self.idle = threading.Event()
        events, log = os.pipe()
        with socket.create_server((OWN, 0)) as listener:
            listener.settimeout(PATIENCE)
            options = ["-3pcc", f"{OWN}:{listener.getsockname()[1]}", "-trace_logs", "-log_file", f"/dev/fd/{log}"]
            session = "chat" if group.startswith("sip:chat@") else "prearranged"
            process = start("call", *options, "-key", "group", group, "-key", "session", session, pass_fds=[log])
            os.close(log)
            self.twin, _ = listener.accept()
        self.id = self.twin.makefile().readline().split()[1]
        self.idle.set()
        self.listener = threading.Thread(target=self.listen, args=[events, process])
        self.listener.start()

    def listen(self, events, process):
        with open(events) as lines:
            for event in lines:
                if event.startswith("told"):
                    self.idle.clear()
                    note(event.strip())
                    _, kind, value, _ = event.split()
                    self.type = {"imminentperil": "imminent_peril"}.get(kind, kind) if value == "true" else "basic"
                else:
                    self.idle.set()
        finish("call", process)
        self.idle.set()

    def cue(self, fields):
        if not self.idle.wait(PATIENCE):
            raise TimeoutError("SIPp is still in a transaction")
        self.idle.clear()
        # The tester may have ended the call already.
        with contextlib.suppress(ConnectionError):
            self.twin.sendall(f"Call-ID: {self.id}\r\n{fields}\r\n\r\n".encode() + END_OF_COMMAND)

    def ask(self, call_type, body, priority=None):
        self.cue(f"Priority: {PRIORITY[priority or call_type]}\r\nIndicators: {body}")
        self.type = call_type

    def leave(self):
        self.cue("Leave: yes")
        self.listener.join()


class Client:
    call = None

    def on_reset(self):
        self.on_release()

    def on_start_group_call(self, group, call_type):
        self.call = Call(group)
        self.call.ask(call_type, RAISE[call_type])

    def on_upgrade(self, call_type):
        self.call.ask(call_type, RAISE[call_type], "basic" if FAULT == "upgrade-at-normal-priority" else None)

    def on_downgrade(self):
        self.call.ask("basic", CANCEL[self.call.type], self.call.type if FAULT == "cancel-keeps-priority" else None)

    def on_release(self):
        call, self.call = self.call, None
        if call:
            call.leave()


finish("register", start("register"))
client = Client()
serve(client)
client.on_release()
