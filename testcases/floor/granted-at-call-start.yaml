format: 1
id: floor/granted-at-call-start
title: The caller starts a private call with Floor Granted naming itself
description: >
  The same holds in a group call. But there the message follows the announcement at once, on a port
  that the tester learns from that announcement, so no socket can be open for it in time.
profiles: [mcptt, mcptt-priority-id]
tags: [floor, private-call]
requirements: [floor-granted-at-start]
preamble:
  - use: dial
steps:
  - send: PRIVATE CALL ACCEPT
    before: TFP1 * CFP1
  - any_order:
      - expect: PRIVATE CALL ACCEPT ACK
      - expect: FLOOR GRANTED
        ies: { user_id: $device }
  # Its user is not holding the talk button.
  - expect: FLOOR RELEASE
    within: 200ms
    optional: true
