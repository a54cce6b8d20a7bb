-- What planners do to runs.

local function queue_is_full(most)
  return most ~= '' and redis.call('ZCOUNT', QUEUED, '-inf', SPREADING * RANK_STEP) >= tonumber(most)
end

local function index(run, submitted_at, parent, workers, rank, shop)
  set(run, 'parent', parent, 'workers', workers, 'rank', rank, 'shop', shop)
  if tonumber(rank) < SHORT then return redis.call('ZADD', QUESTIONS, submitted_at, run) end
  redis.call('ZADD', RUNS, submitted_at, run)
  if shop_exists(shop) then redis.call('ZADD', shop_key(shop, 'runs'), submitted_at, run) end
  if exists(parent) then redis.call('ZADD', key(parent, 'replans'), submitted_at, run) end
end

-- Returns the run's id, an earlier one for a repeated request, 'different' or 'full'.
function transitions.submit(run, event, problem, parent_plan, request, fingerprint, most_queued, ...)
  local earlier = redis.call('HMGET', request, 'run', 'fingerprint')
  if earlier[1] and exists(earlier[1]) then return earlier[2] == fingerprint and earlier[1] or 'different' end
  if queue_is_full(most_queued) then return 'full' end
  redis.call('HSET', request, 'run', run, 'fingerprint', fingerprint)
  redis.call('EXPIRE', request, REQUEST_SECONDS)
  redis.call('SET', key(run, 'problem'), problem)
  if parent_plan ~= '' then redis.call('SET', key(run, 'parent-plan'), parent_plan) end
  add(run, event)
  index(run, ...)
  enqueue(run, tonumber(get(run, 'rank')))
  count('submitted')
  return run
end

-- The caller has seen that the run had ended as of `last_event`. Returns 'resumed', 'stale' or 'full'.
function transitions.resume(run, last_event, event, rank, most_queued)
  local following = redis.call('XRANGE', key(run, 'events'), '(0-' .. last_event, '+', 'COUNT', 1)[1]
  if following and following[2][2] == event then return 'resumed' end
  if following or not exists(run) then return 'stale' end
  if queue_is_full(most_queued) then return 'full' end
  add(run, event)
  set(run, 'rank', rank)
  enqueue(run, tonumber(rank))
  return 'resumed'
end

function transitions.rename(run, event)
  if exists(run) then add(run, event) end
end

-- A run that waits ends here. One that has workers ends when they have written their best plans.
function transitions.stop(run, requested, stopped)
  if get(run, 'final') or not (redis.call('ZSCORE', QUEUED, run) or #held_islands(run) > 0) then return end
  add(run, requested)
  conclude(run, stopped)
end

-- With a `last_event`, a run whose stream has moved on is kept.
function transitions.delete(run, last_event, ...)
  if last_event ~= '' and redis.call('XLEN', key(run, 'events')) ~= tonumber(last_event) then return 0 end
  for _, island in ipairs(held_islands(run)) do vacate(run, island) end
  redis.call('ZREM', QUEUED, run)
  redis.call('ZREM', RUNS, run)
  redis.call('ZREM', QUESTIONS, run)
  redis.call('ZREM', key(get(run, 'parent') or '', 'replans'), run)
  redis.call('ZREM', shop_key(get(run, 'shop') or '', 'runs'), run)
  return redis.call('UNLINK', ...)
end

function transitions.snapshot(run, state)
  if exists(run) then redis.call('SET', key(run, 'snapshot'), state) end
end

-- All that can't be rebuilt, as of one moment.
function transitions.dump(run)
  return {
    redis.call('XRANGE', key(run, 'events'), '-', '+'),
    redis.call('GET', key(run, 'problem')),
    redis.call('GET', key(run, 'parent-plan')),
    redis.call('HGETALL', key(run, 'plans')),
    redis.call('HGETALL', key(run, 'checkpoints')),
  }
end

-- Sets every projection of a run from its fold, unless the stream has moved on. Living leases are kept.
function transitions.rebuild(run, snapshot, facts, stopped, ...)
  facts = cjson.decode(facts)
  if redis.call('XLEN', key(run, 'events')) ~= facts.last_event then return 0 end
  redis.call('SET', key(run, 'snapshot'), snapshot)
  index(run, ...)
  local plan_bytes = 0
  for _, id in ipairs(redis.call('HKEYS', key(run, 'plans'))) do
    plan_bytes = plan_bytes + redis.call('HSTRLEN', key(run, 'plans'), id)
  end
  set(run, 'plan_bytes', plan_bytes, unpack(facts.control))
  if facts.ended then
    redis.call('ZREM', QUEUED, run)
    return 1
  end
  -- An island whose lease is gone gets one that has ended, which the sweep then deals with.
  for _, island in ipairs(facts.islands) do redis.call('ZADD', LEASES, 'NX', 0, lease(run, island)) end
  if stopped ~= '' then
    conclude(run, stopped)
  elseif not (get(run, 'final') or redis.call('ZSCORE', QUEUED, run)) then
    enqueue(run, facts.rank)
  end
  return 1
end
