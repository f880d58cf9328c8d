format: 1
id: floor/unusual-requesters
title: Floor Deny has the requester's ID exactly, whatever its length and letters
description: The four lengths need each amount of padding, and the last ID has the most octets that a field holds.
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-denies]
preamble:
  - use: talk
  - send: FLOOR REQUEST
    ies: { user_id: "sip:stranger@example.org", ssrc: 1001 }
  - one_of:
      - expect: FLOOR DENY
      - steps:
          - expect: nothing
            for: 0ms
          - skip: the device does not answer a user who is no member of its group
steps:
  - { use: floor-deny-names, with: { id: "sip:a@b", ssrc: 1 } }
  - { use: floor-deny-names, with: { id: "sip:A@b.", ssrc: 2147483648 } }
  - { use: floor-deny-names, with: { id: "sip:å@ø", ssrc: 4294967295 } }
  - { use: floor-deny-names, with: { id: "sip:%41@bc", ssrc: 1002 } }
  - { use: floor-deny-names, with: { id: $longer_device, ssrc: 1003 } }
  - use: floor-deny-names
    with:
      id: "sip:0123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789\
        0123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789\
        012345678901234567890123456789012345678@example.org"
      ssrc: 1004
