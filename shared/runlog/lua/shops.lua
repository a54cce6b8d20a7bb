-- What happens to shops. Their streams have gaps, so an event's id is not its place.

local function last_of_shop(shop)
  local last = redis.call('XREVRANGE', shop_key(shop, 'events'), '+', '-', 'COUNT', 1)[1]
  return last and tonumber(string.sub(last[1], 3)) or 0
end

-- Drops the events and the stored values that the shop's state no longer depends on.
local function compact(shop, needed)
  local events = shop_key(shop, 'events')
  for _, entry in ipairs(redis.call('XRANGE', events, '-', '(0-' .. needed.since)) do
    if entry[1] ~= '0-' .. needed.revised then redis.call('XDEL', events, entry[1]) end
  end
  redis.call('ZREMRANGEBYSCORE', shop_key(shop, 'requests'), '-inf', needed.since)
  for part, kept in pairs(needed.fields) do
    for _, field in ipairs(redis.call('HKEYS', shop_key(shop, part))) do
      if not kept[field] then redis.call('HDEL', shop_key(shop, part), field) end
    end
  end
end

-- Appends after `last_event`, with values to store as part, field, value. Returns 'appended', 'stale' or 'full'.
function transitions.append_to_shop(shop, last_event, event, request, needed, most_shops, ...)
  local events, id = shop_key(shop, 'events'), last_event + 1
  if last_of_shop(shop) ~= id - 1 then
    -- A command whose answer was lost is sent again.
    local following = redis.call('XRANGE', events, '0-' .. id, '0-' .. id)[1]
    return following and following[2][2] == event and 'appended' or 'stale'
  end
  if id == 1 and redis.call('SCARD', SHOPS) >= tonumber(most_shops) then return 'full' end
  redis.call('XADD', events, '0-' .. id, 'event', event)
  redis.call('SADD', SHOPS, shop)
  if request ~= '' then redis.call('ZADD', shop_key(shop, 'requests'), id, request) end
  local beside = { ... }
  for at = 1, #beside, 3 do redis.call('HSET', shop_key(shop, beside[at]), beside[at + 1], beside[at + 2]) end
  if needed ~= '' then compact(shop, cjson.decode(needed)) end
  return 'appended'
end

function transitions.snapshot_shop(shop, state)
  if shop_exists(shop) then redis.call('SET', shop_key(shop, 'snapshot'), state) end
end

function transitions.delete_shop(shop, ...)
  redis.call('SREM', SHOPS, shop)
  return redis.call('UNLINK', ...)
end

-- The stream and these hashes, as of one moment.
function transitions.dump_shop(shop, ...)
  local dump = { redis.call('XRANGE', shop_key(shop, 'events'), '-', '+') }
  for _, part in ipairs({ ... }) do dump[#dump + 1] = redis.call('HGETALL', shop_key(shop, part)) end
  return dump
end

-- Lists the shop, and notes the id of each report under its request, given as id, request.
function transitions.index_shop(shop, ...)
  if not shop_exists(shop) then return end
  redis.call('SADD', SHOPS, shop)
  if ... then redis.call('ZADD', shop_key(shop, 'requests'), ...) end
end
