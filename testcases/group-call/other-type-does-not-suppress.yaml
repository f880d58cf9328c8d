format: 1
id: group-call/other-type-does-not-suppress
title: An announcement that differs only in its call type does not keep the device from announcing
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call, call-type]
requirements: [suppression-needs-match]
description: The change is by the stored user and is not later, so the device does not adopt it either.
variations:
  - { name: higher, own: basic, heard: emergency }
  - { name: lower, own: emergency, heard: basic }
preamble:
  - use: join-call
    with: { call_type: $own, refresh_interval: 600 }
  # In the draft a periodic announcement that crosses the probe looks like its answer.
  - expect: GROUP CALL ANNOUNCEMENT
    within: 800ms + $response
    only: [mcptt-draft]
    label: answer
steps:
  - repeat: 3
    steps:
      - send: GROUP CALL ANNOUNCEMENT
        ies: { call_type: $heard, last_change_time: $call.last_change_time, last_change_user: $peer }
        adopt: false
        at: $round * 250ms
        from: answer
  - expect: GROUP CALL ANNOUNCEMENT
    between: [400ms, 800ms]
    from: answer
    timer: TFG2
