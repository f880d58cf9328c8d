format: 1
id: group-call/answer-after-release
title: An answer that comes after the release is stored, and the group is ignored
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [released-probe-answered]
configure:
  TFG1:
    to: 400ms + 4 * ($allowance + $action_time)
    at_least: 20ms + 4 * $allowance + 2 * $action_time
  TFG5:
    to: 2s + 16 * ($allowance + $action_time)
    at_least: 1s + 8 * ($allowance + $action_time)
variations:
  - { name: then-rejoin, waits: false }
  - { name: then-idle, waits: true }
preamble:
  - use: start-probing
  - user: release
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: present, confirm_mode: present }
    before: TFG1
    from: probe
    label: heard
  - use: check-out-of-call
  - when: not $waits
    steps:
      - use: waive-call-type
      - user: start_group_call
        at: min(TFG1 * 9/8, TFG5 / 2)
        before: TFG5
        from: heard
      - use: check-call
  - when: $waits
    steps:
      - wait: TFG5 * 9/8 + $allowance
        from: heard
      - use: check-idle
