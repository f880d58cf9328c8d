-- A datagram is first parsed to a list of items and remarks, and only the reading that is kept is shown.

local monp = Proto("monp", "MCPTT Off-Network Protocol")
local mcpt = Proto("mcpt", "MCPTT Floor Control")

local choices = { { 1, "whichever fits each message", 0 } }
for number, reading in ipairs(READINGS) do
  choices[number + 1] = { number + 1, reading.name, number }
end
monp.prefs.profile = Pref.enum("Profile", CHOSEN, "The edition or dialect of the protocol", choices, false)
monp.prefs.ports = Pref.range("UDP ports", PORTS, "The ports that carry MONP", 65535)

local function declare(proto, prefix, ies)
  local fields = {
    message = ProtoField.string(prefix .. ".message", "message"),
    profile = ProtoField.string(prefix .. ".profile", "read as"),
  }
  for name, ie in pairs(ies) do
    local filter = prefix .. "." .. name
    if ie.sort == "number" then
      fields[name] = ProtoField.uint32(filter, name, base.DEC, ie.names)
    elseif ie.sort == "time" then
      fields[name] = ProtoField.double(filter, name)
    elseif ie.sort == "flag" then
      fields[name] = ProtoField.bool(filter, name)
    elseif ie.sort == "octets" then
      fields[name] = ProtoField.bytes(filter, name)
    else
      fields[name] = ProtoField.string(filter, name)
    end
  end
  local listed = {}
  for _, field in pairs(fields) do
    listed[#listed + 1] = field
  end
  local malformed = ProtoExpert.new(prefix .. ".malformed", "Malformed", expert.group.MALFORMED, expert.severity.ERROR)
  local remark = ProtoExpert.new(prefix .. ".remark", "Unusual", expert.group.PROTOCOL, expert.severity.NOTE)
  proto.fields, proto.experts = listed, { malformed, remark }
  return { proto = proto, fields = fields, malformed = malformed, remark = remark }
end

for _, name in ipairs({ "ssrc", "position", "priority" }) do
  FLOOR_IES["queue." .. name] = { sort = "number" }
end
FLOOR_IES["queue.user"] = { sort = "id" }
local MONP, FLOOR = declare(monp, "monp", MONP_IES), declare(mcpt, "mcpt", FLOOR_IES)

local function number(octets)
  local value = 0
  for at = 1, #octets do
    value = value * 256 + octets:byte(at)
  end
  return value
end

-- Offsets count from 0, as in Wireshark.
local function slice(data, at, length)
  return data:sub(at + 1, at + length)
end

local function begin(profile)
  return { profile = profile, items = {}, remarks = {}, seen = {} }
end

local function remark(parsed, is_malformed, text, ...)
  parsed.is_malformed = parsed.is_malformed or is_malformed
  parsed.remarks[#parsed.remarks + 1] = { is_malformed = is_malformed, text = text:format(...) }
  return parsed
end

local function add(parsed, name, at, length, value)
  parsed.seen[name] = true
  parsed.items[#parsed.items + 1] = { name = name, at = at, length = length, value = value }
end

local function add_value(parsed, reading, name, at, octets)
  local sort, value = MONP_IES[name].sort, nil
  local is_numeric_id = sort == "id" and reading.is_nist
  if (#octets == 0 and (sort == "id" or name == "sdp")) or (is_numeric_id and #octets ~= 4) then
    remark(parsed, true, "%s at offset %d has the impossible length %d", name, at, #octets)
  end
  if sort == "time" then
    value = reading.is_nist and number(octets:sub(1, 4)) / 1000 or number(octets)
  elseif is_numeric_id and #octets == 4 then
    value = string.format("%.0f", number(octets))
  elseif sort == "id" and octets:find("\0", 1, true) then
    parsed.is_odd = true
  end
  add(parsed, name, at, #octets, value)
end

-- The offset after the IE, or nil if it runs past the end.
local function read_ie(parsed, reading, slot, data, at)
  local start = at + (slot.iei and 1 or 0)
  local stop = slot.is_rest and #data or start + MONP_IES[slot.ie].size
  if slot.length then
    local length_at = start + (slot.lead or 0)
    stop = length_at + slot.length + number(slice(data, length_at, slot.length))
    start = slot.lead and start or start + slot.length
  end
  if stop > #data then
    remark(parsed, true, "%s at offset %d runs past the end", slot.ie, at)
    return nil
  elseif slot.iei and parsed.seen[slot.ie] then
    remark(parsed, false, "%s is repeated at offset %d", slot.ie, at)
  elseif MONP_IES[slot.ie].sort == "flag" then
    add(parsed, slot.ie, at, 1, true)
  else
    add_value(parsed, reading, slot.ie, start, slice(data, start, stop - start))
  end
  return stop
end

local function read_optional(parsed, reading, slots, data, at)
  local iei = data:byte(at + 1)
  for _, slot in ipairs(slots) do
    if slot.iei == iei or slot.decimal == iei then
      if slot.iei ~= iei and not reading.is_nist then
        remark(parsed, false, "the IEI of %s at offset %d is written in decimal", slot.ie, at)
      end
      return read_ie(parsed, reading, slot, data, at)
    end
  end
  -- The IEI alone tells the format of an IE that the message does not define.
  local length = iei >= 0x80 and 0 or iei >= 0x78 and 2 or 1
  local stop = at + 1 + length + number(slice(data, at + 1, length))
  remark(parsed, stop > #data, "unknown IE 0x%02x at offset %d", iei, at)
  return stop
end

-- Where the message type is, once any carrier is taken off.
local function open_carrier(parsed, reading, data)
  local first, second = data:byte(1, 2)
  if not reading.has_carrier then
    return 0
  elseif first ~= CARRIER then
    if reading.messages[first] then
      remark(parsed, true, "the MCVideo message is not in a carrier")
    end
    return 0
  elseif #data >= 3 and not reading.messages[second] and number(slice(data, 1, 2)) == #data - 3 then
    remark(parsed, false, "the carrier has a length field")
    return 3
  end
  return 1
end

local function parse_monp(reading, data)
  local parsed = begin(reading.name)
  local at = open_carrier(parsed, reading, data)
  local code = data:byte(at + 1)
  local message = code and reading.messages[code]
  if reading.has_carrier and at == 0 and code and code >= 1 and code < CARRIER then
    message, at = { name = "MCPTT MESSAGE", is_foreign = true, slots = { { ie = "payload", is_rest = true } } }, -1
  elseif not message then
    return remark(parsed, true, code and "message type %d is reserved" or "the datagram holds no message", code)
  end
  parsed.name, parsed.is_odd, at = message.name, message.is_foreign, at + 1
  for _, slot in ipairs(message.slots) do
    if at and not slot.iei then
      at = read_ie(parsed, reading, slot, data, at)
    end
  end
  if at and reading.is_draft and message.name == "GROUP CALL ACCEPT" and #data - at == MONP_IES.call_start_time.size then
    return remark(parsed, false, "call_start_time at offset %d is not in the message's table", at)
  end
  while at and at < #data do
    at = read_optional(parsed, reading, message.slots, data, at)
  end
  return parsed
end

-- The reading that is chosen, or else the first that leaves least to explain.
local function best_reading(data)
  if monp.prefs.profile > 0 then
    return parse_monp(READINGS[monp.prefs.profile], data)
  end
  local best, least
  for _, reading in ipairs(READINGS) do
    local parsed = parse_monp(reading, data)
    local cost = (parsed.is_malformed and 100 or 0) + (parsed.is_odd and 50 or 0) + math.min(#parsed.remarks, 40)
    -- That MCVideo can call any MCPTT message another service's explains nothing.
    if not best or (cost < least and parsed.name ~= "MCPTT MESSAGE") then
      best, least = parsed, cost
    end
  end
  return best
end

local function is_floor_control(data, at)
  return data:byte(at + 2) == 204 and slice(data, at + 8, 4) == "MCPT"
end

local function is_all_rtcp(data, at)
  while at + 4 <= #data and math.floor(data:byte(at + 1) / 64) == 2 and math.floor(data:byte(at + 2) / 32) == 6 do
    at = at + 4 * (number(slice(data, at + 2, 2)) + 1)
  end
  return at == #data
end

local function add_floor_field(parsed, is_nist, name, at, value)
  local function put(ie, offset, size)
    local is_queue = ie:sub(1, 6) == "queue."
    local id = is_nist and FLOOR_IES[ie].sort == "id" and string.format("%.0f", number(value:sub(1, 4))) or nil
    if is_queue or not parsed.seen[ie] then
      add(parsed, ie, at + offset, size, id)
    end
  end
  -- After the queue's size, these three describe the waiting users.
  if name == "subject_ssrc" and parsed.expected then
    parsed.waiting = parsed.waiting + 1
    put("queue.ssrc", 0, 4)
  elseif name == "queued_user" and parsed.waiting > 0 then
    parsed.lacks_user = false
    put("queue.user", 0, #value)
  elseif name == "queue_position" then
    put(parsed.waiting > 0 and "queue.position" or name, 0, 1)
    put(parsed.waiting > 0 and "queue.priority" or "queue_priority", 1, 1)
  else
    if is_nist and name == "queued_user" and parsed.name == "FLOOR GRANTED" then
      put("user_id", 0, #value)
    end
    put(name, 0, FLOOR_IES[name].sort == "id" and #value or FLOOR_IES[name].size)
    parsed.expected = name == "queue_size" and number(value) or parsed.expected
  end
end

-- The offset after the field, or nil if it runs past `stop`.
local function read_floor_field(parsed, is_nist, data, at, stop)
  local id = OLD_IDS[data:byte(at + 1)] or data:byte(at + 1)
  local name, start = FLOOR_FIELDS[id], at + (id >= 192 and 3 or 2)
  local is_next_user = parsed.waiting == 0 or (not parsed.lacks_user and name ~= "queue_position")
  if is_nist and parsed.waiting < (parsed.expected or 0) and is_next_user then
    -- The dialect writes a waiting user's SSRC with no ID and no length.
    parsed.waiting, parsed.lacks_user = parsed.waiting + 1, true
    add(parsed, "queue.ssrc", at, math.min(4, stop - at))
    return at + 4
  end
  local length = is_nist and name == "subject_ssrc" and 6 or number(slice(data, at + 1, start - at - 1))
  if start + length > stop then
    remark(parsed, true, "the field at offset %d runs past the end", at)
    return nil
  end
  local is_id = name and FLOOR_IES[name].sort == "id"
  local fits = is_id and length > 0 or name == "reject_cause" and length >= 2
  if name and (fits or (not is_id and length == (name == "subject_ssrc" and 6 or 2))) then
    add_floor_field(parsed, is_nist, name, start, slice(data, start, length))
  elseif name then
    remark(parsed, true, "%s at offset %d has the impossible length %d", name, at, length)
  end
  return start + length + (is_nist and 0 or (at - start - length) % 4)
end

local function parse_floor(data, start, is_nist)
  local counted = number(slice(data, start + 2, 2))
  local length = is_nist and counted + 4 or (counted + 1) * 4
  local stop, subtype = math.max(start + 12, math.min(start + length, #data)), data:byte(start + 1) % 32
  local parsed = begin(is_nist and "nist-ns3" or "standard")
  parsed.name, parsed.waiting = FLOOR_MESSAGES[subtype], 0
  add(parsed, "ssrc", start + 4, 4)
  local at = start + 12
  if parsed.name == FLOOR_OTHER then
    add(parsed, "subtype", start, 1, subtype)
    at = nil
  end
  -- The dialect's packets end in eight zero octets that are no field.
  local fields_end = stop - (is_nist and 8 or 0)
  while at and at < fields_end do
    at = read_floor_field(parsed, is_nist, data, at, fields_end)
  end
  if stop - start ~= length or not (is_floor_control(data, stop) or is_all_rtcp(data, stop)) then
    remark(parsed, true, "the length stands for %d octets, and there are %d", length, #data - start)
  end
  return parsed, stop
end

local function show(protocol, parsed, tvb, tree, at, length)
  local name = parsed.name or "(no message)"
  local node = tree:add(protocol.proto, tvb(at, length)):append_text(", " .. name)
  if parsed.name then
    node:add(protocol.fields.message, tvb(at, 1), name)
  end
  node:add(protocol.fields.profile, parsed.profile):set_generated()
  for _, item in ipairs(parsed.items) do
    -- A range cannot start at the very end.
    local field, range = protocol.fields[item.name], tvb(math.min(item.at, tvb:len() - 1), item.length)
    local sort = (MONP_IES[item.name] or FLOOR_IES[item.name]).sort
    if item.value ~= nil then
      local shown = node:add(field, range, item.value)
      if sort == "time" and item.value >= 1e9 and item.value < 1e10 then
        shown:append_text(os.date("! (%Y-%m-%dT%H:%M:%SZ)", math.floor(item.value)))
      end
    elseif sort == "id" or sort == "text" then
      node:add(field, range, item.length > 0 and range:string(ENC_UTF_8) or "")
    else
      node:add(field, range)
    end
  end
  for _, each in ipairs(parsed.remarks) do
    node:add_proto_expert_info(each.is_malformed and protocol.malformed or protocol.remark, each.text)
  end
  return name .. (parsed.is_malformed and " [malformed]" or "")
end

function mcpt.dissector(tvb, pinfo, tree)
  local data, at, names = tvb:raw(), 0, {}
  local chosen = READINGS[monp.prefs.profile]
  local is_nist = chosen and chosen.is_nist or (not chosen and number(slice(data, 2, 2)) + 4 == #data)
  while is_floor_control(data, at) do
    local parsed, stop = parse_floor(data, at, is_nist)
    names[#names + 1], at = show(FLOOR, parsed, tvb, tree, at, stop - at), stop
  end
  if at > 0 then
    pinfo.cols.protocol, pinfo.cols.info = "MCPT", table.concat(names, ", ")
  end
  return at
end

function monp.dissector(tvb, pinfo, tree)
  local data = tvb:raw()
  if is_floor_control(data, 0) then
    return mcpt.dissector:call(tvb, pinfo, tree)
  elseif #data > 0 then
    pinfo.cols.protocol, pinfo.cols.info = "MONP", show(MONP, best_reading(data), tvb, tree, 0, #data)
  end
  return #data
end

-- Floor control has no fixed port, but it does have a signature.
mcpt:register_heuristic("udp", function(tvb, pinfo, tree)
  return tvb:len() >= 12 and is_floor_control(tvb:raw(0, 12), 0) and mcpt.dissector:call(tvb, pinfo, tree) > 0
end)

local udp, ports = DissectorTable.get("udp.port"), PORTS
udp:add(ports, monp)
udp:add_for_decode_as(mcpt)

function monp.prefs_changed()
  udp:remove(ports, monp)
  ports = monp.prefs.ports
  udp:add(ports, monp)
end
