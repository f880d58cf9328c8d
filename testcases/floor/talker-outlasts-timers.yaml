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
  - use: floor-long-burst
    with: { timer: $timer }
  - use: floor-join
  - send: RTP
    when: $hears
  - use: take-floor
steps:
  - wait: $timer * 9/8 + $allowance
    from: requested
  - use: floor-is-held
