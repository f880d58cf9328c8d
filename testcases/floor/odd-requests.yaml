format: 1
id: floor/odd-requests
title: The talker ignores an undefined subtype, and answers a request with an unknown or a bad optional field
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-unknown-ignored]
preamble:
  - use: talk
steps:
  # Without its top bit, 16 would be a Floor Request.
  - send: FLOOR MESSAGE
    ies: { subtype: 16 }
  - send: FLOOR MESSAGE
    ies: { subtype: 13 }
  - expect: nothing
    for: 100ms
  # Field 99 is unknown, and its padding is not zero.
  - send: FLOOR REQUEST
    insert: 63 03 010203 ffffff
  - &denied
    expect: FLOOR DENY
    ies: { user_id: $peer, reject_cause: 1 }
  # A Floor Priority of one octet.
  - send: FLOOR REQUEST
    ies: { floor_priority: absent }
    insert: 00 01 00 00
  - *denied
