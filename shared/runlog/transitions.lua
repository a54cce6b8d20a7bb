-- Every write to a run, each one atomic. Called with a transition's name and its arguments.
-- Names in capitals are set by connection.py. Events arrive encoded, and are never looked into.
-- A run that has not ended is in exactly one of QUEUED and LEASES.

local function key(run, part) return RUN_PREFIX .. run .. ':' .. part end

-- Leases run on the server's clock, so that workers' clocks need not agree.
local function now()
  local time = redis.call('TIME')
  return time[1] + time[2] / 1e6
end

local function exists(run) return redis.call('EXISTS', key(run, 'events')) == 1 end

local function stop_requested(run) return redis.call('HEXISTS', key(run, 'control'), 'stop') == 1 end

local function add(run, event)
  local id = redis.call('XLEN', key(run, 'events')) + 1
  redis.call('XADD', key(run, 'events'), '0-' .. id, 'event', event)
  return id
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

local function release(run)
  redis.call('ZREM', LEASES, run)
  redis.call('ZREM', QUEUED, run)
  redis.call('HDEL', key(run, 'control'), 'token')
end

local function finish(run, event)
  release(run)
  add(run, event)
end

local function requeue(run, handed_over, stopped)
  if stop_requested(run) then return finish(run, stopped) end
  finish(run, handed_over)
  redis.call('ZADD', QUEUED, redis.call('ZSCORE', RUNS, run), run)
end

local transitions = {}

-- Returns the run's id, an earlier one for a repeated request, or nil if the request differs from that one.
function transitions.submit(run, event, problem, request, fingerprint)
  local earlier = redis.call('HMGET', request, 'run', 'fingerprint')
  if earlier[1] and exists(earlier[1]) then return earlier[2] == fingerprint and earlier[1] end
  redis.call('HSET', request, 'run', run, 'fingerprint', fingerprint)
  redis.call('EXPIRE', request, REQUEST_SECONDS)
  redis.call('SET', key(run, 'problem'), problem)
  add(run, event)
  redis.call('ZADD', RUNS, now(), run)
  redis.call('ZADD', QUEUED, now(), run)
  return run
end

function transitions.claim(token, started)
  local run = redis.call('ZPOPMIN', QUEUED)[1]
  if not run then return false end
  redis.call('HSET', key(run, 'control'), 'token', token, 'sequence', 0)
  redis.call('ZADD', LEASES, now() + LEASE_SECONDS, run)
  add(run, started)
  return run
end

-- Adds pairs of an event and its plan ('' for none), unless this batch is a repeat, and renews the lease.
function transitions.append(run, token, sequence, ...)
  local control = key(run, 'control')
  local held = redis.call('HMGET', control, 'token', 'sequence')
  if held[1] ~= token then return 'lost' end
  if tonumber(sequence) > tonumber(held[2]) then
    local batch = {...}
    for index = 1, #batch, 2 do
      local id = add(run, batch[index])
      if batch[index + 1] ~= '' then keep_plan(run, id, batch[index + 1]) end
    end
    redis.call('HSET', control, 'sequence', sequence)
  end
  redis.call('ZADD', LEASES, now() + LEASE_SECONDS, run)
  return stop_requested(run) and 'stop' or 'held'
end

function transitions.finish(run, token, event)
  if redis.call('HGET', key(run, 'control'), 'token') == token then finish(run, event) end
end

function transitions.hand_over(run, token, handed_over, stopped)
  if redis.call('HGET', key(run, 'control'), 'token') == token then requeue(run, handed_over, stopped) end
end

-- A queued run ends here. A held one is ended by its worker, which may know a better plan.
function transitions.stop(run, requested, stopped)
  local queued = redis.call('ZSCORE', QUEUED, run)
  if stop_requested(run) or not (queued or redis.call('ZSCORE', LEASES, run)) then return end
  redis.call('HSET', key(run, 'control'), 'stop', 1)
  add(run, requested)
  if queued then finish(run, stopped) end
end

function transitions.sweep(handed_over, stopped, failed)
  local expired = redis.call('ZRANGEBYSCORE', LEASES, '-inf', now())
  for _, run in ipairs(expired) do
    if redis.call('HINCRBY', key(run, 'control'), 'losses', 1) >= MOST_LOSSES and not stop_requested(run) then
      finish(run, failed)
    else
      requeue(run, handed_over, stopped)
    end
  end
  return expired
end

function transitions.snapshot(run, state)
  if exists(run) then redis.call('SET', key(run, 'snapshot'), state) end
end

function transitions.delete(run)
  release(run)
  redis.call('ZREM', RUNS, run)
  return redis.call(
    'UNLINK', key(run, 'events'), key(run, 'problem'), key(run, 'plans'), key(run, 'control'), key(run, 'snapshot'))
end

function transitions.heartbeat(worker)
  redis.call('ZREMRANGEBYSCORE', WORKERS, '-inf', now() - LEASE_SECONDS)
  redis.call('ZADD', WORKERS, now(), worker)
end

function transitions.count_workers() return redis.call('ZCOUNT', WORKERS, now() - LEASE_SECONDS, '+inf') end

return transitions[ARGV[1]](unpack(ARGV, 2))
