format: 1
id: group-call/join-on-answer
title: A probing device joins the call that answers, with no question to the user and no ACCEPT
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [probe-answer-joined]
configure:
  user_ack_required: $asks
variations:
  - { name: answer, flag: present, asks: false }
  - { name: periodic-announcement, flag: absent, asks: false }
  - { name: user-ack-required, flag: present, asks: true }
preamble:
  - use: start-probing
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: $flag, confirm_mode: present, call_start_time: $now - 10s }
    before: TFG1
  - expect: nothing
    for: TFG1 + TFG3
  - use: check-call
official: { mcptt: 7.1.3/3 }
