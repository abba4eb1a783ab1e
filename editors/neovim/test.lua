-- Drives ifclint.lua in a real Neovim. With ifclint on the PATH, from the top of the repository:
--
--   nvim --headless --clean -c "luafile editors/neovim/test.lua"

local PATIENCE_MS = 120000

---@param what string
---@param holds fun(): boolean
local function await(what, holds)
  assert(vim.wait(PATIENCE_MS, holds, 20), "never happened: " .. what)
  io.stdout:write("ok: " .. what .. "\n")
end

---@return table[]
local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

--- Opens a survey whose breakline ends beside a point, on a line with characters beyond ASCII.
local function open_model()
  local lines = vim.tbl_map(function(line)
    return (line:gsub("^#101=", "/* Böschung 😀 */ #101="))
  end, vim.fn.readfile("fixtures/survey/breakline-endpoint.fail.ifc"))
  local path = vim.fn.tempname() .. " Süd.ifc"
  vim.fn.writefile(lines, path)
  vim.cmd("edit " .. vim.fn.fnameescape(path))
end

---@param title string
local function choose_action(title)
  vim.ui.select = function(items, options, choose)
    choose(vim.tbl_filter(function(item)
      return options.format_item(item) == title
    end, items)[1])
  end
  vim.lsp.buf.code_action()
end

---@param text string
---@return boolean
local function is_in_a_window(text)
  return #vim.tbl_filter(function(window)
    local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
    return table.concat(lines, "\n"):find(text, 1, true) ~= nil
  end, vim.api.nvim_list_wins()) > 0
end

local function test_session()
  dofile("editors/neovim/ifclint.lua")
  open_model()
  await("a diagnostic is shown", function()
    return #errors() == 1
  end)
  local found = errors()[1]
  assert(found.message:find("breakline ends 2 mm"), found.message)
  assert(vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col) == "#40", "it is at the wrong place")

  local place = { found.lnum + 1, found.col }
  vim.api.nvim_win_set_cursor(0, place)
  vim.lsp.buf.definition()
  await("an id leads to its definition", function()
    return vim.startswith(vim.api.nvim_get_current_line(), "#40=")
  end)

  vim.api.nvim_win_set_cursor(0, place)
  choose_action("Snap the breakline to #26")
  await("a quick fix clears the diagnostic", function()
    return #errors() == 0
  end)
  assert(vim.fn.getline(place[1]) == "/* Böschung 😀 */ #101=IFCPOLYLINE((#24,#25,#26));", vim.fn.getline(place[1]))

  vim.cmd("normal! o#102=IFCPOLYLINE((#24,")
  await("a half-typed statement is one error", function()
    return #errors() == 1 and errors()[1].lnum == place[1]
  end)

  vim.lsp.buf.hover()
  await("a hover names the attribute", function()
    return is_in_a_window("IfcPolyline.Points")
  end)
end

local function test_quickfix_list()
  vim.o.makeprg = "ifclint check --format concise"
  vim.o.errorformat = "%f:%l:%c: %t%*[a-z]%m,%-G%.%#"
  vim.cmd("silent make! --select survey fixtures/survey/identifier.fail.ifc")
  local list = vim.fn.getqflist()
  assert(#list == 1 and list[1].lnum == 19 and list[1].col == 31 and list[1].type == "e", vim.inspect(list))
  io.stdout:write("ok: the concise format fills the quickfix list\n")
end

local has_passed, failure = pcall(function()
  test_session()
  test_quickfix_list()
end)
if not has_passed then
  io.stderr:write(tostring(failure) .. "\n")
end
vim.cmd(has_passed and "qall!" or "cquit!")
