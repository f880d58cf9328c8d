format: 1
id: group-call/other-messages-do-not-suppress
title: An ACCEPT or an END does not put off the next announcement
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [suppression-needs-match]
preamble:
  - use: join-call
    with: { refresh_interval: 600 }
steps:
  - repeat: 3
    steps:
      - send: GROUP CALL ACCEPT
        at: $answer + $round * 250ms
      - send: GROUP CALL IMMINENT PERIL END
        adopt: false
  - expect: GROUP CALL ANNOUNCEMENT
    between: [400ms, 800ms]
    from: answer
    timer: TFG2
