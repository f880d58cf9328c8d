format: 1
id: group-call/mismatch-does-not-suppress
title: An announcement with other values does not keep the device from announcing
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [suppression-needs-match]
peers: [other]
variations:
  - { name: start-time, ie: call_start_time, value: $start + 1s }
  - { name: change-time, ie: last_change_time, value: $start }
  - { name: changing-user, ie: last_change_user, value: $other }
  - { name: call-id, ie: call_id, value: $call.call_id + 1 }
preamble:
  - use: join-call
    with: { refresh_interval: 600, changed_at: $now - 5s }
  # In the draft a periodic announcement that crosses the probe looks like its answer.
  - expect: GROUP CALL ANNOUNCEMENT
    within: 800ms + $response
    only: [mcptt-draft]
    label: answer
steps:
  - repeat: 3
    steps:
      - send: GROUP CALL ANNOUNCEMENT
        ies: { $ie: $value }
        adopt: false
        at: $round * 250ms
        from: answer
  - expect: GROUP CALL ANNOUNCEMENT
    between: [400ms, 800ms]
    from: answer
    timer: TFG2
