format: 1
id: floor/arbitrator-is-forgotten
title: Once the floor is idle, any user's answer counts
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-falls-idle]
peers: [other]
variations:
  - { name: after-release, releases: true, denies: false }
  - { name: after-t203, releases: false, denies: false }
  - { name: after-deny-and-t203, releases: false, denies: true }
preamble:
  - use: floor-short-t203
  - use: floor-join
  - send: RTP
    when: not $denies
  - when: $denies
    steps:
      - use: request-floor
      - send: FLOOR DENY
        ies: { user_id: $device, reject_cause: 1 }
        before: T201 * C201
      - user: ptt_release
steps:
  - send: FLOOR RELEASE
    at: 20ms + $allowance
    when: $releases
  - wait: T203 * 9/8 + 2 * $allowance
    when: not $releases
  - use: floor-deny-is-obeyed
    with: { who: $other }
