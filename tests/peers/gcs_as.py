"""An MCPTT server's side of MB2-C, with python-diameter for the connection and all encoding.

Usage: gcs_as.py TESTER_ADDRESS:PORT [FAULT]
"""

import os
import sys

from control import note, serve
from diameter.message import Avp, Message
from diameter.message import constants as c
from diameter.node import Node
from diameter.node.application import SimpleThreadingApplication

ADDRESS, PORT = sys.argv[1].split(":")
FAULT = sys.argv[2] if len(sys.argv) > 2 else None
MB2C, GCS_ACTION = 16777335, 8388662
START, STOP, UPDATE = 0, 1, 2
BEARER_REQUEST, BEARER_RESPONSE, BEARER_RESULT, START_STOP, TMGI, FLOW = 3504, 3505, 3506, 902, 900, 920
# Level, capability and vulnerability, from the weakest call type to the strongest.
ARP = {"basic": (11, 1, 0), "imminent_peril": (6, 0, 0), "emergency": (3, 0, 1)}
HOST, REALM = "as.example.org", "example.org"
BM_SC, BM_SC_REALM = "bm-sc.mcxtest.invalid", "mcxtest.invalid"


def tgpp(code, value):
    return Avp.new(code, c.VENDOR_TGPP, value=value)


def qos(call_type, qci=65):
    arp = [tgpp(code, value) for code, value in zip((1046, 1047, 1048), ARP[call_type])]
    return tgpp(1016, [tgpp(1028, qci), tgpp(515, 48000), tgpp(1025, 24000), tgpp(1034, arp)])


class Server:
    bearer = None
    call_type = "basic"

    def __init__(self):
        self.node = Node(HOST, REALM, vendor_ids=[c.VENDOR_TGPP])
        peer = self.node.add_peer(f"aaa://{BM_SC}:{PORT}", BM_SC_REALM, [ADDRESS], is_persistent=True)
        self.application = SimpleThreadingApplication(MB2C, is_auth_application=True)
        self.node.add_application(self.application, [peer])
        self.node.start()

    def request(self, indication, *avps):
        """Sends one MBMS-Bearer-Request, and gives the response's values by their codes."""
        gar = Message()
        gar.header.command_code = GCS_ACTION
        gar.header.is_request = gar.header.is_proxyable = True
        # The node routes by this attribute, which a plain message does not have.
        gar.destination_realm = BM_SC_REALM.encode()
        session = self.node.session_generator.next_id()
        gar.avps = [
            Avp.new(c.AVP_SESSION_ID, value=session),
            Avp.new(c.AVP_AUTH_APPLICATION_ID, value=MB2C),
            Avp.new(c.AVP_AUTH_SESSION_STATE, value=1),
            Avp.new(c.AVP_ORIGIN_HOST, value=HOST.encode()),
            Avp.new(c.AVP_ORIGIN_REALM, value=REALM.encode()),
            Avp.new(c.AVP_DESTINATION_REALM, value=gar.destination_realm),
            tgpp(628, [Avp.new(c.AVP_VENDOR_ID, value=c.VENDOR_TGPP), tgpp(629, 1), tgpp(630, 0)]),
            tgpp(BEARER_REQUEST, [tgpp(START_STOP, indication), *avps]),
        ]
        self.application.wait_for_ready()
        gaa = {avp.code: avp.value for avp in self.application.send_request(gar).avps}
        response = {avp.code: avp.value for avp in gaa[BEARER_RESPONSE]}
        # An activation's answer also says for how long, and where to send the media.
        required = {TMGI, FLOW} | ({904, 3500, 3501} if indication == START else set())
        granted = gaa[c.AVP_RESULT_CODE] == 2001 and response.get(BEARER_RESULT, 1) == 1
        good = granted and gaa[c.AVP_SESSION_ID] == session and required <= response.keys()
        note(f"answer {indication} " + ("good" if good else f"bad {gaa} {response}"))
        return response

    def modify(self, call_type):
        self.call_type = call_type
        self.request(UPDATE, *self.bearer, qos(call_type, 66 if FAULT == "modify-changes-qci" else 65))

    def on_reset(self):
        self.on_release()

    def on_start_group_call(self, group, call_type):
        self.call_type = call_type
        response = self.request(START, qos(call_type), tgpp(903, bytes.fromhex("0100070008")))
        self.bearer = [tgpp(code, response[code]) for code in (TMGI, FLOW)]

    def on_upgrade(self, call_type):
        order = list(ARP)
        if order.index(call_type) > order.index(self.call_type):
            self.modify(call_type)

    def on_downgrade(self):
        steps = FAULT == "cancel-steps-to-peril" and self.call_type == "emergency"
        self.modify("imminent_peril" if steps else "basic")

    def on_release(self):
        bearer, self.bearer = self.bearer, None
        if bearer:
            self.request(STOP, *bearer)


serve(Server())
# The node's threads take seconds to stop.
os._exit(0)
