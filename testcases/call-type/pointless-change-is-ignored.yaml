format: 1
id: call-type/pointless-change-is-ignored
title: An upgrade to a type that is no higher does nothing
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [unexpected-change-ignored]
variations:
  - { name: emergency-to-emergency, old: emergency, new: emergency }
  - { name: emergency-to-peril, old: emergency, new: imminent peril }
  # The draft's wording has this one announced like any upgrade.
  - { name: peril-to-peril, old: imminent peril, new: imminent peril, only: [mcptt, mcptt-priority-id, mcvideo] }
preamble:
  - use: join-call
    with: { call_type: $old }
steps:
  - user: upgrade
    call_type: $new
  - expect: nothing
    for: 150ms
  - use: check-call
