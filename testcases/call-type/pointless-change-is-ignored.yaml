format: 1
id: call-type/pointless-change-is-ignored
title: An upgrade to a type that is no higher does nothing
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [unexpected-change-ignored]
variations:
  - { name: emergency-to-emergency, old: emergency, new: emergency }
  - { name: emergency-to-peril, old: emergency, new: imminent peril }
  - { name: peril-to-peril, old: imminent peril, new: imminent peril }
preamble:
  - use: join-call
    with: { call_type: $old }
steps:
  - user: upgrade
    call_type: $new
  - expect: nothing
    for: 150ms
  - use: check-call
