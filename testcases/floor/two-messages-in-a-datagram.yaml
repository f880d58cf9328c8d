format: 1
id: floor/two-messages-in-a-datagram
title: The second floor control message in a datagram counts too
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-unknown-ignored]
preamble:
  - use: last-request
steps:
  # A Floor Release, which changes nothing here, and then Floor Taken by sip:a@x.org.
  - send: FLOOR RELEASE
    append: 82cc0008 11111111 4d435054 060b7369 703a6140 782e6f72 67000000 0e061111 11110000
    at: T201 / 2
    before: T201
  - expect: FLOOR REQUEST
    within: T201 + $response
