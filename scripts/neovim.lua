-- Tries the language server in Neovim, set up by the lines that docs/editors.md gives for it.
--
-- From the repository's root, with `oopeg` on the PATH:
--   nvim --headless -n -i NONE -u NORC -c 'luafile scripts/neovim.lua'
-- It writes no file, and exits with 1 if a step fails.

---@param what string
---@param has_happened fun(): any
local function await(what, has_happened)
  assert(vim.wait(60000, has_happened, 20), "waited in vain for " .. what)
end

local function set_up()
  local blocks = table.concat(vim.fn.readfile("docs/editors.md"), "\n"):gmatch("```lua\n(.-)```")
  local current, older = blocks(), blocks()
  assert(loadstring(vim.fn.has("nvim-0.11") == 1 and current or older))()
end

local function try()
  set_up()
  vim.cmd("edit examples/java/grammar/expressions.peg")
  vim.fn.append(0, "namespace Java { Added <- 'é😀' Identifer; }")
  await("a diagnostic", function() return #vim.diagnostic.get() > 0 end)
  local all = vim.diagnostic.get()
  assert(#all == 1 and vim.fn.getline(1):sub(all[1].col + 1, all[1].end_col) == "Identifer")

  vim.fn.setline(1, "namespace Java { Added <- 'é😀' Identifier; }")
  await("it to be cleared", function() return #vim.diagnostic.get() == 0 end)
  vim.fn.cursor(1, all[1].col + 1)
  vim.lsp.buf.rename("Renamed")
  await("the rename", function() return vim.fn.getline(1):find("' Renamed;") ~= nil end)

  -- Neovim holds back the edits of other buffers for a moment, so a request can overtake them.
  local function is_there() return vim.fn.expand("%:t") == "lexical.peg" end
  local deadline = os.time() + 60
  repeat
    assert(os.time() < deadline, "waited in vain for the definition")
    vim.lsp.buf.definition()
  until vim.wait(1000, is_there, 20)
  assert(vim.fn.expand("<cword>") == "Renamed")
end

local has_passed, problem = pcall(try)
io.stdout:write(has_passed and "ok" or problem, "\n")
vim.cmd(has_passed and "quitall!" or "cquit!")
