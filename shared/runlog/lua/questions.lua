-- What becomes of a question's answer.

-- A run that ends as it is submitted, with a plan that was found already. Returns as `submit` does.
function transitions.submit_solved(finished, improved, plan, objective, makespan, rank, run, ...)
  local answer = transitions.submit(run, ...)
  if answer == run and redis.call('XLEN', key(run, 'events')) == 1 then
    write(run, 0, improved, 0, plan, objective, makespan, rank)
    conclude(run, finished)
  end
  return answer
end
