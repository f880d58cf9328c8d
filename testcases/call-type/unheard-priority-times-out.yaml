format: 1
id: call-type/unheard-priority-times-out
title: A raised type that nobody announces any more becomes basic
profiles: [mcptt-priority-id, mcptt-draft]
tags: [call-type]
requirements: [priority-times-out]
peers: [other]
configure:
  $limit: { to: 2s, at_least: 1s + 8 * ($allowance + $action_time), at_most: 2min }
  MaxDuration: { at_least: $limit + 1min }
  user_ack_required: $asks
anchors:
  - &tfg13 { limit: TFG13, only: [mcptt-priority-id] }
  - &tfgx { limit: TFGx, only: [mcptt-draft] }
variations:
  - { <<: *tfgx, name: emergency, type: emergency, asks: false }
  - { <<: *tfgx, name: imminent-peril, type: imminent peril, asks: false }
  - { <<: *tfg13, name: emergency, type: emergency, asks: false }
  - { <<: *tfg13, name: imminent-peril, type: imminent peril, asks: false }
  - { <<: *tfg13, name: accepted-emergency, type: emergency, asks: true }
preamble:
  - use: join-call
    with: { call_type: $type, changed_by: $other }
steps:
  - use: check-priority-times-out
    with: { timer: $limit, since: $announced }
