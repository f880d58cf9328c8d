format: 1
id: floor/talker-outlasts-timers
title: Neither T203 nor T230 ends a talk burst, though it ran when the user asked
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-talks]
variations:
  - { name: t203, timer: T203, hears: true, setting: floor-short-t203 }
  - { name: t230, timer: T230, hears: false, setting: floor-short-t230 }
preamble:
  - use: $setting
  - use: floor-join
  - skip: needs T206 to be longer than the timer that must not end it
    when: T206 < $timer * 5/4 + 2 * ($allowance + $action_time)
  - send: RTP
    when: $hears
  - use: take-floor
steps:
  - wait: $timer * 9/8 + $allowance
    from: requested
  - send: FLOOR REQUEST
  - expect: FLOOR DENY
    ies: { user_id: $peer, reject_cause: 1 }
  - expect: RTP
