-- What workers do to runs.

local function holds(run, island, token) return get(run, 'token:' .. island) == token end

-- Returns the run at the head of the queue and its lowest free island, or nothing.
function transitions.next_island()
  local run = redis.call('ZRANGE', QUEUED, 0, 0)[1]
  if not run then return false end
  local island = 0
  while redis.call('ZSCORE', LEASES, lease(run, island)) do island = island + 1 end
  return {run, island}
end

-- Returns 0 if another worker was quicker.
function transitions.claim(run, island, token, worker, started)
  if holds(run, island, token) then return 1 end
  local offer = transitions.next_island()
  if not offer or offer[1] ~= run or offer[2] ~= tonumber(island) then return 0 end
  set(run, 'token:' .. island, token, 'sequence:' .. island, 0, 'worker:' .. island, worker)
  redis.call('ZADD', LEASES, now() + LEASE_SECONDS, lease(run, island))
  add(run, started)
  enqueue(run)
  count('turns')
  return 1
end

-- Past the budget, every other plan goes. The first stays, and so do the last two, which may be being read.
local function keep_plan(run, id, plan)
  local plans, control = key(run, 'plans'), key(run, 'control')
  redis.call('HSET', plans, id, plan)
  if redis.call('HINCRBY', control, 'plan_bytes', #plan) <= PLAN_BYTES then return end
  local ids = redis.call('HKEYS', plans)
  table.sort(ids, function(a, b) return tonumber(a) < tonumber(b) end)
  for index = 2, #ids - 2, 2 do
    redis.call('HINCRBY', control, 'plan_bytes', -redis.call('HSTRLEN', plans, ids[index]))
    redis.call('HDEL', plans, ids[index])
  end
end

-- Only the island that found the best plan can know that an equal one is nearer to an earlier plan.
local function beats_best(run, island, objective, makespan, rank)
  local best = redis.call('HMGET', key(run, 'control'), 'objective', 'makespan', 'best_island', 'plan_rank')
  if not best[1] then return true end
  local new, old = {tonumber(objective), tonumber(makespan)}, {tonumber(best[1]), tonumber(best[2])}
  if rank ~= '' and (best[4] or '') ~= '' then new, old = cjson.decode(rank), cjson.decode(best[4]) end
  for index = 1, math.min(#new, #old) do
    if new[index] ~= old[index] then return new[index] < old[index] end
  end
  return island == best[3]
end

local function write(run, island, event, size, plan, objective, makespan, rank)
  if plan ~= '' and not beats_best(run, island, objective, makespan, rank) then return end
  local id = add(run, event)
  redis.call('HINCRBY', key(run, 'control'), 'stream_bytes', size)
  if plan == '' then return end
  keep_plan(run, id, plan)
  set(run, 'objective', objective, 'makespan', makespan, 'plan_rank', rank, 'best_island', island)
end

-- Whether this island should make room for a run that waits. Each such run moves one island at most.
local function should_yield(run, held, yields_to)
  if yields_to == 'to_none' then return false end
  local place = redis.call('SCARD', YIELDING)
  local score = tonumber(redis.call('ZRANGE', QUEUED, place, place, 'WITHSCORES')[2])
  if not score then return false end
  local rank, waited = math.floor(score / RANK_STEP), now() - score % RANK_STEP / TICKS_A_SECOND
  local idle = transitions.count_workers() - redis.call('ZCARD', LEASES)
  if idle > 0 and waited < IDLE_WORKER_SECONDS then return false end
  local staying = 0
  for _, island in ipairs(held) do
    staying = staying + 1 - redis.call('SISMEMBER', YIELDING, lease(run, island))
  end
  if staying > math.max(0, rank - SPREADING) + 1 then return true end
  local own_rank = tonumber(get(run, 'rank') or ROTATING)
  if own_rank <= SHORT then return rank == PROMISE and own_rank > PROMISE end
  if rank >= SPREADING then return false end
  return yields_to == 'to_all' or rank <= INTERRUPTED
end

-- Renews the lease and says how things stand. Most calls write nothing, and so cost no sync to disk.
function transitions.renew(run, island, token, yields_to)
  if not holds(run, island, token) then return {'lost', 0, 0, false} end
  local name, held = lease(run, island), held_islands(run)
  if not get(run, 'heard:' .. island) then set(run, 'heard:' .. island, now()) end
  if tonumber(redis.call('ZSCORE', LEASES, name) or 0) < now() + LEASE_SECONDS - RENEWAL_SECONDS then
    redis.call('ZADD', LEASES, now() + LEASE_SECONDS, name)
  end
  local status = 'held'
  if get(run, 'final') then
    status = 'stop'
  elseif redis.call('SISMEMBER', YIELDING, name) == 1 or should_yield(run, held, yields_to) then
    redis.call('SADD', YIELDING, name)
    status = 'yield'
  end
  local leading, zero = held[1] == tonumber(island) and 1 or 0, get(run, 'clock_zero')
  return {status, leading, tonumber(get(run, 'stream_bytes') or 0), zero and tostring(now() - zero)}
end

-- Writes a batch, unless it is a repeat, and renews. The batch ends in six arguments of `write` per event.
function transitions.append(run, island, token, yields_to, sequence, seconds, checkpoint, ...)
  if holds(run, island, token) and tonumber(sequence) > tonumber(get(run, 'sequence:' .. island)) then
    local batch = {...}
    for first = 1, #batch, 6 do write(run, island, unpack(batch, first, first + 5)) end
    if checkpoint ~= '' then redis.call('HSET', key(run, 'checkpoints'), island, checkpoint) end
    if seconds ~= '' then set(run, 'clock_zero', now() - seconds) end
    set(run, 'sequence:' .. island, sequence)
  end
  return transitions.renew(run, island, token, yields_to)
end

function transitions.finish(run, island, token, final)
  if not holds(run, island, token) then return end
  vacate(run, island)
  conclude(run, final)
end

local function hand_over(run, island, handed_over, rank)
  vacate(run, island)
  if get(run, 'final') then return conclude(run, get(run, 'final')) end
  add(run, handed_over)
  enqueue(run, rank)
end

function transitions.hand_over(run, island, token, handed_over, rank)
  if holds(run, island, token) then hand_over(run, island, handed_over, tonumber(rank)) end
end

-- A worker that was never heard from did not get the answer to its claim, which is no fault of the run.
local function lose(run, island, handed_over, failed)
  local heard, field = get(run, 'heard:' .. island), 'losses:' .. island
  count('losses')
  if heard and now() - heard > FORGIVEN_AFTER_SECONDS then unset(run, field) end
  if heard and redis.call('HINCRBY', key(run, 'control'), field, 1) >= MOST_LOSSES then
    redis.call('HSETNX', key(run, 'control'), 'final', failed)
  end
  hand_over(run, island, handed_over, INTERRUPTED)
end

function transitions.give_up(run, island, token, handed_over, failed)
  if holds(run, island, token) then lose(run, island, handed_over, failed) end
end

function transitions.expire(run, island, handed_over, failed)
  local ends = redis.call('ZSCORE', LEASES, lease(run, island))
  if not ends or tonumber(ends) > now() then return 0 end
  lose(run, island, handed_over, failed)
  return 1
end
