/**
 * The Lua side of a procedure. The user's code runs in `env`, which has no way to files, processes or other code. Rows
 * come in as Lua source and results go out as JSON, many at a time, since each crossing costs more than a row does.
 */
export const HOST = String.raw`
local MOST_STEPS, STEPS_PER_TICK, MOST_PRINTED = 50000000, 100000, 1000
local HOOKS = { 'cm_load', 'cm_starttable', 'cm_transform', 'cm_endtable', 'cm_unload' }
local hooks, printed, printedCount, steps = {}, {}, 0, 0
local run, place, row, sets, rejected

local function checkSteps(...)
  if steps > MOST_STEPS then error('it ran for more than ' .. MOST_STEPS .. ' steps, and was stopped', 0) end
  return ...
end
debug.sethook(function() steps = steps + STEPS_PER_TICK; checkSteps() end, '', STEPS_PER_TICK)

local function call(work, ...)
  steps = 0
  if work then return work(...) end
end

local function json(text)
  return '"' .. text:gsub('[%c"\\\128-\255]', function(byte) return ('\\u%04x'):format(byte:byte()) end) .. '"'
end

local function here()
  return place or error('that is known only while a table is being processed', 4)
end

local function columnOf(side, which)
  local known = here()[side]
  local column = known.columns[which == nil and known.current or which]
  if type(which) == 'string' then column = known.columns[known.places[which] or known.places[which:lower()]] end
  return column or error(known.name .. ' has no column ' .. tostring(which or place.column), 3)
end

local function valueOf(column)
  if not row then error('there is no row at hand', 3) end
  if column.isBinary then error(column.name .. ' holds bytes, which Lua cannot be given', 3) end
  return row[column.place]
end

local function sideCalls(side)
  return {
    getdbalias = function() return run[side] end,
    getcreatorid = function() return place and place[side].schema or run.schemas[side] end,
    gettablename = function() return here()[side].name end,
    getnumcolumns = function() return #here()[side].columns end,
    getcolumnname = function(which) return columnOf(side, which).name end,
    getcolumnlength = function(which) return columnOf(side, which).length end,
    getcolumntype = function(which) return columnOf(side, which).type end,
  }
end

local optim = { source = sideCalls('source'), target = sideCalls('target') }
for _, name in ipairs { 'date', 'time', 'timestamp', 'userid', 'sqlid', 'imskey' } do
  optim[name] = function() return run[name] end
end
function optim.print(...)
  local words = table.pack(...)
  for at = 1, words.n do words[at] = tostring(words[at]) end
  printedCount = printedCount + 1
  if printedCount <= MOST_PRINTED then printed[#printed + 1] = json(table.concat(words, ' '):sub(1, 2000)) end
end
function optim.rejectrow()
  if not row then error('there is no row at hand', 2) end
  rejected = true
end
function optim.source.getcolumnvalue(which)
  local column = columnOf('source', which)
  if column.isInexact then error(column.name .. ' is ' .. column.type .. ': use getcolumnasdouble or getcolumnastext', 2) end
  local value = valueOf(column)
  return value
end
function optim.source.getcolumnasdouble(which)
  local value = valueOf(columnOf('source', which))
  return value and (tonumber(value) or error('the value is not a number', 2)) + 0.0
end
function optim.source.getcolumnastext(which)
  local value = valueOf(columnOf('source', which))
  return value and tostring(value)
end
function optim.target.iscolumnnullable(which) return columnOf('target', which).nullable end
function optim.target.setcolumnvalue(...)
  if not row then error('there is no row at hand', 2) end
  local which, value = ...
  if select('#', ...) < 2 then which, value = nil, which end
  local kind, text = math.type(value) or type(value), nil
  if kind == 'float' then text = ('%.15g'):format(value)
  elseif kind == 'integer' or kind == 'string' or kind == 'boolean' or kind == 'nil' then text = tostring(value)
  else error('a column cannot be set to a ' .. kind, 2) end
  sets[#sets + 1] = '[' .. columnOf('target', which).place .. ',"' .. kind .. '",' .. json(text) .. ']'
end

string.dump = nil
local env = { optim = optim, kinset = optim, print = optim.print, unpack = table.unpack }
for name in ('assert error ipairs next pairs rawequal rawget rawlen select setmetatable tonumber tostring type _VERSION'):gmatch('%S+') do
  env[name] = _G[name]
end
for name in ('math string table utf8'):gmatch('%S+') do
  env[name] = {}
  for key, value in pairs(_G[name]) do env[name][key] = value end
end
env._G = env
-- Catching an error must not get round the limit.
function env.pcall(...) return checkSteps(pcall(...)) end
function env.xpcall(work, handler, ...)
  local results = table.pack(checkSteps(pcall(work, ...)))
  if results[1] then return table.unpack(results, 1, results.n) end
  return false, handler(results[2])
end

local requests = {}

function requests.define(code, hasHooks, facts)
  run = facts
  local chunk = assert(load(code, '=Lua', 't', env))
  if not hasHooks then hooks.cm_transform = chunk return end
  call(chunk)
  for _, name in ipairs(HOOKS) do
    hooks[name] = env[name]
    env[name] = function() error(name .. ' is called by kinset, and by no function', 2) end
  end
  if type(hooks.cm_transform) ~= 'function' then error('there is no function cm_transform', 0) end
end

function requests.hook(name, where)
  place, row = where, nil
  call(hooks[name])
end

function requests.rows(where, parameters, rows)
  place = where
  local results = {}
  for at, each in ipairs(rows) do
    row, sets, rejected = each, {}, false
    local returned = call(hooks.cm_transform, table.unpack(parameters))
    if returned ~= nil then optim.target.setcolumnvalue(returned) end
    results[at] = rejected and 'null' or '[' .. table.concat(sets, ',') .. ']'
  end
  row = nil
  return table.concat(results, ',')
end

function perform(name, arguments)
  steps = 0
  local isDone, result = pcall(function() return requests[name](assert(load('return ' .. arguments, '=rows', 't', {}))()) end)
  steps = 0
  local outcome = isDone and '"rows":[' .. (result or '') .. ']' or '"error":' .. json(type(result) == 'string' and result or 'it raised an error')
  local lines = table.concat(printed, ',')
  printed = {}
  return '{' .. outcome .. ',"printed":[' .. lines .. ']}'
end
`;
