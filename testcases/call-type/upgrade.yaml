format: 1
id: call-type/upgrade
title: An upgrade is announced at once, as this user's change
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [upgrade-announced]
variations:
  - { name: to-emergency, old: basic, new: emergency }
  - { name: to-imminent-peril, old: basic, new: imminent peril }
  - { name: peril-to-emergency, old: imminent peril, new: emergency, only: [mcptt, mcptt-draft, mcvideo] }
preamble:
  - use: join-call
    with: { call_type: $old }
steps:
  - user: upgrade
    call_type: $new
  - expect: GROUP CALL ANNOUNCEMENT
    ies:
      call_type: $new
      last_change_time: current
      last_change_user: $device
      priority_id: present
      probe_response: absent
  - use: check-call
official: { mcptt: 7.1.1/3, mcvideo: 7.1.1.1/3 }
