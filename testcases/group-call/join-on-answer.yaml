format: 1
id: group-call/join-on-answer
title: A probing device joins the call that answers, with no question to the user and no ACCEPT
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [probe-answer-joined]
configure:
  user_ack_required: $asks
variations:
  - { name: answer, is_answer: true, asks: false }
  - { name: periodic-announcement, is_answer: false, asks: false }
  - { name: user-ack-required, is_answer: true, asks: true }
preamble:
  - use: start-probing
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: $is_answer, confirm_mode: present, call_start_time: $now - 10s }
    before: TFG1
  # The text leaves open whether call type control takes a periodic announcement for an answer.
  - use: waive-call-type
    when: not $is_answer
  - expect: nothing
    for: TFG1 + TFG3
  - use: check-call
official: { mcptt: 7.1.3/3 }
