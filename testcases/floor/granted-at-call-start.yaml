format: 1
id: floor/granted-at-call-start
title: A Floor Granted with which the caller starts a private call names the caller
description: >
  The text leaves open whether it is sent. The same holds in a group call. But there the message follows the
  announcement at once, on a port that the tester learns from that announcement, so no socket can be open for it in
  time.
profiles: [mcptt, mcptt-priority-id]
tags: [floor, private-call]
requirements: [floor-granted-at-start]
preamble:
  - use: dial
  - let: { grantee: $peer }
steps:
  - send: PRIVATE CALL ACCEPT
    before: TFP1 * CFP1
    label: accepted
  - any_order:
      - expect: PRIVATE CALL ACCEPT ACK
      - expect: FLOOR GRANTED
        ies: { user_id: $device }
        save: { grantee: user_id }
        within: 500ms
        optional: true
      # Its user is not holding the talk button.
      - expect: FLOOR RELEASE
        within: 500ms
        optional: true
  - expect: nothing
    for: 500ms
    from: accepted
  - skip: the caller starts with no Floor Granted, as it may
    when: $grantee != $device
