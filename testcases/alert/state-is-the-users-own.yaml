format: 1
id: alert/state-is-the-users-own
title: A peer's alert, and one that the user has cancelled, make no call an emergency
profiles: [mcptt, mcptt-priority-id]
tags: [alert, $area]
requirements: [$rule]
variations:
  - { name: group-call, next: originate-call, area: call-type, rule: alert-makes-emergency }
  - { name: private-call, next: dial, area: private-call, rule: private-emergency-from-alert }
preamble:
  - use: raise-alert
  - use: cancel-alert
  - use: hear-alert
steps:
  - use: $next
