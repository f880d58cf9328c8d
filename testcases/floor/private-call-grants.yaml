format: 1
id: floor/private-call-grants
title: In a private call a request for the idle floor is granted, each time
profiles: [mcptt, mcptt-priority-id]
tags: [floor, private-call]
requirements: [floor-private-granted]
preamble:
  - use: floor-private-call
steps:
  - repeat: 2
    steps:
      # A Floor Release counts only from a user who was heard to have the floor.
      - send: RTP
      - send: RTP
        at: 20ms + $allowance
      - send: FLOOR RELEASE
        at: 20ms + $allowance
      - when: $round == 2
        steps:
          - send: FLOOR TAKEN
          - send: FLOOR REQUEST
            before: T203
          - expect: nothing
            for: 50ms
          - send: FLOOR RELEASE
      - send: FLOOR REQUEST
      - expect: FLOOR GRANTED
        ies: { user_id: $peer }
      - expect: FLOOR GRANTED
        ies: { user_id: $peer }
        at: T205
