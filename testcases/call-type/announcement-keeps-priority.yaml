format: 1
id: call-type/announcement-keeps-priority
title: Only an announcement that names the stored last changing user restarts the downgrade timer
profiles: [mcptt-priority-id, mcptt-draft]
tags: [call-type]
requirements: [priority-kept-alive]
peers: [other]
configure:
  $limit: { to: 2s, at_least: 1s + 8 * ($allowance + $action_time), at_most: 2min }
  MaxDuration: { at_least: 2 * $limit + 1min }
variations:
  - { name: tfgx, limit: TFGx, only: [mcptt-draft] }
  - { name: tfg13, limit: TFG13, only: [mcptt-priority-id] }
preamble:
  - use: join-call
    with: { call_type: emergency }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    at: $limit / 2
    before: $limit
    from: announced
    label: renewed
  - send: GROUP CALL ANNOUNCEMENT
    ies: { last_change_user: $other }
    adopt: false
    at: $limit / 2
    before: $limit
  - use: check-priority-times-out
    with: { timer: $limit, since: $renewed }
