# The reference UE on the far side of the veth pair that veth.sh makes.
format: 1
name: Reference UE over IPv6
profile: mcptt
release: 18
address: "2001:db8::2"
user_id: sip:device@example.org
tester: { address: "2001:db8::1" }
group: { id: "sip:fire@example.org", address: "ff15::9" }
other_groups:
  - { id: "sip:rescue@example.org", address: "ff15::10" }
timers: { MaxDuration: 10min, EmergencyCallCancel: 2min, ImminentPerilCallCancel: 2min, TFG13: 2min, TFP5: 10min }
confirm_mode: true
control: { tcp: "[2001:db8::2]:18810" }
floor_queueing: true
