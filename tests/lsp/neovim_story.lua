-- Prints what a user of Neovim sees while mending the retry example.
local function say(text) io.stdout:write(text, "\n") end

local function await(condition) assert(vim.wait(60000, condition, 5), "timed out") end

local function failure()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })[1]
end

local function words_at_cursor()
  return table.concat(vim.list_slice(vim.split(vim.trim(vim.fn.getline(".")), " "), 1, 3), " ")
end

local function story()
  vim.cmd("edit my\\ model.shsm")
  await(failure)
  say(failure().message:match("^[^:]*"))

  vim.fn.cursor(failure().lnum + 1, 1)
  vim.cmd("GradusSteps")
  for step = 1, #vim.fn.getqflist() do
    vim.cmd("silent cc " .. step)
    say(words_at_cursor())
  end

  local spec_line = failure().lnum + 1
  vim.fn.cursor(spec_line, 1)
  vim.ui.select = function(choices, _, choose) choose(choices[1]) end
  vim.lsp.buf.code_action()
  await(function() return vim.fn.line(".") ~= spec_line end)
  say("jumped to " .. words_at_cursor())

  vim.fn.setline(spec_line, "spec abort_after_fail:   AG (@Try2.Fail -> AF @Abort);")
  await(function() return failure().message:match("^%(stale%)") end)
  say("stale")
  vim.cmd("silent write")
  await(function() return failure() == nil end)
  say("cleared")
  if table.concat(vim.fn.readfile("my model.shsm")):find("abort_after_fail: AG") then say("formatted") end

  local clients = vim.lsp.get_clients or vim.lsp.get_active_clients
  local first = clients()[1]
  if vim.fn.has("nvim-0.11") == 1 then first:stop() else first.stop() end
  await(function() return #clients() == 0 end)
  vim.fn.writefile({ "spec broken: false;" }, "my model.shsm", "a")
  vim.cmd("silent edit!")
  await(failure)
  say("after a stop, " .. failure().message:match("^[^:]*"))
end

local ok, problem = pcall(story)
if not ok then io.stderr:write(tostring(problem), "\n") end
vim.cmd(ok and "qall!" or "cquit")
