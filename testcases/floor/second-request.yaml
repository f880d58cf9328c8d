format: 1
id: floor/second-request
title: A later request is repeated as often as the first, however that one ended
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-request-repeated]
variations:
  - { name: after-talking, ending: 1 }
  - { name: after-deny, ending: 2 }
  - { name: after-withdrawal, ending: 3 }
preamble:
  - use: floor-slow-requests
  - use: floor-join
  - use: request-floor
  - use: floor-taken
    when: $ending == 1
  - when: $ending == 2
    steps:
      - expect: FLOOR REQUEST
        within: T201 + $response
      - send: FLOOR DENY
        ies: { user_id: $device, reject_cause: 1 }
        before: T201 * (C201 - 1)
  - user: ptt_release
    before: T201 * C201
    when: $ending == 3
  - user: ptt_release
    when: $ending != 3
  - wait: 50ms + $allowance
steps:
  - use: request-floor
  - use: floor-repeats
