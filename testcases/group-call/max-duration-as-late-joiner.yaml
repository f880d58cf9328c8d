format: 1
id: group-call/max-duration-as-late-joiner
title: A late joiner gets only what is left of MaxDuration
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [tfg6-remainder, max-duration]
configure:
  MaxDuration: { to: 1min, at_least: 3s + 2 * ($clock_error + $action_time) }
  user_ack_required: $asks
variations:
  - { name: joined, asks: false }
  - { name: accepted, asks: true }
preamble:
  - use: join-call
    with: { started: $now - MaxDuration + 2s + 2 * ($clock_error + $action_time) }
steps:
  - use: check-call-ends
    with: { end: $start + MaxDuration }
