-- What all transitions share. connection.py joins the files of this folder into one script, and sets the
-- names in capitals. Each transition is atomic. Events arrive encoded, and are never looked into.
-- A run that has not ended holds a lease for each island that has a worker, and is queued while it wants more.

local transitions = {}

local function key(run, part) return RUN_PREFIX .. run .. ':' .. part end

local function get(run, field) return redis.call('HGET', key(run, 'control'), field) end

local function set(run, ...) redis.call('HSET', key(run, 'control'), ...) end

local function unset(run, ...) redis.call('HDEL', key(run, 'control'), ...) end

local function count(counter) redis.call('HINCRBY', COUNTERS, counter, 1) end

-- Leases run on the server's clock, so that workers' clocks need not agree.
local function now()
  local time = redis.call('TIME')
  return time[1] + time[2] / 1e6
end

local function exists(run) return redis.call('EXISTS', key(run, 'events')) == 1 end

local function shop_key(shop, part) return SHOP_PREFIX .. shop .. ':' .. part end

local function shop_exists(shop) return redis.call('EXISTS', shop_key(shop, 'events')) == 1 end

local function add(run, event)
  local id = redis.call('XLEN', key(run, 'events')) + 1
  redis.call('XADD', key(run, 'events'), '0-' .. id, 'event', event)
  return id
end

local function lease(run, island) return run .. ':' .. island end

local function islands_wanted(run) return tonumber(get(run, 'workers') or 1) end

-- The numbers of the islands that have a worker, lowest first.
local function held_islands(run)
  local held = {}
  for island = 0, islands_wanted(run) - 1 do
    if redis.call('ZSCORE', LEASES, lease(run, island)) then held[#held + 1] = island end
  end
  return held
end

-- Queues the run, if it wants a worker. `rank` holds for a long run that has none: see ranks.py.
local function enqueue(run, rank)
  local held = #held_islands(run)
  if held >= islands_wanted(run) then return redis.call('ZREM', QUEUED, run) end
  if held > 0 then
    rank = SPREADING + held
  elseif tonumber(get(run, 'rank') or ROTATING) <= SHORT then
    rank = tonumber(get(run, 'rank'))
  end
  redis.call('ZADD', QUEUED, rank * RANK_STEP + math.floor(now() * TICKS_A_SECOND), run)
end

local function vacate(run, island)
  redis.call('ZREM', LEASES, lease(run, island))
  redis.call('SREM', YIELDING, lease(run, island))
  unset(run, 'token:' .. island, 'sequence:' .. island, 'worker:' .. island, 'heard:' .. island)
  if #held_islands(run) == 0 then unset(run, 'clock_zero') end
end

-- The first final event to be proposed is the run's. It is written once the last island has left.
local function conclude(run, final)
  redis.call('HSETNX', key(run, 'control'), 'final', final)
  redis.call('ZREM', QUEUED, run)
  if #held_islands(run) > 0 then return end
  add(run, get(run, 'final'))
  unset(run, 'final')
  for island = 0, islands_wanted(run) - 1 do unset(run, 'losses:' .. island) end
  count('ended')
end
