-- For wrk: sends each of the cookies that follow "--" in turn.
local requests, turn = {}, 0

function init(cookies)
  for i, cookie in ipairs(cookies) do
    wrk.headers["Cookie"] = cookie
    requests[i] = wrk.format()
  end
end

function request()
  turn = turn % #requests + 1
  return requests[turn]
end
